import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import type { XMLBinding } from "../binding/xml-binding.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import { markupName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import type { ReadFrame, WriteFrame } from "../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../engine/write-walk.js";
import type { MapLike } from "../formats/collection-filler.js";
import { CollectionFormat, MapFormat, type Child } from "../formats/container-formats.js";
import * as xs from "../scalars/xs.js";

const COMPONENT_TYPE = markupName("componentType");
const LENGTH = markupName("length");

/** The class of the items, if this is Java's name for an array of objects, such as `[Ljava.lang.String;`. */
export function componentTypeOf(name: string): string | undefined {
  if (!name.startsWith("[")) return undefined;
  return name.startsWith("[[") ? name.slice(1) : /^\[L(.+);$/.exec(name)?.[1];
}

/** A list, or an array of objects, which states its length. */
export class JavaArrayFormat extends CollectionFormat {
  override beginRead(walk: ReadWalk, type: Class, instance?: unknown[]): ReadFrame {
    const text = walk.take(LENGTH);
    walk.take(COMPONENT_TYPE);
    const frame = super.beginRead(walk, type, instance);
    if (text === undefined) return frame;
    const length = walk.parse(xs.int, text);
    const items = frame.instance as unknown[];
    let count = 0;
    const accept = frame.accept.bind(frame);
    frame.accept = (item) => {
      count++;
      accept(item);
    };
    const end = frame.end.bind(frame);
    frame.end = () => {
      end();
      if (count === length) return items;
      throw new XMLError("value", `The array has ${count} items, but its length is ${length}. Fix one of them.`);
    };
    return frame;
  }

  override beginWrite(walk: WriteWalk, items: unknown[], placement?: Placement, kept?: KeptMarkup): WriteFrame {
    const binding = walk.settings.source as XMLBinding;
    const componentType = componentTypeOf(String(binding.nameOf(binding.classOfValue(items))));
    if (componentType !== undefined) {
      walk.markup.attribute(COMPONENT_TYPE, componentType);
      walk.markup.attribute(LENGTH, String(items.length));
    }
    return super.beginWrite(walk, items, placement, kept);
  }
}

const isNull = (value: unknown): boolean => value === null || value === undefined;

/**
 * Javolution leaves out the element of a null key or value. Where that would lose an entry, or join two, the key is
 * written as `class="Null"`, which we read and Javolution refuses.
 */
export class JavaMapFormat extends MapFormat {
  readonly #plain: MapFormat;

  constructor(plain: MapFormat) {
    super(plain.getBoundClass());
    this.#plain = plain;
  }

  override beginRead(walk: ReadWalk, type: Class, instance?: MapLike): ReadFrame {
    return this.#plain.beginRead(walk, type, instance);
  }

  override *children(walk: WriteWalk, map: MapLike): Generator<Child> {
    let key: Child | undefined;
    let lastHadValue = true;
    for (const child of this.#plain.children(walk, map)) {
      const name = child[1].name?.local;
      if (name === "Key") key = child;
      else if (name !== "Value") yield child;
      else {
        const hasValue = !isNull(child[0]);
        if (!isNull(key![0]) || !hasValue || !lastHadValue) yield key!;
        if (hasValue) yield child;
        lastHadValue = hasValue;
      }
    }
  }
}
