import { Literal, NOTHING } from "./literal.js";

/** The text of a name's tags, for the prefix that it had last. Only a MarkupWriter looks inside. */
export class Tags {
  /** That of the scope that gave that prefix. */
  stamp = 0;
  /** Where bare names were then, and where they are inside the element, if that is not simply the default namespace. */
  outerBareUri: string | undefined = undefined;
  bareUri: string | undefined = undefined;
  prefix: string | undefined = undefined;
  /** `p:a` */
  name = "";
  /** `<p:a`, or for an attribute ` p:a="` */
  opening = NOTHING;
  /** `</p:a>`, or `"` */
  closing = NOTHING;
  /** Of an attribute: its expanded name, internalized so that comparing is quick. */
  key = "";
  /** Whether it is an attribute with no namespace, and has been checked. */
  isBare = false;
  /** `<p:a>` */
  start = NOTHING;

  spell(prefix: string, local: string, isAttribute = false): void {
    if (prefix === this.prefix) return;
    const name = prefix ? [prefix, local].join(":") : local;
    const literal = (...parts: string[]): Literal => new Literal(parts.join(""));
    this.stamp = 0;
    this.prefix = prefix;
    this.name = name;
    this.opening = isAttribute ? literal(" ", name, '="') : literal("<", name);
    this.closing = isAttribute ? literal('"') : literal("</", name, ">");
    if (!isAttribute) this.start = literal("<", name, ">");
  }
}
