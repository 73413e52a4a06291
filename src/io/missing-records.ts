import { isBlank, trimSpace } from "../base/characters.js";
import { spell } from "../base/qname.js";
import { XMLError, describe, type XMLLocation } from "../base/xml-error.js";
import { isNodeClass } from "../formats/node-class.js";
import type { Cursor } from "../xml/read/cursor.js";
import { HTML_HINT } from "../xml/read/syntax-errors.js";
import type { RecordPath } from "./record-path.js";
import type { RootClasses } from "./root-classes.js";

const MOST_NAMES = 5;
const LONGEST_QUOTE = 100;

/** Sees a document until its first record, to tell one that has none from one that is not what was asked for. */
export class MissingRecords {
  readonly #roots: RootClasses;
  readonly #path: RecordPath | undefined;
  #root = { name: "", place: {} as XMLLocation, isExpected: true };
  readonly #names = new Set<string>();
  #text = "";
  /** The first element that only its namespace kept from being a record. */
  #nearMiss: { name: string; place: XMLLocation } | undefined;
  #hasParent = false;

  constructor(roots: RootClasses, path: RecordPath | undefined) {
    this.#roots = roots;
    this.#path = path;
  }

  /** At the start tag of an element that is no record. */
  element(cursor: Cursor): void {
    const path = this.#path;
    const { depth, local, uri } = cursor;
    if (depth === 1)
      this.#root = { name: spell(cursor), place: cursor.location(), isExpected: path?.goesOn(1) ?? true };
    else if (this.#names.size <= MOST_NAMES) this.#names.add(spell(cursor));
    if (path?.parent && path.selects(path.parent, depth)) this.#hasParent = true;
    const isNear = path
      ? path.expects(path.last, depth - 1) && path.last.local === local && (path.last.uri ?? uri) !== uri
      : this.#roots.index.placesByLocal.has(local);
    if (isNear) this.#nearMiss ??= { name: spell(cursor), place: cursor.location() };
  }

  text({ text }: Cursor): void {
    if (this.#text === "" ? !isBlank(text) : this.#text.length < LONGEST_QUOTE) this.#text += text;
  }

  /** At the end of a document with no record. */
  check(): void {
    const path = this.#path;
    const text = trimSpace(this.#text);
    const names = [...this.#names].map((name) => `<${name}>`);
    // A page that holds only text is no list, though `*` has selected it.
    const isList = this.#hasParent && (path!.parent!.local !== undefined || names.length > 0 || text === "");
    const isEmpty = this.#root.isExpected && names.length === 0 && text === "";
    const near = this.#nearMiss;
    if (!near && (isList || isEmpty)) return;
    const wanted = path ? `at the path ${describe(path.text)}` : describeNames(this.#roots);
    const held = names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES), "others"] : names;
    if (text) held.push(`the text ${describe(text)}`);
    const { name, place } = near ?? this.#root;
    const found = near
      ? `Found <${name}>, whose namespace differs.`
      : `The root is <${name}>, with ${held.join(", ") || "no content"}.`;
    const hint =
      path?.prefixAdvice() ??
      (path || near
        ? `Check the document, and ${path ? "the path" : "the class's namespace"}.`
        : 'If such a document may have no records, give their place as the option path, such as "feed/entry".');
    const html = /^(\{.*\})?html$/i.test(name) ? HTML_HINT : "";
    throw new XMLError("unexpected", `The document has no record ${wanted}. ${found}${html}`, { ...place, hint });
  }
}

/** The first few root names. */
function describeNames({ index, binding }: RootClasses): string {
  const types = index.classes.filter((type) => !isNodeClass(type));
  const names = types.slice(0, MOST_NAMES).map((type) => `<${spell(binding.rootNameOf(type, true))}>`);
  return names.join(" or ") + (types.length > MOST_NAMES ? " or …" : "");
}
