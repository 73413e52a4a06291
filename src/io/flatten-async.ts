type ComingBatch<T> = Promise<IteratorResult<Iterator<T>, void>>;

const DONE = { done: true, value: undefined } as const;

/**
 * The items of each batch in turn. An async generator would spend three promises on each item, and this spends one.
 * An error from a batch is thrown into `batches`, which can so give it a place and clean up.
 */
export function flattenAsync<T>(batches: AsyncGenerator<Iterator<T>, void>): AsyncIterableIterator<T> {
  let batch: Iterator<T> | undefined;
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
      const step = batch?.next();
      return step && !step.done ? step : batches.next();
    } catch (error) {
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
