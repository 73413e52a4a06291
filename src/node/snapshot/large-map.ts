/** V8 refuses more than 2 ** 24 entries in one Map. */
const PART_SIZE = 2 ** 24 - 1;

/** A Map for any number of objects. A key is added once. */
export class LargeMap<Value> {
  readonly #full: Map<unknown, Value>[] = [];
  #open = new Map<unknown, Value>();

  get(key: unknown): Value | undefined {
    let value = this.#open.get(key);
    for (let at = 0; value === undefined && at < this.#full.length; at++) value = this.#full[at].get(key);
    return value;
  }

  add(key: unknown, value: Value): void {
    if (this.#open.set(key, value).size < PART_SIZE) return;
    this.#full.push(this.#open);
    this.#open = new Map();
  }
}
