// Turns the Java models and values of cases.json, which were recorded from Simple XML 2.7.1, into ours.
import { BigDecimal } from "xml-bindery/math";

const SCALARS = {
  string: "xs.string",
  int: "xs.int",
  long: "xs.long",
  double: "xs.double",
  boolean: "xs.boolean",
  BigInteger: "xs.integer",
  BigDecimal: "xs.decimal",
};

const json = JSON.stringify;

function parseType(type: string) {
  const [, collection, inside] = /^(List|Set|Map)<(.*)>$/.exec(type) ?? [];
  if (collection) return { collection, parts: inside.split(",") };
  return type.endsWith("[]") ? { collection: "Array", parts: [type.slice(0, -2)] } : { parts: [type] };
}

function typeOption(type: string, classes) {
  const constants = classes.find(({ name }) => name === type)?.enum;
  if (constants) return `xs.enum(${json(constants)}, ${json(type[0].toLowerCase() + type.slice(1))})`;
  return SCALARS[type] ?? `() => ${type}`;
}

function optionsOf({ "@": kind, type, valueType, reference, ...rest }: any, fieldType: string, classes) {
  const { collection, parts } = parseType(fieldType);
  if (typeof rest.empty === "boolean") delete rest.empty;
  const options = Object.entries({ ...rest, uri: reference }).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}: ${json(value)}`],
  );
  if (kind === "ElementMap") {
    options.push(
      `keyType: ${typeOption(parts[0], classes)}`,
      `valueType: ${typeOption(valueType ?? parts[1], classes)}`,
    );
  } else if (/^(Element|Attribute|Text)/.test(kind)) {
    options.push(`type: ${typeOption(type ?? parts[0], classes)}`);
  }
  if (collection === "Set") options.push("collection: Set");
  return `{ ${options.join(", ")} }`;
}

function decorator(annotation, fieldType: string, classes) {
  const { "@": kind, value } = annotation;
  if (kind === "Path") return `@B.Path(${json(value)})`;
  if (Array.isArray(value))
    return `@B.${kind}([${value.map((member) => optionsOf(member, fieldType, classes)).join(", ")}])`;
  return `@B.${kind}(${optionsOf(annotation, fieldType, classes)})`;
}

/** Under `@Default`, Java knows a field's type by reflection. Here it has to be said. */
function defaultAnnotation(field, { required }: any) {
  const kind = { List: "ElementList", Array: "ElementArray", Map: "ElementMap" }[parseType(field.type).collection];
  return { "@": kind ?? "Element", required };
}

function classSource(model, classes) {
  const parameters = Object.hasOwn(model, "constructor") ? model.constructor : undefined;
  const defaults = model.annotations.find((annotation) => annotation["@"] === "Default");
  const members = model.fields.map((field) => {
    const needsType = defaults && field.annotations.length === 0 && field.type !== "string";
    const annotations = needsType ? [defaultAnnotation(field, defaults)] : field.annotations;
    const decorators = annotations.map((annotation) => decorator(annotation, field.type, classes)).join(" ");
    if (field.readonly && !parameters) return `${decorators} get ${field.name}() { return undefined; }`;
    return `${decorators} ${field.name}${"initial" in field ? ` = ${json(field.initial)}` : ""};`;
  });
  if (parameters) members.push(`constructor(${parameters}) { Object.assign(this, { ${parameters} }); }`);
  for (const kind of model.callbacks ?? [])
    members.push(`@B.${kind}() on${kind}() { log.push("${model.name}.${kind}"); }`);
  return [
    ...model.annotations.map((annotation) => decorator(annotation, "", classes)),
    `@B.Alias(${json(model.name)})`,
    parameters ? `@B.Construct(...${json(parameters)})` : "",
    `export class ${model.name} ${model.extends ? `extends ${model.extends}` : ""} {`,
    ...members,
    "}",
  ].join("\n");
}

export function modelSource(classes) {
  const sources = classes.filter((model) => !model.enum).map((model) => classSource(model, classes));
  return ['import * as B from "xml-bindery";', "const { xs } = B;", "export const log = [];", ...sources].join("\n");
}

/** A null field becomes an unset one. */
export function buildValue(recorded, rootType: string, classes, exported) {
  const shared = new Map();
  const fieldsOf = (name: string) => {
    const model = classes.find((known) => known.name === name);
    return [...(model.extends ? fieldsOf(model.extends) : []), ...model.fields];
  };
  function build(value, type: string) {
    if (value === null) return null;
    const { collection, parts } = parseType(type);
    if (collection === "Map")
      return new Map(value.$map.map(([key, item]) => [build(key, parts[0]), build(item, parts[1])]));
    if (collection) {
      const items = value.map((item) => build(item, parts[0]));
      return collection === "Set" ? new Set(items) : items;
    }
    if (type === "long" || type === "BigInteger") return BigInt(value);
    if (type === "BigDecimal") return BigDecimal.valueOf(value);
    if (type === "double") return Number(value);
    if (typeof value !== "object") return value;
    if ("$ref" in value) return shared.get(value.$ref);
    const object = new exported[value.$class]();
    shared.set(value.$id, object);
    for (const field of fieldsOf(value.$class)) {
      if (value[field.name] !== null) object[field.name] = build(value[field.name], field.type);
    }
    return object;
  }
  return build(recorded, rootType);
}
