import type { Limits } from "../../base/limits.js";
import { describe } from "../../base/xml-error.js";
import { addressOf } from "../../xsd/generate/parse/locations.js";
import { XLINK_NAMESPACE, needsNoCopy } from "../../xsd/generate/parse/well-known.js";
import { FetchError, type Download, type Fetcher } from "./fetcher.js";
import { schemaOutlineOf, type Outline } from "./outline.js";

export interface Downloaded {
  /** Where it came from, and then the addresses that redirect there. */
  readonly addresses: Set<string>;
  readonly kind: Outline["kind"];
  readonly bytes: Uint8Array;
}

interface Settings {
  readonly limits?: Partial<Limits>;
  readonly onProgress: (message: string) => void;
  readonly onWarning: (message: string) => void;
}

interface Wanted {
  readonly address: string;
  /** The address of a document that names it. */
  referrer?: string;
  /** The generator can do without it, so it is no fault if it cannot be had. */
  isOptional: boolean;
  failure?: Error;
}

const REQUESTS_AT_ONCE = 4;

/** The document at the fetcher's start, and then all that it leads to, in an order that does not depend on timing. */
export async function followImports(
  fetcher: Fetcher,
  { limits, onProgress, onWarning }: Settings,
): Promise<Downloaded[]> {
  const queue: Wanted[] = [{ address: fetcher.start, isOptional: false }];
  const wanted = new Map([[fetcher.start, queue[0]]]);
  const documents = new Map<string, Downloaded>();

  function want({ links, inlineNamespaces }: Outline, referrer: string): void {
    for (const { location, imported } of links) {
      const isOptional = imported !== undefined && (needsNoCopy(imported) || inlineNamespaces.has(imported));
      const address = addressOf(location, referrer);
      if (!address && !isOptional)
        throw new Error(`${referrer} has the location ${describe(location)}, which is not a URL.`);
      if (!address || documents.has(address) || isBuiltIn(imported, address, referrer)) continue;
      const known = wanted.get(address);
      if (!known) {
        queue.push({ address, referrer, isOptional });
        wanted.set(address, queue.at(-1)!);
      } else if (known.isOptional && !isOptional) Object.assign(known, { referrer, isOptional });
    }
  }

  async function fetchOne(entry: Wanted): Promise<{ entry: Wanted; answer: Download; outline: Outline } | undefined> {
    const answer = await fetcher.get(entry.address).catch((error: Error) => {
      if (!(error instanceof FetchError)) throw error;
      return fail(entry, error);
    });
    try {
      return answer && { entry, answer, outline: schemaOutlineOf(answer, limits) };
    } catch (error) {
      return fail(entry, error as Error);
    }
  }

  try {
    for (let done = 0; done < queue.length;) {
      const batch = queue.slice(done, done + REQUESTS_AT_ONCE);
      for (const result of await Promise.all(batch.map(fetchOne))) {
        done++;
        if (!result) continue;
        const { address, bytes } = result.answer;
        if (!documents.has(address)) {
          documents.set(address, { addresses: new Set([address]), kind: result.outline.kind, bytes });
          want(result.outline, address);
        }
        documents.get(address)!.addresses.add(result.entry.address);
        onProgress(`[${done}/${queue.length}] ${address} (${bytes.length} bytes)`);
      }
    }
  } finally {
    fetcher.close();
  }
  for (const entry of queue) {
    if (!entry.failure) continue;
    // Another document may have turned out to need it.
    fail(entry, entry.failure);
    onWarning(`${entry.failure.message} It is left out, since the generator knows its namespace.`);
  }
  return [...documents.values()];
}

function fail(entry: Wanted, error: Error): undefined {
  if (!entry.isOptional)
    throw entry.referrer
      ? Object.assign(error, { message: `${error.message} It is named in ${entry.referrer}.` })
      : error;
  entry.failure = error;
}

/** The generator has these schemas, so their publishers are spared a request. XLink comes in several versions. */
function isBuiltIn(imported: string | undefined, address: string, referrer: string): boolean {
  if (imported === undefined || imported === XLINK_NAMESPACE || !needsNoCopy(imported)) return false;
  return new URL(address).origin !== new URL(referrer).origin;
}
