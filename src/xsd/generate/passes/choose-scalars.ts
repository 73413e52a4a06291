import { QName } from "../../../base/qname.js";
import { XMLError } from "../../../base/xml-error.js";
import { NO_DOCUMENT, facetValue, unrestricted } from "../../../scalars/facets.js";
import { isValueError } from "../../../scalars/mismatch.js";
import { compilePattern } from "../../../scalars/pattern.js";
import type { Scalar } from "../../../scalars/scalar.js";
import * as xs from "../../../scalars/xs.js";
import { builtinOf, homeOf, stringKindOf, type Facet, type SimpleType, type ValueConstraint } from "../components.js";
import { NamePriority, type EnumValue, type FacetValues, type ScalarForm, type ScalarModel } from "../model.js";
import type { ImportedScalar } from "../options.js";
import { schemaError, type SchemaNode, type SchemaPosition } from "../parse/schema-node.js";
import { resolveName } from "../parse/schema-set.js";
import { spellOutBlocks } from "./unicode-blocks.js";

/** The types whose values are equal only if their texts are, so that an enumeration is a union of strings. */
const TEXTUAL = /^(anySimpleType|string|normalizedString|token|language|Name|NCName|NMTOKEN|ID|IDREF|ENTITY|anyURI)$/;
const COUNTS = /^(length|minLength|maxLength|totalDigits|fractionDigits)$/;

export interface ScalarSettings {
  readonly keepsFacets: boolean;
  readonly fillsDefaults: boolean;
  readonly replacements: ReadonlyMap<SimpleType, ImportedScalar>;
}

/** Finds the `xs` expression for each simple type. */
export class ScalarChooser {
  /** The named types and the enumerations, each after those that it uses. */
  readonly exported: ScalarModel[] = [];
  readonly #chosen = new Map<SimpleType, ScalarModel>();
  readonly fillsDefaults: boolean;
  readonly #keepsFacets: boolean;
  readonly #replacements: ScalarSettings["replacements"];

  constructor({ keepsFacets, fillsDefaults, replacements }: ScalarSettings) {
    this.fillsDefaults = fillsDefaults;
    this.#keepsFacets = keepsFacets;
    this.#replacements = replacements;
  }

  /** `isPart` keeps an anonymous enumeration from being exported, as no field has it for its type. */
  of(type: SimpleType, isPart = false): ScalarModel {
    const known = this.#chosen.get(type);
    if (known) return known;
    let model = checked(type.source, () => this.#choose(type));
    const source = this.#replacements.get(type);
    if (source) {
      const original = originalOf(model);
      // Whoever replaces an enumeration chooses its values, as with xs.string for a list of codes that keeps growing.
      model = isEnumeration(original)
        ? make({ form: "users", source, original, isChecked: false })
        : replaced(source, original);
    }
    if (type.name || (model.form === "enum" && !model.export && !isPart)) {
      if (model.export) model = make({ form: "alias", base: model });
      const { name, context, documentation } = type;
      const preferredNames = [context[0], name || !context[1] ? `${context[0]}-type` : `${context[1]}-${context[0]}`];
      model = {
        ...model,
        export: {
          name,
          home: homeOf(type),
          preferredNames,
          priority: name ? NamePriority.namedType : NamePriority.invented,
          uri: name?.uri ?? "",
          identifier: "",
          documentation,
        },
      };
      this.exported.push(model);
    }
    this.#chosen.set(type, model);
    return model;
  }

  /** The type of an attribute or an element, narrowed to its fixed value if it has one. */
  constrained(
    type: SimpleType,
    constraint: ValueConstraint | undefined,
    source: SchemaPosition,
    isElement = true,
  ): ScalarModel {
    const base = this.of(type);
    if (!constraint?.isFixed || !this.#keepsFacets) return base;
    const only = (...values: string[]): Facet[] =>
      values.map((value) => ({ kind: "enumeration", value, documentation: [], source }));
    if (builtinOf(type) !== undefined) return checked(source, () => this.#restrict(type, only(constraint.value)));
    // A list or a union keeps its TypeScript type, also where that has a value for an empty element.
    const values = isElement && readsEmptyText(base) ? [constraint.value, ""] : [constraint.value];
    return checked(source, () => this.#withFacets(base, only(...values)));
  }

  /** For the text of an element, which with a default or a fixed value may be empty whatever its type is. */
  defaulted(base: ScalarModel, constraint: ValueConstraint | undefined): ScalarModel | undefined {
    if (!this.fillsDefaults || !constraint || constraintValueOf(base, constraint.value) === undefined) return undefined;
    return withDefault(base, constraint.value);
  }

  #choose(type: SimpleType): ScalarModel {
    switch (type.form) {
      case "builtin":
        // A Date would lose the zone and some digits.
        return builtinScalar(type.builtin === "dateTime" ? "dateTimeText" : type.builtin);
      case "list":
        return make({ form: "list", base: this.of(type.item) });
      case "restriction":
        return this.#restrict(type.base, type.facets);
      case "union": {
        const members = type.members.map((member) => originalOf(this.of(member, true)));
        const values = members.map(enumValuesOf);
        if (values.includes(undefined))
          return make({ form: "union", members: members.map((member, at) => withOwnSpace(member, type.members[at])) });
        return make({ form: "enum", values: distinct(values.flatMap((some) => some!)) });
      }
    }
  }

  #restrict(baseType: SimpleType, facets: readonly Facet[]): ScalarModel {
    const base = this.of(baseType, true);
    const original = originalOf(base);
    const narrowed = this.#narrow(baseType, original, facets);
    if (narrowed === original) return base;
    // A union of strings says more than the scalar for any string would.
    const source = narrowed.form === "enum" && !enumValuesOf(original) ? undefined : sourceOf(base);
    return source ? replaced(source, narrowed) : narrowed;
  }

  #narrow(baseType: SimpleType, base: ScalarModel, facets: readonly Facet[]): ScalarModel {
    const members = facets.filter(({ kind }) => kind === "enumeration");
    const isTextual = TEXTUAL.test(builtinOf(baseType) ?? "") || enumValuesOf(base) !== undefined;
    if (members.length === 0 || !isTextual) return this.#withFacets(base, facets);

    const { scalar } = this.#withFacets(
      base,
      facets.filter(({ kind }) => kind !== "enumeration"),
    );
    // A member that breaks another facet is no value of the type.
    const values = members.flatMap(({ value, documentation }) => {
      const parsed = tryParse(scalar, value);
      return parsed === undefined ? [] : [{ value: parsed as string, documentation }];
    });
    if (values.length > 0) return make({ form: "enum", values: distinct(values) });
    if (members.every(({ value }) => tryParse(base.scalar, value) !== undefined)) return this.#withFacets(base, facets);
    throw schemaError(members[0].source, "No value here fits the type. Fix the values.");
  }

  #withFacets(base: ScalarModel, facets: readonly Facet[]): ScalarModel {
    if (!this.#keepsFacets) return base;
    const source = sourceOf(base);
    if (source) return replaced(source, this.#withFacets(originalOf(base), facets));
    const values: FacetValues = {};
    for (const { kind, value: given, source } of facets) {
      let value = kind === "pattern" ? spellOutBlocks(given) : given;
      if (kind === "enumeration") value = withExpandedNames(base.scalar, value, source as SchemaNode);
      if (kind === "pattern") checked(source, () => compilePattern(value));
      // Other types collapse their white space anyway.
      if (kind === "whiteSpace" && base.scalar.kind !== "string") continue;
      if (kind === "pattern" || kind === "enumeration") ((values[kind] ??= []) as string[]).push(value);
      else values[kind] = COUNTS.test(kind) || isPlainNumber(base, value) ? Number(value) : value;
    }
    if (Array.isArray(values.pattern) && values.pattern.length === 1) values.pattern = values.pattern[0];
    return Object.keys(values).length === 0 ? base : make({ form: "restrict", base, facets: values });
  }
}

export function builtinScalar(builtin: string): ScalarModel {
  return make({ form: "builtin", builtin });
}

export function readsEmptyText({ scalar }: ScalarModel): boolean {
  return tryParse(scalar, "") !== undefined;
}

/** For an element with a default, which may be empty whatever its type is. */
export function orEmptyModel(base: ScalarModel): ScalarModel {
  return readsEmptyText(base) ? base : make({ form: "orEmpty", base });
}

export function withPattern(base: ScalarModel, pattern: string): ScalarModel {
  return make({ form: "restrict", base, facets: { pattern } });
}

export function withDefault(base: ScalarModel, text: string): ScalarModel {
  return make({ form: "withDefault", base, text });
}

/** `xs.enum` allows any white space around a value. In a union, that would claim the text of a later member. */
function withOwnSpace(member: ScalarModel, type: SimpleType): ScalarModel {
  if (unrestricted(member.scalar).origin.form !== "enum") return member;
  const kind = stringKindOf(type);
  const whiteSpace = kind === "string" ? "preserve" : kind === "normalizedString" ? "replace" : "collapse";
  return make({ form: "restrict", base: member, facets: { whiteSpace } });
}

function replaced(source: ImportedScalar, original: ScalarModel): ScalarModel {
  return make({ form: "users", source, original, isChecked: original.form !== "builtin" });
}

function sourceOf(model: ScalarModel): ImportedScalar | undefined {
  return model.form === "alias" ? sourceOf(model.base) : model.form === "users" ? model.source : undefined;
}

/** What the schema says, where a scalar of the user's stands in its place. */
function originalOf(model: ScalarModel): ScalarModel {
  if (!sourceOf(model)) return model;
  return model.form === "users" ? model.original : originalOf((model as { base: ScalarModel }).base);
}

function make(form: ScalarForm): ScalarModel {
  return { ...form, kind: "scalar", scalar: evaluate(form) };
}

function evaluate(model: ScalarForm): Scalar {
  switch (model.form) {
    case "builtin":
      return xs[model.builtin as "string"];
    case "alias":
    case "withDefault":
      return model.base.scalar;
    case "users":
      return model.original.scalar;
    case "enum":
      return xs.enum(model.values.map(({ value }) => value));
    case "list":
      return xs.list(model.base.scalar);
    case "orEmpty":
      return xs.orEmpty(model.base.scalar);
    case "restrict":
      return xs.restrict(model.base.scalar, model.facets);
    case "union":
      return xs.union(model.members.map(({ scalar }) => scalar));
  }
}

function checked<T>(source: SchemaPosition, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const isLocated = error instanceof XMLError && error.line !== undefined;
    if (isLocated || !(error instanceof XMLError || error instanceof SyntaxError)) throw error;
    const advice = "Fix it, or leave facets out with --no-facets.";
    throw schemaError(source, `This type cannot be expressed: ${error.message} ${advice}`, error);
  }
}

/** What a default or a fixed value stands for; undefined if it is no value of the type. Its QNames are `{uri}local`. */
export function constraintValueOf({ scalar }: ScalarModel, text: string): unknown {
  try {
    return facetValue(scalar, "default", text);
  } catch (error) {
    if (error instanceof XMLError) return undefined;
    throw error;
  }
}

function tryParse(scalar: Scalar, text: string): unknown {
  try {
    return scalar.parse(text, NO_DOCUMENT);
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

/** Only its scalar can tell which words in a value of a list or a union are qualified names. */
function withExpandedNames(scalar: Scalar, text: string, node: SchemaNode): string {
  if (!scalar.usesNamespaces || scalar.kind === QName) return text;
  const resolvePrefix = (prefix: string): string => resolveName(node, `${prefix}:`).uri;
  return [scalar.parse(text, { ...NO_DOCUMENT, resolvePrefix })].flat().join(" ");
}

function isPlainNumber({ scalar }: ScalarModel, text: string): boolean {
  return scalar.kind !== "string" && /^-?\d{1,15}$/.test(text);
}

function enumValuesOf(model: ScalarModel): readonly EnumValue[] | undefined {
  return model.form === "alias" ? enumValuesOf(model.base) : model.form === "enum" ? model.values : undefined;
}

function isEnumeration(model: ScalarModel): boolean {
  if (model.form === "restrict") return "enumeration" in model.facets || isEnumeration(model.base);
  return model.form === "alias" ? isEnumeration(model.base) : model.form === "enum";
}

function distinct(values: readonly EnumValue[]): EnumValue[] {
  return [...new Map(values.map((member) => [member.value, member])).values()];
}
