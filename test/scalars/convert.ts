import { XmlDocument, XsdValidator, XmlValidateError } from "libxml2-wasm";
import { DEFAULT_LIMITS } from "../../src/base/limits.js";
import { XMLError } from "../../src/base/xml-error.js";
import type { Scalar } from "../../src/scalars/scalar.js";
import { failure } from "../support/failure.js";

const PREFIXES = new Map([
  ["", "urn:default"],
  ["p", "urn:p"],
]);

const context = (digits = DEFAULT_LIMITS.digits) => ({
  limits: { ...DEFAULT_LIMITS, digits },
  resolvePrefix: (prefix) => PREFIXES.get(prefix),
  qualify: (name) => `q:${name.localName}`,
});

export const read = <T>(scalar: Scalar<T>, text: string, digits?: number) => scalar.parse(text, context(digits));
export const write = (scalar: Scalar, value: unknown, digits?: number) => scalar.format(value, context(digits));
export const readError = (scalar: Scalar, text: string, digits?: number) => failure(() => read(scalar, text, digits));
export const writeError = (scalar: Scalar, value: unknown, digits?: number) =>
  failure(() => write(scalar, value, digits));

export function accepts(scalar: Scalar, text: string): boolean {
  try {
    read(scalar, text);
    return true;
  } catch (error) {
    if (error instanceof XMLError && error.code === "value") return false;
    throw error;
  }
}

export const escape = (text: string) => text.replace(/[<&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Those of `texts` that libxml2 finds valid for a built-in type, restricted by `facets`. */
export function validForLibxml2(type: string, texts: string[], facets: object = {}): string[] {
  const body = Object.entries(facets)
    .flatMap(([facet, values]) => [values].flat().map((value) => `<${facet} value="${escape(String(value))}"/>`))
    .join("");
  const schema = XmlDocument.fromString(
    `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="v"><simpleType>` +
      `<restriction base="${type}">${body}</restriction></simpleType></element></schema>`,
  );
  const validator = XsdValidator.fromDoc(schema);
  try {
    return texts.filter((text) => {
      const document = XmlDocument.fromString(`<v>${escape(text)}</v>`);
      try {
        validator.validate(document);
        return true;
      } catch (error) {
        if (error instanceof XmlValidateError) return false;
        throw error;
      } finally {
        document.dispose();
      }
    });
  } finally {
    validator.dispose();
    schema.dispose();
  }
}
