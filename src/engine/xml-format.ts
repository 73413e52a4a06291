// A hand-written format brings along the code that runs it, so a bundle has that only if the program has such a format.
import type { Class } from "../base/classes.js";
import { NESTED_TOO_DEEP, XMLError, callbackError } from "../base/xml-error.js";
import { BaseFormat } from "./base-format.js";
import { InputElement } from "./input-element.js";
import type { KeptMarkup } from "./kept-markup.js";
import { OutputElement } from "./output-element.js";
import type { ReadWalk } from "./read-walk.js";
import { refusePromise } from "./user-code.js";
import type { WriteWalk } from "./write-walk.js";

/**
 * Hand-written formats recurse. This many levels fit in the call stack of every engine, and the bound is the same
 * for reading and writing, so that what is written can be read.
 */
const HAND_WRITTEN_DEPTH = 1000;

const TOO_DEEP_BY_HAND =
  `Hand-written formats nest more than ${HAND_WRITTEN_DEPTH} deep, which the call stack cannot hold whatever ` +
  "limits.depth is. Use decorators for this class, or write the chain as a list.";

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
export abstract class XMLFormat<T = unknown> extends BaseFormat<T> {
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

  /** @internal The library's own formats count as instances too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === XMLFormat ? BaseFormat : this, value);
  }

  /** @internal */
  readElement(walk: ReadWalk, type: Class<T>, id: string | undefined, classError: unknown): T {
    if (walk.handWrittenDepth === HAND_WRITTEN_DEPTH)
      throw new XMLError("limit", TOO_DEEP_BY_HAND, { forSender: NESTED_TOO_DEEP });
    const xml = new InputElement(walk, type);
    let value: T;
    walk.handWrittenDepth++;
    try {
      value = refusePromise(this.newInstance(type, xml));
      if (id !== undefined) walk.settings.references!.define(id, value);
      refusePromise(this.read(xml, value));
    } catch (error) {
      xml.refuseReference();
      throw callbackError(`The format of ${type.name}`, error);
    } finally {
      walk.handWrittenDepth--;
    }
    if (classError && !xml.askedForClass) walk.refuseClass(classError, type);
    xml.close(value);
    return value;
  }

  /** @internal */
  writeElement(walk: WriteWalk, value: T, type: Class<T>, kept: KeptMarkup | undefined): void {
    if (walk.handWrittenDepth === HAND_WRITTEN_DEPTH) throw new XMLError("limit", TOO_DEEP_BY_HAND);
    const { markup } = walk;
    const { depth, mayAddText } = markup;
    const xml = new OutputElement(walk, this.isReferenceable() ? type : undefined, kept);
    walk.handWrittenDepth++;
    markup.mayAddText = true;
    try {
      refusePromise(this.write(value, xml));
    } catch (error) {
      throw callbackError(`The format of ${type.name}`, error);
    } finally {
      walk.handWrittenDepth--;
      markup.mayAddText = mayAddText;
    }
    xml.endAttributes();
    if (markup.depth !== depth)
      throw new XMLError("callback", `The format of ${type.name} must end each element that it starts, and no other.`);
  }
}
