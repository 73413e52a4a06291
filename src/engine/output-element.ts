import type { Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import { XMLError, describe, locate } from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import { XMLStreamWriter } from "../stream/xml-stream-writer.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { KeptMarkup } from "./kept-markup.js";
import { markupName } from "./names.js";
import { declaredBy, splitUriAndType, type ValueType } from "./value-type.js";
import { UNNAMED, type Placement, type WriteWalk } from "./write-walk.js";

/** The element that a format writes to. Set its attributes first, and then add its content. */
export class OutputElement {
  readonly #walk: WriteWalk;
  readonly #referenceable: Class | undefined;
  /** The attributes that the format did not ask for when the value was read, until the start tag is complete. */
  #keptAttributes: KeptMarkup["attributes"];
  readonly #keptChildren: ReadonlyMap<number, KeptMarkup> | undefined;
  #children = 0;

  /** @internal `referenceable` is the class, if the element may carry an id. */
  constructor(walk: WriteWalk, referenceable?: Class, kept?: KeptMarkup) {
    this.#walk = walk;
    this.#referenceable = referenceable;
    this.#keptAttributes = kept?.attributes;
    this.#keptChildren = kept?.children?.get(0);
  }

  /** Leaves out `null` and `undefined`. Without a `type`, the value's own class decides its text. */
  setAttribute(name: string | QName, value: unknown, type?: Scalar): this {
    if (value === undefined || value === null) return this;
    const { markup, settings } = this.#walk;
    const attribute = this.#written(markupName(name), true);
    const { references } = settings;
    if (references && this.#referenceable !== undefined) {
      references.refuseClash(`The format of ${this.#referenceable.name}`, attribute, Infinity);
    }
    this.#keptAttributes &&= this.#keptAttributes.filter(([{ expanded }]) => expanded !== attribute.expanded);
    try {
      const scalar = type ?? this.#scalarOf(value);
      markup.attribute(attribute, this.#walk.format(scalar, value), scalar.needsNoEscape);
    } catch (error) {
      throw locate(error, markup.location(`@${attribute.local}`));
    }
    return this;
  }

  /** Leaves out `null` and `undefined`. */
  addText(text: string | number | bigint | boolean | null | undefined): this {
    if (text === undefined || text === null) return this;
    this.endAttributes();
    this.#walk.markup.text(this.#walk.format(this.#scalarOf(text), text));
    return this;
  }

  /**
   * Adds a child. Without a name, its class names it. With a name alone, an attribute gives its class.
   * With a type too, the reader must give the same type. A named `null` writes nothing.
   */
  add(value: unknown, name?: string | QName, type?: ValueType): this;
  add(value: unknown, name: string, uri: string, type?: ValueType): this;
  add(value: unknown, name?: string | QName, second?: string | ValueType, third?: ValueType): this {
    if (name !== undefined && (value === undefined || value === null)) return this;
    this.endAttributes();
    const placement = name === undefined ? UNNAMED : this.#namedPlacement(name, second, third);
    this.#walk.write(value, placement, this.#keptChildren?.get(this.#children++));
    return this;
  }

  /** For what the other methods cannot write. End each element that you start. */
  getStreamWriter(): XMLStreamWriter {
    this.endAttributes();
    return XMLStreamWriter.over(this.#walk.markup);
  }

  /** @internal */
  drive(write: (walk: WriteWalk) => void): void {
    this.endAttributes();
    write(this.#walk);
  }

  /** @internal Adds the kept attributes that the format has not set itself. */
  endAttributes(): void {
    if (this.#keptAttributes === undefined) return;
    const { markup, settings } = this.#walk;
    const id = this.#referenceable && settings.references?.identifier.expanded;
    for (const [name, value] of this.#keptAttributes) if (name.expanded !== id) markup.attribute(name, value);
    this.#keptAttributes = undefined;
  }

  #scalarOf(value: unknown): Scalar {
    const { source } = this.#walk.settings;
    const scalar = source.scalarOf(source.classOfValue(value));
    if (scalar) return scalar;
    throw new XMLError(
      "value",
      `Cannot write ${describe(value)} as text. Turn it into a string, or add it as a child.`,
    );
  }

  #written(name: MarkupName, isAttribute: boolean): MarkupName {
    return this.#walk.settings.source.namespaces?.spellings(name, isAttribute)[0] ?? name;
  }

  #namedPlacement(name: string | QName, second?: string | ValueType, third?: ValueType): Placement {
    const [uri, type] = splitUriAndType(second, third);
    const { declared, format } = declaredBy(type);
    return { name: this.#written(markupName(name, uri), false), naming: "attribute", declared, format };
  }
}
