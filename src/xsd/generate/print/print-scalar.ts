import { QName } from "../../../base/qname.js";
import type { FacetValues, ScalarModel } from "../model.js";
import type { ModuleScope } from "./module-scope.js";
import { WIDTH, bracketed, commentText, docComment, quote } from "./source-text.js";

/** The `export const` of a simple type and, for an enumeration, its `export type`. */
export function printScalar(model: ScalarModel, scope: ModuleScope): string {
  const { identifier, documentation } = model.export!;
  const lines = docComment(documentation);
  const start = `export const ${identifier} = `;
  if (model.form === "enum") {
    const { values } = model;
    const literals = values.map(({ value }) => quote(value));
    const notes = values.map((member) => commentText(member.documentation.join(" ")));
    const short = `export type ${identifier} = ${literals.join(" | ")};`;
    if (short.length <= WIDTH && !notes.some(Boolean)) {
      lines.push(short);
    } else {
      const members = literals.flatMap((literal, index) => [...docComment([notes[index]], "  "), `  | ${literal}`]);
      lines.push(`export type ${identifier} =`, `${members.join("\n")};`);
    }
    lines.push(bracketed(`${start}${scope.value("xs")}.enum([`, literals, "]);"));
  } else if (model.form === "restrict") {
    const open = `${start}${scope.value("xs")}.restrict(${scalarExpression(model.base, scope)}, {`;
    lines.push(bracketed(open, facetEntries(model.facets), "});"));
  } else {
    lines.push(`${start}${definitionOf(model, scope)};`);
  }
  return lines.join("\n");
}

/** What stands after `type:`. */
export function scalarExpression(model: ScalarModel, scope: ModuleScope): string {
  return model.export?.identifier ?? definitionOf(model, scope);
}

function definitionOf(model: ScalarModel, scope: ModuleScope): string {
  if (model.form === "alias") return scalarExpression(model.base, scope);
  const xs = scope.value("xs");
  switch (model.form) {
    case "builtin":
      return `${xs}.${model.builtin}`;
    case "enum":
      return `${xs}.enum([${model.values.map(({ value }) => quote(value)).join(", ")}])`;
    case "union":
      return `${xs}.union([${model.members.map((member) => scalarExpression(member, scope)).join(", ")}])`;
    case "restrict":
      return `${xs}.restrict(${scalarExpression(model.base, scope)}, { ${facetEntries(model.facets).join(", ")} })`;
    default:
      return `${xs}.${model.form}(${scalarExpression(model.base, scope)})`;
  }
}

function facetEntries(facets: FacetValues): string[] {
  return Object.entries(facets).map(([facet, value]) => {
    if (Array.isArray(value)) return `${facet}: [${value.map(quote).join(", ")}]`;
    return `${facet}: ${typeof value === "string" ? quote(value) : value}`;
  });
}

/** The members of the TypeScript union that its values have. */
export function scalarTypes(model: ScalarModel, scope: ModuleScope): string[] {
  switch (model.form) {
    case "enum":
      return model.export ? [model.export.identifier] : model.values.map(({ value }) => quote(value));
    case "alias":
    case "restrict":
      return scalarTypes(model.base, scope);
    case "list":
      return [arrayType(scalarTypes(model.base, scope))];
    case "orEmpty": {
      const types = scalarTypes(model.base, scope);
      return types.includes("string") ? types : [...types, '""'];
    }
    default: {
      const { kind } = model.scalar;
      if (typeof kind === "string") return [kind === "array" ? "string[]" : kind];
      return [kind === Uint8Array ? "Uint8Array" : scope.type(kind === QName ? "QName" : "BigDecimal")];
    }
  }
}

export function arrayType(members: readonly string[]): string {
  return members.length === 1 ? `${members[0]}[]` : `(${members.join(" | ")})[]`;
}
