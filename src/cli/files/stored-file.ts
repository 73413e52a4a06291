import { closeSync, fstatSync, openSync } from "node:fs";
import { resolveLimits } from "../../base/limits.js";
import { expandedName } from "../../base/qname.js";
import { chunksOf } from "../../node/file-input.js";
import { CheckedContent, type Header } from "../../node/snapshot/header.js";
import { ESCAPED, unescapeForbidden } from "../../node/snapshot/marks.js";
import { unpacked } from "../../node/unpacking.js";
import { CHARACTERS, END_ELEMENT, START_ELEMENT } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import { fileError } from "../schema-input.js";
import type { ProgressDisplay } from "./progress.js";

export interface StoredName {
  /** `local`, or `{uri}local`. */
  readonly key: string;
  /** As the file has it. */
  readonly label: string;
}

export interface StoredAttribute extends StoredName {
  readonly value: string;
}

export interface StartTag extends StoredName {
  readonly attributes: readonly StoredAttribute[];
}

export const END_TAG: unique symbol = Symbol("end tag");

/** A string is a piece of text. */
export type Event = StartTag | string | typeof END_TAG;

const LIMITS = resolveLimits({ depth: Infinity, textLength: Infinity });
const XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type";

/** Any XML file, compressed or not, as a stream of events. Each error is one line that starts with the file's path. */
export class StoredFile {
  readonly path: string;
  readonly header: Header | undefined;
  isCompressed = false;
  /** The bytes that have been read of the file. */
  bytes = 0;
  readonly #descriptor: number;
  readonly #content: CheckedContent;
  readonly #cursor: EventCursor;
  #isEscaped = false;
  #isAtUnreadTag = false;

  constructor(path: string, progress: ProgressDisplay) {
    this.path = path;
    this.#descriptor = this.#naming(() => openSync(path, "r"));
    try {
      progress.expect(fstatSync(this.#descriptor).size);
      this.#content = this.#naming(() => new CheckedContent(path, unpacked(path, this.#chunks(progress))));
    } catch (error) {
      closeSync(this.#descriptor);
      throw error;
    }
    this.header = this.#content.header;
    this.#cursor = new EventCursor(this.#content, { limits: LIMITS });
  }

  /** Undefined after the root. The pieces of one text are joined, since an escape may lie across two. */
  next(): Event | undefined {
    return this.#naming(() => {
      const cursor = this.#cursor;
      if (!this.#isAtUnreadTag) {
        let text = "";
        while (cursor.next() === CHARACTERS) text += cursor.text;
        this.#isAtUnreadTag = text !== "";
        if (text) return this.#unescaped(text);
      }
      this.#isAtUnreadTag = false;
      return cursor.type === START_ELEMENT ? this.#startTag() : cursor.type === END_ELEMENT ? END_TAG : undefined;
    });
  }

  /** Throws unless the checksum fits. */
  verify(): void {
    this.#naming(() => this.#content.verify());
  }

  close(): void {
    this.#content.close();
    closeSync(this.#descriptor);
  }

  #startTag(): StartTag {
    const cursor = this.#cursor;
    const attributes: StoredAttribute[] = [];
    if (cursor.depth === 1) this.#isEscaped = cursor.attributeIndex(ESCAPED.uri!, ESCAPED.local) >= 0;
    for (let index = 0; index < cursor.attributeCount; index++) {
      const local = cursor.attributeLocal(index);
      const key = expandedName(cursor.attributeUri(index), local);
      const text = this.#unescaped(cursor.attributeValue(index));
      const value = key === XSI_TYPE ? this.#expanded(text.trim()) : text;
      if (key !== ESCAPED.expanded)
        attributes.push({ key, label: labelOf(cursor.attributePrefix(index), local), value });
    }
    return { key: expandedName(cursor.uri, cursor.local), label: labelOf(cursor.prefix, cursor.local), attributes };
  }

  #expanded(name: string): string {
    const colon = name.indexOf(":");
    const uri = this.#cursor.resolvePrefix(name.slice(0, Math.max(colon, 0)));
    return uri === undefined ? name : expandedName(uri, name.slice(colon + 1));
  }

  #unescaped(text: string): string {
    return this.#isEscaped ? unescapeForbidden(text) : text;
  }

  *#chunks(progress: ProgressDisplay): Generator<Uint8Array> {
    for (const chunk of chunksOf(this.#descriptor, null)) {
      if (this.bytes === 0) this.isCompressed = chunk[0] === 0x1f;
      this.bytes += chunk.length;
      progress.advance(chunk.length);
      yield chunk;
    }
  }

  #naming<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw new Error(`${this.path}: ${fileError(cause).message}`, { cause });
    }
  }
}

function labelOf(prefix: string, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}
