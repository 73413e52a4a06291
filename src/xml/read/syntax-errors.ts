import { unicode } from "../../base/characters.js";
import { XMLError, describe } from "../../base/xml-error.js";
import type { SaxesInternals } from "./saxes-parser.js";
import * as State from "./saxes-parser.js";

export function syntaxError(message: string, hint?: string): XMLError {
  return new XMLError("syntax", message, { hint });
}

const wrongEndTags = /* @__PURE__ */ new WeakSet<object>();

/** Marks the error for an end tag that is not the open element's. Returns its argument. */
export function asWrongEndTag(error: XMLError): XMLError {
  wrongEndTags.add(error);
  return error;
}

export function isWrongEndTag(error: unknown): boolean {
  return wrongEndTags.has(error as object);
}

/** A name as a message shows it. */
export function brief(name: string): string {
  return name.length > 60 ? `${name.slice(0, 60)}…` : name;
}

export const BARE_AMPERSAND = 'A bare "&" starts no reference such as &name; or &#38;. Write it as &amp;.';

export const BARE_LESS_THAN = 'A bare "<" starts no tag. Write it as &lt;.';
export const SECTION_END_IN_TEXT = 'Text cannot hold "]]>". Write it as ]]&gt;.';

export const HTML_HINT =
  " The input looks like an HTML page, not XML. If it came from a server, check the address and the status: it may be an error page.";

export function forbiddenCharacter(code: number): string {
  const advice = code
    ? "Remove it, or store such data as base64."
    : "Remove it, or if the text is UTF-16, pass its bytes.";
  return `The character ${unicode(code)}${code >> 11 === 27 ? ", half of a surrogate pair," : ""} is not allowed in XML. ${advice}`;
}

/** The kind of markup that saxes is in. */
export function construct(state: number): string {
  if (state < State.IN_TEXT) return "the DOCTYPE";
  if (state < State.IN_COMMENT || state >= State.IN_START_TAG) return "a tag";
  if (state < State.IN_CDATA) return "a comment";
  if (state < State.IN_INSTRUCTION) return "a CDATA section";
  return state < State.IN_DECLARATION ? "a processing instruction" : "the XML declaration";
}

/** Turns a complaint of saxes, about the character that it has just read, into a cause and a fix. */
export function explain(complaint: string, parser: SaxesInternals): string {
  const { state } = parser;
  const code = parser.chunk.codePointAt(parser.prevI) ?? 32;
  const found = describe(String.fromCodePoint(code));
  const says = (part: string) => complaint.includes(part);
  if (says("character.") && code !== 60) return forbiddenCharacter(code);
  if (says("character.") || state === State.AFTER_LESS_THAN) {
    return state === State.IN_VALUE
      ? 'A bare "<" stands in an attribute value, or a quote is missing. Write it as &lt;.'
      : BARE_LESS_THAN;
  }
  if (says("]]>")) return SECTION_END_IN_TEXT;
  if (says("comment")) return 'A comment cannot hold "--". Separate the hyphens, or end it with "-->".';
  if (says("at the start")) {
    return "The XML declaration must be the very first thing, in lower case. Remove the blank lines, spaces or other content before it.";
  }
  if (says("outside")) return "A CDATA section stands outside the root element. Move it inside.";
  if (says("doctype")) return "A DOCTYPE must come once, before the root element. Move or remove it.";
  if (says("incorrect")) {
    return `Found ${describe(`<!${parser.openWakaBang}`)}. Expected "<!--", "<![CDATA[" or "<!DOCTYPE".`;
  }
  if (state >= State.IN_DECLARATION && state < State.IN_START_TAG) {
    return 'The XML declaration is malformed. Write it as <?xml version="1.0" encoding="UTF-8"?>.';
  }
  if (says("without value") || says("unquoted")) {
    return 'An attribute has no value in straight quotes. Write it as name="value".';
  }
  if (says("whitespace"))
    return "Attributes need a space between them. Add one, or write a quote in a value as &quot;.";
  const form = state < State.IN_START_TAG ? "<?target data?>" : '<name a="value">, <name/> or </name>';
  return `Found ${found} in ${construct(state)}. Expected the form ${form}.`;
}
