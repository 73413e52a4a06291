import type { Member } from "../structure/structure.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT, type Cursor } from "../xml/read/cursor.js";
import { collapse } from "../scalars/white-space.js";
import { IssueList, type IssuePlace } from "./issue-list.js";
import { IdTable } from "./schema/id-table.js";
import { stepsOf, type TolerantFrame } from "./tolerant-frame.js";
import type { TolerantWriting } from "./tolerant-writing.js";

/** What is known so far of one document or record. */
export class Findings {
  readonly issues: IssueList;
  readonly ids = new IdTable(this);
  /** The innermost open one. */
  frame: TolerantFrame | undefined = undefined;
  /** The values in what was passed over for a fault. A reference to one of them is not to blame for dangling. */
  readonly unread = new Set<string>();
  /** Where the document has been written from a value, to validate that. */
  readonly writing: TolerantWriting | undefined;
  #lastFault = -1;

  constructor(maxIssues: number, writing?: TolerantWriting) {
    this.writing = writing;
    this.issues = new IssueList(maxIssues);
  }

  /** Whether there has been no fault at the cursor's event `serial`, or later. */
  isSoundSince(serial: number): boolean {
    return this.#lastFault < serial;
  }

  noteFault({ serial }: Cursor): void {
    this.#lastFault = serial;
  }

  noteUnread(text: string): void {
    this.unread.add(collapse(text));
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
  passOver(cursor: Cursor, depth: number): void {
    for (let { type } = cursor; type !== END_DOCUMENT; type = cursor.next()) {
      if (type === END_ELEMENT) {
        if (cursor.depth <= depth) return;
      } else if (type !== START_ELEMENT) this.noteUnread(cursor.text);
      else for (let at = 0; at < cursor.attributeCount; at++) this.noteUnread(cursor.attributeValues[at]);
    }
  }
}
