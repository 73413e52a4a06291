import { lineage, type Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { StructureFormat } from "../codec/structure-format.js";
import { ClassScanner, isMinified } from "../decorators/class-scanner.js";
import { markupName } from "../engine/names.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { inPlaceOf } from "../structure/aliases.js";
import { MarkupName } from "../xml/write/markup-name.js";
import type { ClassNames } from "./class-names.js";

export interface RootNaming {
  /** The class's own names as a root. The first is written. */
  readonly names: readonly MarkupName[];
  /** The class under whose name it is written: itself, or a base. */
  readonly type: Class;
  /** Whether its only name comes from what a minifier made of the class's. */
  readonly isMinified: boolean;
}

interface Formats {
  findFormat(type: Class): XMLFormat | undefined;
  builtInName(type: Class): string | undefined;
}

export function rootNaming(type: Class, vocabulary: ClassNames, formats: Formats): RootNaming {
  const { annotations } = vocabulary;
  const given = vocabulary.elementNames(type);
  const hasRootName = annotations.rootName(type) !== undefined;
  const alias = hasRootName ? undefined : (vocabulary.aliasOf(type) ?? formats.builtInName(type));
  // For a decorated class an alias names no element: a qualified one is the name of a type.
  const isNamedByAlias = alias !== undefined && !(formats.findFormat(type) instanceof StructureFormat);
  const own = isNamedByAlias ? markupName(alias) : new ClassScanner(type, annotations).rootName();
  const base = hasRootName
    ? namesakeBase(type, own, vocabulary)
    : !isNamedByAlias && alias instanceof QName && lineage(type).find((link) => annotations.rootName(link));
  const preferred = [...given, ...vocabulary.respelled(type, own)].map((name) => inPlaceOf(own, name));
  const names = [...preferred, own].flatMap((name) => {
    // A bare root is in no namespace, and its bare children follow it into any other.
    const others = name.uri === undefined && vocabulary.namespaces?.inDocuments("").slice(0, -1);
    if (others) return [...others.map((uri) => new MarkupName(name.local, uri, "")), name];
    return vocabulary.namespaces?.spellings(name) ?? name;
  });
  if (given.length > 0) return { names, type, isMinified: false };
  return { names, type: base || type, isMinified: !hasRootName && !isNamedByAlias && isMinified(type) };
}

/** The topmost base with the same root name as `type`, if `type` has another name by which to tell them apart. */
function namesakeBase(type: Class, { expanded }: MarkupName, vocabulary: ClassNames): Class | undefined {
  const { annotations } = vocabulary;
  const base = lineage(type).findLast(
    (link) =>
      link !== type &&
      annotations.rootName(link) !== undefined &&
      new ClassScanner(link, annotations).rootName().expanded === expanded,
  );
  const nameOf = (named: Class): string => String(vocabulary.aliasOf(named) ?? annotations.rootName(named));
  return base && nameOf(type) !== nameOf(base) ? base : undefined;
}
