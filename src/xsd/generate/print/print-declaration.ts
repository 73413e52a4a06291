import {
  Imported,
  LIBRARY,
  annotationsOf,
  type ClassDeclaration,
  type ConstantDeclaration,
  type ModuleDeclaration,
  type FieldDeclaration,
  type InitialValue,
  type LiteralType,
} from "../declarations.js";
import type { FileScope } from "./file-scope.js";
import { printExpression } from "./print-expression.js";
import { WIDTH, commentText, docComment, quote } from "./source-text.js";

const INDENT = "  ";

export function printDeclaration(declaration: ModuleDeclaration, scope: FileScope): string {
  const code = declaration.kind === "class" ? printClass(declaration, scope) : printConstant(declaration, scope);
  return [...docComment(declaration.documentation), code].join("\n");
}

function printConstant(constant: ConstantDeclaration, scope: FileScope): string {
  const { identifier, value, isPrivate, assertion = [], literals } = constant;
  const start = constant.isStatement ? "" : `${isPrivate ? "" : "export "}const ${identifier} = `;
  const code = printExpression(start, value, `${scope.type(assertion)};`, scope);
  return literals ? `${printUnionType(identifier, literals)}\n${code}` : code;
}

function printUnionType(identifier: string, members: readonly LiteralType[]): string {
  const literals = members.map(({ value }) => quote(value));
  const notes = members.map(({ documentation }) => commentText(documentation.join(" ")));
  const short = `export type ${identifier} = ${literals.join(" | ")};`;
  if (short.length <= WIDTH && !notes.some(Boolean)) return short;
  const lines = literals.flatMap((literal, index) => [...docComment([notes[index]], INDENT), `${INDENT}| ${literal}`]);
  return `export type ${identifier} =\n${lines.join("\n")};`;
}

function printClass(declaration: ClassDeclaration, scope: FileScope): string {
  const { identifier, base, isAbstract, fields, typeMembers } = declaration;
  const head = `export ${isAbstract ? "abstract " : ""}class ${identifier}${base ? ` extends ${scope.value(base)}` : ""}`;
  if (declaration.isDecorated) return printDecoratedClass(head, declaration, scope);
  const isSet = ({ initial }: FieldDeclaration): boolean =>
    declaration.setsCollections === true && initial !== undefined && initial.form !== "value";
  const members = [
    ...fields.map((field) => {
      const printed = printField(isSet(field) ? { ...field, initial: undefined } : field, scope);
      return [...docComment(field.documentation, INDENT), printed].join("\n");
    }),
    ...typeMembers.map((member) => INDENT + scope.type(member)),
    ...printConstructor(fields.filter(isSet), base !== undefined),
  ];
  const start = `${scope.value(new Imported(LIBRARY, "generated"))}(${identifier}, () => (`;
  const mapping = printExpression(start, annotationsOf(declaration), "));", scope);
  return [...(members.length > 0 ? [`${head} {`, ...members, "}"] : [`${head} {}`]), mapping].join("\n");
}

function printConstructor(collections: readonly FieldDeclaration[], hasBase: boolean): string[] {
  if (collections.length === 0) return [];
  const statements = collections.map(({ identifier, initial }) => `this.${identifier} = ${emptyCollection(initial!)};`);
  const body = [...(hasBase ? ["super();"] : []), ...statements].map((statement) => INDENT + statement);
  return ["constructor() {", ...body, "}"].map((line) => INDENT + line);
}

function emptyCollection({ form }: InitialValue): string {
  return form === "array" ? "[]" : "new Map()";
}

function printDecoratedClass(head: string, { decorators, fields }: ClassDeclaration, scope: FileScope): string {
  const members = fields.flatMap((field) => {
    const parts = field.decorators.map((decorator) => printExpression("@", decorator, "", scope, INDENT));
    parts.push(printField(field, scope));
    const line = INDENT + parts.map((part) => part.trimStart()).join(" ");
    return [...docComment(field.documentation, INDENT), ...(line.length <= WIDTH ? [line] : parts)];
  });
  const lines = decorators.map((decorator) => printExpression("@", decorator, "", scope));
  return [...lines, ...(members.length > 0 ? [`${head} {`, ...members, "}"] : [`${head} {}`])].join("\n");
}

function printField({ identifier, type, isOptional, isOverride, initial }: FieldDeclaration, scope: FileScope): string {
  const typed = `${identifier}${isOptional ? "?" : ""}: ${scope.type(type)}`;
  if (!initial) return `${INDENT}declare ${typed};`;
  const start = `${isOverride ? "override " : ""}${typed} = `;
  if (initial.form !== "value") return `${INDENT}${start}${emptyCollection(initial)};`;
  if (initial.value !== undefined) return printExpression(start, initial.value, ";", scope, INDENT);
  // A field that is declared again needs an initializer, and `undefined!` fits every type.
  if (isOverride) return `${INDENT}${start}undefined!;`;
  return `${INDENT}${identifier}${isOptional ? "?" : "!"}: ${scope.type(type)};`;
}
