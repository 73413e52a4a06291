import type { Class } from "../base/classes.js";
import type { XMLIssue } from "../base/xml-error.js";
import type { FormatSource } from "./format-source.js";
import type { XMLReferenceResolver } from "./reference-resolver.js";
import type { ReadFrame } from "./stepped-format.js";
import type { ReadWalk } from "./read-walk.js";

/** Tells an editor what became of each element. Both calls come with the cursor on that element's end tag. */
export interface ReadObserver {
  /** A later call for the same element corrects an earlier one: a map's entry is known by its key.
   * A reference that points ahead gives a ForwardReference, which `known` resolves once the document has been read. */
  read(value: unknown): void;
  skipped(givesText?: boolean): void;
}

export interface ReadSettings {
  readonly source: FormatSource;
  readonly references: XMLReferenceResolver | undefined;
  readonly skipsUnknown: boolean;
  readonly repeated: "error" | "first" | "last";
  readonly onSkip?: (issue: XMLIssue) => void;
  readonly observer?: ReadObserver;
  /** Undefined checks counts and choices, and `true` the order too. */
  readonly rules?: boolean;
  /** Undefined leaves it to the root's class. */
  readonly preserve?: boolean;
  /** The codec's reader. It comes with the settings, so that a program that only writes is bundled without it. */
  readonly beginObject: (walk: ReadWalk, format: any, type: Class, instance: unknown) => ReadFrame;
  /** The frames of the built-in formats and a binding's choice of class, which come along for the same reason. */
  readonly readers: BuiltInReaders;
  readonly classOfElement: (binding: any, walk: ReadWalk, useAttributes: boolean, declared: Class | undefined) => Class;
}

export type BuiltInReaders = Record<
  `${"Collection" | "Map" | "FastMap" | "InnerXML"}Reader`,
  new (walk: ReadWalk, type: Class, instance?: any) => ReadFrame
>;
