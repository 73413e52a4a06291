// Strings, booleans, finite numbers and lists are themselves in JSON. Every other scalar's value is its XML text.
import { limitError, type Limits } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { markupName } from "../engine/names.js";
import { writeInnerXML } from "../formats/inner-xml/write-inner-xml.js";
import { exactText, nameText, parsePlainText, underlying, type PlainContext } from "../plain/plain-scalars.js";
import { double } from "../scalars/floating-point.js";
import { impliedNumber } from "../scalars/implied-number.js";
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

const NEEDS_A_LOOK = /[^\t\n\r -\ud7ff]/;

/** Refuses what no document could hold. */
export function checkedText(text: unknown, limits: Limits): string {
  if (typeof text !== "string") throw mismatch(text, "a string");
  if (text.length > limits.textLength) throw limitError(limits, "textLength", "The text");
  if (NEEDS_A_LOOK.test(text)) checkLiteral(text);
  return text;
}

/** Refuses a string with the option `markup` that writing would. */
export function checkedMarkup(content: unknown, label: string, limits: Limits): string {
  const markup = new MarkupWriter({ limits });
  markup.start(markupName("markup"));
  try {
    writeInnerXML(markup, content, label);
  } catch (error) {
    throw withoutPath(error);
  }
  return checkedText(content, limits);
}

/** An error of the XML side, whose path is left to be a pointer. */
export function withoutPath(error: unknown): unknown {
  if (!(error instanceof XMLError)) return error;
  const { code, message, hint } = error.toJSON();
  return new XMLError(code, message, { hint });
}

/** Checks a value as writing it would. */
export function format(scalar: Scalar, value: unknown, context: PlainContext): string {
  const isName = scalar.usesNamespaces && holdsNames(scalar);
  const text = scalar.format(value, isName ? { ...context, qualify: prefixed } : context);
  return scalar.needsNoEscape && text.length <= context.limits.textLength ? text : checkedText(text, context.limits);
}

/** Whether a value is valid, and is itself in JSON. False leaves that open. */
function isItself(scalar: Scalar, value: unknown, context: PlainContext): boolean {
  if (scalar === string) return checkedText(value, context.limits) === value;
  if (typeof value === "number") {
    if (scalar.kind !== "number" || !isJSONPrimitive(value)) return false;
    // Any finite number is a double, and its text would take long to find.
    if (scalar === double || scalar === impliedNumber) return true;
  } else if (typeof value !== "boolean" || scalar.kind !== "boolean") return false;
  format(scalar, value, context);
  return true;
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

export function scalarToJSON(scalar: Scalar, value: unknown, context: PlainContext): unknown {
  if (isItself(scalar, value, context)) return value;
  const text = format(scalar, value, context);
  const { kind, origin } = underlying(scalar);
  if (kind === "array" && origin.form !== "custom" && Array.isArray(value))
    return value.map((item) => scalarToJSON(itemOf(scalar), item, context));
  if (kind === QName && value instanceof QName) return nameText(value);
  // A pattern may have given these another spelling, and a whole number has no -0.
  if (kind === "number" && typeof value === "number" && !isJSONPrimitive(value))
    return isFloat(scalar) ? format(double, value, context) : 0;
  // The text of a custom scalar need not be its string, and a number may be given for a bigint.
  const isOwnForm = kind === "custom" ? typeof value !== "string" || origin.form === "enum" : typeof value === kind;
  return isOwnForm && isJSONPrimitive(value) ? value : text;
}

export function scalarFromJSON(scalar: Scalar, data: unknown, context: PlainContext): unknown {
  if (isItself(scalar, data, context)) return data;
  const base = underlying(scalar);
  const { kind, origin, usesNamespaces } = base;
  if (data === "" && scalar.kind === "custom" && scalar.readsEmpty) return checked(scalar, data, context);
  if (kind === "array" && origin.form !== "custom") {
    if (!Array.isArray(data)) throw mismatch(data, "an array");
    return checked(
      scalar,
      Array.from(data, (item) => scalarFromJSON(itemOf(scalar), item, context)),
      context,
    );
  }
  if (kind === "boolean" || (kind !== "string" && origin.form === "enum")) return checked(scalar, data, context);
  if (kind === "number") {
    const isSpecial = typeof data === "string" && /^(-0|-?INF|NaN)$/.test(data);
    const value = checked(scalar, isSpecial ? parsePlainText(base, data, context) : data, context);
    return value === 0 && !isFloat(scalar) ? 0 : value;
  }
  if (kind === "custom" && typeof data !== "string" && isJSONPrimitive(data)) {
    const value = parsePlainText(scalar, format(scalar, data, context), context);
    if (typeof value === typeof data) return value;
  }
  const text = checkedText(exactText(base, data) ?? data, context.limits);
  if (kind === "string" && usesNamespaces) return checked(scalar, text, context);
  // A pattern is about the text, which a number has none of.
  return typeof data === "string"
    ? parsePlainText(scalar, text, context)
    : checked(scalar, parsePlainText(base, text, context), context);
}

function checked(scalar: Scalar, value: unknown, context: PlainContext): unknown {
  format(scalar, value, context);
  return value;
}

/** The built-in lists, such as `xs.NMTOKENS`, state no item: theirs are strings, which the list checks. */
function itemOf(list: Scalar): Scalar {
  const { origin } = underlying(list);
  return origin.form === "list" ? origin.item : string;
}
