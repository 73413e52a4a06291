import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLNode, fromNode, fromXML, readEach, type XMLOptions } from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { load } from "xml-bindery/node";

export type WayToRead = (type: any, text: string, options: XMLOptions, folder: string) => unknown;

/** Each way from a document to a value that the law of documents covers. `folder` is for a file. */
export const WAYS_TO_READ: Record<string, WayToRead> = {
  fromXML: (type, text, options) => fromXML(type, text, options),
  async readEach(type, text, options) {
    const records = `<records>${text.replace(/^<\?xml.*?\?>/, "")}</records>`;
    const values = [];
    for await (const value of readEach(type, records, { ...options, path: "records/*" })) values.push(value);
    if (values.length !== 1) throw new Error(`One record gave ${values.length} values.`);
    return values[0];
  },
  load(type, text, options, folder) {
    const path = join(folder, "document.xml");
    writeFileSync(path, text);
    return load(path, type, options);
  },
  fromNode: (type, text, options) => fromNode(type, fromXML(XMLNode, text), options),
  JSON(type, text, options) {
    const value = fromXML(type, text, options);
    try {
      return fromJSON(type, JSON.parse(JSON.stringify(toJSON(value, options))), options);
    } catch (cause) {
      // It is no refusal of the document, which has been read.
      throw new Error(`What was read does not pass through JSON: ${(cause as Error).message}`, { cause });
    }
  },
};
