import { detach } from "../base/characters.js";
import { qualifiedName } from "../base/qname.js";
import { XMLError, callbackError, locate } from "../base/xml-error.js";
import type { Cursor, CursorOptions, XMLInput } from "../xml/read/cursor.js";
import * as Type from "../xml/read/cursor.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import type { Attributes, ContentHandler, DTDHandler, ErrorHandler } from "./sax-handlers.js";
import { inputError } from "../xml/read/text-source.js";
import { everyEventOptions, type XMLStreamReaderOptions } from "./xml-stream-reader.js";

/** A push parser in the manner of SAX2, with namespaces on. It can parse any number of documents. */
export class XMLReader {
  readonly #options: CursorOptions;
  #content: ContentHandler | undefined;
  #dtd: DTDHandler | undefined;
  #errors: ErrorHandler | undefined;

  constructor(options?: XMLStreamReaderOptions) {
    this.#options = everyEventOptions(options);
  }

  /** A handler that is set during a parse gets the next event. */
  setContentHandler(handler: ContentHandler | undefined): this {
    this.#content = handler;
    return this;
  }

  getContentHandler(): ContentHandler | undefined {
    return this.#content;
  }

  setDTDHandler(handler: DTDHandler | undefined): this {
    this.#dtd = handler;
    return this;
  }

  getDTDHandler(): DTDHandler | undefined {
    return this.#dtd;
  }

  setErrorHandler(handler: ErrorHandler | undefined): this {
    this.#errors = handler;
    return this;
  }

  getErrorHandler(): ErrorHandler | undefined {
    return this.#errors;
  }

  /** Reports the whole document to the handlers. What a handler throws becomes the `cause` of a `callback` error. */
  parse(input: XMLInput): void {
    if (input === undefined) throw inputError(input);
    const cursor = new EventCursor(input, this.#options);
    try {
      for (; ; this.#advance(cursor)) {
        try {
          this.#report(cursor);
        } catch (cause) {
          throw handlerError(cause, cursor);
        }
        if (cursor.type === Type.END_DOCUMENT) return;
      }
    } finally {
      cursor.close();
    }
  }

  #advance(cursor: Cursor): void {
    try {
      cursor.next();
    } catch (error) {
      try {
        if (error instanceof XMLError) this.#errors?.fatalError?.(error);
      } catch (cause) {
        throw handlerError(cause, cursor);
      }
      throw error;
    }
  }

  #report(cursor: EventCursor): void {
    const { uri, prefix, local, text } = cursor;
    switch (cursor.type) {
      case Type.START_DOCUMENT:
        this.#content?.setDocumentLocator?.({ getLineNumber: () => cursor.line, getColumnNumber: () => cursor.column });
        this.#content?.startDocument?.();
        break;
      case Type.START_ELEMENT:
        for (const [declared, bound] of cursor.declarations()) this.#content?.startPrefixMapping?.(declared, bound);
        this.#content?.startElement?.(uri, local, qualifiedName(prefix, local), new AttributeSnapshot(cursor));
        break;
      case Type.END_ELEMENT:
        this.#content?.endElement?.(uri, local, qualifiedName(prefix, local));
        for (const [declared] of cursor.declarations()) this.#content?.endPrefixMapping?.(declared);
        break;
      case Type.CHARACTERS:
      case Type.CDATA:
        if (text !== "") this.#content?.characters?.(detach(text));
        break;
      case Type.PROCESSING_INSTRUCTION:
        this.#content?.processingInstruction?.(local, detach(text));
        break;
      case Type.DTD:
        for (const { name, publicId, systemId, notation } of cursor.externalDeclarations) {
          if (notation) this.#dtd?.unparsedEntityDecl?.(name, publicId, systemId!, notation);
          else this.#dtd?.notationDecl?.(name, publicId, systemId);
        }
        break;
      case Type.END_DOCUMENT:
        this.#content?.endDocument?.();
    }
  }
}

function handlerError(cause: unknown, cursor: Cursor): unknown {
  const place = { path: cursor.location().path, line: cursor.line, column: cursor.column };
  return locate(callbackError("A handler", cause), place);
}

class AttributeSnapshot implements Attributes {
  readonly #items: { uri: string; local: string; qName: string; value: string }[] = [];

  constructor(cursor: Cursor) {
    for (let index = 0; index < cursor.attributeCount; index++) {
      const local = cursor.attributeLocal(index);
      const qName = qualifiedName(cursor.attributePrefix(index), local);
      this.#items.push({
        uri: cursor.attributeUri(index),
        local,
        qName,
        value: detach(cursor.attributeValue(index)),
      });
    }
  }

  getLength(): number {
    return this.#items.length;
  }

  getURI(index: number): string | undefined {
    return this.#items[index]?.uri;
  }

  getLocalName(index: number): string | undefined {
    return this.#items[index]?.local;
  }

  getQName(index: number): string | undefined {
    return this.#items[index]?.qName;
  }

  getIndex(first: string, localName?: string): number {
    return this.#items.findIndex(({ uri, local, qName }) =>
      localName === undefined ? qName === first : uri === first && local === localName,
    );
  }

  getValue(first: number | string, localName?: string): string | undefined {
    return this.#items[typeof first === "number" ? first : this.getIndex(first, localName)]?.value;
  }

  getType(first: number | string, localName?: string): string | undefined {
    return this.getValue(first, localName) === undefined ? undefined : "CDATA";
  }
}
