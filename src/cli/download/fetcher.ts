import { unescape } from "node:querystring";
import { describe } from "../../base/xml-error.js";
import { addressOf } from "../../xsd/generate/parse/locations.js";

/** What a whole download may take. A server can invent imports without end, or never finish an answer. */
export const BOUNDS = { files: 1000, bytes: 100_000_000, seconds: 600, silentSeconds: 30, redirects: 10 };

const REDIRECTS = [301, 302, 303, 307, 308];

export interface Download {
  /** After any redirects. */
  readonly address: string;
  readonly contentType: string;
  readonly bytes: Uint8Array;
}

/** One address gave no document. Any other error ends the download. */
export class FetchError extends Error {}

/** Makes the requests of one download, within its bounds. */
export class Fetcher {
  /** The address that the user gave, without its password. */
  readonly start: string;
  readonly #headers: Headers;
  readonly #bounds: typeof BOUNDS;
  readonly #deadline: number;
  readonly #open = new Set<AbortController>();
  #files = 0;
  #bytes = 0;

  /** `headers`, and a password in `url`, go only to the origin of `url`. */
  constructor(url: string, headers: Headers, bounds = BOUNDS) {
    const start = addressOf(url);
    if (!start || !isHTTP(start)) throw new Error("The address must be a URL that starts with http:// or https://.");
    this.start = start;
    this.#headers = new Headers(headers);
    const { username, password } = new URL(url);
    if ((username || password) && !headers.has("authorization"))
      this.#headers.set(
        "authorization",
        `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString("base64")}`,
      );
    this.#bounds = bounds;
    this.#deadline = Date.now() + bounds.seconds * 1000;
  }

  async get(address: string): Promise<Download> {
    const { files, seconds, silentSeconds } = this.#bounds;
    if (++this.#files > files) throw new Error(`The download exceeds its limit of ${files} files, at ${address}.`);
    const request = new AbortController();
    const abortAfter = (milliseconds: number, reason: Error): NodeJS.Timeout =>
      setTimeout(() => request.abort(reason), Math.max(milliseconds, 0));
    const late = new Error(`The download exceeds its limit of ${seconds} seconds, at ${address}.`);
    const deadline = abortAfter(this.#deadline - Date.now(), late);
    const silence = abortAfter(
      silentSeconds * 1000,
      new FetchError(`${address} sent nothing for ${silentSeconds} seconds.`),
    );
    this.#open.add(request);
    try {
      const [final, response] = await this.#followRedirects(address, request.signal);
      const chunks: Uint8Array[] = [];
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        silence.refresh();
        if ((this.#bytes += chunk.length) > this.#bounds.bytes)
          throw new Error(`The download exceeds its limit of ${this.#bounds.bytes} bytes, at ${address}.`);
        chunks.push(chunk);
      }
      return { address: final, contentType: response.headers.get("content-type") ?? "", bytes: Buffer.concat(chunks) };
    } catch (error) {
      if (request.signal.aborted) throw request.signal.reason;
      // fetch tells of every fault of the network by a TypeError, and of its reason by the cause.
      if (!(error instanceof TypeError)) throw error;
      const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw new FetchError(`Cannot fetch ${address}: ${message.replace(/\.$/, "") || code}.`, { cause: error });
    } finally {
      clearTimeout(deadline);
      clearTimeout(silence);
      this.#open.delete(request);
      request.abort();
    }
  }

  /** Ends the requests that are still open. */
  close(): void {
    for (const request of this.#open) request.abort();
  }

  /** By hand, because fetch would pass most headers on to another origin. */
  async #followRedirects(first: string, signal: AbortSignal): Promise<[address: string, response: Response]> {
    const { origin } = new URL(this.start);
    for (let address = first, count = 0; count <= this.#bounds.redirects; count++) {
      const subject = address === first ? first : `${first} redirects to ${address}, which`;
      if (!isHTTP(address)) throw new FetchError(`${subject} is not fetched: only http and https are.`);
      const isOwn = new URL(address).origin === origin;
      const headers = new Headers(isOwn ? this.#headers : undefined);
      if (!headers.has("accept")) headers.set("accept", "application/xml, text/xml, */*;q=0.5");
      const response = await fetch(address, { headers, signal, redirect: "manual" });
      const { status } = response;
      if (status === 200) return [address, response];
      await response.body?.cancel();
      const location = response.headers.get("location");
      if (!REDIRECTS.includes(status) || location === null) {
        const login = isOwn
          ? " It needs a login: give one with --header."
          : ` It needs a login, and headers go only to ${origin}.`;
        throw new FetchError(`${subject} answers with HTTP ${status}.${status === 401 || status === 403 ? login : ""}`);
      }
      const next = addressOf(location, address);
      if (!next) throw new FetchError(`${subject} redirects to ${describe(location)}, which is not a URL.`);
      address = next;
    }
    throw new FetchError(`${first} redirects more than ${this.#bounds.redirects} times.`);
  }
}

function isHTTP(address: string): boolean {
  return /^https?:/.test(address);
}
