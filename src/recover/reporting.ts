import type { Class } from "../base/classes.js";
import type { XMLError, XMLIssue } from "../base/xml-error.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { IssueList, type IssuePlace, issueAt } from "../validate/issue-list.js";
import type { Cursor } from "../xml/read/cursor.js";
import { RecoveringWalk } from "./recovering-walk.js";
import { RecoveryFindings } from "./recovery-findings.js";

/** Hands each issue on at once, and so holds none. */
class ReportedIssues extends IssueList {
  last: XMLError | undefined;
  readonly #onIssue: (issue: XMLIssue) => void;

  constructor(onIssue: (issue: XMLIssue) => void) {
    super(Infinity);
    this.#onIssue = onIssue;
  }

  override add(error: XMLError, place: IssuePlace): void {
    this.#onIssue(issueAt((this.last = error), place));
  }
}

/** Reads past the faults in an element's content, and past none of syntax. */
class ReportingWalk extends RecoveringWalk {
  override cut(error: unknown): never {
    throw error;
  }
}

/** Reads the element at the cursor as `type`, and reports each repair. It throws where nothing can be kept. */
export function readReporting(
  cursor: Cursor,
  settings: ReadSettings,
  type: Class,
  onIssue: (issue: XMLIssue) => void,
): unknown {
  const issues = new ReportedIssues(onIssue);
  const walk = new ReportingWalk(cursor, settings, new RecoveryFindings(issues));
  const value = walk.read(true, type);
  if (walk.isLost) throw issues.last;
  return value;
}
