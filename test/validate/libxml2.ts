import { readFileSync } from "node:fs";
import { XmlDocument, XmlValidateError, XsdValidator, xmlCleanupInputProvider } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";

/** Gives what libxml2 has against a document under the schema in this file; `""` if it is valid. */
export function libxml2Validator(path: string): ((xml: string) => string) & { dispose(): void } {
  const schema = XmlDocument.fromBuffer(readFileSync(path), { url: path });
  let validator: XsdValidator;
  xmlRegisterFsInputProviders();
  try {
    validator = XsdValidator.fromDoc(schema);
  } finally {
    xmlCleanupInputProvider();
  }
  function complaints(xml: string): string {
    const document = XmlDocument.fromString(xml);
    try {
      validator.validate(document);
      return "";
    } catch (error) {
      if (error instanceof XmlValidateError) return error.message;
      throw error;
    } finally {
      document.dispose();
    }
  }
  return Object.assign(complaints, { dispose: () => (validator.dispose(), schema.dispose()) });
}
