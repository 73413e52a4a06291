// One exchange over HTTP, within its time.
import { XMLError } from "../base/xml-error.js";
import { Puller, type Signal } from "../io/sources.js";
import type { Fetch } from "./fetch-types.js";
import { readChunks, splitCredentials } from "./http.js";

const MOST_REDIRECTS = 5;
/** `setTimeout` takes a longer time for none at all. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export interface Post {
  readonly fetch: Fetch;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Blob;
  readonly timeout: number;
  readonly maxBytes: number;
  readonly signal: Signal | undefined;
}

export interface Answer {
  readonly response: Response;
  readonly chunks: readonly Uint8Array[];
}

/** Sends a request and reads the whole answer. The timeout and the signal hold even for a `fetch` that ignores them. */
export async function post(request: Post): Promise<Answer> {
  const { timeout, signal } = request;
  signal?.throwIfAborted();
  const controller = new AbortController();
  const aborted = new Promise<never>((_resolve, reject) => {
    controller.signal.addEventListener("abort", () => reject(controller.signal.reason));
  });
  const abort = (): void => controller.abort(signal!.reason);
  const expire = (): void =>
    controller.abort(
      new DOMException(`The service did not answer within the timeout of ${timeout} ms.`, "TimeoutError"),
    );
  const timer = timeout > LONGEST_TIMEOUT ? undefined : setTimeout(expire, timeout);
  signal?.addEventListener("abort", abort);
  try {
    return await Promise.race([aborted, exchange(request, controller.signal)]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** `fetch` would take custom headers and the envelope, with any password in them, wherever a redirect points. */
async function exchange({ fetch, url, headers, body, maxBytes }: Post, signal: AbortSignal): Promise<Answer> {
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
    const { status } = response;
    if (response.type === "opaqueredirect") throw redirectError(status, "a redirect, whose target a browser hides");
    const location = status >= 300 && status < 400 ? response.headers.get("location") : null;
    if (location === null) {
      try {
        return { response, chunks: await readChunks(response.body, maxBytes, signal) };
      } catch (error) {
        throw withStatus(error, status);
      }
    }
    if (response.body) void new Puller(response.body, "bytes").close();
    const from = response.url || url;
    if (!URL.canParse(location, from)) throw redirectError(status, "a redirect to no valid URL");
    const target = new URL(location, from);
    const what = `HTTP ${status}, a redirect to ${target.origin}${target.pathname}`;
    if (target.origin !== new URL(from).origin) throw redirectError(status, `${what}, which is another origin`);
    if (status !== 307 && status !== 308) throw redirectError(status, `${what}, which does not keep a POST`);
    if (redirects === MOST_REDIRECTS) throw redirectError(status, `${what}, after ${MOST_REDIRECTS} others`);
    url = splitCredentials(target.href).address;
  }
}

function redirectError(status: number, what: string): unknown {
  const hint = "It is not followed. If you trust the final address, give that as url.";
  return withStatus(new XMLError("unexpected", `The answer is ${what}.`, { hint }), status);
}

/** Gives an XMLError about an answer that answer's status. Returns its argument. */
export function withStatus(error: unknown, status: number): unknown {
  return error instanceof XMLError ? Object.assign(error, { status }) : error;
}
