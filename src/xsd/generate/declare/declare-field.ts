import {
  Imported,
  LIBRARY,
  Reference,
  Thunk,
  libraryCall,
  type Expression,
  type FieldDeclaration,
  type InitialValue,
  type TypeCode,
} from "../declarations.js";
import { isUnion, type FieldAlternative, type ClassModel, type FieldModel } from "../model.js";
import { quote } from "../print/source-text.js";
import {
  arrayType,
  scalarExpression,
  scalarTypes,
  unionType,
  parsedExpression,
  generatedTypesCall,
} from "./declare-scalar.js";
import type { NameExpressions } from "./name-expressions.js";

const XML_NODE = new Imported(LIBRARY, "XMLNode");
const UNDEFINED: InitialValue = { form: "value", value: undefined };

/** The classes that do not exist yet when a field's decorators are computed. */
type LaterClasses = ReadonlySet<ClassModel> | undefined;

/** With `isReserved`, an instance has the field from the start, even if it has no initial value. */
export function declareField(
  field: FieldModel,
  names: NameExpressions,
  isReserved: boolean,
  later?: LaterClasses,
): FieldDeclaration {
  const { role, isRequired, overrides } = field;
  return {
    identifier: field.identifier!,
    documentation: notesOf(field),
    type: typeOf(field, later),
    isOptional:
      !isRequired && !isAlwaysSet(field) && !startsEmpty(field) && role !== "dropped" && role !== "anyAttribute",
    isOverride: overrides !== undefined,
    initial: initialValueOf(field) ?? (isReserved || inheritsInitialValue(field) ? UNDEFINED : undefined),
    decorators: decoratorsOf(field, names, later),
  };
}

/** A list whose wrapper is absent is no empty list. */
function startsEmpty({ isList, wrapper, isRequired }: FieldModel): boolean {
  return isList === true && (!wrapper || isRequired);
}

function isAlwaysSet(field: FieldModel): boolean {
  return field.hasDefault === true && !field.losesDefault;
}

function notesOf({ role, documentation, constraint }: FieldModel): readonly string[] {
  if (role === "dropped") return ["Not used by this type."];
  if (!constraint) return documentation;
  return [...documentation, `${constraint.isFixed ? "Fixed" : "Default"}: ${quote(constraint.value)}.`];
}

function decoratorsOf(field: FieldModel, names: NameExpressions, later: LaterClasses): Expression[] {
  const { role, alternatives, isList, isMixed } = field;
  if (role === "dropped") return [libraryCall("Transient")];
  if (role === "anyAttribute") return [libraryCall("AnyAttribute")];
  if (field.isMap) return [libraryCall("ElementMap", optionsOf(field, alternatives[0], names, later))];

  const text = isMixed ? [libraryCall("Text")] : [];
  const known = field.knows && new Reference(field.knows);
  if (role === "elements" && alternatives.every(({ name }) => !name)) {
    const options = { ...(field.isInOrder && { inOrder: true }), ...(known && { types: known }) };
    return [...text, Object.keys(options).length > 0 ? libraryCall("AnyElement", options) : libraryCall("AnyElement")];
  }
  const options = [...alternatives, ...(field.moreAlternatives ?? [])].map((each) =>
    optionsOf(field, each, names, later),
  );
  if (role !== "elements") return [libraryCall(role === "text" ? "Text" : "Attribute", options[0])];
  const format = field.knows === "namedTypes" ? [libraryCall("Convert", generatedTypesCall("anyType", known))] : [];
  if (!isUnion(field)) return [libraryCall(isList ? "ElementList" : "Element", options[0]), ...format];
  return [...text, libraryCall(isList ? "ElementListUnion" : "ElementUnion", options)];
}

function optionsOf(
  field: FieldModel,
  { name, value, isNillable, arrayDepth = 0 }: FieldAlternative,
  names: NameExpressions,
  later: LaterClasses,
): Expression {
  const options: Record<string, Expression> = {};
  const wrapper = field.wrapper && names.element(field.wrapper);
  if (wrapper && wrapper !== field.identifier) options.name = wrapper;
  if (field.isMap) options.keyFromName = true;
  if (name) {
    const expression = field.role === "attribute" ? names.attribute(name) : names.element(name);
    if (field.isList) options.entry = expression;
    else if (isUnion(field) || expression !== field.identifier) options.name = expression;
  }
  const type = field.isMap ? "valueType" : "type";
  if (value.kind === "class") {
    const reference = new Reference(value.identifier);
    options[type] = later?.has(value) ? new Thunk(reference) : reference;
  } else options[type] = value.kind === "node" ? XML_NODE : scalarExpression(value);
  for (let depth = 0; depth < arrayDepth; depth++)
    options[type] = libraryCall("listOf", options[type], { entry: names.element({ uri: "", local: "item" }) });
  if (field.isList && !wrapper) options.inline = true;
  if (!field.isRequired) options.required = false;
  if (isNillable && !field.isList) options.nillable = true;
  return options;
}

function typeOf(field: FieldModel, later: LaterClasses): TypeCode {
  if (field.role === "dropped") return [field.isList ? "never[]" : "never"];
  if (field.role === "anyAttribute") return ["Map<string, string>"];
  const alternatives = [...field.alternatives, ...(field.widenedBy ?? [])];
  let types = alternatives.flatMap(({ value }): TypeCode[] => {
    if (value.kind === "scalar") return scalarTypes(value);
    // With `emitDecoratorMetadata`, a bare class is evaluated where it stands.
    if (value.kind === "class" && !field.isList && later?.has(value))
      return [["InstanceType<typeof ", new Reference(value.identifier), ">"]];
    return [[value.kind === "node" ? XML_NODE : new Reference(value.identifier)]];
  });
  for (const list of field.mayHold ?? []) types.unshift(["(typeof ", new Reference(list), ')[number]["prototype"]']);
  for (let depth = alternatives[0].arrayDepth ?? 0; depth > 0; depth--) types = [arrayType([...types, ["null"]])];
  if (field.isMixed) types.unshift(["string"]);
  if (alternatives.some(({ isNillable }) => isNillable)) types.push(["null"]);
  if (field.isMap) return ["Map<string, ", ...unionType(types), ">"];
  return field.isList ? arrayType(types) : unionType(types);
}

function initialValueOf(field: FieldModel): InitialValue | undefined {
  if (startsEmpty(field)) return { form: field.isMap ? "map" : "array" };
  if (field.role === "anyAttribute") return { form: "map" };
  const value = field.role === "dropped" ? undefined : constraintValue(field);
  return value === undefined ? undefined : { form: "value", value };
}

function inheritsInitialValue({ overrides }: FieldModel): boolean {
  for (let base = overrides; base; base = base.overrides) if (initialValueOf(base)) return true;
  return false;
}

/** A required field with one possible value starts with it. Unless defaults are asked for, absent stays absent. */
function constraintValue({ isRequired, hasDefault, constraint, alternatives }: FieldModel): Expression {
  if (!constraint || !(hasDefault || (isRequired && constraint.isFixed))) return undefined;
  const [{ value }] = alternatives;
  return value.kind === "scalar" ? parsedExpression(value, constraint.value) : undefined;
}
