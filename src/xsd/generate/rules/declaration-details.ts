// What a declaration says beyond the mapping of its field, as expressions. Most have nothing to add.
import { XSD_NAMESPACE } from "../../../base/qname.js";
import { XMLError } from "../../../base/xml-error.js";
import {
  BUILTIN_ANY_TYPE,
  builtinOf,
  keyOfName,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type IdentityConstraint,
  type Schema,
  type SimpleType,
  type ValueConstraint,
  type Wildcard,
} from "../components.js";
import { Reference, type Expression } from "../declarations.js";
import { scalarExpression } from "../declare/declare-scalar.js";
import { scalarsIn, type ClassModel, type ModuleModel, type ScalarModel, type ValueModel } from "../model.js";
import type { SchemaNode } from "../parse/schema-node.js";
import { valueText } from "../parse/simple-types.js";

export type Details = Record<string, Expression>;

/** Leaves out what says nothing. Undefined if that is all. */
export function compact(details: Details): Details | undefined {
  const isEmpty = (value: Expression): boolean =>
    value === undefined || value === false || (Array.isArray(value) && value.length === 0);
  const entries = Object.entries(details).filter(([, value]) => !isEmpty(value));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** `""` for an anonymous one. */
export function nameOfSimpleType(type: SimpleType): string {
  if (type.form === "builtin") return keyOfName({ uri: XSD_NAMESPACE, local: type.builtin });
  return type.name ? keyOfName(type.name) : "";
}

export function wildcardDetails({ only, except, process }: Wildcard): Details {
  return { ...(only ? { only } : compact({ except })), ...compact({ process: process !== "strict" && process }) };
}

export class DeclarationDetails {
  /** Whether `xsi:type` needs to know how each type is derived. */
  readonly hasBlocks: boolean;
  readonly #keyNames: ReadonlySet<string>;
  readonly #module: ModuleModel;
  readonly #exported: ReadonlySet<ScalarModel>;
  readonly #classes = new Map<unknown, ClassModel>();

  constructor(module: ModuleModel, { allElements, complexTypes }: Schema) {
    this.#module = module;
    this.#exported = new Set(module.scalars);
    this.hasBlocks = [...allElements, ...complexTypes].some(({ blocks }) =>
      blocks.some((how) => how !== "substitution"),
    );
    this.#keyNames = new Set(
      allElements.flatMap(({ identityConstraints }) => identityConstraints.map(({ name }) => name)),
    );
    // A type's own class comes before those of its elements, which extend it, but not before those that mirror it.
    for (const model of module.classes) {
      const isMirror = model.element !== undefined && model.element.type !== model.type;
      if (!isMirror && !this.#classes.has(model.type)) this.#classes.set(model.type, model);
    }
  }

  /** Undefined if nothing was generated for it. */
  classOf(type: ComplexType): ClassModel | undefined {
    return this.#classes.get(type);
  }

  /** Undefined if the module cannot spell it. Only a type that no field has may be faulty, or left out. */
  scalarOf(type: SimpleType): ScalarModel | undefined {
    try {
      const model = this.#module.scalarOf(type);
      return this.#isAvailable(model) ? model : undefined;
    } catch (error) {
      if (error instanceof XMLError) return undefined;
      throw error;
    }
  }

  #isAvailable(model: ScalarModel): boolean {
    if (model.export) return this.#exported.has(model);
    return scalarsIn(model).every((part) => this.#isAvailable(part));
  }

  /** `value` is what the field reads it as. */
  ofSimpleType(type: SimpleType, value: ValueModel | undefined, needsName: boolean): Details {
    const model = this.scalarOf(type);
    const isSame =
      value === model || (value?.kind === "scalar" && value.form !== "withDefault" && value.scalar === model?.scalar);
    const isShared =
      type.form === "builtin"
        ? model?.form !== "builtin"
        : type.form === "restriction" && model?.scalar === this.scalarOf(type.base)?.scalar;
    return {
      type: model && !isSame ? scalarExpression(model) : undefined,
      typeName: needsName && isShared ? nameOfSimpleType(type) : undefined,
    };
  }

  ofAttribute({ type, constraint }: AttributeUse, value: ValueModel | undefined): Details | undefined {
    // Only a key or a reference can tell whether an absent attribute has its default.
    const matters = constraint?.isFixed || this.#keyNames.size > 0 || builtinOf(type)?.startsWith("IDREF");
    return compact({ ...this.ofSimpleType(type, value, false), ...(matters && constraintDetails(constraint)) });
  }

  ofElement(element: ElementDeclaration, value: ValueModel): Details | undefined {
    const { type, isNillable, blocks, identityConstraints, source } = element;
    let { constraint } = element;
    let typeDetails: Details = {};
    if (type.kind === "simple") {
      const text = value.kind === "class" ? value.members.find(({ role }) => role === "text") : undefined;
      typeDetails = this.ofSimpleType(type, text?.alternatives[0].value ?? value, true);
    } else if (type !== BUILTIN_ANY_TYPE) {
      const own = value.kind === "class" && value.type === type ? undefined : this.classOf(type);
      typeDetails = { type: own && new Reference(own.identifier) };
      if (constraint)
        constraint = { ...constraint, value: valueText(source as SchemaNode, constraint.value, type.text) };
    }
    return compact({
      ...typeDetails,
      ...constraintDetails(constraint),
      nillable: isNillable,
      block: blocks.filter((how) => how !== "substitution"),
      keys: identityConstraints.map((key) =>
        keyDetails(this.#keyNames.has(key.refers!) ? key : { ...key, refers: undefined }),
      ),
    });
  }
}

function constraintDetails(constraint: ValueConstraint | undefined): Details {
  return constraint ? { [constraint.isFixed ? "fixed" : "default"]: constraint.value } : {};
}

function keyDetails({ kind, name, refers, selector, fields }: IdentityConstraint): Expression {
  const prefixes = new Map<string, string>();
  const [selected, ...paths] = [selector, ...fields].map(({ xpath, source }) =>
    xpath.replace(/([^\s/|@:]+):(?!:)/g, (whole, prefix: string) => {
      const uri = source.prefixes.get(prefix);
      if (uri === undefined) return whole;
      // Two paths may bind one prefix differently.
      while ((prefixes.get(prefix) ?? uri) !== uri) prefix += "_";
      prefixes.set(prefix, uri);
      return `${prefix}:`;
    }),
  );
  const used = prefixes.size > 0 && Object.fromEntries(prefixes);
  return compact({ kind, name, refers, selector: selected, fields: paths, prefixes: used });
}
