// The MIME package of MTOM: an envelope, and binary values as parts of their own.
import { MaxPartsExceededError, parseMultipart, type MultipartPart } from "@remix-run/multipart-parser";
import { XMLError, describe } from "../base/xml-error.js";
import { BASE64 } from "../scalars/byte-codec.js";
import { concat, contentTypeFor, parseContentType, percentDecoded, type ContentType } from "./http.js";
import type { ProtocolVersion } from "./versions.js";

const MOST_PARTS = 100_000;
const SLICE = 2 ** 16;

/** A message as it came, without its packaging. */
export interface Incoming {
  /** Of the envelope. */
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
  /** Undefined if it was not wrapped in MIME. */
  readonly attachments: Attachments | undefined;
}

/** A message that is ready to be packed. */
export interface Outgoing {
  readonly text: string;
  readonly attachments: readonly Attachment[];
}

export interface Attachment {
  /** Its Content-ID, which needs no escape in a `cid:` URI. */
  readonly id: string;
  readonly mediaType: string;
  readonly bytes: Uint8Array;
}

export function isMultipart({ mediaType }: ContentType): boolean {
  return mediaType === "multipart/related";
}

/** The parts beside the envelope. */
export class Attachments {
  readonly #parts = new Map<string, MultipartPart>();
  readonly #taken = new Map<MultipartPart, Uint8Array<ArrayBuffer>>();
  readonly #all: readonly MultipartPart[];
  /** Of all the parts, in bytes. */
  readonly size: number = 0;

  constructor(parts: readonly MultipartPart[]) {
    this.#all = parts;
    for (const part of parts) {
      const id = idOf(part);
      if (this.#parts.has(id)) throw new XMLError("reference", `Two attachments have the Content-ID ${describe(id)}.`);
      if (id) this.#parts.set(id, part);
      this.size += part.size;
    }
  }

  /** The Content-IDs of those that nothing has asked for. */
  get unused(): string[] {
    return this.#all.filter((part) => !this.#taken.has(part)).map(idOf);
  }

  /** The part that a `cid:` URI names, if there is one. */
  take(uri: string): { bytes: Uint8Array<ArrayBuffer>; isRepeat: boolean } | undefined {
    const id = uri.slice("cid:".length);
    const part = this.#parts.get(percentDecoded(id)) ?? this.#parts.get(id);
    if (!part) return undefined;
    const isRepeat = this.#taken.has(part);
    if (!isRepeat) this.#taken.set(part, contentOf(part));
    return { bytes: this.#taken.get(part)!, isRepeat };
  }
}

/** The parts stay views of the chunks, so an attachment is copied only once, into its field. */
export function unpack(chunks: readonly Uint8Array[], type: ContentType): Incoming {
  if (!isMultipart(type) || chunks.length === 0)
    return { bytes: concat(chunks), charset: type.parameters.get("charset") || undefined, attachments: undefined };
  const parts = partsOf(chunks, type.parameters.get("boundary"));
  const start = withoutBrackets(type.parameters.get("start"));
  const root = start ? parts.find((part) => idOf(part) === start) : parts[0];
  if (!root) throw new XMLError("missing", `The message has no MIME part ${describe(start)} for its envelope.`);
  return {
    bytes: contentOf(root),
    charset: parseContentType(root.headers["content-type"]).parameters.get("charset") || undefined,
    attachments: new Attachments(parts.filter((part) => part !== root)),
  };
}

function partsOf(chunks: readonly Uint8Array[], boundary: string | undefined): MultipartPart[] {
  if (!boundary) throw new XMLError("syntax", "The Content-Type is multipart/related, but has no boundary.");
  try {
    // The size has been bounded by maxBytes.
    const limits = { maxFileSize: Infinity, maxTotalSize: Infinity, maxParts: MOST_PARTS };
    const parts = [...parseMultipart(chunks, { boundary, ...limits })];
    // Headers are decoded at their first use, which is to fail here.
    parts.forEach(idOf);
    return parts;
  } catch (cause) {
    if (cause instanceof MaxPartsExceededError)
      throw new XMLError("limit", `The message exceeds the limit of ${MOST_PARTS} MIME parts.`);
    throw new XMLError("syntax", `The message is cut short, or is not valid MIME: ${(cause as Error).message}.`);
  }
}

function idOf(part: MultipartPart): string {
  return withoutBrackets(part.headers["content-id"]);
}

function withoutBrackets(id = ""): string {
  return id.replace(/^<(.*)>$/s, "$1");
}

function contentOf(part: MultipartPart): Uint8Array<ArrayBuffer> {
  const encoding = part.headers["content-transfer-encoding"]?.toLowerCase() ?? "binary";
  if (/^(binary|[78]bit)$/.test(encoding)) return concat(part.content);
  if (encoding === "base64") return BASE64.decode(new TextDecoder().decode(concat(part.content)));
  const problem = `A MIME part has the Content-Transfer-Encoding ${describe(encoding)}.`;
  throw new XMLError("encoding", `${problem} Send it as binary or base64.`);
}

/** Hexadecimal digits that no content can have been made to hold. */
export function randomText(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The body of an HTTP message and its Content-Type. */
export function pack(
  { text, attachments }: Outgoing,
  version: ProtocolVersion,
  isMTOM: boolean,
): { body: string | Blob; contentType: string } {
  if (!isMTOM) return { body: text, contentType: contentTypeFor(version) };
  const boundary = randomText();
  const root = {
    id: `envelope@${boundary}`,
    mediaType: `application/xop+xml; charset=utf-8; type="${version.mediaType}"`,
    bytes: new TextEncoder().encode(text),
  };
  const pieces = [root, ...attachments].flatMap(({ id, mediaType, bytes }, index) => {
    const headers = `Content-Type: ${mediaType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${id}>`;
    return [`${index > 0 ? "\r\n" : ""}--${boundary}\r\n${headers}\r\n\r\n`, ...slicesOf(bytes)];
  });
  const parameters = `boundary="${boundary}"; start="<${root.id}>"; start-info="${version.mediaType}"`;
  return {
    body: new Blob([...pieces, `\r\n--${boundary}--\r\n`]),
    contentType: `multipart/related; type="application/xop+xml"; ${parameters}`,
  };
}

/** `fetch` copies each piece of a Blob whole as it sends it. */
function slicesOf(bytes: Uint8Array): Uint8Array<ArrayBuffer>[] {
  const slice = (_: unknown, index: number): Uint8Array => bytes.subarray(index * SLICE, (index + 1) * SLICE);
  return Array.from({ length: Math.ceil(bytes.length / SLICE) }, slice) as Uint8Array<ArrayBuffer>[];
}
