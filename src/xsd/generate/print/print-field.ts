import { isUnion, type Alternative, type ClassModel, type FieldModel } from "../model.js";
import type { ModuleScope } from "./module-scope.js";
import { arrayType, scalarExpression, scalarTypes } from "./print-scalar.js";
import { WIDTH, bracketed, docComment, quote } from "./source-text.js";

const INDENT = "  ";

/** A field with its comment and its decorators. */
export function printField(field: FieldModel, owner: ClassModel, scope: ModuleScope): string {
  const decorators = decoratorsOf(field, scope);
  const declaration = declarationOf(field, owner, scope);
  const line = INDENT + [...decorators.map((decorator) => decorator.trim()), declaration].join(" ");
  const code = line.length <= WIDTH && !line.includes("\n") ? [line] : [...decorators, INDENT + declaration];
  return [...docComment(notesOf(field), INDENT), ...code].join("\n");
}

function notesOf({ role, documentation, constraint }: FieldModel): readonly string[] {
  if (role === "dropped") return ["Not used by this type."];
  if (!constraint) return documentation;
  return [...documentation, `${constraint.isFixed ? "Fixed" : "Default"}: ${quote(constraint.value)}.`];
}

function decoratorsOf(field: FieldModel, scope: ModuleScope): string[] {
  const { role, alternatives, isList, isMixed } = field;
  const call = (decorator: string, options: readonly string[] = []): string =>
    options.length === 0
      ? `${INDENT}@${scope.value(decorator)}()`
      : bracketed(`@${scope.value(decorator)}({`, options, "})", INDENT);
  if (role === "dropped") return [call("Transient")];
  if (role === "anyAttribute") return [call("AnyAttribute")];

  const text = isMixed ? [call("Text")] : [];
  if (role === "elements" && alternatives.every(({ name }) => !name))
    return [...text, call("AnyElement", field.isInOrder ? ["inOrder: true"] : [])];
  const options = alternatives.map((alternative) => optionsOf(field, alternative, scope));
  if (role !== "elements") return [call(role === "text" ? "Text" : "Attribute", options[0])];
  if (!isUnion(field)) return [call(isList ? "ElementList" : "Element", options[0])];
  const members = options.map((member) => `{ ${member.join(", ")} }`);
  return [...text, bracketed(`@${scope.value(isList ? "ElementListUnion" : "ElementUnion")}([`, members, "])", INDENT)];
}

function optionsOf(field: FieldModel, { name, value, isNillable }: Alternative, scope: ModuleScope): string[] {
  const options: string[] = [];
  if (name) {
    const expression = field.role === "attribute" ? scope.attributeName(name) : scope.elementName(name);
    if (field.isList) options.push(`entry: ${expression}`);
    else if (isUnion(field) || expression !== quote(field.identifier!)) options.push(`name: ${expression}`);
  }
  // The type is always given, as a legacy decorator would otherwise need the compiler's metadata.
  if (value.kind === "class") options.push(`type: ${scope.declared.has(value) ? "" : "() => "}${value.identifier}`);
  else options.push(`type: ${value.kind === "node" ? scope.value("XMLNode") : scalarExpression(value, scope)}`);
  if (field.isList) return [...options, "inline: true"];
  if (!field.isRequired) options.push("required: false");
  if (isNillable) options.push("nillable: true");
  return options;
}

function declarationOf(field: FieldModel, owner: ClassModel, scope: ModuleScope): string {
  const { role, isList, isRequired, overrides } = field;
  // A field that is declared again needs an initializer, and `undefined!` fits every type.
  const name = `${overrides ? "override " : ""}${field.identifier}`;
  if (role === "dropped") return isList ? `${name}: never[] = [];` : `${name}: never = undefined!;`;
  if (role === "anyAttribute") return `${name}: Map<string, string> = new Map();`;

  const types = typesOf(field, owner, scope);
  if (isList) return `${name}: ${arrayType(types)} = [];`;
  const type = types.join(" | ");
  if (!isRequired) return `${name}?: ${type}${overrides ? " = undefined!" : ""};`;
  const initial = fixedText(field) ?? (overrides && "undefined!");
  return initial ? `${name}: ${type} = ${initial};` : `${name}!: ${type};`;
}

function typesOf(field: FieldModel, owner: ClassModel, scope: ModuleScope): string[] {
  const alternatives = [...field.alternatives, ...(field.widenedBy ?? [])];
  const isBare = !field.isList && alternatives.length === 1;
  const types = alternatives.flatMap(({ value }) => {
    if (value.kind !== "class") return value.kind === "node" ? [scope.type("XMLNode")] : scalarTypes(value, scope);
    const isEarly = isBare && value !== owner && !scope.declared.has(value);
    return [isEarly ? `${scope.type("Later")}<${value.identifier}>` : value.identifier];
  });
  const isNillable = alternatives.some((alternative) => alternative.isNillable);
  return [...new Set([...(field.isMixed ? ["string"] : []), ...types, ...(isNillable ? ["null"] : [])])];
}

/** A required field with one possible value starts with it. An optional one must not: absent stays absent. */
function fixedText({ constraint, alternatives: [{ value }] }: FieldModel): string | undefined {
  if (!constraint?.isFixed || value.kind !== "scalar") return undefined;
  const inner = value.form === "orEmpty" ? value.base : value;
  return inner.form === "enum" && inner.values.length === 1 ? quote(inner.values[0].value) : undefined;
}
