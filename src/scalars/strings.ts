import { NAME_REST, NAME_START, trimSpace } from "../base/characters.js";
import { QName as Qualified } from "../base/qname.js";
import { mismatch, spaceMismatch } from "./mismatch.js";
import { Scalar } from "./scalar.js";
import { WHITE_SPACE, collapse } from "./white-space.js";

/* @__NO_SIDE_EFFECTS__ */
function anyText(name: string, normalize: (text: string) => string): Scalar<string> {
  return new Scalar({
    name,
    kind: "string",
    readsEmpty: true,
    parse: normalize,
    format(value) {
      if (typeof value !== "string") throw mismatch(value, `a string for xs:${name}`);
      if (normalize(value) !== value) throw spaceMismatch(`an xs:${name}`);
      return value;
    },
  });
}

// These search for a fault, because a repeated group or astral class overflows the stack on long text.
const nameFault = (colon: string) => new RegExp(`^(?![${colon}${NAME_START}])|[^${colon}${NAME_REST}]`, "u");
const NC_NAME_FAULT = nameFault("");
const NC_NAME_FORM = "a name with no space or colon that starts with a letter or _";

/* @__NO_SIDE_EFFECTS__ */
function checkedToken(name: string, fault = NC_NAME_FAULT, form = NC_NAME_FORM): Scalar<string> {
  const check = (value: unknown) => {
    if (typeof value !== "string" || fault.test(value)) throw mismatch(value, `an xs:${name} (${form})`);
    return value;
  };
  return new Scalar({ name, kind: "string", parse: (text) => check(trimSpace(text)), format: check });
}

/* @__NO_SIDE_EFFECTS__ */
function qualifiedName(name: string): Scalar<Qualified> {
  return new Scalar({
    name,
    kind: Qualified,
    usesNamespaces: true,
    parse(raw, context) {
      const text = trimSpace(raw);
      const colon = text.indexOf(":");
      const prefix = text.slice(0, Math.max(colon, 0));
      const local = text.slice(colon + 1);
      if (NC_NAME_FAULT.test(local) || (colon >= 0 && NC_NAME_FAULT.test(prefix))) {
        throw mismatch(text, `an xs:${name} (name or prefix:name)`);
      }
      const uri = context.resolvePrefix(prefix);
      if (prefix && !uri) throw mismatch(text, `an xs:${name} with a declared prefix`, " Declare it with xmlns.");
      return new Qualified(uri ?? "", local, prefix || (uri ? undefined : ""));
    },
    format(value, context) {
      if (!(value instanceof Qualified)) throw mismatch(value, "a QName");
      if (NC_NAME_FAULT.test(value.localName)) throw mismatch(value.localName, NC_NAME_FORM);
      return context.qualify(value);
    },
  });
}

/** Any text, with its white space. */
export const string = anyText("string", WHITE_SPACE.preserve);
/** Any text, with its white space: for a schema that gives no type. */
export const anySimpleType = anyText("anySimpleType", WHITE_SPACE.preserve);
/** Text in which tabs and line ends are read as spaces. */
export const normalizedString = anyText("normalizedString", WHITE_SPACE.replace);
/** Text that is trimmed, and in which each run of white space is read as one space. */
export const token = anyText("token", collapse);
/** A URI, read as a token. Its syntax is not checked. */
export const anyURI = anyText("anyURI", collapse);
/** A language tag, such as `en-GB`. */
export const language = checkedToken("language", /^(?![A-Za-z]+(-|$))|[^A-Za-z\d-]|--|-$|[^-]{9}/, "such as en-GB");
/** An XML name, which may have colons. */
export const Name = checkedToken(
  "Name",
  /* @__PURE__ */ nameFault(":"),
  "a name with no space that starts with a letter or _",
);
/** One or more of the characters of XML names. */
export const NMTOKEN = checkedToken("NMTOKEN", new RegExp(`^$|[^:${NAME_REST}]`, "u"), "letters, digits and .-_:");
/** An XML name with no colon. */
export const NCName = checkedToken("NCName");
/** An XML name with no colon. That it is unique is not checked. */
export const ID = checkedToken("ID");
/** An XML name with no colon. That an ID has it is not checked. */
export const IDREF = checkedToken("IDREF");
/** An XML name with no colon. That an entity has it is not checked. */
export const ENTITY = checkedToken("ENTITY");
/** A `QName`, whose prefix is resolved on reading and declared on writing. */
export const QName = qualifiedName("QName");
/** The `QName` of a notation. */
export const NOTATION = qualifiedName("NOTATION");
