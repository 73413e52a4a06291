import type { Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { KeptMarkup } from "./kept-markup.js";
import type { NamespaceAliases } from "./namespace-aliases.js";
import type { ReadWalk } from "./read-walk.js";
import type { WriteWalk } from "./write-walk.js";
import type { XMLFormat } from "./xml-format.js";

/**
 * Where an element names its class: as its own name, in an attribute as Javolution has it, or in an attribute as
 * a decorated field has it.
 */
export type Naming = "element" | "attribute" | "field";

/** What the engine asks about classes. */
export interface FormatSource {
  readonly classAttribute: MarkupName | undefined;
  readonly namespaces: NamespaceAliases | undefined;
  /** Changes whenever classes may get other formats. 0 where the user's code is to be asked each time. */
  readonly stamp: number;
  findFormat(type: Class): XMLFormat | undefined;
  /** Throws a `class` error if there is none. */
  formatOf(type: Class): XMLFormat;
  /** Primitives and null have classes too. */
  classOfValue(value: unknown): Class;
  /** How a hand-written format's attribute of this class is spelled. */
  scalarOf(type: Class): Scalar | undefined;
  isBuiltIn(type: Class): boolean;
  nameOf(type: Class): string | QName | undefined;
  /** The class that fits `declared` and has this name, if any. */
  classNamed(
    wanted: { readonly uri: string | undefined; readonly local: string },
    declared: Class | undefined,
  ): Class | undefined;
  hasName(type: Class): boolean;
  /** Whether its element's name was given, and is not a default. */
  hasRootName(type: Class): boolean;
  /** Throws a `model` error for the default name of a minified class, unless that is allowed. */
  rootNameOf(type: Class, mayBeMinified?: boolean): MarkupName;
  /** All that are read. The first is written. */
  rootNamesOf(type: Class): readonly MarkupName[];
  /** Throws a `class` error if writing a plain object as `declared` would lose the fields of a subclass. */
  checkPlainObject(value: object, declared: Class): void;
  /** The class whose root name `type` is written under: itself, or a base, and then `xsi:type` names it. */
  rootClassOf(type: Class): Class;
  /** False if no attribute of the start tag can name a class. */
  mayNameClass(cursor: Cursor): boolean;
  /** The class that the element at the cursor names, else `declared`. It claims the attributes that it uses. */
  classOfElement(walk: ReadWalk, useAttributes: boolean, declared: Class | undefined): Class;
  /** For a binding that reads a class under several names: gives `builtInName` to the keeper, at a start tag. */
  keepBuiltInName?(walk: ReadWalk, type: Class, useAttributes: boolean): void;
  /** The class that has the kept name, if the value is still one for it. */
  classAsRead?(kept: KeptMarkup, value: unknown): Class | undefined;
  /** Starts the element, or adds the attribute to the open one. */
  nameClass(walk: WriteWalk, type: Class, naming: Naming): void;
}
