import { lineage, type Class } from "../../base/classes.js";
import { QName, XSI_NAMESPACE } from "../../base/qname.js";
import type { Binding } from "../../binding/binding.js";
import { XMLBinding } from "../../binding/xml-binding.js";
import { namedDescendantsOf } from "../../decorators/annotations.js";
import { toQName } from "../../engine/names.js";
import { SteppedFormat } from "../../engine/stepped-format.js";
import type { Placement } from "../../engine/write-walk.js";
import type { XMLFormat } from "../../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../../formats/built-ins.js";
import type { DerivedAttribute, ExpandedName } from "./content.js";

/** A class whose instances may stand in a field, and how their elements name it. */
export interface Candidate {
  readonly type: Class;
  readonly format: XMLFormat | undefined;
  readonly classAttribute?: DerivedAttribute;
  /** Without a `uri`, the name is written with no prefix, and so takes the default namespace. */
  readonly xsiType?: { readonly uri: string | undefined; readonly local: string; readonly prefix?: string };
  /** An override of `writeClass` may write any attribute. */
  readonly anyAttribute?: boolean;
}

export function qualifiedAlias(binding: Binding, type: Class): (ExpandedName & { prefix?: string }) | undefined {
  const name = binding.nameOf(type);
  if (!(name instanceof QName || name?.startsWith("{"))) return undefined;
  const { namespaceURI, localName, prefix } = toQName(name);
  return { uri: namespaceURI, local: localName, prefix: prefix || undefined };
}

/** The classes that the model and the binding mention, and their named subclasses. */
export class KnownClasses {
  readonly #binding: Binding;
  /** For each class, the known ones that are it or extend it. `Object` has them all. */
  readonly #byBase = new Map<Class, Set<Class>>([[Object, new Set()]]);

  constructor(binding: Binding) {
    this.#binding = binding;
    for (const type of [...binding.knownClasses(), ...BUILT_IN_BY_CLASS.keys()]) this.add(type);
  }

  get size(): number {
    return this.#byBase.get(Object)!.size;
  }

  add(type: Class): void {
    if (this.#byBase.get(Object)!.has(type)) return;
    for (const base of [...lineage(type), Object])
      this.#byBase.set(base, (this.#byBase.get(base) ?? new Set<Class>()).add(type));
    for (const descendant of namedDescendantsOf(type)) this.add(descendant);
  }

  candidatesFor({ declared = Object, format, writeType }: Placement): Candidate[] {
    if (format) return [{ type: declared, format }];
    const isAny = declared === Object;
    if (!isAny) this.add(declared);
    const types = new Set([...(isAny ? [] : [declared]), ...this.#byBase.get(declared)!]);
    const candidates = [...types].flatMap((type): Candidate[] => {
      const own = this.#binding.findFormat(type);
      if (!own) return [];
      return type === declared && !writeType ? [{ type, format: own }] : named(type, own, this.#binding);
    });
    if (!isAny && candidates.length > 0) return candidates;
    // Nothing is known of the value. Only `xsi:type` must still name a type.
    return [{ type: declared, format: undefined }, ...candidates.filter(({ xsiType }) => xsiType)];
  }
}

function named(type: Class, format: XMLFormat, binding: Binding): Candidate[] {
  const isOverridden = binding instanceof XMLBinding && binding.writeClass !== XMLBinding.prototype.writeClass;
  const overridden = isOverridden ? [{ type, format, anyAttribute: true }] : [];
  const name = binding.nameOf(type);
  if (name === undefined) return overridden;
  const qualified = qualifiedAlias(binding, type);
  const { uri = "", local } = binding.classAttribute ?? { uri: XSI_NAMESPACE, local: "type" };
  if (
    qualified ||
    uri === XSI_NAMESPACE ||
    (format instanceof SteppedFormat && format.ownsAttribute(uri, local, true))
  ) {
    return [{ type, format, xsiType: qualified ?? { uri: undefined, local: String(name) } }, ...overridden];
  }
  const classAttribute = { name: { uri, local }, forms: [String(name)], required: true };
  return [{ type, format, classAttribute }, ...overridden];
}
