import { markupOptions, rootPlacement, writeSettings, type XMLOptions } from "../../binding/options.js";
import { WriteWalk } from "../../engine/write-walk.js";
import type { RootType } from "../../io/root-classes.js";
import { MarkupWriter } from "../../xml/write/markup-writer.js";
import { withHeader } from "./header.js";
import { snapshotOptions } from "./options.js";

/** The bytes of a value's snapshot, which will be loaded as `type`. */
export function snapshotOf(value: unknown, options: XMLOptions, _type?: RootType): Uint8Array[] {
  return writeSnapshot(options, (markup, given) =>
    new WriteWalk(markup, writeSettings(given)).write(value, rootPlacement(given)),
  );
}

export function writeSnapshot(
  options: XMLOptions,
  write: (markup: MarkupWriter, options: XMLOptions) => void,
): Uint8Array[] {
  const given = { ...snapshotOptions(options), indent: options.indent };
  const chunks: Uint8Array[] = [];
  const sink = (text: string): void => void chunks.push(Buffer.from(text));
  const markup = new MarkupWriter({ ...markupOptions(given), sink, sinkLength: 1 << 25 });
  write(markup, given);
  markup.flush();
  return withHeader(chunks);
}
