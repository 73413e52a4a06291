import type { Class } from "../base/classes.js";
import type { Limits } from "../base/limits.js";
import { checkedChoice as checked } from "../base/option-checks.js";
import type { XMLIssue } from "../base/xml-error.js";
import { beginObject } from "../codec/read/begin-object.js";
import { beginWritingObject } from "../codec/write/begin-object.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { XMLReferenceResolver } from "../engine/reference-resolver.js";
import { argumentError, isClass } from "../engine/user-code.js";
import { AS_ROOT, type Placement, type WriteSettings } from "../engine/write-walk.js";
import { BUILT_IN_READERS } from "../formats/built-in-readers.js";
import type { CursorOptions } from "../xml/read/cursor.js";
import { readingOptions } from "../xml/read/reading-options.js";
import type { MarkupOptions } from "../xml/write/markup-writer.js";
import { writingOptions } from "../xml/write/writing-options.js";
import { Binding } from "./binding.js";
import { classOfElement } from "./element-class.js";
import { checkedDoctype, checkedInstructions, checkedPrefixes } from "./writing-options.js";
import type { XMLBinding } from "./xml-binding.js";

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
  /** Called with each element, attribute or text that reading passes over, for whatever reason. */
  readonly onSkip?: (issue: XMLIssue) => void;
  /**
   * By default, counts and choices are checked, and on writing the order too. `true` also checks the order on reading.
   * `false` checks none of them, and writes a draft that lacks required fields.
   */
  readonly rules?: boolean;
  /**
   * Keeps, beside each object that is read, what no field holds of its element: namespaces and prefixes, `xml:` and `xsi:`
   * attributes, and the order of children. Writing gives those back. On by default.
   */
  readonly preserve?: boolean;
  readonly limits?: Partial<Limits>;
  /** On reading, that of bytes with no byte order mark. On writing: UTF-8 (default), UTF-16, ISO-8859-1 or US-ASCII. */
  readonly encoding?: string;
  /** The text for entities that the document does not declare, as `{ eacute: "é" }`. It is never read as markup. */
  readonly entities?: Readonly<Record<string, string>>;
  /** The text of one level. */
  readonly indent?: string;
  /** Writes `<?xml …?>`, with `standalone` if that is given. On by default for files. */
  readonly declaration?: boolean | { readonly standalone?: boolean };
  /** `"expanded"` writes `<a></a>` in place of `<a/>`. */
  readonly emptyElements?: "self-closing" | "expanded";
  /** `"replace"` writes U+FFFD for each character that XML cannot hold, which is then lost. */
  readonly illegalCharacters?: "error" | "replace";
  /** The prefix to write for each namespace, as `{ rsm: uri }`. They are declared on the root. `""` is the default. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** Written before the root: a whole `<!DOCTYPE …>`, or its inside, such as `note SYSTEM "note.dtd"`. */
  readonly doctype?: string;
  /** Processing instructions to write before the root. */
  readonly instructions?: readonly (readonly [target: string, data: string])[];
  /** On writing, the class that a plain object stands for as the root, or as a record. */
  readonly type?: Class;
}

const DEFAULT_BINDING = new Binding();

function optional(option: string, value: boolean | undefined): boolean | undefined {
  return value === undefined ? value : checked(option, value, [true, false]);
}

/** A number passes, as `values.map(toXML)` gives its index for the options. */
export function checkedOptions<Options extends XMLOptions>(options: Options): Options {
  if (options !== null && typeof options !== "string" && typeof options !== "boolean") return options;
  throw argumentError("The options", options, "an object, or leave them out");
}

export function bindingOf(options: XMLOptions): Binding {
  const { binding = DEFAULT_BINDING } = checkedOptions(options);
  if (binding instanceof Binding) return binding;
  throw argumentError("The binding", binding, "an XMLBinding");
}

/** For one document: its ids start afresh. */
export function readSettings(options: XMLOptions): ReadSettings {
  const source = bindingOf(options);
  const { onSkip } = options;
  if (onSkip && typeof onSkip !== "function") throw argumentError("The option onSkip", onSkip, "a function");
  return {
    source,
    references: XMLReferenceResolver.forOption(options.references),
    skipsUnknown: checked("unknown", options.unknown, ["error", "skip"]) === "skip",
    repeated: checked("repeated", options.repeated, ["error", "first", "last"]),
    rules: optional("rules", options.rules),
    preserve: optional("preserve", options.preserve),
    onSkip,
    observer: undefined,
    beginObject,
    readers: BUILT_IN_READERS,
    classOfElement,
  };
}

/** For one document: its ids start afresh. */
export function writeSettings(options: XMLOptions): WriteSettings {
  return {
    source: bindingOf(options),
    references: XMLReferenceResolver.forOption(options.references),
    rules: checked("rules", options.rules, [true, false]),
    preserve: optional("preserve", options.preserve),
    observer: undefined,
    beginObject: beginWritingObject,
  };
}

export function cursorOptions(options: XMLOptions): CursorOptions {
  return readingOptions(checkedOptions(options));
}

export function markupOptions(options: XMLOptions): MarkupOptions {
  const markup = writingOptions(checkedOptions(options));
  markup.prefixes = checkedPrefixes(options.prefixes);
  markup.doctype = checkedDoctype(options.doctype);
  markup.instructions = checkedInstructions(options.instructions);
  return markup;
}

/** How the root is written: under its own class's name, or for a plain object that of the option `type`. */
export function rootPlacement(options: XMLOptions): Placement {
  const { type } = checkedOptions(options);
  if (type === undefined) return AS_ROOT;
  if (isClass(type)) return { ...AS_ROOT, declared: type };
  throw argumentError("The option type", type, "a class");
}

/** Bytes have a declaration unless it is turned off; in ISO-8859-1 they could not be read without one. */
export function forBytes<Options extends XMLOptions>(options: Options): Options {
  const { encoding, declaration } = checkedOptions(options);
  const needsOne = encoding !== undefined && !/^utf|ascii/i.test(encoding);
  return { ...options, declaration: (declaration ?? true) || needsOne };
}
