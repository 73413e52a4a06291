import { isNCName } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { StructureFormat } from "../codec/structure-format.js";
import { BaseFormat } from "../engine/base-format.js";
import { toQName } from "../engine/names.js";
import type { XMLFormat } from "../engine/xml-format.js";
import type { Vocabulary } from "../structure/aliases.js";
import type { GivenName } from "../structure/description.js";
import { StructureBuilder } from "../structure/structure-builder.js";
import {
  OWN_ANNOTATIONS,
  annotationState,
  argumentOf,
  ownAlias,
  ownClassAnnotations,
  ownMembers,
  type Annotations,
} from "./annotations.js";
import { ClassScanner } from "./class-scanner.js";
import { FieldScanner } from "./field-scanner.js";
import { withStateChecks } from "./unmapped-state.js";

interface Scanned {
  readonly revision: number;
  readonly format: StructureFormat;
  /** The classes, such as `Date`, that its fields write as scalars unless a binding gives them a format. */
  readonly scalarClasses: readonly Class[];
}

const scanned = new WeakMap<Class, Scanned>();

/** Those of a class's aliases that can name an element. */
export function elementAliases(aliases: readonly (GivenName | undefined)[]): GivenName[] {
  return aliases.filter((name): name is GivenName => name !== undefined && isNCName(toQName(name).localName));
}

/** What a class's own decorators describe, with those that it inherits. The class is scanned once. */
export function scanClass(type: Class): Scanned {
  const { revision } = annotationState;
  const known = scanned.get(type);
  if (known?.revision === revision) return known;
  const scalarClasses: Class[] = [];
  const vocabulary: Vocabulary = {
    entryNames: () => [],
    aliases: (named) => elementAliases([ownAlias(named)]),
    hasFormatFor(scalarClass) {
      scalarClasses.push(scalarClass);
      return false;
    },
  };
  const result = { revision, format: newStructureFormat(type, vocabulary, OWN_ANNOTATIONS), scalarClasses };
  scanned.set(type, result);
  return result;
}

export function structureFormatOf(type: Class): StructureFormat {
  return scanClass(type).format;
}

export function newStructureFormat(type: Class, vocabulary: Vocabulary, annotations: Annotations): StructureFormat {
  const builder = new StructureBuilder(new ClassScanner(type, annotations).describe(), vocabulary);
  for (const field of new FieldScanner(type, annotations).scan()) builder.add(field);
  return new StructureFormat(withStateChecks(builder.build(), annotations), vocabulary);
}

/** The hand-written format that the class itself has, as its static `XML` or by `@Convert`. */
export function ownFormat(type: Class, annotations: Annotations): XMLFormat | undefined {
  const converter = argumentOf<unknown>(annotations.ofClass(type), "Convert");
  if (converter !== undefined && !(converter instanceof BaseFormat)) {
    throw modelError(type.name, "@Convert takes an XMLFormat, as from XMLFormat.of.");
  }
  const format: unknown = Object.hasOwn(type, "XML") ? (type as { XML?: unknown }).XML : undefined;
  if (!(format instanceof BaseFormat)) return converter;
  const all = [...ownClassAnnotations(type), ...ownMembers(type).flatMap((member) => member.annotations)];
  if (all.some(({ kind }) => kind !== "Alias" && kind !== "Transient")) {
    throw modelError(
      type.name,
      "it has both a static XML format and decorators. Keep one of the two; @Alias and @Transient may stay.",
    );
  }
  // Only a binding can have given it a converter, or members.
  return converter ?? (annotations.mapsMembers(type) ? undefined : format);
}
