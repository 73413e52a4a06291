import { changed } from "../base/changed.js";
import type { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { InputElement } from "../engine/input-element.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { ReadWalk } from "../engine/read-walk.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import type { ValueOf, ValueType } from "../engine/value-type.js";
import type { XMLStreamReader } from "../stream/xml-stream-reader.js";
import type { XMLInput } from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { inputError } from "../xml/read/text-source.js";
import { includeAllClasses } from "./all-classes.js";
import { bindingOf, checkedOptions, cursorOptions, readSettings, type XMLOptions } from "./options.js";
import type { XMLBinding } from "./xml-binding.js";

includeAllClasses();

/** Reads objects one after another from a stream, which may have several roots. */
export class XMLObjectReader {
  readonly #options: XMLOptions;
  #settings!: ReadSettings;
  #stream: { cursor: EventCursor; walk: ReadWalk; document: InputElement } | undefined;
  /** After a failure the place in the stream is lost, so it is thrown again. */
  #failure: { error: unknown } | undefined;

  constructor(options: XMLOptions = {}) {
    this.#options = checkedOptions(options);
    this.reset();
  }

  /** A reader with its input set. */
  static newInstance(input: XMLInput, encoding?: string): XMLObjectReader {
    return new XMLObjectReader().setInput(input, encoding);
  }

  /** A string, bytes, or an iterable of either. `encoding` overrides the detection for bytes. */
  setInput(input: XMLInput, encoding: string | undefined = this.#options.encoding): this {
    if (input === undefined) throw inputError(input);
    this.close();
    const cursor = new EventCursor(input, { ...cursorOptions(this.#options), encoding, severalRoots: true });
    const walk = new ReadWalk(cursor, this.#settings);
    this.#stream = { cursor, walk, document: new InputElement(walk) };
    return this;
  }

  setBinding(binding: XMLBinding): this {
    return this.#change({ source: bindingOf({ binding }) });
  }

  /** References then reach across the objects of the stream. */
  setReferenceResolver(resolver: XMLReferenceResolver | null): this {
    return this.#change({ references: XMLReferenceResolver.checked(resolver) });
  }

  /** Whether there is another object. */
  hasNext(): boolean {
    return this.#attempt((document) => document.hasNext());
  }

  /** The next object. Given a name that the next element does not have, it gives `undefined` and reads nothing. */
  read<T = unknown>(): T;
  read<T = unknown>(name: string | QName, uri?: string): T | undefined;
  read<Type extends ValueType>(name: string | QName, type: Type): ValueOf<Type> | undefined;
  read<Type extends ValueType>(name: string, uri: string, type: Type): ValueOf<Type> | undefined;
  read(...form: unknown[]): unknown {
    this.#stream?.walk.endSession();
    return this.#attempt((document) =>
      form[0] === undefined ? document.getNext() : document.get(...(form as [string])),
    );
  }

  /** For stepping into an enclosing element, whose children can then be read as objects. */
  getStreamReader(): XMLStreamReader {
    return this.#attempt((document) => document.getStreamReader());
  }

  /** Ends the input, and forgets the ids in it. The settings stay. */
  close(): void {
    this.#stream?.cursor.close();
    if (this.#stream) this.#settings.references?.forgetRead();
    this.#stream = this.#failure = undefined;
  }

  /** Closes the reader, and restores the options that it was made with. */
  reset(): this {
    this.close();
    const { references } = this.#options;
    this.#settings = readSettings(this.#options);
    return references instanceof XMLReferenceResolver ? this.setReferenceResolver(references) : this;
  }

  #change(changes: Partial<ReadSettings>): this {
    this.#settings = changed(this.#settings, changes);
    if (this.#stream) this.#stream.walk.settings = this.#settings;
    return this;
  }

  #attempt<T>(action: (document: InputElement) => T): T {
    if (!this.#stream) throw new XMLError("missing", "The reader has no input, or is closed. Call setInput first.");
    if (this.#failure) throw this.#failure.error;
    try {
      return action(this.#stream.document);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }
}
