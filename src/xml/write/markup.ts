import type { Limits } from "../../base/limits.js";
import type { QName } from "../../base/qname.js";
import type { XMLError, XMLLocation } from "../../base/xml-error.js";
import type { MarkupName } from "./markup-name.js";

/**
 * What the engine writes to: a MarkupWriter, which makes text, or the tree that editing compares.
 * Each method throws an XMLError with its path rather than let the document become ill-formed or exceed a limit.
 */
export interface Markup {
  readonly limits: Limits;
  /** The open elements. */
  readonly depth: number;
  /** False promises that no open element gets text after a child, so that indentation need not be taken back. */
  mayAddText?: boolean;

  start(name: MarkupName): void;
  /**
   * Starts an element that takes attributes and declarations, and ends by itself before anything else is written.
   * It never counts in `depth`.
   */
  empty(name: MarkupName): void;
  /** `<a/>` if the element got no content, not even empty text. */
  end(): void;
  /** `start`, `text` and `end` in one. */
  leaf(name: MarkupName, text: string, needsNoEscape: boolean): void;

  /** Only before the element's content. */
  attribute(name: MarkupName, value: string, needsNoEscape?: boolean): void;
  /**
   * Binds a prefix, or with `""` the default namespace, on the element just started. It does nothing if that binding
   * holds already, or if the tag's own name, attributes or earlier declarations need the prefix for another URI.
   * Declarations are written after the attributes, in the order in which they arose.
   * With `again`, a binding that an outer element made is repeated.
   */
  declare(prefix: string, uri: string, again?: boolean): void;
  /** After `declare`, for a prefix that untyped text uses: throws if the option `prefixes` takes it away. */
  needPrefix?(prefix: string, uri: string): void;
  /**
   * From here on, bare names stay where the model's own prefixes would put them, whatever others are declared.
   * With `uri`, that is their namespace inside the element just started.
   */
  keepBareNames?(uri: string | undefined): void;
  /** The namespace in which a child with a bare name is written, where that may be another than the default one. */
  readonly bareUri?: string | undefined;
  /** A name as text that resolves to it in the element just started, such as the value of `xsi:type`. */
  qualify(name: QName): string;
  /** The URI that a prefix has here. `""` gives `""` where there is no default namespace. */
  resolvePrefix(prefix: string): string | undefined;

  text(text: string, needsNoEscape?: boolean): void;
  /** Splits the section around what it cannot hold: `]]>`, a carriage return, a character outside the encoding. */
  cdata(text: string): void;
  comment(text: string): void;
  instruction(target: string, data: string): void;
  /** No indentation is added inside the open element, at any depth. Text and `xml:space="preserve"` imply it. */
  keepSpace(): void;

  /** The path of the open element, with one more step (`name` or `@name`) if given. */
  location(step?: string): XMLLocation;
  /** For validation: the text to write for a value that its scalar has refused. */
  placeholderFor?(error: XMLError): string;
}
