import { cdataSections, checkLiteral, escapeAttribute, escapeText, type CanEncode } from "../../xml/write/escaping.js";

/** Writes new text as a document would: with its line ends and quotes, and within its encoding. */
export class Spelling {
  readonly newline: string;
  readonly isVersion11: boolean;
  quote = '"';
  readonly #canEncode: CanEncode | undefined;

  constructor(source: string, canEncode: CanEncode | undefined) {
    this.newline = commonestNewline(source);
    // XML 1.1 reads two more characters as line ends, and takes the upper controls only as references.
    this.isVersion11 = /^\s*<\?xml\s+version\s*=\s*["']1\.[1-9]/.test(source);
    this.#canEncode = this.isVersion11
      ? (code) => code > 0x9f && code !== 0x2028 && canEncode?.(code) !== false
      : canEncode;
  }

  text(text: string): string {
    return this.#lines(escapeText(text, this.#canEncode).replaceAll("&quot;", '"').replaceAll("&apos;", "'"));
  }

  cdata(text: string): string {
    return this.#lines(cdataSections(text, this.#canEncode));
  }

  /** A name, a comment or an instruction, in which no reference can stand. */
  literal(text: string): string {
    checkLiteral(text, this.#canEncode);
    return this.#lines(text);
  }

  quoted(value: string, quote = this.quote): string {
    const escaped = escapeAttribute(value, this.#canEncode);
    return quote + (quote === '"' ? escaped.replaceAll("&apos;", "'") : escaped.replaceAll("&quot;", '"')) + quote;
  }

  attribute(name: string, value: string, quote?: string): string {
    return `${this.literal(name)}=${this.quoted(value, quote)}`;
  }

  #lines(text: string): string {
    return this.newline === "\n" ? text : text.replaceAll("\n", this.newline);
  }
}

function commonestNewline(source: string): string {
  const counts = new Map([["\n", 0]]);
  for (const [found] of source.slice(0, 100_000).matchAll(/\r\n?|\n/g)) counts.set(found, (counts.get(found) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0][0];
}
