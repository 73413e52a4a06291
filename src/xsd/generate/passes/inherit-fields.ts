import { keyOfName } from "../components.js";
import {
  isUnion,
  lineageOf,
  type FieldAlternative,
  type ClassModel,
  type EnumValue,
  type FieldModel,
  type ModuleModel,
  type ScalarModel,
  type ValueModel,
} from "../model.js";
import { orEmptyModel, withDefault } from "./choose-scalars.js";

/** Compares each class's members with its base's, and leaves in its body what it adds, maps again or drops. */
export function inheritFields({ classes }: ModuleModel): void {
  for (const model of classes) inherit(model);
}

function inherit(model: ClassModel): void {
  const inherited = model.base?.members ?? [];
  if (model.onlyAdds) {
    model.fields = model.members.map((field) => ({ ...field }));
    model.members = inherited.concat(model.fields);
    return;
  }
  const unmatched = new Set(inherited);
  const places = placesByKey(inherited);
  const members: FieldModel[] = [];
  const fields: FieldModel[] = [];
  const isRestriction = lineageOf(model).some((type) => type.isRestriction);
  // Inherited elements are written first, in the base's order. One that must come later needs a new field.
  let reached = -1;

  for (const wanted of model.members) {
    const isOrdered = wanted.role === "elements";
    const place = counterpartKeys(wanted)
      .flatMap((key) => places.get(key) ?? [])
      .sort((a, b) => a - b)
      .find((index) => unmatched.has(inherited[index]) && (!isOrdered || index > reached));
    const match = place === undefined ? undefined : inherited[place];
    const adapted = match && adapt(wanted, match, isRestriction);
    if (isOrdered) reached = adapted ? place! : Infinity;
    if (adapted) unmatched.delete(match);
    const field = adapted ?? { ...wanted };
    members.push(field);
    if (field !== match) fields.push(field);
  }
  for (const field of unmatched) fields.push({ ...field, role: "dropped", documentation: [], overrides: field });
  model.members = members;
  model.fields = fields;
}

function keyOf({ name }: FieldAlternative): string {
  return name ? keyOfName(name) : "*";
}

/** A field may stand for one of the base's if the two share one of these. */
function counterpartKeys(field: FieldModel): string[] {
  const { role, isMixed, alternatives } = field;
  const kind = `${role} ${isUnion(field)}`;
  const keys = alternatives.map((alternative) => `${kind} ${keyOf(alternative)}`);
  return role === "anyAttribute" || isMixed ? [kind, ...keys] : keys;
}

function placesByKey(fields: readonly FieldModel[]): Map<string, number[]> {
  const places = new Map<string, number[]>();
  fields.forEach((field, index) => {
    for (const key of counterpartKeys(field)) places.set(key, [...(places.get(key) ?? []), index]);
  });
  return places;
}

/** The base's field if it serves as it is; else an override whose TypeScript type fits it; else undefined. */
function adapt(wanted: FieldModel, field: FieldModel, isRestriction: boolean): FieldModel | undefined {
  const loosens = field.isRequired && !wanted.isRequired && !field.isList;
  if ((wanted.isList && !field.isList) || loosens || (wanted.isMixed && !field.isMixed)) return undefined;
  let { alternatives } = wanted;
  if (!isUnion(field) && alternatives.length > 0 && !fits(withoutEmpty(alternatives[0]), field.alternatives[0])) {
    const [[{ value: own }], [inherited]] = [alternatives, field.alternatives];
    // A class that is not derived from the base's may hold what that cannot, unless it is an XMLNode.
    if (!isRestriction || (own.kind === "class" && inherited.value.kind !== "node")) return undefined;
    // An xs:int that restricts an xs:decimal must stay a BigDecimal.
    const value = own.kind === "scalar" && inherited.value.kind === "scalar" && readingEmptyAs(own, inherited.value);
    alternatives = value ? [{ ...inherited, value }] : field.alternatives;
  }

  const isSame =
    (field.isList || wanted.isRequired === field.isRequired) &&
    wanted.isMixed === field.isMixed &&
    !wanted.hasDefault === !field.hasDefault &&
    (!wanted.hasDefault || wanted.constraint!.value === field.constraint!.value) &&
    (!wanted.isRequired || fixedValueOf(wanted) === fixedValueOf(field)) &&
    wanted.isInOrder === field.isInOrder &&
    alternatives.length === field.alternatives.length &&
    alternatives.every((alternative, index) => isSameAlternative(alternative, field.alternatives[index]));
  if (isSame) return field;
  // The bases have room for what the field itself holds.
  const held = byValue(field.alternatives);
  const added = alternatives.filter(
    (own) => !held.has(own.value) || held.get(own.value)!.isNillable !== own.isNillable,
  );
  for (let base: FieldModel | undefined = field; base; base = base.overrides) {
    widen(base, added);
    if (!wanted.isRequired && !wanted.hasDefault) base.losesDefault = true;
  }
  return { ...wanted, alternatives, isList: field.isList, overrides: field };
}

/** The inherited scalar with the default that a restriction adds, if it adds one. */
function readingEmptyAs(own: ScalarModel, inherited: ScalarModel): ScalarModel | undefined {
  if (own.form === "withDefault") return withDefault(inherited, own.text);
  return own.form === "orEmpty" ? orEmptyModel(inherited) : undefined;
}

/** Makes room in a field's TypeScript type for what a subclass puts in it. */
function widen(field: FieldModel, alternatives: readonly FieldAlternative[]): void {
  const known = field.alternatives;
  for (const own of alternatives) {
    const { value } = own;
    const candidates =
      value.kind === "class" ? lineageOf(value).flatMap((type) => byValue(known).get(type) ?? []) : known;
    if (!candidates.some((other) => fits(own, other))) (field.widenedBy ??= new Set()).add(own);
  }
}

/** A restriction may add a default, and with it `""`, for which the base's field is widened. */
function withoutEmpty(alternative: FieldAlternative): FieldAlternative {
  const { value } = alternative;
  return value.kind === "scalar" && value.form === "orEmpty" ? { ...alternative, value: value.base } : alternative;
}

function fixedValueOf({ constraint }: FieldModel): string | undefined {
  return constraint?.isFixed ? constraint.value : undefined;
}

function isSameAlternative(a: FieldAlternative, b: FieldAlternative): boolean {
  return keyOf(a) === keyOf(b) && a.isNillable === b.isNillable && isSameValue(a.value, b.value);
}

function isSameValue(a: ValueModel, b: ValueModel): boolean {
  if (a === b) return true;
  if (a.kind !== "scalar" || b.kind !== "scalar" || a.export || b.export) return false;
  if (a.form === "builtin" && b.form === "builtin") return a.builtin === b.builtin;
  if (a.form === "enum" && b.form === "enum") return JSON.stringify(a.values) === JSON.stringify(b.values);
  if (a.form === "restrict" && b.form === "restrict")
    return isSameValue(a.base, b.base) && JSON.stringify(a.facets) === JSON.stringify(b.facets);
  if (a.form === "withDefault" && b.form === "withDefault") return a.text === b.text && isSameValue(a.base, b.base);
  if (a.form === "users" && b.form === "users") return a.source === b.source && isSameValue(a.original, b.original);
  return a.form === "orEmpty" && b.form === "orEmpty" && isSameValue(a.base, b.base);
}

/** Whether the TypeScript type of one can be assigned to that of the other. */
function fits({ value, isNillable }: FieldAlternative, base: FieldAlternative): boolean {
  if (isNillable && !base.isNillable) return false;
  if (value.kind === "scalar" && base.value.kind === "scalar") return scalarFits(value, base.value);
  return value.kind === "class" ? lineageOf(value).some((type) => type === base.value) : value === base.value;
}

function scalarFits(own: ScalarModel, base: ScalarModel): boolean {
  if (own.form === "alias" || own.form === "restrict" || own.form === "withDefault") return scalarFits(own.base, base);
  if (base.form === "alias" || base.form === "restrict" || base.form === "withDefault")
    return scalarFits(own, base.base);
  if (base.form === "orEmpty") return scalarFits(own.form === "orEmpty" ? own.base : own, base.base);
  if (own.form === "users" || base.form === "users")
    return own.form === "users" && base.form === "users" && own.source === base.source;
  if (base.form === "list") return own.form === "list" && scalarFits(own.base, base.base);
  if (base.form === "enum")
    return own.form === "enum" && (own === base || own.values.every(({ value }) => valuesOf(base.values).has(value)));
  if (own.form === "orEmpty") return base.scalar.kind === "string" && scalarFits(own.base, base);
  return own.form !== "list" && own.scalar.kind === base.scalar.kind;
}

const valueIndexes = new WeakMap<readonly FieldAlternative[], Map<ValueModel, FieldAlternative>>();

function byValue(alternatives: readonly FieldAlternative[]): Map<ValueModel, FieldAlternative> {
  if (!valueIndexes.has(alternatives))
    valueIndexes.set(alternatives, new Map(alternatives.map((alternative) => [alternative.value, alternative])));
  return valueIndexes.get(alternatives)!;
}

const valueSets = new WeakMap<readonly EnumValue[], Set<string>>();

function valuesOf(members: readonly EnumValue[]): Set<string> {
  if (!valueSets.has(members)) valueSets.set(members, new Set(members.map(({ value }) => value)));
  return valueSets.get(members)!;
}
