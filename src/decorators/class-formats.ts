import { isNCName } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { StructureFormat } from "../codec/structure-format.js";
import { toQName } from "../engine/names.js";
import { XMLFormat } from "../engine/xml-format.js";
import type { Vocabulary } from "../structure/aliases.js";
import type { Name } from "../structure/description.js";
import { StructureBuilder } from "../structure/structure-builder.js";
import { annotationState, argumentOf, ownAlias, ownClassAnnotations, ownMembers } from "./annotations.js";
import { ClassScanner } from "./class-scanner.js";
import { FieldScanner } from "./field-scanner.js";
import { withStateChecks } from "./unmapped-state.js";

const scanned = new WeakMap<Class, { revision: number; format: StructureFormat }>();

/** What the classes themselves say. */
const OWN_VOCABULARY: Vocabulary = { entryNames: () => [], aliases: elementAliases };

/** Of a class's own alias and those `given` to it, the ones that can name an element. */
export function elementAliases(type: Class, given: readonly Name[] = []): Name[] {
  return [...given, ownAlias(type) ?? ""].filter((name) => isNCName(toQName(name).localName));
}

/** The format that a class's decorators, own and inherited, describe. The class is scanned once. */
export function structureFormatOf(type: Class): StructureFormat {
  const { revision } = annotationState;
  const known = scanned.get(type);
  if (known?.revision === revision) return known.format;
  const format = newStructureFormat(type, OWN_VOCABULARY);
  scanned.set(type, { revision, format });
  return format;
}

export function newStructureFormat(type: Class, vocabulary: Vocabulary): StructureFormat {
  const builder = new StructureBuilder(new ClassScanner(type).describe(), vocabulary);
  for (const field of new FieldScanner(type).scan()) builder.add(field);
  return new StructureFormat(withStateChecks(builder.build()), vocabulary);
}

/** Whether the class itself maps members. Decorators that only name it leave it its base's format. */
export function mapsMembers(type: Class): boolean {
  return ownMembers(type).length > 0 || argumentOf(ownClassAnnotations(type), "Default") !== undefined;
}

/** The hand-written format that the class itself has, as its static `XML` or by `@Convert`. */
export function ownFormat(type: Class): XMLFormat | undefined {
  const annotations = ownClassAnnotations(type);
  const converter = argumentOf<unknown>(annotations, "Convert");
  if (converter !== undefined && !(converter instanceof XMLFormat)) {
    throw modelError(type.name, "@Convert takes an XMLFormat, as from XMLFormat.of.");
  }
  const format: unknown = Object.hasOwn(type, "XML") ? (type as { XML?: unknown }).XML : undefined;
  if (!(format instanceof XMLFormat)) return converter;
  const all = [...annotations, ...ownMembers(type).flatMap((member) => member.annotations)];
  if (all.some(({ kind }) => kind !== "Alias" && kind !== "Transient")) {
    throw modelError(
      type.name,
      "it has both a static XML format and decorators. Keep one of the two; @Alias and @Transient may stay.",
    );
  }
  return format;
}
