import { XmlBufferInputProvider, XmlDocument, XmlValidateError, XsdValidator } from "libxml2-wasm";
import { xmlCleanupInputProvider, xmlRegisterInputProvider } from "libxml2-wasm";
import { expect } from "vitest";
import { toXML, type Class } from "xml-bindery";
import { generateSchemas, type SchemaOptions } from "../../../src/xsd/derive/generate-schemas.js";

/** What libxml2 has against a document, under the first of these schemas; `""` if it is valid. */
export function complaints(schemas: ReadonlyMap<string, string>, xml: string): string {
  const folder = new XmlBufferInputProvider({});
  xmlRegisterInputProvider(folder);
  for (const [name, text] of schemas) folder.addBuffer(name, new TextEncoder().encode(text));
  const [[url, text]] = schemas;
  const owned: { dispose(): void }[] = [];
  const own = <T extends { dispose(): void }>(resource: T) => (owned.unshift(resource), resource);
  try {
    const validator = own(XsdValidator.fromDoc(own(XmlDocument.fromString(text, { url }))));
    try {
      validator.validate(own(XmlDocument.fromString(xml)));
      return "";
    } catch (error) {
      if (error instanceof XmlValidateError) return error.message;
      throw error;
    }
  } finally {
    for (const resource of owned) resource.dispose();
    xmlCleanupInputProvider();
  }
}

/** Asserts that a value's document is valid, and that each of the replacements in it makes it invalid. */
export function check(value: object, damages: [string | RegExp, string][] = [], options: SchemaOptions = {}) {
  const schemas = generateSchemas([value.constructor as Class], options);
  const xml = toXML(value, options);
  const shown = [...schemas.values()].join("");
  expect(complaints(schemas, xml), `${shown}${xml}`).toBe("");
  expect(complaints(schemas, toXML(value, { ...options, indent: "  " }))).toBe("");
  for (const [from, to] of damages) {
    const damaged = xml.replace(from, to);
    expect(damaged, `${String(from)} is not in the document`).not.toBe(xml);
    expect(complaints(schemas, damaged), `${shown}${damaged}`).not.toBe("");
  }
  return schemas;
}
