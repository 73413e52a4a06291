import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import { START_ELEMENT } from "../xml/read/cursor.js";
import { BaseFormat } from "./base-format.js";
import type { KeptMarkup } from "./kept-markup.js";
import { writeKeptAttributes } from "./kept-writing.js";
import type { ReadWalk } from "./read-walk.js";
import { UNKNOWN, attributeAt, showText } from "./skipped-content.js";
import type { WriteWalk } from "./write-walk.js";

/** The walk, or the InputElement of a hand-written format that hands its element over. */
export interface AttributeInput {
  getAttribute<T>(name: string, type: Scalar<T>): T | undefined;
}

/** The same for writing. */
export interface AttributeOutput {
  setAttribute(name: string, value: unknown, type: Scalar): unknown;
}

/** The format of a built-in value that is no more than the attributes of its element. */
export abstract class AttributeFormat<T> extends BaseFormat<T> {
  abstract override write(value: T, xml: AttributeOutput): void;
  abstract override newInstance(type: Class<T>, xml: AttributeInput): T;

  read(): void {}

  readElement(walk: ReadWalk, type: Class<T>, _id: string | undefined, classError: unknown): T {
    const { cursor, keeper } = walk;
    let value: T;
    try {
      value = this.newInstance(type, walk);
    } catch (error) {
      // The element may be a reference.
      for (let index = 0; index < cursor.attributeCount; index++)
        if (walk.isSpare(index)) walk.refuseReference(attributeAt(cursor, index), cursor.attributeValue(index), true);
      throw error;
    }
    if (classError) walk.refuseClass(classError, type);
    if (!walk.hasClaimedAll) walk.refuseOtherAttributes(`The format of ${type.name}`);
    const kept = keeper?.take();
    if (cursor.isEmptyTag) cursor.next();
    else passContent(walk, `The format of ${type.name}`);
    if (kept !== undefined) keeper!.attach(value, kept, type);
    return value;
  }

  writeElement(walk: WriteWalk, value: T, _type: Class<T>, kept: KeptMarkup | undefined): void {
    this.write(value, walk);
    if (kept !== undefined) writeKeptAttributes(walk.markup, kept, false);
  }
}

/** For a class that has one value. */
export class ConstantFormat<T> extends AttributeFormat<T> {
  readonly #value: T;

  constructor(value: T) {
    super();
    this.#value = value;
  }

  write(): void {}

  newInstance(): T {
    return this.#value;
  }

  override isReferenceable(): boolean {
    return false;
  }
}

function passContent(walk: ReadWalk, owner: string): void {
  for (;;) {
    const text = walk.cursor.readText();
    if (!isBlank(text) && !walk.settings.skipsUnknown) {
      const hint = `${owner} has no place for it. To pass over it, set the option unknown: "skip".`;
      throw new XMLError("unexpected", `The ${showText(text)} is not expected here.`, { hint });
    }
    if (!isBlank(text)) walk.passOver(showText(text), UNKNOWN, `${owner} has no place for it.`);
    if (walk.cursor.type !== START_ELEMENT) return;
    walk.skipOrRefuse(owner, "Its value is in attributes.");
  }
}
