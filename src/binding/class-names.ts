import { extendsClass, lineage, type Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { StructureFormat } from "../codec/structure-format.js";
import { OWN_ANNOTATIONS, descendantsNamed, type Annotations } from "../decorators/annotations.js";
import { structureFormatOf } from "../decorators/class-formats.js";
import { toQName } from "../engine/names.js";
import type { NamespaceAliases } from "../engine/namespace-aliases.js";
import type { GivenName } from "../structure/description.js";
import type { MarkupName } from "../xml/write/markup-name.js";

/** A class's name as a document gives it. With no `uri`, any namespace will do. */
export interface WantedName {
  readonly uri: string | undefined;
  readonly local: string;
}

/** The names that classes give themselves, and the classes that those names find. */
export class ClassNames {
  readonly annotations: Annotations = OWN_ANNOTATIONS;
  namespaces: NamespaceAliases | undefined;

  /** Those that are found by their names even where no base of theirs is declared. */
  classes(): Iterable<Class> {
    return [];
  }

  /** The name that tells the class from others, unless that is its element's. */
  aliasOf(type: Class): GivenName | undefined {
    return this.annotations.alias(type);
  }

  /** Those that take the place of the class's own, the latest first. */
  elementNames(_type: Class): readonly GivenName[] {
    return [];
  }

  /** Those that take the place of a default root name. */
  respelled(_type: Class, _name: MarkupName): readonly GivenName[] {
    return [];
  }

  /** In the model's namespace. */
  nameOf(type: Class): GivenName | undefined {
    return this.aliasOf(type) ?? this.elementNames(type)[0] ?? this.annotations.rootName(type);
  }

  find(wanted: WantedName, declared: Class | undefined): Class | undefined {
    return declared && this.findAmong(wanted, this.#namedSubclasses(declared, wanted.local));
  }

  /** The format of a decorated class. */
  formatOf(type: Class): StructureFormat {
    return structureFormatOf(type);
  }

  protected findAmong(wanted: WantedName, classes: readonly Class[]): Class | undefined {
    return onlyMatch(
      wanted,
      classes.map((type) => [type, this.nameOf(type) ?? ""]),
    );
  }

  #namedSubclasses(declared: Class, local: string): Class[] {
    const all = [...descendantsNamed(declared, local)];
    return all.length > 1 ? all.filter((type) => !isElementOnlyClass(type, declared, this.annotations)) : all;
  }
}

export function onlyMatch(wanted: WantedName, candidates: readonly [Class, GivenName][]): Class | undefined {
  let found: Class | undefined;
  let rival: Class | undefined;
  let best = 1;
  for (const [type, name] of candidates) {
    const score = likeness(wanted, name);
    if (score < best || type === found) continue;
    [rival, found, best] = [score === best ? found : undefined, type, score];
  }
  if (!rival) return found;
  const message = `${rival.name} and ${found!.name} both have the name ${describe(wanted.local)}.`;
  throw new XMLError("model", `${message} Give one of them another, by @Alias or setAlias.`);
}

/**
 * A class for one element of a type has a root name of its own, and repeats the name of its base. It and its
 * subclasses answer to their names only where it is itself declared.
 */
export function isElementOnlyClass(type: Class, declared: Class, annotations: Annotations): boolean {
  return lineage(type).some((link, index, chain) => {
    const baseName = annotations.rootName(link) !== undefined && chain[index + 1] && annotations.name(chain[index + 1]);
    return baseName instanceof QName && baseName.equals(annotations.name(link)) && !extendsClass(declared, link);
  });
}

/** 2 for the same name, 1 where one side has no namespace to compare, and 0 for another name. */
function likeness(wanted: WantedName, name: GivenName): number {
  const isPlain = typeof name === "string" && !name.startsWith("{");
  const { namespaceURI, localName } = isPlain ? { namespaceURI: "", localName: name } : toQName(name);
  if (localName !== wanted.local) return 0;
  if (namespaceURI === (wanted.uri ?? "")) return 2;
  return isPlain || wanted.uri === undefined ? 1 : 0;
}
