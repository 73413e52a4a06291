import { SaxesParser } from "saxes";
import type { Name } from "./name-table.js";

// The numbers of the states of saxes that we enter or ask about.
export const IN_DTD = 4;
export const IN_DTD_INSTRUCTION = 11;
export const IN_TEXT = 13;
export const IN_REFERENCE = 14;
export const AFTER_LESS_THAN = 15;
export const IN_COMMENT = 17;
export const IN_CDATA = 20;
export const IN_INSTRUCTION = 23;
export const IN_INSTRUCTION_DATA = 25;
export const AT_INSTRUCTION_END = 26;
export const IN_DECLARATION = 27;
export const IN_START_TAG = 34;
export const AFTER_SLASH = 35;
export const BETWEEN_ATTRIBUTES = 36;
export const BEFORE_VALUE = 39;
export const IN_VALUE = 40;

/** What `getCode` and the like return when the chunk is used up. */
export const END_OF_CHUNK = -1;

/** The private members of saxes 6.0.0 that its subclasses use or override. They are why its version is pinned. */
export interface SaxesInternals {
  chunk: string;
  chunkPosition: number;
  i: number;
  prevI: number;
  line: number;
  /** Of the last character read, in code points. */
  column: number;
  state: number;
  stateTable: (() => void)[];
  entityReturnState: number;
  forbiddenState: number;
  text: string;
  name: string;
  entity: string;
  piTarget: string;
  openWakaBang: string;
  tags: Name[];
  sawRoot: boolean;
  closedRoot: boolean;
  xmlDeclPossible: boolean;
  currentXMLVersion: string;
  getCode: () => number;
  isChar: (code: number) => boolean;
  textHandler: (text: string) => void;
  cdataHandler: (text: string) => void;
  commentHandler: (text: string) => void;
  doctypeHandler: (text: string) => void;
  piHandler: (instruction: { target: string; body: string }) => void;

  fail(message: string): never;
  setXMLVersion(version: string): void;
  getCode10(): number;
  getCode11(): number;
  unget(): void;
  skipSpaces(): number;
  captureNameChars(): number;
  handleTextOutsideRoot(): void;
  pushAttribPlain(name: string, value: string): void;
  openTag(): void;
  openSelfClosingTag(): void;
  closeTag(): void;
  sOpenWaka(): void;
  sOpenTag(): void;
  sText(): void;
  sCData(): void;
  sAttribValueQuoted(): void;
  sEntity(): void;
  sComment(): void;
  sCommentEnded(): void;
  sPIRest(): void;
  sPIEnding(): void;
  sDTDPIEnding(): void;
}

export const Saxes = SaxesParser as unknown as new () => SaxesInternals;
