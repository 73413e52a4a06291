// What SOAP's binding to HTTP says, for requests and answers alike.
import { XMLError } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import { Puller, type Signal, type Source } from "../io/sources.js";
import { SOAP_11, type ProtocolVersion } from "./versions.js";

export interface ContentType {
  /** In lower case; `""` if there is no header. */
  readonly mediaType: string;
  readonly parameters: ReadonlyMap<string, string>;
}

export function contentTypeOf(headers: Headers): ContentType {
  return parseContentType(headers.get("content-type") ?? "");
}

export function parseContentType(text = ""): ContentType {
  const parameters = new Map<string, string>();
  for (const [, name, value] of text.matchAll(/;\s*([\w-]+)\s*=\s*("(?:[^"\\]|\\.)*"|[^;,]*)/g))
    parameters.set(name.toLowerCase(), unquoted(value).replaceAll('\\"', '"'));
  return { mediaType: text.split(/[;,]/, 1)[0].trim().toLowerCase(), parameters };
}

/** That of the envelope, which a MIME package states in a parameter. */
export function envelopeTypeOf(headers: Headers): ContentType {
  const type = contentTypeOf(headers);
  return type.parameters.has("start-info") ? parseContentType(type.parameters.get("start-info")) : type;
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, "$2");
}

/** A character for each byte. A `%` that starts no escape stands for itself. */
export function percentDecoded(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** An action is a URI, so what could end its quotes or its header is percent-encoded. Some WSDLs include the quotes. */
export function actionText(action: string): string {
  return unquoted(action).replace(/[^ !#-[\]-~]+/g, (text) =>
    Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(
      "",
    ),
  );
}

/** The action that a request names, as `actionText` would give it; `""` for none. */
export function actionOf(headers: Headers): string {
  const [outer, inner] = [contentTypeOf(headers), envelopeTypeOf(headers)].map((type) => type.parameters.get("action"));
  return actionText(outer || inner || (headers.get("soapaction") ?? ""));
}

export function contentTypeFor({ mediaType }: ProtocolVersion): string {
  return `${mediaType}; charset=utf-8`;
}

export function requestHeaders(version: ProtocolVersion, contentType: string, action: string): Record<string, string> {
  const quoted = `"${actionText(action)}"`;
  if (version === SOAP_11) return { "content-type": contentType, soapaction: quoted };
  return { "content-type": contentType + (action ? `; action=${quoted}` : "") };
}

/** `fetch` refuses an address with a user or a password, in an error that quotes both. */
export function splitCredentials(address: string): { address: string; authorization?: string } {
  if (!URL.canParse(address)) {
    // A page may give a relative one.
    if (!/\/\/.*@/s.test(address)) return { address };
    throw new XMLError("value", "The option url is not valid. Percent-encode any /, ? and # in its user and password.");
  }
  const url = new URL(address);
  if (!url.username && !url.password) return { address };
  const bytes = percentDecoded(`${url.username}:${url.password}`);
  url.username = url.password = "";
  return { address: url.href, authorization: `Basic ${btoa(bytes)}` };
}

export function checkedPositive(option: string, value: number): number {
  if (typeof value === "number" && value > 0) return value;
  throw argumentError(`The option ${option}`, value, "a number above 0, or Infinity");
}

export function checkedMTOM(mtom: boolean = false): boolean {
  if (typeof mtom === "boolean") return mtom;
  throw argumentError("The option mtom", mtom, "true or false");
}

/** The bytes of a body. It stops reading as soon as there are too many, whatever Content-Length says. */
export async function readChunks(
  body: Source<Uint8Array> | null,
  maxBytes: number,
  signal?: Signal,
): Promise<Uint8Array[]> {
  if (!body) return [];
  const source = new Puller<Uint8Array>(body, "bytes");
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    source.watch(signal);
    for (let step = await source.next(); !step.done; step = await source.next()) {
      length += step.value!.length;
      if (length > maxBytes) throw sizeError(maxBytes);
      if (step.value!.length > 0) chunks.push(step.value!);
    }
  } finally {
    void source.close();
  }
  return chunks;
}

export function concat(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function sizeError(maxBytes: number): XMLError {
  return new XMLError("limit", `The message exceeds maxBytes (${maxBytes}). Raise that option if this is intended.`, {
    forSender: `The message exceeds the limit of ${maxBytes} bytes.`,
  });
}
