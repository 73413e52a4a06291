// What XML Schema demands of a text beyond what its scalar does, which also reads the spellings of other libraries.
import { trimSpace } from "../../base/characters.js";
import { TIMELINES } from "../../scalars/dates.js";
import { memberValue, unrestricted, valueKey } from "../../scalars/facets.js";
import { mismatch, unquotedMismatch } from "../../scalars/mismatch.js";
import type { ParseContext, Scalar } from "../../scalars/scalar.js";
import { schemaSpellingCheck } from "../../scalars/schema-spelling.js";
import { collapse } from "../../scalars/white-space.js";
import * as xs from "../../scalars/xs.js";
import { primitiveOf } from "./schema-types.js";

/** What a check may ask of the document. */
export interface TextContext {
  readonly parsing: ParseContext;
  /** For a value of `xs:ID`, `xs:IDREF` or `xs:ENTITY`, which means something only in its document. */
  name(kind: string, value: string): void;
}

/** For a text that its scalar has read. Throws an XMLError with no place. */
export type TextCheck = (text: string, context: TextContext) => void;

const NAMES = ["ID", "IDREF", "ENTITY"];
const HAS_ZONE = /Z|[+-]\d\d:\d\d/;
const BASE64 = /^(?:[^=]*|[^=]*[AEIMQUYcgkosw048]=|[^=]*[AQgw]==)$/;

function checkBase64(text: string): void {
  const bare = text.replace(/[ \t\n\r]+/g, "");
  if (bare.length % 4 !== 0 || /[^A-Za-z\d+/=]/.test(bare) || !BASE64.test(bare.slice(-4)))
    throw unquotedMismatch("an xs:base64Binary, with its padding and no spare bits");
}

function checkOfBuiltIn(scalar: Scalar): TextCheck | undefined {
  const { name } = scalar;
  if (NAMES.includes(name)) return (text, context) => context.name(name, trimSpace(text));
  return name === "base64Binary" ? checkBase64 : schemaSpellingCheck(scalar);
}

const BUILT_IN_ITEMS = new Map<Scalar, Scalar>([
  [xs.IDREFS, xs.IDREF],
  [xs.ENTITIES, xs.ENTITY],
  [xs.NMTOKENS, xs.NMTOKEN],
]);

function itemOf(scalar: Scalar): Scalar | undefined {
  return scalar.origin.form === "list" ? scalar.origin.item : BUILT_IN_ITEMS.get(scalar);
}

function itemsIn(text: string): string[] {
  return collapse(text).split(" ").filter(Boolean);
}

export class TextChecks {
  /** The built-in type that each enumeration restricts, where it is no plain token. */
  readonly #enumerations = new Map<Scalar, Scalar<string>>();
  readonly #checks = new WeakMap<Scalar, TextCheck | null>();

  constructor(enumerations: Readonly<Record<string, readonly Scalar[]>>) {
    for (const [builtIn, scalars] of Object.entries(enumerations))
      for (const scalar of scalars) this.#enumerations.set(scalar, xs[builtIn as "string"]);
  }

  /** Undefined if the scalar checks all that there is to check. */
  of(scalar: Scalar): TextCheck | undefined {
    let check = this.#checks.get(scalar);
    if (check === undefined) this.#checks.set(scalar, (check = this.#make(unrestricted(scalar)) ?? null));
    return check ?? undefined;
  }

  #make(scalar: Scalar): TextCheck | undefined {
    const { origin } = scalar;
    const item = itemOf(scalar);
    const ofItem = item && this.of(item);
    if (item) return ofItem && ((text, context) => itemsIn(text).forEach((each) => ofItem(each, context)));
    if (origin.form === "union") {
      if (!origin.members.some((member) => this.of(member))) return undefined;
      return (text, context) => {
        const [member] = memberValue(origin.members, text, context.parsing);
        if (member) this.of(member)?.(text, context);
      };
    }
    if (origin.form !== "enum") return origin.form === "builtin" ? checkOfBuiltIn(scalar) : undefined;
    const base = this.#enumerations.get(scalar);
    if (!base?.name.endsWith("tring")) return base && this.of(base);
    const texts = new Set(origin.texts);
    return (text, { parsing }) => {
      if (!texts.has(text) && !texts.has(base.parse(text, parsing)))
        throw mismatch(text, "a listed value with no white space around it");
    };
  }

  isID(scalar: Scalar): boolean {
    const bare = unrestricted(scalar);
    return (this.#enumerations.get(bare) ?? bare) === xs.ID;
  }

  /** A string that two texts share just if their values are equal, whatever their types. The text must be valid. */
  keyOf(scalar: Scalar, text: string, context: ParseContext): string {
    const bare = unrestricted(scalar);
    const { origin } = bare;
    const item = itemOf(bare);
    if (item) return JSON.stringify(itemsIn(text).map((each) => this.keyOf(item, each, context)));
    if (origin.form === "union")
      return this.keyOf(memberValue(origin.members, text, context)[0] ?? xs.string, text, context);
    const primitive = primitiveOf((this.#enumerations.get(bare) ?? bare).name);
    if (primitive === "decimal" && origin.form === "builtin") {
      const [, sign, whole, fraction = ""] = /^([+-]?)0*(\d*)\.?(\d*[1-9])?/.exec(trimSpace(text))!;
      return `decimal ${sign === "-" && (whole || fraction) ? sign : ""}${whole}.${fraction}`;
    }
    // A facet of white space belongs to the restriction, and not to what it restricts.
    const value = scalar.parse(text, context);
    // The scalars take a time with no zone to be in UTC, but in XML Schema it equals none that has a zone.
    const zone = TIMELINES.has(bare) && HAS_ZONE.test(text) ? "Z" : "";
    return `${primitive}${zone} ${bare.usesNamespaces ? String(value) : valueKey(bare, value)}`;
  }
}
