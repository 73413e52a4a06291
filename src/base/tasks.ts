/** A recursive function whose frames live on the heap, so that no document is too deep. It yields its calls. */
export type Task<Result = void> = Generator<Task<unknown>, Result, unknown>;

/** An error ends all the tasks at once: none can catch that of another. */
export function runTask<Result>(root: Task<Result>): Result {
  const open: Task<unknown>[] = [root];
  let result: unknown;
  while (open.length > 0) {
    const step = open[open.length - 1].next(result);
    result = step.value;
    if (step.done) open.pop();
    else open.push(step.value);
  }
  return result as Result;
}
