import { isNCName } from "../../base/characters.js";
import { expandedName } from "../../base/qname.js";
import { XMLError, describe } from "../../base/xml-error.js";
import type { Tags } from "./tags.js";

/** A checked name of an element or attribute. Make it once and use it often: the writer remembers its tags. */
export class MarkupName {
  readonly local: string;
  /** Undefined for a bare name, which is written with no prefix and so takes any default namespace. */
  readonly uri: string | undefined;
  /**
   * The prefix to declare if the URI has none in scope. `""` is the default namespace, and undefined the next of
   * `ns0`, `ns1`, …; an attribute gets such a numbered prefix for `""` too.
   */
  readonly prefix: string | undefined;
  /** Whether that declaration belongs on the root element. */
  readonly hoisted: boolean;
  /** `local`, or `{uri}local`. */
  readonly expanded: string;
  /** Whether an element gets `prefix` even where another one stands for its URI. */
  readonly isExact: boolean;
  /** Kept here by the MarkupWriter, for its use as an element's name and as an attribute's. */
  tags: Tags | undefined;
  attributeTags: Tags | undefined;

  constructor(local: string, uri?: string, prefix?: string, hoisted = false, isExact = false) {
    for (const part of prefix ? [local, prefix] : [local]) {
      if (typeof part !== "string" || !isNCName(part)) {
        throw new XMLError("value", `${describe(part)} is not an XML name. Use letters, digits, "_", "-" and ".".`);
      }
    }
    this.local = local;
    this.uri = uri;
    this.prefix = prefix;
    this.hoisted = hoisted;
    this.expanded = expandedName(uri, local);
    this.isExact = isExact;
  }
}
