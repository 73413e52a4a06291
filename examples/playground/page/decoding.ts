// A file's bytes as the editor shows them.
import type { Finding } from "../messages.js";

/** Those that the user can choose. */
export const ENCODINGS = (
  "UTF-8 UTF-16LE UTF-16BE windows-1252 ISO-8859-1 ISO-8859-2 ISO-8859-5 ISO-8859-7 ISO-8859-15 windows-1250 " +
  "windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 windows-1257 windows-1258 windows-874 KOI8-R " +
  "macintosh Shift_JIS EUC-JP ISO-2022-JP GB18030 Big5 EUC-KR"
).split(" ");

const REPLACEMENT = "\uFFFD";
const MOST_LISTED = 20;

/** What the first bytes say, and else the declaration. Bytes in which that can be read are not UTF-16. */
function likelyEncoding(start: string): string {
  if (/^(\xFF\xFE|[^\0]\0)/.test(start)) return "utf-16le";
  if (/^(\xFE\xFF|\0[^\0])/.test(start)) return "utf-16be";
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  return !declared || /^(utf-?16|unicode|ucs)/i.test(declared) ? "utf-8" : declared;
}

/** Bytes that do not fit become U+FFFD. With no `chosen` encoding, the likely one is taken. */
export function decode(bytes: Uint8Array, chosen = ""): string {
  const start = String.fromCharCode(...bytes.subarray(0, 400));
  const label = (chosen || likelyEncoding(start))
    .replace(/^cp932$/i, "sjis")
    .replace(/^iso[-_]?8859[-_]/i, "iso-8859-");
  const content = bytes.subarray(/^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?/.exec(start)![0].length);
  // A browser's decoder takes both of these for windows-1252.
  const byteByByte = (): string => new TextDecoder("utf-16le").decode(Uint16Array.from(content));
  if (/^(iso-8859-1|latin-?1)$/i.test(label)) return byteByByte();
  if (/^(us-)?ascii$/i.test(label)) return byteByByte().replace(/[\x80-\xFF]/g, REPLACEMENT);
  try {
    return new TextDecoder(label).decode(content);
  } catch {
    return new TextDecoder().decode(content);
  }
}

/** U+FFFD is legal in XML, so the library reads it. Here it means that a character was lost. */
export function replacedCharacters(text: string): Finding[] {
  if (!text.includes(REPLACEMENT)) return [];
  const findings: Finding[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const at = line.indexOf(REPLACEMENT);
    if (at < 0) continue;
    findings.push({
      about: "document",
      code: "encoding",
      message: `${REPLACEMENT} marks bytes that could not be decoded. Choose another encoding, or type what belongs here.`,
      line: index + 1,
      column: line.slice(0, at).replace(/[\uDC00-\uDFFF]/g, "").length + 1,
    });
    if (findings.length === MOST_LISTED) break;
  }
  return findings;
}
