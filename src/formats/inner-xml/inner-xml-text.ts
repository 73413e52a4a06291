import { detach } from "../../base/characters.js";
import { limitError } from "../../base/limits.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import { END_ELEMENT, START_ELEMENT, type Cursor } from "../../xml/read/cursor.js";
import { prefixesIn } from "../../engine/prefixes-in-values.js";

// Fewer characters are escaped than in a document, because a person reads this text.
const IN_TEXT = /[&<>\r]/g;
const IN_ATTRIBUTE = /[&<"\t\n\r]/g;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escape(text: string, special: RegExp): string {
  return text.search(special) < 0
    ? text
    : text.replace(special, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
}

/** A long namespace is repeated on each element that needs it, which could make a small document huge. */
const [FREE_DECLARATIONS, DECLARATIONS_PER_EVENT] = [1_000_000, 100];
const declaredLengths = new WeakMap<Cursor, number>();

interface OpenElement {
  readonly name: string;
  declarations: string;
  attributes: string;
  /** All the text that came before its start tag. */
  readonly before: string;
  /** What its declarations hide. */
  hidden: [prefix: string, uri: string | undefined][] | undefined;
}

/** Gathers an element's content as XML that stands alone: each element declares the prefixes that it needs. */
export class InnerXMLText {
  readonly #cursor: Cursor;
  /** What has come of the innermost open element's content. */
  #text = "";
  #length = 0;
  readonly #open: OpenElement[] = [];
  /** The prefixes that the text itself has declared. */
  #scope: Map<string, string | undefined> | undefined;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  addText(text: string): void {
    this.#text += this.#counted(escape(text, IN_TEXT));
    if (this.#open.length > 0) this.#declareUsedIn(text);
  }

  /** From the start tag at the cursor to its end tag. */
  addElement(): void {
    const cursor = this.#cursor;
    this.#start();
    while (this.#open.length > 0) {
      const event = cursor.next();
      if (event === START_ELEMENT) this.#start();
      else if (event === END_ELEMENT) this.#end();
      else this.addText(cursor.text);
    }
  }

  toString(): string {
    return detach(this.#text);
  }

  #start(): void {
    const cursor = this.#cursor;
    const { prefix, local, attributeCount } = cursor;
    const name = prefix ? `${prefix}:${local}` : local;
    const element: OpenElement = { name, declarations: "", attributes: "", before: this.#text, hidden: undefined };
    this.#open.push(element);
    this.#text = "";
    this.#declare(prefix, cursor.uri);
    for (let index = 0; index < attributeCount; index++) {
      const [uri, key, value] = [
        cursor.attributeUri(index),
        cursor.attributeLocal(index),
        cursor.attributeValue(index),
      ];
      const its = uri && cursor.attributePrefix(index);
      if (its) this.#declare(its, uri);
      element.attributes += ` ${its && `${its}:`}${key}="${escape(value, IN_ATTRIBUTE)}"`;
      if (uri === XSI_NAMESPACE && key === "type" && !value.includes(":")) this.#declare("", cursor.resolvePrefix(""));
      else this.#declareUsedIn(value, key);
    }
    if (cursor.hasDeclarations) for (const [declared, uri] of cursor.declarations()) this.#declare(declared, uri);
  }

  #end(): void {
    const { name, declarations, attributes, before, hidden } = this.#open.pop()!;
    const tag = this.#counted(`<${name}${declarations}${attributes}`);
    this.#text = this.#text === "" ? `${before}${tag}/>` : `${before}${tag}>${this.#text}</${name}>`;
    if (hidden) for (const [prefix, uri] of hidden) this.#scope!.set(prefix, uri);
  }

  /** A value such as `k:Cat` means nothing without its prefix. */
  #declareUsedIn(text: string, attribute?: string): void {
    if (attribute === undefined && !text.includes(":")) return;
    for (const prefix of prefixesIn(text, attribute)) this.#declare(prefix, this.#cursor.resolvePrefix(prefix));
  }

  #declare(prefix: string, uri: string | undefined): void {
    const outer = this.#scope?.get(prefix);
    if (uri === undefined || uri === (outer ?? "") || prefix === "xml") return;
    const cursor = this.#cursor;
    const element = this.#open.at(-1)!;
    (this.#scope ??= new Map()).set(prefix, uri);
    (element.hidden ??= []).push([prefix, outer]);
    element.declarations += ` xmlns${prefix && `:${prefix}`}="${escape(uri, IN_ATTRIBUTE)}"`;
    const length = (declaredLengths.get(cursor) ?? 0) + Math.max(0, uri.length - DECLARATIONS_PER_EVENT);
    declaredLengths.set(cursor, length);
    if (length > FREE_DECLARATIONS + cursor.serial * DECLARATIONS_PER_EVENT)
      throw new XMLError(
        "limit",
        "The markup would repeat long namespaces too often. Declare them inside it, on an element around the rest.",
      );
  }

  #counted(piece: string): string {
    const { limits } = this.#cursor;
    this.#length += piece.length;
    if (this.#length > limits.textLength) throw limitError(limits, "textLength", "The markup");
    return piece;
  }
}
