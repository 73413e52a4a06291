// Strings, booleans, finite numbers and lists are themselves in JSON. Every other scalar's value is its XML text.
import { limitError, type Limits } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { markupName } from "../engine/names.js";
import { writeInnerXML } from "../formats/inner-xml/write-inner-xml.js";
import { exactText, nameText, parseText, underlying } from "../plain/plain-scalars.js";
import { double } from "../scalars/floating-point.js";
import { mismatch } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import { string } from "../scalars/strings.js";
import { checkLiteral } from "../xml/write/escaping.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";

/** Whether JSON keeps a value as it is. It would make 0 of -0. */
export function isJSONPrimitive(value: unknown): value is string | number | boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === "string" || typeof value === "boolean";
}

/** Refuses what no document could hold. */
export function checkedText(text: unknown, limits: Limits): string {
  if (typeof text !== "string") throw mismatch(text, "a string");
  if (text.length > limits.textLength) throw limitError(limits, "textLength", "The text");
  checkLiteral(text);
  return text;
}

/** Refuses a string with the option `markup` that writing would. */
export function checkedMarkup(content: unknown, label: string, limits: Limits): string {
  const markup = new MarkupWriter({ limits });
  markup.start(markupName("markup"));
  try {
    writeInnerXML(markup, content, label);
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    // The path is left to be a pointer.
    const { code, message, hint } = error.toJSON();
    throw new XMLError(code, message, { hint });
  }
  return checkedText(content, limits);
}

/** Checks a value as writing it would. */
function format(scalar: Scalar, value: unknown, limits: Limits): string {
  return checkedText(scalar.format(value, { limits, qualify: holdsNames(scalar) ? prefixed : String }), limits);
}

function isFloat(scalar: Scalar): boolean {
  const { name } = underlying(scalar);
  return name === "double" || name === "float";
}

function holdsNames(scalar: Scalar): boolean {
  const { kind, origin } = underlying(scalar);
  return origin.form === "list" ? holdsNames(origin.item) : kind === QName;
}

/** A pattern is about a name as a document spells it. */
function prefixed({ prefix, localName }: QName): string {
  return prefix ? `${prefix}:${localName}` : localName;
}

export function scalarToJSON(scalar: Scalar, value: unknown, limits: Limits): unknown {
  const text = format(scalar, value, limits);
  const { kind, origin } = underlying(scalar);
  if (kind === "array" && origin.form !== "custom" && Array.isArray(value))
    return value.map((item) => scalarToJSON(itemOf(scalar), item, limits));
  if (kind === QName && value instanceof QName) return nameText(value);
  // A pattern may have given these another spelling, and a whole number has no -0.
  if (kind === "number" && typeof value === "number" && !isJSONPrimitive(value))
    return isFloat(scalar) ? format(double, value, limits) : 0;
  // The text of a custom scalar need not be its string, and a number may be given for a bigint.
  const isItself = kind === "custom" ? typeof value !== "string" || origin.form === "enum" : typeof value === kind;
  return isItself && isJSONPrimitive(value) ? value : text;
}

export function scalarFromJSON(scalar: Scalar, data: unknown, limits: Limits): unknown {
  const base = underlying(scalar);
  const { kind, origin, usesNamespaces } = base;
  const checked = (value: unknown): unknown => {
    format(scalar, value, limits);
    return value;
  };
  if (data === "" && scalar.kind === "custom" && scalar.readsEmpty) return checked(data);
  if (kind === "array" && origin.form !== "custom") {
    if (!Array.isArray(data)) throw mismatch(data, "an array");
    return checked(Array.from(data, (item) => scalarFromJSON(itemOf(scalar), item, limits)));
  }
  if (kind === "boolean" || (kind !== "string" && origin.form === "enum")) return checked(data);
  if (kind === "number") {
    const isSpecial = typeof data === "string" && /^(-0|-?INF|NaN)$/.test(data);
    const value = checked(isSpecial ? parseText(base, data, limits) : data);
    return value === 0 && !isFloat(scalar) ? 0 : value;
  }
  if (kind === "custom" && typeof data !== "string" && isJSONPrimitive(data)) {
    const value = parseText(scalar, format(scalar, data, limits), limits);
    if (typeof value === typeof data) return value;
  }
  const text = checkedText(exactText(base, data) ?? data, limits);
  if (kind === "string" && usesNamespaces) return checked(text);
  // A pattern is about the text, which a number has none of.
  return typeof data === "string" ? parseText(scalar, text, limits) : checked(parseText(base, text, limits));
}

/** The built-in lists, such as `xs.NMTOKENS`, state no item: theirs are strings, which the list checks. */
function itemOf(list: Scalar): Scalar {
  const { origin } = underlying(list);
  return origin.form === "list" ? origin.item : string;
}
