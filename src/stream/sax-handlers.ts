import type { XMLError } from "../base/xml-error.js";

/** Where the event that is being reported starts. Both count from 1. */
export interface Locator {
  getLineNumber(): number;
  getColumnNumber(): number;
}

/** A start tag's attributes, without namespace declarations. They stay valid after the call. */
export interface Attributes {
  getLength(): number;
  getURI(index: number): string | undefined;
  getLocalName(index: number): string | undefined;
  getQName(index: number): string | undefined;
  /** -1 if there is none. */
  getIndex(qName: string): number;
  getIndex(uri: string, localName: string): number;
  getValue(indexOrQName: number | string): string | undefined;
  getValue(uri: string, localName: string): string | undefined;
  /** `"CDATA"` for every attribute there is, as nothing is validated. */
  getType(indexOrQName: number | string): string | undefined;
  getType(uri: string, localName: string): string | undefined;
}

/** Receives a document's content, as in SAX2. An absent prefix or namespace is `""`. */
export interface ContentHandler {
  setDocumentLocator?(locator: Locator): void;
  startDocument?(): void;
  endDocument?(): void;
  startPrefixMapping?(prefix: string, uri: string): void;
  endPrefixMapping?(prefix: string): void;
  startElement?(uri: string, localName: string, qName: string, attributes: Attributes): void;
  endElement?(uri: string, localName: string, qName: string): void;
  /** Text, CDATA and white space. One run of text may come in several calls. */
  characters?(text: string): void;
  processingInstruction?(target: string, data: string): void;
  /** Never called, as all white space goes to `characters`. It is here so that a SAX2 handler fits. */
  ignorableWhitespace?(text: string): void;
  /** Never called either: an entity that cannot be expanded is a fault. */
  skippedEntity?(name: string): void;
}

/** Receives the notations and unparsed entities of the internal subset. Identifiers are given as written. */
export interface DTDHandler {
  notationDecl?(name: string, publicId: string | undefined, systemId: string | undefined): void;
  unparsedEntityDecl?(name: string, publicId: string | undefined, systemId: string, notationName: string): void;
}

/** Receives the fault that ends a parse. */
export interface ErrorHandler {
  /** `parse` throws the same error afterwards. */
  fatalError?(error: XMLError): void;
  /** Never called, as every fault is fatal. It is here so that a SAX2 handler fits. */
  error?(error: XMLError): void;
  /** Never called either. */
  warning?(error: XMLError): void;
}
