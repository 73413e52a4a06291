import { XMLError, describe } from "../../base/xml-error.js";
import { narrowCharset } from "./output-encoding.js";

/** The declaration must end within this many bytes. */
export const HEAD_LENGTH = 4096;

export function encodingError(cause: string): XMLError {
  return new XMLError("encoding", `${cause} Correct the declaration, save it as UTF-8, or pass the option encoding.`, {
    forSender: `${cause} Correct the declaration, or save it as UTF-8.`,
  });
}

/** Browsers read some labels as the Windows superset of what they name. XML does not. */
function canonicalName(label: string): string {
  if (/^utf-?8$/i.test(label)) return "utf-8";
  // A Node without full ICU has no decoder that knows these labels.
  const narrow = narrowCharset(label);
  if (narrow) return narrow[0].toLowerCase();
  if (/^(windows-|(x-)?cp)1252$/i.test(label)) return "windows-1252";
  let name;
  try {
    name = new TextDecoder(label.replace(/^iso[-_]?8859[-_]/i, "iso-8859-").replace(/^cp932$/i, "sjis")).encoding;
  } catch {
    throw encodingError(`The encoding ${describe(label)} is unknown or not supported.`);
  }
  return name === "windows-1254" && !label.includes("1254") ? "iso-8859-9" : name;
}

/** As appendix F of XML 1.0 does. `head` reaches to the first ">", the end of the input or HEAD_LENGTH. */
export function detectEncoding(head: Uint8Array, override: string | undefined): string {
  const end = head.indexOf(62);
  const start = fromCodes(head.subarray(0, Math.min(end < 0 ? head.length : end + 1, HEAD_LENGTH)));
  const wide = /^(\xFF\xFE|[^\0]\0)/.test(start) ? "utf-16le" : /^(\xFE\xFF|\0[^\0])/.test(start) ? "utf-16be" : "";
  const marked = wide || (start.startsWith("\xEF\xBB\xBF") ? "utf-8" : "");
  // A byte order mark outranks what the transport says (RFC 7303, section 3.2).
  const hasMark = /^(\xEF\xBB\xBF|\xFF\xFE|(\0\0)?\xFE\xFF)/.test(start);
  if (override !== undefined && !hasMark) return wide && /^utf-?16$/i.test(override) ? wide : canonicalName(override);

  if (/^(\0\0(\xFE\xFF|\0<)|(\xFF\xFE|<\0)\0\0|Lo\xA7\x94)/.test(start)) {
    throw new XMLError("encoding", "The input is in UTF-32 or EBCDIC, which are not supported. Save it as UTF-8.");
  }
  if (/^(\x1F\x8B|PK\x03\x04)/.test(start)) {
    throw new XMLError("encoding", "The input is compressed with gzip or zip. Unpack it first.");
  }
  if (override !== undefined) return marked;
  const declaration = /^[\xBB-\xFF]{0,3}\s*<\?xml\s[^]*/.exec(wide ? start.replaceAll("\0", "") : start)?.[0] ?? "";
  const label = /\sencoding\s*=\s*(["'])([A-Za-z][\w.-]*)\1/.exec(declaration)?.[2];
  if (!label) {
    if (declaration && start.length === HEAD_LENGTH) throw encodingError("The XML declaration does not end.");
    return marked || "utf-8";
  }
  if (wide && /^(utf-?16|unicode|(iso-10646-)?ucs-2)$/i.test(label)) return wide;
  const declared = canonicalName(label);
  if (marked ? declared !== marked : declared.startsWith("utf-16")) {
    throw encodingError(
      `The input declares ${label}, but its first bytes are those of ${(marked || "utf-8").toUpperCase()}.`,
    );
  }
  return declared;
}

/** For no more codes than fit on the stack. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  return Reflect.apply(String.fromCharCode, undefined, codes) as string;
}

const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/**
 * The 256 characters of a single-byte encoding, with U+FFFD for a byte that it lacks. Undefined for other encodings.
 * `encoding` is a canonical name, as `decodeDocument` gives.
 */
export function singleByteTable(encoding: string): string | undefined {
  if (!/^(us-|iso-8859|windows-|koi8|ibm866|(x-)?mac)/.test(encoding)) return undefined;
  const bytes = new Uint8Array(256).map((_, byte) => byte);
  const latin1 = fromCodes(bytes);
  const ascii = latin1.slice(0, 128);
  // Node's own decoder for these three is wrong.
  if (encoding === "iso-8859-1") return latin1;
  if (encoding === "us-ascii") return ascii.padEnd(256, "\uFFFD");
  if (encoding === "windows-1252") return ascii + WINDOWS_1252 + latin1.slice(160);
  const shared = encoding.startsWith("iso") ? 160 : 128;
  // Node fills the gaps of windows-874 with characters for private use.
  const rest = new TextDecoder(encoding).decode(bytes.subarray(shared)).replace(/[\uF8C1-\uF8C8]/g, "\uFFFD");
  return latin1.slice(0, shared) + rest;
}
