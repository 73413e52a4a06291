import type { Class } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { followItems, withChild, type KeptMarkup } from "../engine/kept-markup.js";
import { markupName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import {
  UNKNOWN,
  addStrayText,
  noteElement,
  showText,
  type NotedElement,
  type StrayText,
} from "../engine/skipped-content.js";
import { PENDING, SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import { UNNAMED, type Placement, type WriteWalk } from "../engine/write-walk.js";
import { END_ELEMENT, START_ELEMENT } from "../xml/read/cursor.js";
import { fill, type CollectionLike, type MapLike } from "./collection-filler.js";

/** A child to write, and how. */
export type Child = readonly [value: unknown, placement: Placement];

export function named(name: string): Placement {
  return { name: markupName(name), naming: "attribute" };
}

abstract class ContainerReader<T> implements ReadFrame {
  id: string | undefined;
  readonly instance: T;
  protected readonly walk: ReadWalk;
  protected readonly referencesBefore: number;
  readonly #type: Class;
  #strayText: StrayText | undefined;
  #kept: KeptMarkup | undefined;
  protected children = 0;

  /** The format has taken its own attributes by now. */
  constructor(walk: ReadWalk, type: Class, instance: T | undefined) {
    this.walk = walk;
    this.instance = instance ?? new (type as unknown as new () => T)();
    this.referencesBefore = walk.followed;
    this.#type = type;
    walk.refuseOtherAttributes("A collection");
    this.#kept = walk.keeper?.take();
  }

  step(): boolean {
    for (;;) {
      const { cursor } = this.walk;
      const event = cursor.nextTag();
      if (event === END_ELEMENT) return true;
      if (event !== START_ELEMENT) this.text(cursor.text);
      else if (this.child()) return false;
    }
  }

  child(): boolean {
    if (this.#strayText) this.#passStrayText(this.#strayText);
    return this.readChild();
  }

  protected abstract readChild(): boolean;
  protected abstract add(value: unknown): void;

  protected openChild(useAttributes: boolean): boolean {
    const value = this.walk.open(useAttributes);
    if (value !== PENDING) this.accept(value);
    return value === PENDING;
  }

  accept(value: unknown): void {
    const { keeper } = this.walk;
    if (keeper?.unattached) {
      this.#kept = withChild(this.#kept, 0, this.children, keeper.unattached);
      keeper.unattached = undefined;
    }
    this.children++;
    this.add(value);
  }

  text(text: string): void {
    this.#strayText = addStrayText(this.walk, this.#strayText, text);
  }

  end(): T {
    if (this.#strayText) this.#passStrayText(this.#strayText);
    if (this.#kept) this.walk.keeper!.attach(this.instance, this.#kept, this.#type);
    return this.instance;
  }

  #passStrayText({ text, place }: StrayText): void {
    this.#strayText = undefined;
    if (this.walk.settings.skipsUnknown) return this.walk.passOver(showText(text), UNKNOWN, undefined, place);
    const message = `A collection holds elements, not the ${showText(text)}. Remove the text.`;
    this.walk.fault(new XMLError("unexpected", message, place));
  }
}

export class CollectionReader extends ContainerReader<CollectionLike> {
  protected readChild(): boolean {
    return this.openChild(false);
  }

  protected add(item: unknown): void {
    fill(this.walk, this.instance, [item], "A set", this.referencesBefore);
  }
}

/** One unnamed child for each item. */
export class CollectionFormat extends SteppedFormat<CollectionLike> {
  beginRead(walk: ReadWalk, type: Class, instance?: CollectionLike): ReadFrame {
    return new walk.settings.readers.CollectionReader(walk, type, instance);
  }

  beginWrite(walk: WriteWalk, collection: CollectionLike, _placement?: Placement, kept?: KeptMarkup): WriteFrame {
    const items = collection[Symbol.iterator]();
    const keptChildren = kept?.children && followItems(kept.children.get(0)!, [...collection], walk.markup);
    let count = 0;
    return {
      step() {
        for (let next = items.next(); !next.done; next = items.next())
          if (walk.open(next.value, UNNAMED, keptChildren?.[count++])) return false;
        return true;
      },
    };
  }
}

const LOST_KEY: unique symbol = Symbol();
const NO_KEY = Symbol("no key");

/** Javolution leaves out the element of a null key or value, so a lone Key or Value is an entry. */
export class MapReader<T extends MapLike> extends ContainerReader<T> {
  protected childName = "";
  #key: unknown = NO_KEY;
  #entry: NotedElement | undefined;

  protected readChild(): boolean {
    this.childName = this.walk.cursor.local;
    // The element that was left out will be written.
    if (this.childName === (this.#key === NO_KEY ? "Value" : "Key")) this.children++;
    if (this.knows(this.childName)) return this.openChild(true);
    this.walk.skipOrRefuse("A map", "It holds <Key> and <Value> in turn.");
    return false;
  }

  protected knows(name: string): boolean {
    return name === "Key" || name === "Value";
  }

  protected add(value: unknown): void {
    const isKey = this.childName === "Key";
    if (isKey) this.#endEntry(null);
    if (this.#key === NO_KEY) {
      this.#key = isKey ? value : null;
      this.#entry = noteElement(this.walk);
    }
    if (!isKey) this.#endEntry(value);
  }

  /** For recovery: the last child has no value, so neither has its entry. */
  dropEntry(): void {
    if (this.childName === "Key") this.#endEntry(null);
    this.#key = this.childName === "Key" ? LOST_KEY : NO_KEY;
  }

  override end(): T {
    this.#endEntry(null);
    return super.end();
  }

  #endEntry(value: unknown): void {
    const key = this.#key;
    this.#key = NO_KEY;
    if (key !== NO_KEY && key !== LOST_KEY)
      fill(this.walk, this.instance, [key, value], "A map", this.referencesBefore, this.#entry);
  }
}

const KEY = named("Key");
const VALUE = named("Value");

/** A `Key` and a `Value` for each entry. */
export class MapFormat<T extends MapLike = MapLike> extends SteppedFormat<T> {
  beginRead(walk: ReadWalk, type: Class, instance?: T): ReadFrame {
    return new walk.settings.readers.MapReader(walk, type, instance);
  }

  beginWrite(walk: WriteWalk, map: T, _placement?: Placement, kept?: KeptMarkup): WriteFrame {
    const children = this.children(walk, map);
    const values = kept?.children && Array.from(this.children(walk, map), ([value]) => value);
    const keptChildren = values && followItems(kept.children!.get(0)!, values, walk.markup);
    let count = 0;
    return {
      step() {
        for (let next = children.next(); !next.done; next = children.next())
          if (walk.open(next.value[0], next.value[1], keptChildren?.[count++])) return false;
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
