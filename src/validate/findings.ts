import { XMLError, describe } from "../base/xml-error.js";
import type { Member } from "../structure/structure.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT, type Cursor } from "../xml/read/cursor.js";
import { collapse } from "../scalars/white-space.js";
import { IssueList, checkedMaxIssues, type IssuePlace } from "./issue-list.js";
import { stepsOf, type TolerantFrame } from "./tolerant-frame.js";
import type { TolerantWriting } from "./tolerant-writing.js";

/** What is known so far of one document or record. */
export class Findings {
  readonly issues: IssueList;
  /** The innermost open one. */
  frame: TolerantFrame | undefined = undefined;
  /** The values in what was passed over for a fault. A reference to one of them is not to blame for dangling. */
  readonly unread = new Set<string>();
  /** Where the document has been written from a value, to validate that. */
  readonly writing: TolerantWriting | undefined;
  #lastFault = -1;
  /** The line of each `xs:ID`, and the references that came before theirs. */
  readonly #ids = new Map<string, number>();
  readonly #awaited: [id: string, place: IssuePlace][] = [];

  constructor(maxIssues: number | undefined, writing?: TolerantWriting) {
    this.writing = writing;
    this.issues = new IssueList(checkedMaxIssues(maxIssues));
  }

  /** Whether there has been no fault at the cursor's event `serial`, or later. */
  hasNoFaultSince(serial: number): boolean {
    return this.#lastFault < serial;
  }

  noteFault({ serial }: Cursor): void {
    this.#lastFault = serial;
  }

  noteUnread(text: string): void {
    this.unread.add(collapse(text));
  }

  /** Throws if it is taken, unless its element is known to be a repeat. */
  defineID(id: string, line: number, mayRepeat: boolean): void {
    const first = this.#ids.get(id);
    if (first === undefined) this.#ids.set(id, line);
    else if (!mayRepeat)
      throw new XMLError("reference", `The ID ${describe(id)} is taken${this.onLine(first)} already.`);
  }

  referToID(id: string, placeOf: () => IssuePlace): void {
    if (!this.#ids.has(id)) this.#awaited.push([id, placeOf()]);
  }

  /** At the end of the document. */
  checkIDs(): void {
    for (const [id, place] of this.#awaited) {
      if (this.#ids.has(id) || this.unread.has(id) || this.issues.isFull) continue;
      this.issues.add(new XMLError("reference", `No element has the ID ${describe(id)}, to which this refers.`), place);
    }
  }

  /** Where the first of two is, for a message. */
  onLine(line: number): string {
    return this.writing ? "" : ` on line ${line}`;
  }

  /** Where the cursor is, in the document and in the value. `member` is one of the innermost element's. */
  placeOf(cursor: Cursor, member?: Member, attribute?: string): IssuePlace {
    const steps: (string | number)[][] = member && member !== this.frame?.choice?.member ? [stepsOf(member)] : [];
    for (let frame = this.frame, child; frame; child = frame, frame = frame.parent) steps.push(frame.fieldSteps(child));
    return { ...cursor.location(attribute), field: steps.reverse().flat() };
  }

  /** Moves to the end tag of the open element of this depth, noting the values on the way. */
  passOver(cursor: Cursor, depth: number = cursor.depth): void {
    for (let { type } = cursor; type !== END_DOCUMENT; type = cursor.next()) {
      if (type === END_ELEMENT) {
        if (cursor.depth <= depth) return;
      } else if (type !== START_ELEMENT) this.noteUnread(cursor.text);
      else for (let at = 0; at < cursor.attributeCount; at++) this.noteUnread(cursor.attributeValue(at));
    }
  }
}
