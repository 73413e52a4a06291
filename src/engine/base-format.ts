import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import type { InputElement } from "./input-element.js";
import type { KeptMarkup } from "./kept-markup.js";
import type { OutputElement } from "./output-element.js";
import type { ReadWalk } from "./read-walk.js";
import type { WriteWalk } from "./write-walk.js";

/** What all formats have, the library's own too. A hand-written one extends XMLFormat. */
export abstract class BaseFormat<T = unknown> {
  readonly #boundClass: Class<T> | null;

  constructor(boundClass: Class<T> | null = null) {
    this.#boundClass = boundClass;
  }

  /** Sets the element's attributes, and then adds its content. */
  abstract write(value: T, xml: OutputElement): void;

  /** Fills the value that `newInstance` made. */
  abstract read(xml: InputElement, value: T): void;

  /** Calls the constructor with no arguments. Override it for immutable values: it may read the element. */
  newInstance(type: Class<T>, xml: InputElement): T;
  newInstance(type: Class<T>, _xml: InputElement): T {
    if ((type as Class) === Object) {
      throw new XMLError("model", "A format with no class cannot make a value. Give it a class, or a newInstance.");
    }
    return new (type as unknown as new () => T)();
  }

  /** Whether values get an id, and are shared, when references are on. */
  isReferenceable(): boolean {
    return true;
  }

  getBoundClass(): Class<T> | null {
    return this.#boundClass;
  }

  /** @internal Whether ids and references in a document count for this format, even if it writes none. */
  readsReferences(): boolean {
    return this.isReferenceable();
  }

  /** @internal Whether a reference to `value` may stand where this format was asked for by name. */
  accepts(_value: unknown): boolean {
    return true;
  }

  /** @internal Reads the element at the cursor at once. `classError` is due unless the format turns out to own the class attribute. */
  abstract readElement(walk: ReadWalk, type: Class<T>, id: string | undefined, classError: unknown): T;

  /** @internal With the start tag open: writes all the content. */
  abstract writeElement(walk: WriteWalk, value: T, type: Class<T>, kept: KeptMarkup | undefined): void;
}
