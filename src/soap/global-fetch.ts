import type { Fetch } from "./fetch-types.js";

/** How long undici, which is Node's `fetch`, waits for the headers or the next chunk. */
const UNDICI_TIMEOUT = 300_000;

interface Dispatcher {
  dispatch(options: object, handler: unknown): boolean;
}

/** The global `fetch`, which is looked up at each call, since tests and tracing replace it. */
export function globalFetch(timeout: number): Fetch {
  const { process } = globalThis as { process?: { versions?: { undici?: string } } };
  const undici = process?.versions?.undici;
  if (timeout < UNDICI_TIMEOUT || !undici) return (url, init) => fetch(url, init);
  // All copies of undici keep the global dispatcher, with its proxy or its certificates, under this key.
  const key = Symbol.for(`undici.globalDispatcher.${parseInt(undici) < 8 ? 1 : 2}`);
  const dispatcher: Dispatcher = {
    dispatch: (options, handler) =>
      (Reflect.get(globalThis, key) as Dispatcher).dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler),
  };
  return (url, init) => fetch(url, { ...init, dispatcher } as RequestInit);
}
