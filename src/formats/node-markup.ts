import { limitError, type Limits } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { locate, type XMLLocation } from "../base/xml-error.js";
import { checkLiteral } from "../xml/write/escaping.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { MarkupWriter, type MarkupOptions } from "../xml/write/markup-writer.js";
import type { Markup } from "../xml/write/markup.js";
import { appendText } from "./collection-filler.js";
import { keepPrefix, keepPrefixOfAttribute } from "./untyped-attributes.js";
import { XMLNode } from "./xml-node.js";

const UNNAMED = /* @__PURE__ */ new QName("", "");

/**
 * The Markup that builds a tree of nodes. A writer whose output is dropped checks the structure and chooses the
 * prefixes, so that they are those that the text would have. Comments and instructions have no place in a node.
 */
export class NodeMarkup implements Markup {
  readonly limits: Limits;
  root: XMLNode | undefined;
  readonly #checker: MarkupWriter;
  readonly #open: XMLNode[] = [];
  /** Whether the last of those ends by itself. */
  #isEmpty = false;

  constructor(options: MarkupOptions) {
    this.limits = options.limits;
    this.#checker = new MarkupWriter({
      ...options,
      encoding: undefined,
      sink: () => undefined,
      onDeclare: (prefix, uri, depth) => keepPrefix(this.#open[depth - 1].attributes, prefix, uri),
    });
  }

  get depth(): number {
    return this.#open.length - (this.#isEmpty ? 1 : 0);
  }

  get bareUri(): string | undefined {
    return this.#checker.bareUri;
  }

  get #latest(): XMLNode {
    return this.#open[this.#open.length - 1];
  }

  start(name: MarkupName): void {
    this.#endEmpty();
    const node = new XMLNode(UNNAMED);
    this.#open.push(node);
    try {
      this.#checker.start(name);
    } catch (error) {
      this.#open.pop();
      throw error;
    }
    this.root ??= node;
    this.#open.at(-2)?.children.push(node);
  }

  empty(name: MarkupName): void {
    this.start(name);
    this.#isEmpty = true;
  }

  /** The name is settled last, as a bare one takes the default namespace that its own tag declares. */
  end(): void {
    this.#endEmpty();
    const { tag } = this.#checker;
    const prefix = prefixOf(tag);
    const uri = this.resolvePrefix(prefix)!;
    this.#checker.end();
    this.#open.pop()!.name = new QName(uri, tag.slice(tag.indexOf(":") + 1), prefix);
  }

  leaf(name: MarkupName, text: string): void {
    this.start(name);
    this.text(text);
    this.end();
  }

  attribute(name: MarkupName, value: string): void {
    value = this.#checked(value, `@${name.local}`);
    this.#checker.attribute(name, "", true);
    const { attributes } = this.#latest;
    const { expanded, prefix, uri } = name;
    attributes.set(expanded, value);
    if (prefix && this.resolvePrefix(prefix) === uri) keepPrefixOfAttribute(attributes, expanded, prefix, uri!);
  }

  declare(prefix: string, uri: string, again?: boolean): void {
    this.#checker.declare(prefix, uri, again);
    this.#keep(prefix);
  }

  needPrefix(prefix: string, uri: string): void {
    this.#checker.needPrefix(prefix, uri);
  }

  keepBareNames(uri: string | undefined): void {
    this.#checker.keepBareNames(uri);
  }

  qualify(name: QName): string {
    const text = this.#checker.qualify(name);
    this.#keep(prefixOf(text));
    return text;
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.#checker.resolvePrefix(prefix);
  }

  text(text: string): void {
    this.#endEmpty();
    text = this.#checked(text);
    this.#checker.text("", true);
    appendText(this.#latest.children, text);
  }

  cdata(text: string): void {
    this.text(text);
  }

  comment(text: string): void {
    this.#endEmpty();
    this.#checker.comment(text);
  }

  instruction(target: string, data: string): void {
    this.#endEmpty();
    this.#checker.instruction(target, data);
  }

  keepSpace(): void {}

  location(step?: string): XMLLocation {
    return this.#checker.location(step);
  }

  /** A node that is taken out of its tree still knows the prefixes that its values use. */
  #keep(prefix: string): void {
    keepPrefix(this.#latest.attributes, prefix, this.resolvePrefix(prefix));
  }

  #endEmpty(): void {
    if (!this.#isEmpty) return;
    this.#isEmpty = false;
    this.end();
  }

  #checked(given: string, step?: string): string {
    const text = this.#checker.legal(given);
    try {
      if (text.length > this.limits.textLength) throw limitError(this.limits, "textLength", "The text");
      checkLiteral(text);
      return text;
    } catch (error) {
      throw locate(error, this.location(step));
    }
  }
}

function prefixOf(qualified: string): string {
  return qualified.slice(0, Math.max(qualified.indexOf(":"), 0));
}
