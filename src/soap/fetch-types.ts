// The types of the Fetch API, taken from the DOM's declarations or from Node's. Without either, these still compile.

type InstanceOfGlobal<Name extends string> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : never;

export type WebRequest = InstanceOfGlobal<"Request">;
export type WebResponse = InstanceOfGlobal<"Response">;
export type WebURL = InstanceOfGlobal<"URL">;
export type WebHeaders = InstanceOfGlobal<"Headers">;

/** `fetch`, as the client calls it. */
export type Fetch = (
  url: string,
  init: {
    method: "POST";
    headers: Record<string, string>;
    /** A string; with the option `mtom`, a `Blob`. */
    body: any;
    signal: InstanceOfGlobal<"AbortSignal">;
    redirect: "manual";
  },
) => WebResponse | Promise<WebResponse>;
