import type { Class } from "../base/classes.js";
import { XSI_NAMESPACE } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import { StructureFormat } from "../codec/structure-format.js";
import type { Section } from "../structure/structure.js";

/** Starts the namespace of a prefix that neither the document nor the model declares. */
export const UNDECLARED_PREFIX_URI = "urn:undeclared-prefix:";

/** The namespace that some classes, and all that they can hold, give each prefix. Undefined for one that has several. */
export function modelPrefixes(roots: readonly Class[], binding: Binding): Map<string, string | undefined> {
  const uris = new Map<string, string | undefined>([["xsi", XSI_NAMESPACE]]);
  const note = (prefix: string | undefined, uri: string | undefined): void => {
    if (prefix && uri) uris.set(prefix, uris.has(prefix) && uris.get(prefix) !== uri ? undefined : uri);
  };
  const types = new Set(roots);
  function search({ attributes, children }: Section): void {
    for (const { name } of attributes) note(name.prefix, name.uri);
    for (const choice of children.flatMap(({ choices }) => choices)) {
      note(choice.name?.prefix, choice.name?.uri);
      for (const [prefix, uri] of choice.declarations ?? []) note(prefix, uri);
      if ("section" in choice && choice.section) search(choice.section);
      else if (choice.kind === "object" && choice.declared) types.add(choice.declared);
    }
  }
  for (const type of types) {
    const format = binding.findFormat(type);
    if (type !== Object) for (const subclass of binding.subclassesOf(type)) types.add(subclass);
    if (!(format instanceof StructureFormat)) continue;
    if (binding.hasRootName(type)) for (const { prefix, uri } of binding.rootNamesOf(type)) note(prefix, uri);
    const { declarations, section } = format.structure;
    for (const [prefix, uri] of declarations) note(prefix, uri);
    search(section);
  }
  return uris;
}
