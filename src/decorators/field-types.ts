// Finds the type of a field: from its `type` option, from the compiler's metadata, or from its initial value.
import { classOf, type Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import { isClass } from "../engine/user-code.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { enumeration } from "../scalars/enum.js";
import { Scalar } from "../scalars/scalar.js";
import { IDREF, string } from "../scalars/strings.js";
import type { TypeDescription } from "../structure/description.js";
import { DefaultName } from "../structure/naming.js";
import type { ScannedField } from "./annotations.js";
import { ClassScanner } from "./class-scanner.js";
import { CollectionType } from "./collection-type.js";
import { SETUP_HINT } from "./make-decorator.js";
import { designType } from "./metadata-support.js";

/** No type means a string. */
export function describeType(field: ScannedField, option: unknown = string): TypeDescription {
  const { label, annotations } = field;
  let type = option;
  try {
    if (typeof option === "function" && !isClass(option)) type = (option as () => unknown)();
  } catch (error) {
    throw modelError(label, `its type cannot be had yet: ${String(error)}. Use the class after its module has loaded.`);
  }
  if (type instanceof Scalar) return describeScalar(type, undefined);
  if (type instanceof CollectionType) return type.describe(field);
  if (!isClass(type)) {
    throw modelError(
      label,
      `its type is ${describe(type)}. Give a class, () => Class, or a scalar such as xs.enum(…).`,
    );
  }
  const scalar = scalarOfClass(type);
  if (scalar) return describeScalar(scalar, type);
  const scanner = new ClassScanner(type, annotations);
  return { type, entry: (mayBeMinified) => scanner.entryName(label, mayBeMinified), namespace: scanner.namespace() };
}

/** Of the option `refersTo`. A `type` beside it, which `listOf` needs, must be the same class. */
export function describeReference(field: ScannedField, refersTo: unknown, option: unknown): TypeDescription {
  const { type, entry } = describeType(field, refersTo);
  if (!type || field.format || (option !== undefined && describeType(field, option).type !== type))
    throw modelError(field.label, "refersTo accepts a class, or () => Class, in place of type and @Convert.");
  // oxlint-disable-next-line typescript/no-misused-spread -- a scalar is a record of its definition
  return { scalar: new Scalar({ ...IDREF, kind: type, refersTo: type }), entry };
}

function describeScalar(scalar: Scalar, scalarClass: Class | undefined): TypeDescription {
  const isGiven = scalar.entry !== "enum" && isEnum(scalar);
  return { scalar, scalarClass, entry: () => (isGiven ? scalar.entry : new DefaultName(scalar.entry)) };
}

function isEnum({ origin }: Scalar): boolean {
  return origin.form === "restriction" ? isEnum(origin.base) : origin.form === "enum";
}

/** The type of a field that states none, and is known to hold values of this class. */
export function impliedType(type: Class): Class | Scalar {
  return type === String ? string : type;
}

/** An instance as the constructor leaves it, or undefined if it cannot be made without arguments. */
export function sampleOf(type: Class): Record<string | symbol, unknown> | undefined {
  try {
    return new (type as unknown as new () => Record<string | symbol, unknown>)();
  } catch {
    return undefined;
  }
}

/** What the compiler emits for a union, an interface, or an array of anything. */
const VAGUE_TYPES: readonly unknown[] = [undefined, Object, Function, Array, Set, Map];

/** For a legacy decorator with no `type`. */
export function askField(label: string, owner: Class, key: string | symbol, initial: () => unknown): Class | Scalar {
  const designed = designType(owner.prototype as object, key);
  // Some compilers emit an imported enum itself.
  if (typeof designed === "object" && designed) return enumeration(designed as Record<string, string>);
  const type = VAGUE_TYPES.includes(designed) ? classOfInitial(initial()) : designed;
  if (!VAGUE_TYPES.includes(type)) return impliedType(type as Class);
  const cause =
    designed === undefined ? `This compiler emits no design:type. ${SETUP_HINT}` : "For a list, use @ElementList.";
  throw modelError(label, `neither its metadata nor an initial value tells its type. Set the option type. ${cause}`);
}

/** The class that the compiler has emitted for a field, or else that of its initial value. */
export function classOfField(owner: Class, key: string | symbol, initial: () => unknown): Class | undefined {
  const designed = designType(owner.prototype as object, key);
  return isClass(designed) && designed !== Object ? designed : classOfInitial(initial());
}

export function classOfInitial(value: unknown): Class | undefined {
  return value === undefined || value === null ? undefined : classOf(value);
}
