import { scalarArgument, type ScalarType, type ScalarValue } from "./class-scalars.js";
import { badArgument, mismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { ENTITY, IDREF, NMTOKEN } from "./strings.js";
import { collapse } from "./white-space.js";

/** The built-in lists have a `name`, and may not be empty. */
/* @__NO_SIDE_EFFECTS__ */
function spacedList<T>(item: Scalar<T>, name?: string): Scalar<T[]> {
  const checkLength = (text: string) => {
    if (name && !text) throw mismatch(text, `an xs:${name} (one or more names)`);
    return text;
  };
  return new Scalar({
    name: name ?? "anySimpleType",
    entry: name ?? "list",
    kind: "array",
    origin: name ? undefined : { form: "list", item },
    readsEmpty: !name,
    needsNoEscape: item.needsNoEscape,
    usesNamespaces: item.usesNamespaces,
    parse(raw, context) {
      const text = checkLength(collapse(raw));
      const items: T[] = [];
      for (let start = 0, end; start < text.length; start = end + 1) {
        end = text.indexOf(" ", start);
        if (end < 0) end = text.length;
        items.push(item.parse(text.slice(start, end), context));
      }
      return items;
    },
    format(value, context) {
      if (!Array.isArray(value)) throw mismatch(value, "an array");
      const texts: string[] = [];
      for (const member of value) {
        const text = item.format(member, context);
        if (!text || /[ \t\n\r]/.test(text)) {
          throw mismatch(text, "a list item that is not empty and has no white space", "", "Use @ElementList for it.");
        }
        texts.push(text);
      }
      return checkLength(texts.join(" "));
    },
  });
}

/** An array, written as its items with spaces between them. */
export function list<S extends ScalarType>(item: S): Scalar<ScalarValue<S>[]> {
  const scalar = scalarArgument("list", item);
  if (scalar.kind === "array") throw badArgument("list", "items that are not lists", `xs.${scalar.entry}`);
  return spacedList(scalar);
}

/** An array of one or more xs:NMTOKEN. */
export const NMTOKENS = spacedList(NMTOKEN, "NMTOKENS");
/** An array of one or more xs:IDREF. */
export const IDREFS = spacedList(IDREF, "IDREFS");
/** An array of one or more xs:ENTITY. */
export const ENTITIES = spacedList(ENTITY, "ENTITIES");
