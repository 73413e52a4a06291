import { create } from "xmlbuilder2";
import { XMLNS_NAMESPACE, declarationName, qualifiedName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { cursorOptions, type XMLOptions } from "../binding/options.js";
import { toXML } from "../io/documents.js";
import * as Type from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { SerializerScope, storedURI } from "./serializer-faults.js";
import { toStored } from "./stored-text.js";

/**
 * Writes a value as an xmlbuilder2 document. Layout is left to its `end()`, so `indent` and `declaration` are ignored.
 *
 * @example
 * toDOM(order).root().att("checked", "true").end({ prettyPrint: true });
 */
export function toDOM(value: unknown, options: XMLOptions = {}): ReturnType<typeof create> {
  const text = toXML(value, { ...options, indent: undefined, declaration: false, encoding: undefined });
  const cursor = new EventCursor(text, { ...cursorOptions(options), everyEvent: true });
  const builder = create();
  const document = builder.node as unknown as Document;
  // An element joins its parent once it is complete, as each insertion costs as much as the parent is deep.
  const open: Node[] = [document];
  const scope = new SerializerScope(text);
  while (cursor.next() !== Type.END_DOCUMENT) {
    if (cursor.type === Type.START_ELEMENT) open.push(createElement(document, cursor, scope));
    else {
      if (cursor.type === Type.END_ELEMENT) scope.leave();
      const node = cursor.type === Type.END_ELEMENT ? open.pop()! : createLeaf(document, cursor);
      open[open.length - 1].appendChild(node);
    }
  }
  return builder;
}

function createElement(document: Document, cursor: EventCursor, scope: SerializerScope): Element {
  const { prefix, uri, declarations } = scope.enter(cursor, cursor.declarations());
  const element = document.createElementNS(uri || null, qualifiedName(prefix, cursor.local));
  // Setting an attribute compares it with all the others. These are known to differ, so each waits outside the list.
  const list: unknown = element.attributes;
  const waiting: unknown[] = [];
  function set(namespace: string, name: string, value: string): void {
    element.setAttributeNS(namespace || null, name, value);
    if (Array.isArray(list)) waiting.push(list.pop());
  }
  for (const [declared, bound] of declarations) set(XMLNS_NAMESPACE, declarationName(declared), bound);
  for (let at = 0; at < cursor.attributeCount; at++) {
    const name = qualifiedName(cursor.attributePrefix(at), cursor.attributeLocal(at));
    set(storedURI(cursor.attributeUri(at)), name, toStored(cursor.attributeValue(at)));
  }
  for (const attribute of waiting) (list as unknown[]).push(attribute);
  return element;
}

function createLeaf(document: Document, { type, text, local }: EventCursor): Node {
  if (type === Type.DTD) return createDoctype(document, text);
  if (type === Type.CDATA) return document.createCDATASection(text);
  if (type === Type.COMMENT) return document.createComment(text);
  if (type === Type.PROCESSING_INSTRUCTION) return document.createProcessingInstruction(local, text);
  return document.createTextNode(toStored(text));
}

function createDoctype(document: Document, text: string): Node {
  const parts =
    /^<!DOCTYPE\s+([^\s[>]+)(?:\s+(?:SYSTEM|PUBLIC\s+(["'])([^"[]+?)\2)\s+(["'])((?:(?!\4)[^"])*)\4)?\s*>$/s.exec(text);
  if (parts) return document.implementation.createDocumentType(parts[1], parts[3] ?? "", parts[5] ?? "");
  throw new XMLError("value", 'A DOM cannot hold a DOCTYPE with an internal subset, or with a " in its id. Use toXML.');
}
