import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { isOfKind } from "../scalars/class-scalars.js";
import type { Scalar } from "../scalars/scalar.js";
import { AttributeFormat, type AttributeInput, type AttributeOutput } from "./attribute-format.js";

/** A scalar as the child of a hand-written format: `<Name value="…"/>`. */
export class ScalarFormat<T> extends AttributeFormat<T> {
  readonly #scalar: Scalar<T>;

  constructor(scalar: Scalar<T>, boundClass: Class<T> | null = null) {
    super(boundClass);
    this.#scalar = scalar;
  }

  write(value: T, xml: AttributeOutput): void {
    xml.setAttribute("value", value, this.#scalar);
  }

  newInstance(_type: Class<T>, xml: AttributeInput): T {
    const value = xml.getAttribute("value", this.#scalar);
    if (value !== undefined) return value;
    throw new XMLError("missing", `The attribute "value" is missing. Add it, with an xs:${this.#scalar.name}.`);
  }

  /** A primitive has no identity, but Java's strings have, and their references are read. */
  override isReferenceable(): boolean {
    return typeof this.#scalar.kind === "function";
  }

  /** @internal */
  override readsReferences(): boolean {
    return true;
  }

  /** @internal */
  override accepts(value: unknown): boolean {
    return isOfKind(value, this.#scalar.kind);
  }
}
