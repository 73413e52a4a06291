import type { Class } from "../base/classes.js";
import type { Limits } from "../base/limits.js";
import type { QName } from "../base/qname.js";
import type { Pattern } from "./pattern.js";
import type { Scan } from "./scanning.js";

/** What a scalar may ask of the document that it is read from. */
export interface ParseContext {
  readonly limits: Limits;
  /** The same for all the values of a document, where the context itself is not. */
  readonly document?: object;
  /** @internal Binary values that came beside the document, as in MTOM, by the text that stands for each. */
  readonly attachments?: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
  /** The URI that a prefix has here. `""` asks for the default namespace, and gives `""` if there is none. */
  resolvePrefix(prefix: string): string | undefined;
}

/** What a scalar may ask of the document that it is written to. */
export interface FormatContext {
  readonly limits: Limits;
  /** The same for all the values of a document, where the context itself is not. */
  readonly document?: object;
  /** @internal Takes a binary value to send beside the document, as in MTOM, and gives the text that stands for it. */
  attach?(bytes: Uint8Array): string;
  /** `prefix:local`, with the prefix declared if need be. */
  qualify(name: QName): string;
}

/** The JavaScript type of a scalar's values. Two members of a union may not share one. */
export type ValueKind = "string" | "number" | "bigint" | "boolean" | "array" | "custom" | Function;

/** How a scalar came to be, from which a schema can be written. */
export type ScalarOrigin =
  | { readonly form: "builtin" | "custom" }
  | { readonly form: "packed"; readonly className: string }
  | { readonly form: "enum"; readonly texts: readonly string[]; readonly values: readonly unknown[] }
  | { readonly form: "list"; readonly item: Scalar }
  | { readonly form: "union"; readonly members: readonly Scalar[] }
  | { readonly form: "restriction"; readonly base: Scalar; readonly facets: object; readonly pattern?: Pattern };

export interface ScalarDefinition<T> {
  readonly name: string;
  readonly entry?: string;
  readonly kind: ValueKind;
  readonly origin?: ScalarOrigin;
  readonly readsEmpty?: boolean;
  readonly needsNoEscape?: boolean;
  readonly usesNamespaces?: boolean;
  readonly refersTo?: Class;
  readonly parse: (text: string, context: ParseContext) => T;
  /** Gives what `parse` would, for the commonest spellings. */
  readonly parseBytes?: Scan<T>;
  readonly format: (value: unknown, context: FormatContext) => string;
}

/** A type whose values are text in a document: one of `xs`. */
export class Scalar<T = unknown> {
  /** Only the compiler sees this. */
  declare readonly valueType: T;
  /** Its name in XML Schema, without a prefix. */
  readonly name: string;
  /** @internal The default name of a list's entries. */
  readonly entry: string;
  /** @internal */
  readonly kind: ValueKind;
  /** @internal */
  readonly origin: ScalarOrigin;
  /** @internal Whether blank text is a value, as for a string, and not the lack of one, as for a number. */
  readonly readsEmpty: boolean;
  /** @internal Whether `format` gives only ASCII that is safe in text and attributes. */
  readonly needsNoEscape: boolean;
  /** @internal Whether `format` may call `qualify`, for which a start tag must be open. */
  readonly usesNamespaces: boolean;
  /** @internal For the option of that name: the class of the objects whose IDs it reads and writes. */
  readonly refersTo: Class | undefined;
  /** @internal Takes the text as it stands, white space too. Throws an XMLError with no place. */
  readonly parse: (text: string, context: ParseContext) => T;
  /** @internal The definition's `parseBytes`. It has another name, so that a scalar spread from this one lacks it. */
  readonly scan: Scan<T> | undefined;
  /** @internal Checks the value's type and range. Throws an XMLError with no place. */
  readonly format: (value: unknown, context: FormatContext) => string;

  /** @internal */
  constructor(definition: ScalarDefinition<T>) {
    this.name = definition.name;
    this.entry = definition.entry ?? definition.name;
    this.kind = definition.kind;
    this.origin = definition.origin ?? { form: "builtin" };
    this.readsEmpty = definition.readsEmpty ?? false;
    this.needsNoEscape = definition.needsNoEscape ?? false;
    this.usesNamespaces = definition.usesNamespaces ?? false;
    this.refersTo = definition.refersTo;
    this.parse = definition.parse;
    this.scan = definition.parseBytes;
    this.format = definition.format;
  }
}
