import type { Limits } from "../../base/limits.js";
import type { XMLLocation } from "../../base/xml-error.js";
import { ReadWalk } from "../../engine/read-walk.js";
import type { ReadFrame } from "../../engine/stepped-format.js";
import { XMLNode, XML_NODE_FORMAT } from "../../formats/xml-node.js";
import { BaseCursor } from "../../xml/read/base-cursor.js";
import { END_ELEMENT, START_ELEMENT, type Cursor, type NamespaceScope } from "../../xml/read/cursor.js";

/** Follows another cursor through one element, and makes an XMLNode of all that its own reader passes. */
export class RecordingCursor extends BaseCursor implements Cursor {
  /** Complete once the element has ended. */
  readonly node: XMLNode;
  readonly limits: Limits;
  readonly #source: Cursor;
  readonly #walk: ReadWalk;
  readonly #frames: ReadFrame[] = [];

  /** The walk's cursor is at the element's start tag. */
  constructor({ cursor, settings }: ReadWalk) {
    super();
    this.#source = cursor;
    this.#walk = new ReadWalk(cursor, settings);
    this.limits = cursor.limits;
    this.#start();
    this.node = this.#frames[0].instance as XMLNode;
  }

  #start(): void {
    this.#frames.push(XML_NODE_FORMAT.beginRead(this.#walk, XMLNode));
  }

  next(): number {
    const type = this.#source.next();
    const frames = this.#frames;
    if (type === START_ELEMENT) this.#start();
    else if (type !== END_ELEMENT) frames.at(-1)?.text(this.#source.text);
    else {
      const node = frames.pop()?.end();
      frames.at(-1)?.accept(node);
    }
    return type;
  }

  get type(): number {
    return this.#source.type;
  }

  get serial(): number {
    return this.#source.serial;
  }

  get depth(): number {
    return this.#source.depth;
  }

  get local(): string {
    return this.#source.local;
  }

  get prefix(): string {
    return this.#source.prefix;
  }

  get uri(): string {
    return this.#source.uri;
  }

  get parentUri(): string | undefined {
    return this.#source.parentUri;
  }

  get attributeCount(): number {
    return this.#source.attributeCount;
  }

  get hasPrefixedAttribute(): boolean {
    return this.#source.hasPrefixedAttribute;
  }

  get attributeLocals(): readonly string[] {
    return this.#source.attributeLocals;
  }

  get attributeUris(): readonly string[] {
    return this.#source.attributeUris;
  }

  get attributeValues(): readonly string[] {
    return this.#source.attributeValues;
  }

  get namespaces(): NamespaceScope {
    return this.#source.namespaces;
  }

  get text(): string {
    return this.#source.text;
  }

  get line(): number {
    return this.#source.line;
  }

  get column(): number {
    return this.#source.column;
  }

  get externalDeclarations(): unknown {
    return (this.#source as { externalDeclarations?: unknown }).externalDeclarations;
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
