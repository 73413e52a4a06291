// A string of XML content is taken apart here and not by the document reader, which a program that only writes would
// otherwise have in its bundle. The Markup that it goes to checks names, characters, comments and repeated attributes.
import { detach } from "../../base/characters.js";
import { XML_NAMESPACE } from "../../base/qname.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { spelledName } from "../../engine/names.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import type { Markup } from "../../xml/write/markup.js";
import { canBind } from "../../xml/write/prefix-scope.js";

const START_TAG = /<([^ \t\n<>/!?]+)/y;
const ATTRIBUTE = /[ \t\n]+([^ \t\n<>/=]+)[ \t\n]*=[ \t\n]*(?:"([^<"]*)"|'([^<']*)')/y;
const END_OF_START_TAG = /[ \t\n]*(\/?)>/y;
const END_TAG = /<\/([^ \t\n<>]+)[ \t\n]*>/y;
const CDATA = /<!\[CDATA\[([^]*?)]]>/y;
const COMMENT = /<!--([^]*?)-->/y;
const INSTRUCTION = /<\?([^ \t\n?]+)(?:[ \t\n]([^]*?))?\?>/y;
const TEXT = /[^<]+/y;
const REFERENCE = /&(?:#(\d{1,8});|#x([\da-fA-F]{1,8});|(amp|lt|gt|quot|apos);)?/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Adds `content` to the open element. It must be well-formed by itself, and declare the prefixes that it uses. */
export function writeInnerXML(markup: Markup, content: unknown, label: string): void {
  if (typeof content !== "string")
    throw new XMLError("value", `${label} holds ${describe(content)}. Give a string of XML.`);
  markup.keepSpace();
  new InnerXMLWriter(markup, content.replace(/\r\n?/g, "\n"), label).write();
}

class InnerXMLWriter {
  readonly #markup: Markup;
  readonly #content: string;
  readonly #label: string;
  readonly #depth: number;
  #at = 0;
  readonly #scope = new Map<string, string | undefined>([
    ["", ""],
    ["xml", XML_NAMESPACE],
  ]);
  /** The name of each open element, and what its declarations hide. */
  readonly #open: [name: string, hidden: [prefix: string, uri: string | undefined][]][] = [];

  constructor(markup: Markup, content: string, label: string) {
    this.#markup = markup;
    this.#content = content;
    this.#label = label;
    this.#depth = markup.depth;
  }

  write(): void {
    const markup = this.#markup;
    while (this.#at < this.#content.length) {
      let found: RegExpExecArray | null;
      if ((found = this.#take(TEXT))) {
        if (found[0].includes("]]>")) throw this.#error('its text has "]]>". Write "]]&gt;"');
        markup.text(this.#unescape(found[0]));
      } else if ((found = this.#take(START_TAG))) this.#start(found[1]);
      else if ((found = this.#take(END_TAG))) this.#end(found[1]);
      else if ((found = this.#take(CDATA))) markup.cdata(found[1]);
      else if ((found = this.#take(COMMENT))) markup.comment(found[1]);
      else if ((found = this.#take(INSTRUCTION))) markup.instruction(found[1], found[2] ?? "");
      else throw this.#error(`the "<" at index ${this.#at} starts no tag. Write it as "&lt;"`);
    }
    if (this.#open.length > 0) throw this.#error(`the element ${describe(this.#open.at(-1)![0])} is not closed`);
  }

  #start(name: string): void {
    const markup = this.#markup;
    const attributes: [name: string, value: string][] = [];
    const declarations = new Map<string, string>();
    for (let found; (found = this.#take(ATTRIBUTE));) {
      const value = this.#unescape((found[2] ?? found[3]).replace(/[\t\n]/g, " "));
      if (!/^xmlns($|:.)/.test(found[1])) attributes.push([found[1], value]);
      else this.#addDeclaration(declarations, found[1].slice("xmlns:".length), value);
    }
    const end = this.#take(END_OF_START_TAG);
    if (!end) throw this.#error(`the tag ${describe(name)} is faulty at index ${this.#at}`);
    this.#open.push([name, Array.from(declarations.keys(), (prefix) => [prefix, this.#scope.get(prefix)])]);
    for (const [prefix, uri] of declarations) this.#scope.set(prefix, uri);

    const element = this.#resolve(name, this.#scope.get("")!);
    markup.start(element);
    // Reading finds again what a name needs. Any other declaration would be lost if the document's own served for it.
    for (const [prefix, uri] of declarations) markup.declare(prefix, uri, prefix !== element.prefix);
    for (const [key, value] of attributes) markup.attribute(this.#resolve(key, ""), value);
    if (end[1]) this.#end(name);
  }

  #addDeclaration(declarations: Map<string, string>, prefix: string, uri: string): void {
    if (declarations.has(prefix) || !canBind(prefix, uri) || (prefix && !uri))
      throw this.#error(`the prefix ${describe(prefix)} cannot be declared so`);
    declarations.set(prefix, uri);
  }

  #end(name: string): void {
    const [opened, hidden = []] = this.#open.pop() ?? [];
    if (opened !== name) throw this.#error(`the end tag ${describe(name)} has no start tag to match it`);
    for (const [prefix, uri] of hidden) this.#scope.set(prefix, uri);
    this.#markup.end();
  }

  #resolve(name: string, defaultUri: string): MarkupName {
    const colon = name.indexOf(":");
    const uri = colon < 0 ? defaultUri : colon > 0 ? this.#scope.get(name.slice(0, colon)) : undefined;
    if (uri === undefined || name.includes(":", colon + 1))
      throw this.#error(`it does not declare the prefix of ${describe(name)}`);
    return spelledName(detach(name.slice(colon + 1)), uri, colon < 0 ? "" : name.slice(0, colon));
  }

  #unescape(text: string): string {
    if (!text.includes("&")) return text;
    return text.replace(REFERENCE, (_all, decimal?: string, hex?: string, entity?: string) => {
      const code = decimal ? Number(decimal) : hex ? parseInt(hex, 16) : NaN;
      if (entity) return ENTITIES[entity];
      if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) return String.fromCodePoint(code);
      throw this.#error('an "&" starts no reference that XML knows. Write "&amp;", or the character itself');
    });
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#content);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #error(problem: string): XMLError {
    // The fault is placed at the field's own element.
    while (this.#markup.depth > this.#depth) this.#markup.end();
    const forSender = `The markup is not well-formed: ${problem}.`;
    return new XMLError("value", `${this.#label} is not well-formed XML: ${problem}.`, { forSender });
  }
}
