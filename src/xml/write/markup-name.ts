import { flatten, isNCName } from "../../base/characters.js";
import { expandedName, qualifiedName } from "../../base/qname.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { Literal, NOTHING } from "./literal.js";

/** A checked name of an element or attribute. Make it once and use it often: the writer remembers its tags. */
export class MarkupName {
  // As an element's name, with the prefix that it had last. Only a MarkupWriter looks at these.
  /** That of the scope that gave that prefix. */
  stamp = 0;
  /** Where bare names were then, and where they are inside the element, if that is not simply the default namespace. */
  outerBareUri: string | undefined;
  bareUri: string | undefined;
  tagPrefix: string | undefined;
  /** `p:a` */
  tag = "";
  /** `<p:a`, `<p:a>` and `</p:a>` */
  opening = NOTHING;
  startTag = NOTHING;
  endTag = NOTHING;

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

  // The same as an attribute's name.
  /** `expanded`, internalized so that comparing is quick. */
  key = "";
  /** ` p:a="` and `"` */
  beforeValue = NOTHING;
  afterValue = NOTHING;
  attributePrefix: string | undefined;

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

  spellTags(prefix: string): void {
    if (prefix === this.tagPrefix) return;
    this.stamp = 0;
    this.tagPrefix = prefix;
    this.tag = flatten(qualifiedName(prefix, this.local));
    this.opening = literal("<", this.tag);
    this.startTag = literal("<", this.tag, ">");
    this.endTag = literal("</", this.tag, ">");
  }

  spellAttribute(prefix: string): void {
    if (prefix === this.attributePrefix) return;
    this.attributePrefix = prefix;
    this.beforeValue = literal(" ", qualifiedName(prefix, this.local), '="');
    this.afterValue = literal('"');
  }
}

const literal = (...parts: string[]): Literal => new Literal(parts.join(""));
