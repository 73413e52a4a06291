// `@Default` maps the fields that a new instance has, each by its initial value.
import { classOf, descriptorOf, lineage, type Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import { CollectionFormat, MapFormat } from "../formats/container-formats.js";
import { TYPED_ARRAY_ITEMS } from "../formats/typed-arrays.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { type Annotations, type MappingMaker, type MemberAnnotations, type StateCheck } from "./annotations.js";
import { arrayMapping, elementMapping, listMapping, mapMapping } from "./field-mappings.js";
import { isMapping } from "./field-scanner.js";
import { classOfInitial, impliedType, sampleOf } from "./field-types.js";

/** The decorated fields of `owner`, and the others that it declares. */
export function withDefaultFields(
  defaults: object | undefined,
  owner: Class,
  decorated: MemberAnnotations[],
  sampleOfClass: typeof sampleOf,
): MemberAnnotations[] {
  const sample = sampleOfClass(owner);
  if (!sample)
    throw modelError(owner.name, "@Default needs a constructor that works with no arguments. Decorate each field.");
  const [, base] = lineage(owner);
  const inherited = (base && sampleOfClass(base)) ?? {};
  const keys = Object.keys(sample).filter((key) => !Object.hasOwn(inherited, key) && typeof sample[key] !== "function");
  const declared = keys.map((key): MemberAnnotations => {
    const member = decorated.find((known) => known.key === key) ?? {
      key,
      source: "standard",
      isEarly: false,
      annotations: [],
    };
    if (member.annotations.some((annotation) => isMapping(annotation) || annotation.kind === "Convert")) return member;
    const [kind, mapping, options] = defaultMapping(`${owner.name}.${key}`, sample[key]);
    const implied = { kind, mapping, argument: { ...defaults, ...options }, serial: 0 };
    return { ...member, annotations: [...member.annotations, implied] };
  });
  return [...declared, ...decorated.filter(({ key }) => !keys.includes(key as string))];
}

/** The decorator that `@Default` stands for on a field, with the options that the initial value tells. */
function defaultMapping(label: string, initial: unknown): [kind: string, mapping: MappingMaker, options: object] {
  const type = classOfInitial(initial);
  if (type === Object)
    throw modelError(
      label,
      "@Default cannot map a plain object. Use a class, map it by @ElementMap({ collection: Object }), or mark it @Transient().",
    );
  const format = type && BUILT_IN_BY_CLASS.get(type)?.[2];
  if (format instanceof MapFormat) {
    const [[key, value] = []] = initial as Iterable<unknown[]>;
    return [
      "ElementMap",
      mapMapping,
      { collection: type, keyType: typeOfInitial(key), valueType: typeOfInitial(value) },
    ];
  }
  if (format instanceof CollectionFormat) {
    const [first] = initial as Iterable<unknown>;
    return ["ElementList", listMapping, { collection: type, type: typeOfInitial(first) }];
  }
  if (type && TYPED_ARRAY_ITEMS.has(type) && !scalarOfClass(type))
    return ["ElementArray", arrayMapping, { collection: type }];
  return ["Element", elementMapping, { type: typeOfInitial(initial) }];
}

function typeOfInitial(value: unknown): unknown {
  return impliedType(classOfInitial(value) ?? String);
}

/** `@Default` finds fields on a new instance, where a compiler may leave out those that have no initial value. */
export function defaultsCheck(type: Class, annotations: Annotations): StateCheck | undefined {
  const sample = sampleOf(type);
  if (!sample) return undefined;
  const known = new Set([
    ...Object.keys(sample),
    ...lineage(type)
      .flatMap((link) => annotations.members(link))
      .map(({ key }) => key),
  ]);
  return (owner) => {
    if (!(owner instanceof type || classOf(owner as object) === Object) || Array.isArray(owner)) return;
    for (const key of Object.keys(owner as object)) {
      if (known.has(key)) continue;
      const value = (owner as Record<string, unknown>)[key];
      if (value === undefined || value === null || typeof value === "function") continue;
      // `_total` is the store of a decorated accessor `total`, or the cache of a getter.
      const bare = key.replace(/^_+|_+$/g, "");
      const accessor = descriptorOf(type, bare);
      if (accessor?.get && (known.has(bare) || !accessor.set)) continue;
      const advice = "Give it an initial value, decorate it, or mark it @Transient().";
      throw modelError(`${type.name}.${key}`, `@Default cannot map it, as a new instance lacks it. ${advice}`);
    }
  };
}
