/* oxlint-disable typescript/no-unsafe-declaration-merging -- the static block defines those properties */
import type { XMLLocation } from "../../base/xml-error.js";
import { ReadWalk } from "../../engine/read-walk.js";
import type { ReadFrame } from "../../engine/stepped-format.js";
import { XMLNode, XML_NODE_FORMAT } from "../../formats/xml-node.js";
import { BaseCursor } from "../../xml/read/base-cursor.js";
import { END_ELEMENT, START_ELEMENT, type Cursor, type NamespaceScope } from "../../xml/read/cursor.js";

// prettier-ignore
const FORWARDED = [
  "limits", "externalDeclarations", "type", "serial", "depth", "line", "column", "text",
  "local", "prefix", "uri", "parentUri", "namespaces",
  "attributeCount", "hasPrefixedAttribute",
] as const;

export interface CopyingCursor extends Pick<Cursor, (typeof FORWARDED)[number]> {}

/** Follows another cursor through one element, and makes an XMLNode of all that its own reader passes. */
export class CopyingCursor extends BaseCursor implements Cursor {
  static {
    for (const key of FORWARDED) {
      Object.defineProperty(this.prototype, key, {
        get(this: CopyingCursor) {
          return this.#source[key];
        },
      });
    }
  }

  /** Complete once the element has ended. */
  readonly node: XMLNode;
  readonly #source: Cursor;
  readonly #walk: ReadWalk;
  readonly #frames: ReadFrame[];

  /** The walk's cursor is at the element's start tag. */
  constructor({ cursor, settings }: ReadWalk) {
    super();
    this.#source = cursor;
    this.#walk = new ReadWalk(cursor, settings);
    this.#frames = [XML_NODE_FORMAT.beginRead(this.#walk, XMLNode)];
    this.node = this.#frames[0].instance as XMLNode;
  }

  next(): number {
    const type = this.#source.next();
    const frames = this.#frames;
    if (type === START_ELEMENT) frames.push(XML_NODE_FORMAT.beginRead(this.#walk, XMLNode));
    else if (type !== END_ELEMENT) frames.at(-1)?.text(this.#source.text);
    else {
      const node = frames.pop()?.end();
      frames.at(-1)?.accept(node);
    }
    return type;
  }

  attributeLocal(index: number): string {
    return this.#source.attributeLocal(index);
  }

  attributeUri(index: number): string {
    return this.#source.attributeUri(index);
  }

  attributeValue(index: number): string {
    return this.#source.attributeValue(index);
  }

  attributePrefix(index: number): string {
    return this.#source.attributePrefix(index);
  }

  declarations(): NamespaceScope["declarations"] {
    return this.#source.declarations();
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.#source.resolvePrefix(prefix);
  }

  location(attribute?: string): XMLLocation {
    return this.#source.location(attribute);
  }

  close(): void {
    return this.#source.close();
  }
}
