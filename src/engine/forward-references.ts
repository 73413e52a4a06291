import { XMLError, describe, locate, type XMLLocation } from "../base/xml-error.js";

/** Stands for the value of an element that has not come yet. */
export class ForwardReference {
  readonly id: string;
  readonly place: XMLLocation;
  readonly hint: string | undefined;
  value: unknown = this;
  readonly #waiting: ((value: unknown) => void)[] = [];

  constructor(id: string, place: XMLLocation, hint?: string) {
    this.hint = hint;
    this.id = id;
    this.place = place;
  }

  /** Only while the value is not known. It is undefined if the reference is given up. */
  whenKnown(action: (value: unknown) => void): void {
    this.#waiting.push(action);
  }

  arrive(value: unknown): void {
    this.value = value;
    for (const action of this.#waiting) runAt(this.place, () => action(value));
  }
}

/** What a value that was read stands for by now. */
export function known(value: unknown): unknown {
  return value instanceof ForwardReference ? value.value : value;
}

function isAwaited(value: unknown): value is ForwardReference {
  return known(value) instanceof ForwardReference;
}

function isGivenUp(value: unknown): boolean {
  return value instanceof ForwardReference && value.value === undefined;
}

/** An item, or a key and its value, and what adds it to its collection. */
type Addition = readonly [parts: readonly unknown[], add: (...parts: unknown[]) => void];

interface Backlog {
  readonly additions: Addition[];
  next: number;
  /** What needs the whole collection. */
  readonly waiting: (() => void)[];
}

/** The references of one document that point ahead, and the work that waits for them. */
export class ForwardReferences {
  readonly #byId = new Map<string, ForwardReference[]>();
  /** The items behind a reference wait with it, so that their collection keeps the document's order. */
  readonly #backlogs = new Map<unknown, Backlog>();
  /** The collections that wait for the end of the outermost value, in the order of their last items. */
  readonly #held = new Set<unknown>();
  readonly #postponed: (() => void)[] = [];

  expect(id: string, place: XMLLocation, hint?: string): ForwardReference {
    const reference = new ForwardReference(id, place, hint);
    if (!this.#byId.get(id)?.push(reference)) this.#byId.set(id, [reference]);
    return reference;
  }

  /** At the end tag of the element with this id. */
  arrive(id: string, value: unknown): void {
    for (const reference of this.#byId.get(id) ?? []) reference.arrive(value);
    this.#byId.delete(id);
    if (this.#byId.size + this.#held.size === 0) for (const action of this.#postponed.splice(0)) action();
  }

  /** For a collection that compares items which may lead back to an open element, and so are not whole yet. */
  hold(collection: unknown): void {
    this.#held.delete(collection);
    this.#held.add(collection);
  }

  /** Whether these parts of an item cannot be added to the collection yet. */
  holdsUp(collection: unknown, parts: readonly unknown[]): boolean {
    const isReference = parts.some((part) => part instanceof ForwardReference);
    return isReference || this.#held.has(collection) || this.#backlogs.has(collection);
  }

  countWaiting(collection: unknown): number {
    const backlog = this.#backlogs.get(collection);
    return backlog ? backlog.additions.length - backlog.next : 0;
  }

  add(collection: unknown, ...addition: Addition): void {
    const backlog = this.#backlogs.get(collection) ?? { additions: [], next: 0, waiting: [] };
    this.#backlogs.set(collection, backlog);
    backlog.additions.push(addition);
    for (const part of addition[0]) if (isAwaited(part)) part.whenKnown(() => this.#advance(collection));
    this.#advance(collection);
  }

  #advance(collection: unknown): void {
    const backlog = this.#backlogs.get(collection);
    if (!backlog || this.#held.has(collection)) return;
    while (backlog.next < backlog.additions.length) {
      const [parts, add] = backlog.additions[backlog.next];
      if (parts.some(isAwaited)) return;
      backlog.next++;
      if (!parts.some(isGivenUp)) add(...parts.map(known));
    }
    this.#backlogs.delete(collection);
    for (const action of backlog.waiting.splice(0)) action();
  }

  #release(collection: unknown): void {
    if (this.#held.delete(collection)) this.#advance(collection);
  }

  /** If the value or an item of it is awaited, gives true, and hands the value to `action` when it is whole. */
  defer(value: unknown, action: (value: unknown) => void): boolean {
    if (isAwaited(value)) {
      value.whenKnown((arrived) => {
        if (!this.defer(arrived, action)) action(arrived);
      });
      return true;
    }
    const backlog = this.#backlogs.get(value);
    backlog?.waiting.push(() => action(value));
    return backlog !== undefined;
  }

  /** Runs `action` as soon as no reference is awaited, and every collection is filled. */
  postpone(place: XMLLocation, action: () => void): void {
    if (this.#byId.size + this.#held.size === 0) action();
    else this.#postponed.push(() => runAt(place, action));
  }

  /** For a value that is needed now: the reference that it, or an item of it, still waits for. */
  awaited(value: unknown): ForwardReference | undefined {
    value = known(value);
    this.#release(value);
    const backlog = this.#backlogs.get(value);
    return (backlog?.additions[backlog.next][0] ?? [value]).find(isAwaited);
  }

  /** The value, for code that cannot wait for it or for its items. `who` starts the sentence. */
  demand(value: unknown, who: string): unknown {
    const awaited = this.awaited(value);
    if (!awaited) return known(value);
    const message = `The element with the id ${describe(awaited.id)} must come before this reference to it.`;
    throw new XMLError("reference", message, { ...awaited.place, hint: `${who} needs the value at once.` });
  }

  /** When no more elements can come. With `givesUp`, what waited for a missing one goes on without it. */
  close(fault: (error: XMLError, id: string) => void, givesUp = false): void {
    for (const [id, [{ place, hint }]] of this.#byId) {
      const message = `No element has the id ${describe(id)}. Add it, or fix the reference.`;
      fault(new XMLError("reference", message, { ...place, hint }), id);
      if (givesUp) this.arrive(id, undefined);
    }
    for (const collection of this.#held) this.#release(collection);
    if (this.#byId.size === 0) for (const action of this.#postponed.splice(0)) action();
  }
}

function runAt(place: XMLLocation, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw locate(error, place);
  }
}

/** Passes on what `follow` gave, and throws, as soon as its value is known, unless that `fits`. */
export function checkShared(shared: unknown, expected: string, fits: (value: unknown) => boolean): unknown {
  if (shared instanceof ForwardReference)
    shared.whenKnown((value) => value === undefined || checkShared(value, expected, fits));
  else if (!fits(shared)) {
    const message = `The reference points to ${describe(shared)}, where ${expected} belongs. Fix its id.`;
    const forSender = "The reference points to an element of another type than belongs here.";
    throw new XMLError("reference", message, { forSender });
  }
  return shared;
}
