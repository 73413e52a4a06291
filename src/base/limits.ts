import { changed } from "./changed.js";
import { XMLError, describe, type XMLLocation } from "./xml-error.js";

/** Bounds on a document. They hold on writing too, so that what is written can be read. */
export interface Limits {
  /** Open elements. Default 1,000. */
  readonly depth: number;
  /** Attributes of one element. Default 10,000. */
  readonly attributes: number;
  /** Characters of one text, attribute value or other token. Default 100,000,000. */
  readonly textLength: number;
  /** Characters that entities may expand to, in all. Default 10,000,000, plus five for each character read. */
  readonly entityExpansion: number;
  /** Digits of one number, its exponent's worth included. Default 1,000,000. */
  readonly digits: number;
}

/** Marks limits whose `entityExpansion` the user gave. As a symbol, it is never taken for the name of a limit. */
const IS_EXACT = Symbol();

export const DEFAULT_LIMITS: Limits = {
  depth: 1000,
  attributes: 10_000,
  textLength: 100_000_000,
  entityExpansion: 10_000_000,
  digits: 1_000_000,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  if (!given) return DEFAULT_LIMITS;
  const limits = changed<Record<keyof Limits, number> & { [IS_EXACT]?: true }>(DEFAULT_LIMITS, {});
  if (given.entityExpansion !== undefined) limits[IS_EXACT] = true;
  for (const [name, value] of Object.entries<unknown>(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name) || typeof value !== "number" || !(value >= 0)) {
      const names = Object.keys(limits).join(", ");
      throw new XMLError("limit", `limits.${name} cannot be ${describe(value)}. Give numbers from 0 up for ${names}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** What entities may add to the first `charactersRead` of a document. The factor is libxml2's. */
export function entityBudget(limits: Limits, charactersRead: number): number {
  return limits.entityExpansion + (IS_EXACT in limits ? 0 : 5 * charactersRead);
}

/** `what` starts the sentence: "The nesting of elements". */
export function limitError(limits: Limits, name: keyof Limits, what: string, place?: XMLLocation): XMLError {
  const message = `${what} exceeds limits.${name} (${limits[name]}). Raise that option if this is intended.`;
  return new XMLError("limit", message, { ...place, forSender: `${what} exceeds the limit of ${limits[name]}.` });
}

/** Each attribute in a namespace may cost as much as its URI. The bound is that of Java's parser. */
export const LONGEST_NAMESPACE = 1000;

export function longNamespaceError(uri: string, place?: XMLLocation): XMLError {
  const message = `The namespace ${describe(uri)} exceeds the limit of ${LONGEST_NAMESPACE} characters. Shorten it.`;
  return new XMLError("limit", message, place);
}
