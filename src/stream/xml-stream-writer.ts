import type { Limits } from "../base/limits.js";
import { QName } from "../base/qname.js";
import { XMLError, describe, locate } from "../base/xml-error.js";
import { MarkupName } from "../xml/write/markup-name.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import type { Markup } from "../xml/write/markup.js";
import { writingOptions } from "../xml/write/writing-options.js";

/** Where text goes: a Node stream, or any object with this method. */
export interface TextOutput {
  write(chunk: string): unknown;
}

export interface XMLStreamWriterOptions {
  /** The white space of one level. None by default. */
  indent?: string;
  /** Writes `<?xml …?>`, as `writeStartDocument` does. */
  declaration?: boolean | { readonly standalone?: boolean };
  /** `"expanded"` writes `<a></a>` in place of `<a/>`. */
  emptyElements?: "self-closing" | "expanded";
  /** `"replace"` writes U+FFFD for each character that XML cannot hold, which is then lost. */
  illegalCharacters?: "error" | "replace";
  /** The encoding that the output will store the text in. Characters that it lacks are written as references. */
  encoding?: string;
  limits?: Partial<Limits>;
}

type NameParts = [name: string | QName] | [uri: string, local: string] | [prefix: string, local: string, uri: string];

/**
 * Writes XML a piece at a time, as StAX does. Namespaces are declared where they are needed, and a call that would
 * make the document ill-formed throws an XMLError.
 */
export class XMLStreamWriter {
  #target: Markup;
  #closed = false;

  constructor(output: TextOutput, options: XMLStreamWriterOptions = {}) {
    if (typeof output?.write !== "function") {
      throw new XMLError("value", `The output is ${describe(output)}. Give an object with a write(text) method.`);
    }
    this.#target = new MarkupWriter({ ...writingOptions(options), sink: (text) => void output.write(text) });
  }

  /** @internal */
  static over(markup: Markup): XMLStreamWriter {
    const writer = new XMLStreamWriter({ write() {} });
    writer.#target = markup;
    return writer;
  }

  /** Writes the XML declaration, unless it is written already. */
  writeStartDocument(): this {
    this.#writer?.declaration();
    return this;
  }

  /** Ends all open elements. It is an error if there was no root element. */
  writeEndDocument(): this {
    const markup = this.#markup;
    const writer = this.#writer;
    if (writer?.hasRoot === false) throw new XMLError("missing", "The document has no root element. Write one.");
    while (markup.depth > 0) markup.end();
    writer?.finish();
    return this;
  }

  /** A plain string is written with no prefix, and so takes any default namespace. */
  writeStartElement(name: string | QName): this;
  writeStartElement(uri: string, local: string): this;
  writeStartElement(prefix: string, local: string, uri: string): this;
  writeStartElement(...name: NameParts): this {
    this.#markup.start(this.#name(name));
    return this;
  }

  /** Starts an element that may get attributes, and needs no `writeEndElement`. */
  writeEmptyElement(name: string | QName): this;
  writeEmptyElement(uri: string, local: string): this;
  writeEmptyElement(prefix: string, local: string, uri: string): this;
  writeEmptyElement(...name: NameParts): this {
    this.#markup.empty(this.#name(name));
    return this;
  }

  writeEndElement(): this {
    this.#markup.end();
    return this;
  }

  /** Only before the element's content. */
  writeAttribute(name: string | QName, value: string): this;
  writeAttribute(uri: string, local: string, value: string): this;
  writeAttribute(prefix: string, uri: string, local: string, value: string): this;
  writeAttribute(...parts: (string | QName)[]): this {
    const value = this.#string(parts.pop());
    const name = parts.length > 2 ? [parts[0], parts[2], parts[1]] : parts;
    this.#markup.attribute(this.#name(name as NameParts), value);
    return this;
  }

  /** Binds a prefix on the element just started. It is an error if that tag needs the prefix for another URI. */
  writeNamespace(prefix: string, uri: string): this {
    const markup = this.#markup;
    markup.declare(this.#string(prefix), this.#string(uri));
    const bound = markup.resolvePrefix(prefix);
    if (bound !== uri) {
      const message = `This tag needs the prefix ${describe(prefix)} for ${describe(bound)}. Use another for ${describe(uri)}.`;
      throw new XMLError("value", message, markup.location());
    }
    return this;
  }

  writeDefaultNamespace(uri: string): this {
    return this.writeNamespace("", uri);
  }

  /** The prefix to declare, in place of `ns0`, when a name needs this URI. `""` makes it the default namespace. */
  setPrefix(prefix: string, uri: string): this {
    this.#writer?.setPrefix(this.#string(prefix), this.#string(uri));
    return this;
  }

  /** Outside the root element, only white space is allowed. */
  writeCharacters(text: string): this {
    this.#markup.text(this.#string(text));
    return this;
  }

  /** The section is split around what it cannot hold, such as `]]>`. */
  writeCData(text: string): this {
    this.#markup.cdata(this.#string(text));
    return this;
  }

  writeComment(text: string): this {
    this.#markup.comment(this.#string(text));
    return this;
  }

  writeProcessingInstruction(target: string, data = ""): this {
    this.#markup.instruction(this.#string(target), this.#string(data));
    return this;
  }

  /** Hands over all text so far, but for a start tag that can still take attributes. */
  flush(): this {
    if (!this.#closed) this.#writer?.flush();
    return this;
  }

  /** Ends the document and flushes. The output itself stays open. */
  close(): this {
    if (!this.#closed) this.writeEndDocument().flush();
    this.#closed = true;
    return this;
  }

  get #markup(): Markup {
    if (this.#closed) throw new XMLError("value", "The writer is closed. Make a new one for another document.");
    return this.#target;
  }

  /** Undefined over the tree that editing compares, which has no declaration and no output. */
  get #writer(): MarkupWriter | undefined {
    const markup = this.#markup;
    return markup instanceof MarkupWriter ? markup : undefined;
  }

  #string(value: unknown): string {
    if (typeof value === "string") return value;
    throw new XMLError("value", `Expected a string, but found ${describe(value)}.`, this.#target.location());
  }

  #name(parts: NameParts): MarkupName {
    try {
      if (parts.length === 3) return new MarkupName(parts[1], this.#string(parts[2]), this.#string(parts[0]));
      if (parts.length === 2) return new MarkupName(parts[1], this.#string(parts[0]));
      const [name] = parts;
      if (!(name instanceof QName)) return new MarkupName(name);
      const { localName, namespaceURI, prefix } = name;
      return new MarkupName(localName, namespaceURI || (prefix === "" ? "" : undefined), prefix, !!prefix);
    } catch (error) {
      throw locate(error, this.#target.location());
    }
  }
}
