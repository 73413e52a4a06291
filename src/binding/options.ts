import { resolveLimits, type Limits } from "../base/limits.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { ReadSettings } from "../engine/read-walk.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import type { WriteSettings } from "../engine/write-walk.js";
import type { CursorOptions } from "../stream/cursor.js";
import type { MarkupOptions } from "../stream/markup-options.js";
import { XMLBinding } from "./xml-binding.js";

/** The options of every function that reads or writes. Each ignores those that do not concern it. */
export interface XMLOptions {
  /** Aliases and formats. */
  readonly binding?: XMLBinding;
  /** `true` keeps shared objects and cycles, as `id` and `reference` attributes. */
  readonly references?: boolean | XMLReferenceResolver;
  /** `"skip"` passes over elements and attributes that the model does not name. */
  readonly unknown?: "error" | "skip";
  /** Which to keep when a single element comes twice. */
  readonly repeated?: "error" | "first" | "last";
  readonly limits?: Partial<Limits>;
  /** On reading, overrides the detection. On writing: UTF-8 (the default), UTF-16, ISO-8859-1 or US-ASCII. */
  readonly encoding?: string;
  /** The text of one level. */
  readonly indent?: string;
  /** Writes `<?xml …?>`. On by default for files. */
  readonly declaration?: boolean;
}

const DEFAULT_BINDING = new XMLBinding();

function checked<T extends string>(option: string, value: T | undefined, allowed: readonly T[]): T {
  if (value === undefined || allowed.includes(value)) return value ?? allowed[0];
  throw new XMLError("value", `The option ${option} cannot be ${describe(value)}. Give "${allowed.join('" or "')}".`);
}

export function bindingOf({ binding = DEFAULT_BINDING }: XMLOptions): XMLBinding {
  if (binding instanceof XMLBinding) return binding;
  throw new XMLError("value", `The option binding cannot be ${describe(binding)}. Give an XMLBinding.`);
}

/** For one document: its ids start afresh. */
export function readSettings(options: XMLOptions, detaches = false): ReadSettings {
  return {
    source: bindingOf(options),
    references: XMLReferenceResolver.forOption(options.references),
    skipsUnknown: checked("unknown", options.unknown, ["error", "skip"]) === "skip",
    repeated: checked("repeated", options.repeated, ["error", "first", "last"]),
    detaches,
    observer: undefined,
  };
}

/** For one document: its ids start afresh. */
export function writeSettings(options: XMLOptions): WriteSettings {
  return {
    source: bindingOf(options),
    references: XMLReferenceResolver.forOption(options.references),
    observer: undefined,
  };
}

export function cursorOptions({ limits, encoding }: XMLOptions): CursorOptions {
  return { limits: resolveLimits(limits), encoding };
}

export function markupOptions({ limits, encoding, indent, declaration }: XMLOptions): MarkupOptions {
  return { limits: resolveLimits(limits), encoding, indent, declaration };
}

/** Bytes have a declaration unless it is turned off; in ISO-8859-1 they could not be read without one. */
export function forBytes<Options extends XMLOptions>(options: Options): Options {
  const needsOne = options.encoding !== undefined && !/^utf|ascii/i.test(options.encoding);
  return { ...options, declaration: needsOne || (options.declaration ?? true) };
}
