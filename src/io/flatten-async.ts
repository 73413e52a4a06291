export const END_OF_BATCH: unique symbol = Symbol();

/** Gives an item at each call. That costs less than an iterator, which shows where the items are small. */
export type Batch<T> = () => T | typeof END_OF_BATCH;

type ComingBatch<T> = Promise<IteratorResult<Batch<T>, void>>;

const DONE = { done: true, value: undefined } as const;

/**
 * The items of each batch in turn. An async generator would spend three promises on each item, and this spends one.
 * An error from a batch is thrown into `batches`, which can so give it a place and clean up.
 */
export function flattenAsync<T>(batches: AsyncGenerator<Batch<T>, void>): AsyncIterableIterator<T> {
  let batch: Batch<T> | undefined;
  /** The last of the calls that wait for a batch. Later ones queue behind it. */
  let waiting: Promise<unknown> | undefined;

  async function nextWhenThere(
    before: Promise<unknown> | undefined,
    coming?: ComingBatch<T>,
  ): Promise<IteratorResult<T>> {
    if (before) await before.catch(() => {});
    for (;;) {
      if (coming) {
        const arrived = await coming;
        if (arrived.done) return DONE;
        batch = arrived.value;
      }
      const step = take();
      if (!(step instanceof Promise)) return step;
      coming = step;
    }
  }

  /** The next item, or else the promise of another batch. */
  function take(): IteratorResult<T> | ComingBatch<T> {
    try {
      const value = batch ? batch() : END_OF_BATCH;
      if (value !== END_OF_BATCH) return { done: false, value };
      batch = undefined;
      return batches.next();
    } catch (error) {
      batch = undefined;
      return batches.throw(error);
    }
  }

  return {
    next() {
      const step = waiting ? undefined : take();
      if (step && !(step instanceof Promise)) return Promise.resolve(step);
      const result: Promise<IteratorResult<T>> = nextWhenThere(waiting, step).finally(() => {
        if (waiting === result) waiting = undefined;
      });
      return (waiting = result);
    },
    async return() {
      batch = undefined;
      await batches.return();
      return DONE;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
