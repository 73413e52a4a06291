import { changed } from "../base/changed.js";
import type { QName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { OutputElement } from "../engine/output-element.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import type { ValueType } from "../engine/value-type.js";
import { WriteWalk, type WriteSettings } from "../engine/write-walk.js";
import { XMLStreamWriter } from "../stream/xml-stream-writer.js";
import { createEncoder } from "../xml/encoding/output-encoding.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import { bindingOf, checkedOptions, forBytes, markupOptions, writeSettings, type XMLOptions } from "./options.js";
import type { XMLBinding } from "./xml-binding.js";

/** Where an {@link XMLObjectWriter} writes: a Node stream, `fileOutput(path)`, or any object with `write`. */
export interface XMLOutput<Chunk = string> {
  write(chunk: Chunk): unknown;
  /** Called when all has been written. */
  close?(): unknown;
  /** Called in place of `close` when writing has failed, or the writer is reset before it was closed. */
  abort?(): unknown;
  /** @internal A file takes bytes, and has a declaration by default. */
  readonly isFile?: boolean;
}

/** Writes objects one after another to a stream. Call `close` at the end. */
export class XMLObjectWriter {
  readonly #options: XMLOptions;
  #settings!: WriteSettings;
  #indent: string | undefined;
  #stream: { output: XMLOutput<never>; markup: MarkupWriter; walk: WriteWalk } | undefined;
  /** After a failure the output is cut short, so it is thrown again. */
  #failure: { error: unknown } | undefined;

  constructor(options: XMLOptions = {}) {
    this.#options = checkedOptions(options);
    this.reset();
  }

  /** A writer with its output set. */
  static newInstance(output: XMLOutput): XMLObjectWriter;
  static newInstance(output: XMLOutput<Uint8Array>, encoding: string): XMLObjectWriter;
  static newInstance(output: XMLOutput<never>, encoding?: string): XMLObjectWriter {
    return new XMLObjectWriter().setOutput(output as XMLOutput<Uint8Array>, encoding!);
  }

  /** The output gets text; or, with an `encoding` here, bytes that start with a declaration. */
  setOutput(output: XMLOutput): this;
  setOutput(output: XMLOutput<Uint8Array>, encoding: string): this;
  setOutput(output: XMLOutput<never>, byteEncoding?: string): this {
    if (typeof output?.write !== "function") {
      throw new XMLError("value", `The output is ${describe(output)}. Give an object with a write(chunk) method.`);
    }
    this.close();
    const takesBytes = output.isFile || byteEncoding !== undefined;
    const options = { ...this.#options, indent: this.#indent, encoding: byteEncoding ?? this.#options.encoding };
    const encode = takesBytes ? createEncoder(options.encoding) : (text: string) => text;
    const markup = new MarkupWriter({
      ...markupOptions(takesBytes ? forBytes(options) : options),
      severalRoots: true,
      sink: (text) => void output.write(encode(text) as never),
    });
    this.#stream = { output, markup, walk: new WriteWalk(markup, this.#settings) };
    return this;
  }

  setBinding(binding: XMLBinding): this {
    return this.#change({ source: bindingOf({ binding }) });
  }

  /** The text of one level, or `null` for no line breaks. */
  setIndentation(indent: string | null): this {
    this.#indent = indent ?? undefined;
    this.#stream?.markup.setIndent(this.#indent);
    return this;
  }

  /** References then reach across the objects of the stream. */
  setReferenceResolver(resolver: XMLReferenceResolver | null): this {
    return this.#change({ references: XMLReferenceResolver.checked(resolver) });
  }

  /** Writes an object, as `OutputElement.add` does. */
  write(value: unknown, name?: string | QName, type?: ValueType): this;
  write(value: unknown, name: string, uri: string, type?: ValueType): this;
  write(...form: unknown[]): this {
    this.#attempt((walk) => {
      walk.endSession();
      new OutputElement(walk).add(...(form as [unknown]));
    });
    return this;
  }

  /** For writing an enclosing element, a comment or a prefix. */
  getStreamWriter(): XMLStreamWriter {
    return this.#attempt((walk) => XMLStreamWriter.over(walk.markup));
  }

  /** Hands the text so far to the output. */
  flush(): this {
    this.#attempt((_walk, markup) => markup.flush());
    return this;
  }

  /** Ends open elements, flushes, closes the output, and forgets the ids. The settings stay. */
  close(): void {
    const stream = this.#stream;
    try {
      if (!stream || this.#failure) return;
      this.#attempt((_walk, markup) => {
        markup.finish();
        markup.flush();
      });
      stream.output.close?.();
    } finally {
      this.#drop();
    }
  }

  /** Gives up an output that was not closed, and restores the options that the writer was made with. */
  reset(): this {
    if (!this.#failure) this.#stream?.output.abort?.();
    this.#drop();
    const { references, indent } = this.#options;
    this.#indent = indent;
    this.#settings = writeSettings(this.#options);
    return references instanceof XMLReferenceResolver ? this.setReferenceResolver(references) : this;
  }

  #drop(): void {
    if (this.#stream) this.#settings.references?.forgetWritten();
    this.#stream = this.#failure = undefined;
  }

  #change(changes: Partial<WriteSettings>): this {
    this.#settings = changed(this.#settings, changes);
    if (this.#stream) this.#stream.walk.settings = this.#settings;
    return this;
  }

  #attempt<T>(action: (walk: WriteWalk, markup: MarkupWriter) => T): T {
    const stream = this.#stream;
    if (!stream) throw new XMLError("missing", "The writer has no output, or is closed. Call setOutput first.");
    if (this.#failure) throw this.#failure.error;
    try {
      return action(stream.walk, stream.markup);
    } catch (error) {
      this.#failure = { error };
      stream.output.abort?.();
      throw error;
    }
  }
}
