import { XMLError, describe } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";

/** A web ReadableStream, named by its shape so that the DOM's types are not needed. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** Whatever gives things one after another: an iterable, an async one such as a Node stream, or a web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

type Step<T> = { readonly done?: boolean; readonly value?: T };

/** As much of an `AbortSignal` as is used, so that the declarations need neither the DOM's types nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  throwIfAborted(): void;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** Takes from any source, on demand, and gives up waiting when a signal aborts. */
export class Puller<T> {
  readonly isAsync: boolean;
  readonly #next: () => Step<T> | Promise<Step<T>>;
  readonly #stop: () => unknown;
  readonly #signal: Signal | undefined;
  #isWaiting = false;

  constructor(source: Source<T>, signal: Signal | undefined, expected: string) {
    const given = Object(source) as Partial<Iterable<T> & AsyncIterable<T> & WebStream<T> & { destroy(): void }>;
    if (signal && !signal.throwIfAborted) throw argumentError("The option signal", signal, "a controller's signal");
    this.#signal = signal;
    this.isAsync = Boolean(given.getReader ?? given[Symbol.asyncIterator]);
    if (given.getReader) {
      const reader = given.getReader();
      this.#next = () => reader.read();
      this.#stop = () => reader.cancel().finally(() => reader.releaseLock());
      return;
    }
    const iterator = given[Symbol.asyncIterator]?.() ?? given[Symbol.iterator]?.();
    if (!iterator)
      throw new XMLError("value", `Cannot take ${expected} from ${describe(source)}. Give a stream or an iterable.`);
    this.#next = () => iterator.next();
    this.#stop = () => {
      // The iterator of a Node stream does not end its stream while it waits, or before it has started.
      if (this.isAsync) given.destroy?.();
      return iterator.return?.();
    };
  }

  /** A promise only if `isAsync`. */
  next(): Step<T> | Promise<Step<T>> {
    const signal = this.#signal;
    signal?.throwIfAborted();
    const step = this.#next();
    if (!signal || !this.isAsync) return step;
    this.#isWaiting = true;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener("abort", abort);
      if (signal.aborted) abort();
      Promise.resolve(step)
        .finally(() => {
          this.#isWaiting = false;
          signal.removeEventListener("abort", abort);
        })
        .then(resolve, reject);
    });
  }

  /** Ends the source. A fault in doing so would only hide the reason for stopping. */
  async close(): Promise<void> {
    const stopped = (async () => this.#stop())().catch(() => {});
    // A source that is stuck in its `next` may never answer.
    if (!this.#isWaiting) await stopped;
  }
}
