// What SOAP's binding to HTTP says, for requests and answers alike.
import { XMLError } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import { Puller, type Signal } from "../io/sources.js";
import { SOAP_11, type Version } from "./versions.js";

export interface ContentType {
  /** In lower case; `""` if there is no header. */
  readonly mediaType: string;
  readonly parameters: ReadonlyMap<string, string>;
}

export function contentTypeOf(headers: Headers): ContentType {
  const text = headers.get("content-type") ?? "";
  const parameters = new Map<string, string>();
  for (const [, name, value] of text.matchAll(/;\s*([\w-]+)\s*=\s*("[^"]*"|[^;,]*)/g))
    parameters.set(name.toLowerCase(), unquoted(value));
  return { mediaType: text.split(/[;,]/, 1)[0].trim().toLowerCase(), parameters };
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, "$2");
}

/** Why a message of this type cannot be read, if it has attachments. */
export function attachmentsProblem({ mediaType }: ContentType): string | undefined {
  if (mediaType !== "multipart/related" && mediaType !== "application/xop+xml") return undefined;
  return `The message is ${mediaType}, but MTOM and other attachments are not supported. Have it sent as plain SOAP.`;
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
  return actionText(contentTypeOf(headers).parameters.get("action") || (headers.get("soapaction") ?? ""));
}

export function contentTypeFor({ mediaType }: Version): string {
  return `${mediaType}; charset=utf-8`;
}

export function requestHeaders(version: Version, action: string): Record<string, string> {
  const quoted = `"${actionText(action)}"`;
  if (version === SOAP_11) return { "content-type": contentTypeFor(version), soapaction: quoted };
  return { "content-type": contentTypeFor(version) + (action ? `; action=${quoted}` : "") };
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
  const bytes = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  url.username = url.password = "";
  return { address: url.href, authorization: `Basic ${btoa(bytes)}` };
}

export function checkedPositive(option: string, value: number): number {
  if (typeof value === "number" && value > 0) return value;
  throw argumentError(`The option ${option}`, value, "a number above 0, or Infinity");
}

/** The bytes of a body. It stops reading as soon as there are too many, whatever Content-Length says. */
export async function readBytes(message: Request | Response, maxBytes: number, signal?: Signal): Promise<Uint8Array> {
  if (!message.body) return new Uint8Array();
  const source = new Puller<Uint8Array>(message.body, "bytes");
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    source.watch(signal);
    for (let step = await source.next(); !step.done; step = await source.next()) {
      length += step.value!.length;
      if (length > maxBytes) throw sizeError(maxBytes);
      chunks.push(step.value!);
    }
  } finally {
    void source.close();
  }
  const bytes = new Uint8Array(length);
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
