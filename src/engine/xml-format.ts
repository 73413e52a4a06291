import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import type { InputElement } from "./input-element.js";
import type { OutputElement } from "./output-element.js";

/** What {@link XMLFormat.of} makes a format from. */
export interface XMLFormatMembers<T> {
  write(value: T, xml: OutputElement): void;
  /** May be left out where `newInstance` reads everything. */
  read?(xml: InputElement, value: T): void;
  newInstance?(type: Class<T>, xml: InputElement): T;
  isReferenceable?(): boolean;
}

/**
 * How the instances of a class, and of its subclasses, become one element and come back from it.
 * Give it to a class as its static `XML`, by `XMLBinding.setFormat`, or by `@Convert`.
 */
export abstract class XMLFormat<T = unknown> {
  readonly #boundClass: Class<T> | null;

  constructor(boundClass: Class<T> | null = null) {
    this.#boundClass = boundClass;
  }

  /** A format without a subclass. With `null` for the class, it is bound to none. */
  static of<T>(boundClass: Class<T> | null, members: XMLFormatMembers<T>): XMLFormat<T> {
    if (typeof members?.write !== "function")
      throw new XMLError("model", "XMLFormat.of needs a write function. Give it one.");
    return new (class extends XMLFormat<T> {
      // Binding adds no frame to the call stack, of which nested formats are short.
      write = members.write.bind(members);
      read = members.read?.bind(members) ?? ((): void => {});

      override newInstance(type: Class<T>, xml: InputElement): T {
        return members.newInstance ? members.newInstance(type, xml) : super.newInstance(type, xml);
      }
      override isReferenceable(): boolean {
        return members.isReferenceable?.() ?? true;
      }
    })(boundClass);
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

  /** @internal Whether an attribute that it does not ask for can only be a stranger, and so is refused and not kept. */
  readsAllItWrites(): boolean {
    return false;
  }

  /** @internal Whether a reference to `value` may stand where this format was asked for by name. */
  accepts(_value: unknown): boolean {
    return true;
  }

  /** @internal The scalar, if a value is no more than its text in the attribute `value`. */
  scalarAttribute(): Scalar | undefined {
    return undefined;
  }
}
