import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { markupName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { PENDING, SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import { UNNAMED, type Placement, type WriteWalk } from "../engine/write-walk.js";

export interface MapLike extends Iterable<readonly [unknown, unknown]> {
  set(key: unknown, value: unknown): unknown;
}

export type CollectionLike = unknown[] | (Iterable<unknown> & { add(item: unknown): unknown });

/** A child to write, and how. */
export type Child = readonly [value: unknown, placement: Placement];

export function addItem(collection: CollectionLike, item: unknown): void {
  if (Array.isArray(collection)) return void collection.push(item);
  try {
    collection.add(item);
  } catch (cause) {
    const message = `Cannot add ${describe(item)} to ${describe(collection)}. Mend the item, or use another collection.`;
    throw new XMLError("value", message, { cause });
  }
}

export function named(name: string): Placement {
  return { name: markupName(name), naming: "attribute" };
}

abstract class ContainerReader<T> implements ReadFrame {
  id: string | undefined;
  readonly instance: T;
  protected readonly walk: ReadWalk;

  constructor(walk: ReadWalk, type: Class, instance: T | undefined) {
    this.walk = walk;
    this.instance = instance ?? new (type as unknown as new () => T)();
  }

  abstract child(): boolean;
  abstract accept(value: unknown): void;

  protected openChild(useAttributes: boolean): boolean {
    const value = this.walk.open(useAttributes);
    if (value !== PENDING) this.accept(value);
    return value === PENDING;
  }

  text(text: string): void {
    if (isBlank(text) || this.walk.settings.skipsUnknown) return;
    throw new XMLError("unexpected", `A collection holds elements, not the text ${describe(text)}. Remove the text.`);
  }

  end(): T {
    return this.instance;
  }
}

class CollectionReader extends ContainerReader<CollectionLike> {
  child(): boolean {
    return this.openChild(false);
  }

  accept(item: unknown): void {
    addItem(this.instance, item);
  }
}

/** One unnamed child for each item. */
export class CollectionFormat extends SteppedFormat<CollectionLike> {
  beginRead(walk: ReadWalk, type: Class, instance?: CollectionLike): ReadFrame {
    return new CollectionReader(walk, type, instance);
  }

  beginWrite(walk: WriteWalk, collection: CollectionLike): WriteFrame {
    const items = collection[Symbol.iterator]();
    return {
      step() {
        for (let next = items.next(); !next.done; next = items.next()) if (walk.open(next.value, UNNAMED)) return false;
        return true;
      },
    };
  }
}

const NO_KEY = Symbol("no key");

/** Javolution leaves out the element of a null key or value, so a lone Key or Value is an entry. */
export class MapReader<T extends MapLike> extends ContainerReader<T> {
  protected childName = "";
  #key: unknown = NO_KEY;

  child(): boolean {
    this.childName = this.walk.cursor.local;
    if (this.knows(this.childName)) return this.openChild(true);
    this.walk.skipOrRefuse("A map", "It holds <Key> and <Value> in turn.");
    return false;
  }

  protected knows(name: string): boolean {
    return name === "Key" || name === "Value";
  }

  accept(value: unknown): void {
    if (this.childName === "Key") {
      this.end();
      this.#key = value;
    } else {
      this.instance.set(this.#key === NO_KEY ? null : this.#key, value);
      this.#key = NO_KEY;
    }
  }

  override end(): T {
    if (this.#key !== NO_KEY) this.instance.set(this.#key, null);
    return this.instance;
  }
}

const KEY = named("Key");
const VALUE = named("Value");

/** A `Key` and a `Value` for each entry. */
export class MapFormat<T extends MapLike = MapLike> extends SteppedFormat<T> {
  beginRead(walk: ReadWalk, type: Class, instance?: T): ReadFrame {
    return new MapReader(walk, type, instance);
  }

  beginWrite(walk: WriteWalk, map: T): WriteFrame {
    const children = this.children(walk, map);
    return {
      step() {
        for (let next = children.next(); !next.done; next = children.next()) if (walk.open(...next.value)) return false;
        return true;
      },
    };
  }

  *children(_walk: WriteWalk, map: T): Generator<Child> {
    for (const [key, value] of map) {
      yield [key, KEY];
      yield [value, VALUE];
    }
  }
}
