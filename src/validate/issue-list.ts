import { XMLError, locate, type XMLIssue, type XMLLocation } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import { isWrongEndTag } from "../xml/read/syntax-errors.js";

const DEFAULT_MAX_ISSUES = 100;

export type IssuePlace = XMLLocation & Pick<XMLIssue, "field">;

/** Whether nothing after this error can be read. */
export function isFatal(error: unknown): error is XMLError & { readonly code: "syntax" | "encoding" | "limit" } {
  return error instanceof XMLError && (error.code === "syntax" || error.code === "encoding" || error.code === "limit");
}

/** For an error between records: whether it is the document's, as one with no record gives, and not the source's. */
export function endsStream(error: unknown): error is XMLError {
  return error instanceof XMLError && (error.code === "unexpected" || isFatal(error));
}

/** Whether the document is to blame, and not the model or the program. */
export function isDocumentFault(error: unknown): error is XMLError {
  return error instanceof XMLError && !error.isProgramFault;
}

export function checkedMaxIssues(maxIssues: number = DEFAULT_MAX_ISSUES): number {
  if (maxIssues >= 1 && Math.floor(maxIssues) === maxIssues) return maxIssues;
  throw argumentError("The option maxIssues", maxIssues, "a whole number from 1, or Infinity");
}

/** `place` is for an error that has none. */
export function issueAt(error: XMLError, place: IssuePlace): XMLIssue {
  const issue = (locate(error, place) as XMLError).toJSON();
  if (place.field?.length) issue.field = place.field;
  else delete issue.field;
  return issue;
}

/** The issues of one document or record. */
export class IssueList {
  /** Whether an issue has found no room. */
  hasMore = false;
  readonly #max: number;
  readonly #readsOn: boolean;
  #issues: XMLIssue[] = [];
  #last: XMLIssue | undefined;

  /** With `readsOn`, a full list stops nothing. */
  constructor(max: number, readsOn = false) {
    this.#readsOn = readsOn;
    this.#max = max;
  }

  /** Whether reading is to stop. */
  get isFull(): boolean {
    return !this.#readsOn && this.#issues.length >= this.#max;
  }

  add(error: XMLError, place: IssuePlace): void {
    if (this.#issues.length >= this.#max) this.hasMore = true;
    else this.#issues.push(issueAt(error, place));
  }

  /** `mayExplain` says whether a wrong end tag may be the cause of the issues about its element's children. */
  endWith(error: XMLError, mayExplain = true): void {
    const last = (this.#last = error.toJSON());
    // An element whose end tag is lost takes its siblings for children, which then seem to be faults of their own.
    if (mayExplain && isWrongEndTag(error))
      this.#issues = this.#issues.filter(({ code, path }) => code !== "unexpected" || !isChildPath(path, last.path));
    if (this.#issues.length < this.#max) return;
    this.#issues.pop();
    this.hasMore = true;
  }

  /** In the order of the document. What an element lacks shows only at its end, but is placed at its start. */
  sorted(): XMLIssue[] {
    const issues = this.#issues.toSorted(
      (a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || a.column! - b.column! || 0,
    );
    return this.#last ? [...issues, this.#last] : issues;
  }
}

function isChildPath(path: string, parent: string): boolean {
  return path.startsWith(`${parent}/`) && path[parent.length + 1] !== "@";
}
