// What a row's result is compared by, before the row is timed.
import { SaxesParser } from "saxes";

/** Without classes and unset fields, as the workloads give their data. */
export function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value instanceof Date || value instanceof Map) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === undefined ? [] : [[key, plain(field)]])),
  );
}

/**
 * A line for each tag and text of a document, as another parser sees it, whatever the prefixes, the layout and the
 * order of attributes are. Without `values`, the lines tell only that there is a text or an attribute.
 */
export function outline(xml, { values = true } = {}) {
  const lines = [];
  const parser = new SaxesParser({ xmlns: true });
  let text = "";
  const endText = () => {
    if (text.trim() !== "") lines.push(values ? text : "text");
    text = "";
  };
  for (const event of ["text", "cdata"]) parser.on(event, (piece) => (text += piece));
  parser.on("opentag", (tag) => {
    endText();
    const attributes = Object.values(tag.attributes)
      .filter(({ uri }) => uri !== "http://www.w3.org/2000/xmlns/")
      .map(({ uri, local, value }) => `{${uri}}${local}${values ? `=${value}` : ""}`);
    lines.push(`<{${tag.uri}}${tag.local} ${attributes.sort().join(" ")}>`);
  });
  parser.on("closetag", () => {
    endText();
    lines.push("</>");
  });
  parser.write(xml).close();
  return lines;
}
