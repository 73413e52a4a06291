// The checks that HTTP has statuses of its own for, and the reading of a request's body.
import { XMLError } from "../base/xml-error.js";
import { contentTypeOf, readChunks } from "./http.js";
import { isMultipart, unpack, type Incoming } from "./mime.js";
import { httpRefusal } from "./refusals.js";
import type { ProtocolVersion } from "./versions.js";

/** Throws a Refusal, or an XMLError, for a bad request. */
export async function readRequestBody(
  request: Request,
  maxBytes: number,
  versions: readonly ProtocolVersion[],
): Promise<Incoming> {
  if (request.method !== "POST") throw httpRefusal(405, "A SOAP request must be a POST.");
  const type = contentTypeOf(request.headers);
  // Any site can have a browser post plain text with no preflight, and the browser then names the origin.
  const isUnlabelled = /^(text\/plain)?$/.test(type.mediaType) && !request.headers.has("origin");
  if (!isUnlabelled && !isMultipart(type) && !/[/+]xml$/.test(type.mediaType))
    throw httpRefusal(415, `The Content-Type must be ${versions.map(({ mediaType }) => mediaType).join(" or ")}.`);
  const coding = (request.headers.get("content-encoding") || "identity").toLowerCase().replace(/^x-/, "");
  if (coding !== "identity" && coding !== "gzip" && coding !== "deflate")
    throw httpRefusal(415, "The Content-Encoding must be gzip or deflate, or be left out.");
  try {
    const chunks = await readChunks(request.body, maxBytes);
    return unpack(coding === "identity" ? chunks : await decompress(chunks, coding, maxBytes), type);
  } catch (error) {
    throw error instanceof XMLError && error.code === "limit" ? httpRefusal(413, error.toJSON().message) : error;
  }
}

async function decompress(chunks: Uint8Array[], format: "gzip" | "deflate", maxBytes: number): Promise<Uint8Array[]> {
  const packed = new Blob(chunks as Uint8Array<ArrayBuffer>[]).stream();
  try {
    return await readChunks(packed.pipeThrough(new DecompressionStream(format)), maxBytes);
  } catch (error) {
    if (error instanceof XMLError) throw error;
    throw new XMLError(
      "encoding",
      `The Content-Encoding is ${format}, but the request is cut short or is not in that form.`,
    );
  }
}
