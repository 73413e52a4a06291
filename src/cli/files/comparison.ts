// Compares two files as they stream by. The nth child of a name is compared with the nth of that name in the other file.
import { isBlank } from "../../base/characters.js";
import type { TypedArray } from "../../base/classes.js";
import type { FastBitSet } from "../../collections/fast-bit-set.js";
import { markOf } from "../../node/snapshot/marks.js";
import { packedClassOf, unpackText } from "./packed-text.js";
import { END_TAG, type StoredAttribute, type Event, type StartTag, type StoredFile } from "./stored-file.js";

export interface Difference {
  readonly path: string;
  /** `order` is that of the children, and `more` counts the indices that are not listed. */
  readonly kind: "changed" | "removed" | "added" | "order" | "more";
  /** In a packed array or a bit set, from 0. */
  readonly index?: number;
  readonly a?: string;
  readonly b?: string;
  readonly count?: number;
}

const MOST_INDICES = 1000;

/** A file's events, to whose front others can be put back. */
class Events {
  readonly #file: StoredFile;
  /** The next is the last. */
  readonly #returned: Event[] = [];

  constructor(file: StoredFile) {
    this.#file = file;
  }

  next(): Event {
    return this.#returned.pop() ?? this.#file.next()!;
  }

  putBack(events: readonly Event[]): void {
    for (let at = events.length; at-- > 0;) this.#returned.push(events[at]);
  }

  /** Yields each event up to the end tag of the element that has just started. */
  *content(): Generator<Event, void> {
    for (let depth = 1; depth > 0;) {
      const event = this.next();
      if (typeof event !== "string") depth += event === END_TAG ? -1 : 1;
      yield event;
    }
  }
}

interface Child {
  readonly tag: StartTag;
  /** Among the children of its name, from 1, and among all. */
  readonly number: number;
  readonly position: number;
  /** Once it has been set aside. */
  content?: Event[];
}

/** An open element of one file. */
class Side {
  readonly events: Events;
  /** The child whose start tag has been read and that has no partner yet. */
  current: Child | undefined;
  hasEnded = false;
  /** The children whose partners may yet come, by name and number. */
  waiting: Map<string, Child> | undefined;
  readonly waitingNames = new Set<string>();
  lastPaired = -1;
  readonly #counts = new Map<string, number>();
  #children = 0;
  #text = "";
  #isMixed = false;

  constructor(events: Events) {
    this.events = events;
  }

  /** Beside children, each run of text is given with the number of children before it. Indentation does not count. */
  get text(): string {
    return this.#children > 0 && !this.#isMixed ? "" : this.#text;
  }

  advance(): void {
    while (!this.current && !this.hasEnded) {
      const event = this.events.next();
      if (event === END_TAG) this.hasEnded = true;
      else if (typeof event === "string") this.#addText(event);
      else {
        const number = (this.#counts.get(event.key) ?? 0) + 1;
        this.#counts.set(event.key, number);
        this.current = { tag: event, number, position: this.#children++ };
      }
    }
  }

  take(): Child {
    const child = this.current!;
    this.current = undefined;
    return child;
  }

  setAside(content: Event[]): void {
    const child = Object.assign(this.take(), { content });
    (this.waiting ??= new Map()).set(keyOf(child), child);
    this.waitingNames.add(child.tag.key);
  }

  /** Takes the waiting partner of the other file's child, whose content then comes next. */
  resume(other: Child | undefined): Child | undefined {
    const child = other && this.waiting?.get(keyOf(other));
    if (!child) return undefined;
    this.waiting!.delete(keyOf(child));
    this.events.putBack(child.content!);
    return child;
  }

  #addText(text: string): void {
    this.#isMixed ||= !isBlank(text);
    if (this.#children === 0) this.#text += text;
    else if (this.#isMixed) this.#text += `<${this.#children}/>${text}`;
  }
}

interface Pair {
  readonly step: string;
  readonly a: Side;
  readonly b: Side;
  isReordered: boolean;
}

export class FileComparison {
  readonly #a: Events;
  readonly #b: Events;
  readonly #report: (difference: Difference) => void;
  readonly #open: Pair[] = [];
  /** Ids are counted through a file, so one more shared object changes all the later ones. */
  readonly #idsInB = new Map<string, string | undefined>();

  constructor(a: StoredFile, b: StoredFile, report: (difference: Difference) => void) {
    this.#a = new Events(a);
    this.#b = new Events(b);
    this.#report = report;
  }

  run(): void {
    const [a, b] = [this.#a.next() as StartTag, this.#b.next() as StartTag];
    if (a.key !== b.key) return this.#report({ path: "/", kind: "changed", a: `<${a.key}>`, b: `<${b.key}>` });
    this.#enter(a.label, a, b);
    while (this.#open.length > 0) this.#step(this.#open.at(-1)!);
  }

  #step(pair: Pair): void {
    const { a, b } = pair;
    a.advance();
    b.advance();
    let waited: Child | undefined;
    if (a.hasEnded && b.hasEnded) this.#leave(pair);
    else if (a.current && b.current && keyOf(a.current) === keyOf(b.current)) this.#pair(pair, a.take(), b.take());
    else if ((waited = b.resume(a.current))) this.#pair(pair, a.take(), waited);
    else if ((waited = a.resume(b.current))) this.#pair(pair, waited, b.take());
    else if (a.hasEnded) this.#passOver(b, "added");
    else if (b.hasEnded) this.#passOver(a, "removed");
    else setOneAside(a, b);
  }

  #pair(pair: Pair, inA: Child, inB: Child): void {
    const { a, b } = pair;
    pair.isReordered ||= inA.position < a.lastPaired || inB.position < b.lastPaired;
    [a.lastPaired, b.lastPaired] = [inA.position, inB.position];
    this.#enter(stepOf(inA), inA.tag, inB.tag);
  }

  #passOver(side: Side, kind: "added" | "removed"): void {
    this.#say(`/${stepOf(side.take())}`, { kind });
    for (const content = side.events.content(); !content.next().done;);
  }

  #enter(step: string, a: StartTag, b: StartTag): void {
    this.#open.push({ step, a: new Side(this.#a), b: new Side(this.#b), isReordered: false });
    const inB = new Map(b.attributes.map((attribute) => [attribute.key, attribute]));
    for (const attribute of a.attributes) {
      this.#compareAttribute(attribute, inB.get(attribute.key)?.value);
      inB.delete(attribute.key);
    }
    for (const { key, label, value } of inB.values())
      if (markOf(key)?.[0] !== "id") this.#say(`/@${label}`, { kind: "added", b: value });
  }

  #compareAttribute({ key, label, value }: StoredAttribute, other: string | undefined): void {
    const [kind] = markOf(key) ?? [];
    if (kind === "id") this.#idsInB.set(value, other);
    else if (other === undefined) this.#say(`/@${label}`, { kind: "removed", a: value });
    else if (kind !== "ref") this.#compareTexts(`/@${label}`, value, other);
    else if (this.#idsInB.get(value) !== other) this.#say(`/@${label}`, { kind: "changed", a: value, b: other });
  }

  #leave({ a, b, isReordered }: Pair): void {
    for (const child of a.waiting?.values() ?? []) this.#say(`/${stepOf(child)}`, { kind: "removed" });
    for (const child of b.waiting?.values() ?? []) this.#say(`/${stepOf(child)}`, { kind: "added" });
    if (isReordered) this.#say("", { kind: "order" });
    this.#compareTexts("", a.text, b.text);
    this.#open.pop();
  }

  #compareTexts(step: string, a: string, b: string): void {
    if (a === b) return;
    const type = packedClassOf(a || b);
    const inA = type && type === packedClassOf(b || a) && unpackText(a, type);
    const inB = inA && unpackText(b, type);
    let count = 0;
    if (inA && inB) {
      for (const difference of ArrayBuffer.isView(inA)
        ? itemsOf(inA, inB as TypedArray)
        : bitsOf(inA, inB as FastBitSet))
        if (++count <= MOST_INDICES) this.#say(step, difference);
    }
    if (count === 0) this.#say(step, { kind: "changed", a, b });
    if (count > MOST_INDICES) this.#say(step, { kind: "more", count: count - MOST_INDICES });
  }

  #say(step: string, difference: Omit<Difference, "path">): void {
    this.#report({ path: this.#open.map((pair) => `/${pair.step}`).join("") + step, ...difference });
  }
}

/**
 * Where two children differ in name, one waits in memory for its partner. Both are read until the shorter has ended.
 * Once a list has had an item wait, it is the other file's turn, or the whole list might follow.
 */
function setOneAside(a: Side, b: Side): void {
  const [hasA, hasB] = [a, b].map((side) => side.waitingNames.has(side.current!.tag.key));
  const sides = hasA === hasB ? [a, b] : [hasA ? b : a];
  const contents = sides.map((side) => side.events.content());
  const read = sides.map((): Event[] => []);
  for (let turn = 0; ; turn = (turn + 1) % sides.length) {
    const step = contents[turn].next();
    if (!step.done) read[turn].push(step.value);
    else return sides.forEach((side, at) => (at === turn ? side.setAside(read[at]) : side.events.putBack(read[at])));
  }
}

function* itemsOf(a: TypedArray, b: TypedArray): Generator<Omit<Difference, "path">> {
  const show = (item: number | bigint): string => (Object.is(item, -0) ? "-0" : `${item}`);
  for (let index = 0; index < a.length || index < b.length; index++) {
    if (index >= a.length) yield { kind: "added", index, b: show(b[index]) };
    else if (index >= b.length) yield { kind: "removed", index, a: show(a[index]) };
    else if (!Object.is(a[index], b[index])) yield { kind: "changed", index, a: show(a[index]), b: show(b[index]) };
  }
}

function* bitsOf(a: FastBitSet, b: FastBitSet): Generator<Omit<Difference, "path">> {
  for (const index of a.xor(b)) yield { kind: "changed", index, a: String(!b.has(index)), b: String(b.has(index)) };
}

function keyOf({ tag, number }: Child): string {
  return `${number} ${tag.key}`;
}

/** As in the path of an error. */
function stepOf({ tag, number }: Child): string {
  return number > 1 ? `${tag.label}[${number}]` : tag.label;
}
