import { BASE64 } from "../scalars/byte-codec.js";
import { NodeMarkup } from "../formats/node-markup.js";
import { MarkupName } from "../xml/write/markup-name.js";
import { randomText, type Attachment } from "./mime.js";
import { XOP } from "./namespaces.js";

const INCLUDE = new MarkupName("Include", XOP, "xop", true);
const HREF = new MarkupName("href", "");
const XMIME = /^http:\/\/www\.w3\.org\/(2005\/05|2004\/(06|11))\/xmlmime$/;
/** Anything else could end the part's header. */
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/;
const INDEX_DIGITS = 8;

/**
 * Builds nodes in which the binary content of an element is an `xop:Include`. A scalar hands its bytes to `attach`,
 * and writes the mark that it gets for them, so they are never turned into base64.
 */
export class AttachingMarkup extends NodeMarkup {
  readonly attachments: Attachment[] = [];
  readonly #random = randomText();
  readonly #values: Uint8Array[] = [];
  /** The `xmime:contentType` of the element that was started last. */
  #mediaType: string | undefined;

  attach(bytes: Uint8Array): string {
    return this.#random + String(this.#values.push(bytes) - 1).padStart(INDEX_DIGITS, "0");
  }

  override start(name: MarkupName): void {
    this.#mediaType = undefined;
    super.start(name);
  }

  override attribute(name: MarkupName, value: string): void {
    if (name.local === "contentType" && XMIME.test(name.uri ?? "") && MEDIA_TYPE.test(value)) this.#mediaType = value;
    super.attribute(name, this.#inlined(value));
  }

  override text(text: string): void {
    const isMark = text.length === this.#random.length + INDEX_DIGITS && text.startsWith(this.#random);
    if (!isMark) return super.text(this.#inlined(text));
    const id = `${this.attachments.length + 1}@${this.#random}`;
    const bytes = this.#values[Number(text.slice(-INDEX_DIGITS))];
    this.attachments.push({ id, mediaType: this.#mediaType ?? "application/octet-stream", bytes });
    super.start(INCLUDE);
    super.attribute(HREF, `cid:${id}`);
    this.end();
  }

  /** XOP can replace only the whole content of an element, and so neither an attribute nor an item of a list. */
  #inlined(text: string): string {
    if (!text.includes(this.#random)) return text;
    const marks = new RegExp(`${this.#random}(\\d{${INDEX_DIGITS}})`, "g");
    return text.replace(marks, (_, index: string) => BASE64.encode(this.#values[Number(index)]));
  }
}
