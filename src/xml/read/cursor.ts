import type { Limits } from "../../base/limits.js";
import type { XMLLocation } from "../../base/xml-error.js";
import type { Scan } from "../../scalars/scanning.js";
import type { DirectReader } from "./direct-reader.js";
import type { ExternalDeclaration } from "./doctype.js";
import type { EventCursor } from "./event-cursor.js";
import type { Name, NameTable } from "./name-table.js";
import type { Tokenizer } from "./tokenizer.js";

// The numbers are those of StAX.
export const START_ELEMENT = 1;
export const END_ELEMENT = 2;
export const PROCESSING_INSTRUCTION = 3;
export const CHARACTERS = 4;
export const COMMENT = 5;
export const START_DOCUMENT = 7;
export const END_DOCUMENT = 8;
export const DTD = 11;
export const CDATA = 12;

/** A document: text, bytes, or chunks of either. */
export type XMLInput = string | Uint8Array | Iterable<string | Uint8Array>;

export interface CursorOptions {
  readonly limits: Limits;
  /** Overrides the detection when bytes are read. */
  readonly encoding?: string;
  /** The text of an entity that the document does not declare, if there is any. */
  readonly entities?: (name: string) => string | undefined;
  /** White space before the XML declaration is a fault, as the standard has it. */
  readonly isPedantic?: boolean;
  /** Any number of root elements, or none, may follow the declaration and the DOCTYPE. */
  readonly severalRoots?: boolean;
  /** Gives comments, instructions, the DOCTYPE and CDATA as events of their own. */
  readonly everyEvent?: boolean;
  /** Makes `start` and `end` exact for every event. The input must be one string. */
  readonly spans?: boolean;
  readonly repairs?: SyntaxRepairs;
}

/** Lets a cursor read past some faults of syntax. */
export interface SyntaxRepairs {
  makeTokenizer(options: CursorOptions, names: NameTable, direct: DirectReader): Tokenizer;
  /** The cursor shows one of that tokenizer's events, or is about to throw its fault. */
  reached(cursor: EventCursor, isFault: boolean): void;
  /** The namespace to declare on the current element, for a prefix that it uses and that nothing declares. */
  namespaceFor(prefix: string, cursor: EventCursor): string;
}

/** The declarations of one element, and through `outer` those around it. It stays true after the cursor has moved on. */
export interface NamespaceScope {
  readonly declarations: readonly (readonly [prefix: string, uri: string])[];
  readonly outer: NamespaceScope | undefined;
}

/** What holds outside the root. */
export const NO_NAMESPACES: NamespaceScope = { declarations: [["", ""]], outer: undefined };

/**
 * A document as a row of events, one at a time: what the engine reads from.
 *
 * Unless it was made with `everyEvent`, it gives only elements, CHARACTERS (CDATA too, and one run of text
 * may come in several pieces) and END_DOCUMENT. There is no text outside the root.
 * Its names, prefixes and URIs may be kept: unlike its texts, they are no slices of the input.
 * A fault in the input is thrown when the cursor reaches it, after all the events before it.
 */
export interface Cursor {
  readonly limits: Limits;
  readonly type: number;
  /** Counts the events so far. */
  readonly serial: number;
  /** The open elements, with the one that starts or ends here: 1 at both tags of the root. */
  readonly depth: number;

  /** At a start or end tag: the element's name. An absent prefix or namespace is `""`. */
  readonly local: string;
  readonly prefix: string;
  readonly uri: string;
  /** At a start tag: an object that is the same for tags that are spelled alike, if the cursor has such. */
  readonly name?: Name | undefined;
  /** At a start tag: true if the cursor knows that the end tag comes next. */
  readonly isEmptyTag?: boolean;
  /** At a start tag: the namespace of the parent, or undefined for a root. */
  readonly parentUri: string | undefined;

  /** At a start tag: its attributes, without namespace declarations. */
  readonly attributeCount: number;
  readonly hasPrefixedAttribute: boolean;
  attributeLocal(index: number): string;
  attributeUri(index: number): string;
  /** Where the value stands in the input's bytes, it gives what `scan` makes of those. */
  attributeValue<T = never>(index: number, scan?: Scan<T>): string | NoInfer<T>;
  attributePrefix(index: number): string;
  /** -1 if there is none. */
  attributeIndex(uri: string, local: string): number;
  attribute(uri: string, local: string): string | undefined;

  /** At a start or end tag: the prefixes that the element declares, with `""` for the default namespace. */
  declarations(): readonly (readonly [prefix: string, uri: string])[];
  readonly hasDeclarations: boolean;
  /** An element's declarations still hold at its end tag. `""` gives `""` where there is no default namespace. */
  resolvePrefix(prefix: string): string | undefined;
  /** At a start tag: all the declarations in force. Elements that declare nothing share their parent's. */
  readonly namespaces: NamespaceScope;

  /** Of text, a comment or the DOCTYPE; or an instruction's data, whose target is `local`. */
  readonly text: string;
  /** Where the current event starts. */
  readonly line: number;
  readonly column: number;
  readonly externalDeclarations?: readonly ExternalDeclaration[];

  next(): number;
  /**
   * Passes white space, and gives the name of the start tag that follows, if the cursor stands in the input's bytes and
   * is so an InPlaceCursor. The name's `uri` is its namespace, unless the tag declares another.
   */
  peek(expected: Name | undefined): Name | undefined;
  /** As `next`, but white space before a tag or a comment may give no event. A right guess of the name is quicker. */
  nextTag(expected?: Name): number;
  /**
   * From a start tag, joins the text up to the next tag and stops on that tag: the element's end, or a child's start.
   * It may also be called at a child's end tag, to go on. `scan` is as for `attributeValue`.
   */
  readText<T = never>(scan?: Scan<T>): string | NoInfer<T>;
  /** From a start tag, moves to its end tag. */
  skipElement(): void;
  /** Releases the input. The cursor is then at END_DOCUMENT. */
  close(): void;

  /**
   * The path and the start of the innermost element of `depth`. With `attribute`, the path ends in `/@attribute`.
   * A step has an index, as in `line[3]`, from the second sibling of that name on.
   */
  location(attribute?: string): XMLLocation;
}

/** What may follow a `peek` that gave `name`. */
export interface InPlaceCursor extends Cursor {
  /** As `next`. */
  enter(name: Name): number;
  /** If the element has only text, passes all of it with no events, and gives what `readText` would. */
  passLeaf<T = never>(name: Name, scan?: Scan<T>): string | NoInfer<T> | undefined;
  /** After that: stands on its end tag after all, as the place of a fault. */
  enterLeaf(name: Name): void;
}
