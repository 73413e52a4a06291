import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { isOfKind } from "../scalars/class-scalars.js";
import type { Scalar } from "../scalars/scalar.js";
import type { InputElement } from "./input-element.js";
import type { OutputElement } from "./output-element.js";
import { XMLFormat } from "./xml-format.js";

/** A scalar as the child of a hand-written format: `<Name value="…"/>`. */
export class ScalarFormat<T> extends XMLFormat<T> {
  readonly #scalar: Scalar<T>;

  constructor(scalar: Scalar<T>, boundClass: Class<T> | null = null) {
    super(boundClass);
    this.#scalar = scalar;
  }

  write(value: T, xml: OutputElement): void {
    xml.setAttribute("value", value, this.#scalar);
  }

  override newInstance(_type: Class<T>, xml: InputElement): T {
    const value = xml.getAttribute("value", this.#scalar);
    if (value !== undefined) return value;
    throw new XMLError("missing", `The attribute "value" is missing. Add it, with an xs:${this.#scalar.name}.`);
  }

  read(): void {}

  /** A primitive has no identity, but Java's strings have, and their references are read. */
  override isReferenceable(): boolean {
    return typeof this.#scalar.kind === "function";
  }

  /** @internal */
  override readsReferences(): boolean {
    return true;
  }

  /** @internal */
  override readsAllItWrites(): boolean {
    return true;
  }

  /** @internal A subclass does more. */
  override scalarAttribute(): Scalar | undefined {
    return this.constructor === ScalarFormat ? this.#scalar : undefined;
  }

  /** @internal */
  override accepts(value: unknown): boolean {
    return isOfKind(value, this.#scalar.kind);
  }
}
