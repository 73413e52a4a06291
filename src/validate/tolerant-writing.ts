// Writes a value to its end in spite of faults. What cannot be written is marked, and the reader that meets a mark
// raises its error: so these faults get their order, path and field just as all others do.
import { changed } from "../base/changed.js";
import { classOf, type Class } from "../base/classes.js";
import { XMLError, type XMLIssue } from "../base/xml-error.js";
import { markupOptions, writeSettings, type XMLOptions } from "../binding/options.js";
import { ElementWriter } from "../codec/write/element-writer.js";
import type { WriteFrame } from "../engine/stepped-format.js";
import { WriteWalk, type Placement } from "../engine/write-walk.js";
import type { Cursor } from "../xml/read/cursor.js";
import { checkLiteral } from "../xml/write/escaping.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import { isDocumentFault, isFatal } from "./issue-list.js";

const FOR_SENDER = new Map([
  ["class", "The value here is not of a type that may stand here."],
  ["reference", "The value here contains itself, or cannot be referred to."],
]);

export class TolerantWriting {
  /** The class that the root was written as, which `@Replace` may have changed. */
  rootClass: Class | undefined;
  readonly #options: XMLOptions;
  /** No text of the value starts with this. */
  readonly #prefix = `fault-${Math.random().toString(36).slice(2)}-`;
  /** By the text that stands in for a value, or by the path of an element. Those that reading has met are removed. */
  readonly #marks = new Map<string, XMLError>();
  #markCount = 0;
  #marksElements = false;
  readonly #unset: [label: string, path: string][] = [];

  constructor(options: XMLOptions) {
    this.#options = { ...options, indent: undefined, encoding: undefined, declaration: false };
  }

  /** Undefined if a cycle, or a fault in the root itself, leaves no document. */
  write(value: unknown, placement: Placement): string | undefined {
    const markup = new TolerantMarkup(this.#options, this);
    const observer = {
      next() {},
      toleratesMissing: (_owner: unknown, label: string) => this.#unset.push([label, markup.location().path!]) > 0,
    };
    const walk = new TolerantWriteWalk(markup, changed(writeSettings(this.#options), { rules: false, observer }), this);
    try {
      walk.write(value, placement);
      return markup.take();
    } catch (error) {
      if (!isDocumentFault(error) || isFatal(error)) throw error;
      this.#unset.length = 0;
      this.markElement(error, error.path ?? "");
      return undefined;
    }
  }

  /** The text to write in place of a value. */
  markText(error: XMLError): string {
    if (!isDocumentFault(error) || isFatal(error)) throw error;
    const mark = this.#prefix + this.#markCount++;
    this.#marks.set(mark, error);
    return mark;
  }

  markElement(error: XMLError, path: string): void {
    const { code, message, hint } = error.toJSON();
    const forSender = hint ? message : (FOR_SENDER.get(code) ?? "The value here cannot be written.");
    this.#marksElements = true;
    this.#marks.set(path, new XMLError(code, hint ?? message, { path, forSender }));
  }

  /** For a text that is about to be parsed. */
  raiseAtText(text: string): void {
    if (text.startsWith(this.#prefix)) this.#raise(text);
  }

  /** At a start tag. */
  raiseAtElement(cursor: Cursor): void {
    if (this.#marksElements) this.#raise(cursor.location().path!);
  }

  #raise(key: string): void {
    const error = this.#marks.get(key);
    if (!error) return;
    this.#marks.delete(key);
    const { code, message, hint } = error.toJSON();
    // Without a place, so that it takes the reader's.
    throw new XMLError(code, hint ?? message, { forSender: message });
  }

  /** The faults that reading has not come upon. It takes no text for an empty one, and no items for an empty list. */
  unreported(found: readonly XMLIssue[]): XMLError[] {
    const paths = new Set(found.flatMap(({ path }) => [path, path.slice(0, path.lastIndexOf("/"))]));
    const unset = this.#unset.filter(([, path]) => !paths.has(path));
    const forSender = "Required content is missing.";
    return [
      ...this.#marks.values(),
      ...unset.map(([label, path]) => new XMLError("missing", `${label} is required. Set it.`, { path, forSender })),
    ];
  }
}

class TolerantMarkup extends MarkupWriter {
  readonly #writing: TolerantWriting;

  constructor(options: XMLOptions, writing: TolerantWriting) {
    super(markupOptions(options));
    this.#writing = writing;
  }

  placeholderFor(error: XMLError): string {
    return this.#writing.markText(error);
  }

  override legal(text: string): string {
    try {
      checkLiteral((text = super.legal(text)));
      return text;
    } catch (error) {
      const { code, message } = (error as XMLError).toJSON();
      return this.placeholderFor(new XMLError(code, message, this.location()));
    }
  }
}

class TolerantWriteWalk extends WriteWalk {
  readonly #writing: TolerantWriting;

  constructor(markup: MarkupWriter, settings: WriteWalk["settings"], writing: TolerantWriting) {
    super(markup, settings);
    this.framedDepth = 0;
    this.#writing = writing;
  }

  /** A frame moves on to its next child before it writes one, so it can be stepped again after a fault. */
  override push(frame: WriteFrame): true {
    const { markup } = this;
    const { depth } = markup;
    if (depth === 1 && frame instanceof ElementWriter && classOf(frame.owner as object) !== Object)
      this.#writing.rootClass ??= classOf(frame.owner as object);
    const step = (): boolean => {
      for (;;) {
        try {
          return frame.step();
        } catch (error) {
          // Going on after a cycle would meet it again on every branch.
          const isCycle = error instanceof XMLError && error.code === "reference";
          if (!isDocumentFault(error) || isFatal(error) || isCycle) throw error;
          const name = frame instanceof ElementWriter ? frame.childName : undefined;
          if (markup.depth === depth && name) markup.start(name);
          while (markup.depth > depth + 1) markup.end();
          this.#writing.markElement(error, markup.location().path!);
          if (markup.depth > depth) markup.end();
        }
      }
    };
    return super.push({ step, abort: () => frame.abort?.() });
  }
}
