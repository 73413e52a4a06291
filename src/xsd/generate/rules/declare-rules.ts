import { QName } from "../../../base/qname.js";
import { leavesOf } from "../../../structure/particle.js";
import { keyOfName, stringKindOf, type Schema, type SimpleType } from "../components.js";
import { Reference, Thunk, libraryCall, type Expression } from "../declarations.js";
import type { DeclaredModule } from "../declare/declare-module.js";
import { generatedTypesCall, scalarExpression } from "../declare/declare-scalar.js";
import type { ClassModel, ModuleModel, ScalarModel } from "../model.js";
import { WIDTH, wrap } from "../print/source-text.js";
import { DeclarationDetails, compact, nameOfSimpleType, type Details } from "./declaration-details.js";
import { declareBuildRules } from "./declare-build-rules.js";
import { declareContent } from "./declare-content.js";

/** Adds what validation needs to a module: a content model to each class, and at its end the global declarations. */
export function declareRules({ classes, declarations }: DeclaredModule, model: ModuleModel, schema: Schema): void {
  const details = new DeclarationDetails(model, schema);
  declareContent(classes, details);
  declareBuildRules(classes);
  const bases = declarations.filter((each) => each.kind === "class" && !each.base);
  const globals = {
    elements: new Reference("roots"),
    ...compact({ ...elementsOf(model, schema, details), ...typesOf(schema, details) }),
  };
  declarations.push({
    kind: "constant",
    isStatement: true,
    identifier: "",
    documentation: ["The global declarations, which validation needs for wildcards and `xsi:type`."],
    value: libraryCall(
      "declareSchema",
      [...bases.map(({ identifier }) => identifier), ...(model.roots.length === 0 ? ["roots"] : [])].map(
        (name) => new Reference(name),
      ),
      new Thunk(globals),
    ),
  });
}

function elementsOf({ roots, classes }: ModuleModel, schema: Schema, details: DeclarationDetails): Details {
  const byName = new Map(roots.map((root) => [keyOfName(root.root!), root]));
  const elementDetails: Expression[] = [];
  const abstractElements: string[] = [];
  const omittedElements: string[] = [];
  for (const element of schema.globalElements) {
    const name = keyOfName(element.name);
    const root = byName.get(name);
    const given = root && details.ofElement(element, root);
    if (given) elementDetails.push([new Reference(root.identifier), given]);
    else if (!root) (element.isAbstract ? abstractElements : omittedElements).push(name);
  }
  const attributes = schema.globalAttributes.map((use) => [
    keyOfName(use.name),
    details.ofAttribute(use, undefined) ?? {},
  ]);
  return {
    elementDetails,
    abstractElements,
    // Only a strict wildcard treats an element that was left out otherwise than one that was never declared.
    omittedElements: omittedElements.length > 0 && classes.some(hasStrictWildcard) && packed(omittedElements),
    attributes: compact(Object.fromEntries(attributes)),
  };
}

function hasStrictWildcard({ type }: ClassModel): boolean {
  const leaves = type?.kind === "complex" && type.ownParticle ? leavesOf(type.ownParticle) : [];
  return leaves.some((leaf) => leaf.kind === "any" && (leaf.wildcard.process ?? "strict") === "strict");
}

function typesOf(schema: Schema, details: DeclarationDetails): Details {
  const complexTypes: Expression[] = [];
  const omittedTypes: string[] = [];
  for (const type of schema.complexTypes) {
    const model = type.name && details.classOf(type);
    if (model) complexTypes.push(new Reference(model.identifier));
    else if (type.name) omittedTypes.push(keyOfName(type.name));
  }
  const simpleTypes = schema.simpleTypes.flatMap((type) => {
    const scalar = details.scalarOf(type);
    if (!scalar) omittedTypes.push(nameOfSimpleType(type));
    return scalar
      ? [[nameOfSimpleType(type), [scalarExpression(scalar), baseNameOf(type), ...memberNamesOf(type)]]]
      : [];
  });
  return {
    complexTypes,
    simpleTypes: compact(Object.fromEntries(simpleTypes)),
    omittedTypes: packed(omittedTypes),
    enumerations: enumerationsOf(schema, details),
  };
}

/** The option `roots` may leave out thousands of components, whose full names would outweigh all that it keeps. */
function packed(names: readonly string[]): Expression {
  const byNamespace = new Map<string, string>();
  for (const { namespaceURI: uri, localName } of names.map((name) => QName.valueOf(name)))
    byNamespace.set(uri, byNamespace.has(uri) ? `${byNamespace.get(uri)} ${localName}` : localName);
  const lines = [...byNamespace].map(([uri, locals]) => [uri, wrap(locals, WIDTH - 12)] as const);
  return names.length > 0 && generatedTypesCall("names", Object.fromEntries(lines));
}

/** `""` stands for `xs:anySimpleType`. */
function baseNameOf(type: SimpleType): string {
  return type.form === "restriction" ? nameOfSimpleType(type.base) || baseNameOf(type.base) : "";
}

function memberNamesOf(type: SimpleType): string[] {
  if (type.form === "restriction") return memberNamesOf(type.base);
  return type.form === "union"
    ? type.members.flatMap((member) => nameOfSimpleType(member) || memberNamesOf(member))
    : [];
}

/** `xs.enum` reads its members with any white space around them, and does not know what kind of string they are. */
function enumerationsOf(schema: Schema, details: DeclarationDetails): Details | undefined {
  const types = new Set(schema.simpleTypes);
  for (const { type } of schema.allElements) if (type.kind === "simple") types.add(type);
  for (const { text, attributes, base } of schema.complexTypes) {
    if (text) types.add(text);
    for (const [index, use] of attributes.entries()) if (use !== base?.attributes[index]) types.add(use.type);
  }
  const byBuiltin = new Map<string, Set<ScalarModel>>();
  for (const type of types) {
    const scalar = details.scalarOf(type);
    const builtin = scalar?.form === "enum" && scalar.export ? stringKindOf(type) : "token";
    if (/^(string|normalizedString|anyURI|ID|IDREF|ENTITY)$/.test(builtin))
      byBuiltin.set(builtin, (byBuiltin.get(builtin) ?? new Set()).add(scalar!));
  }
  return compact(Object.fromEntries([...byBuiltin].map(([builtin, all]) => [builtin, [...all].map(scalarExpression)])));
}
