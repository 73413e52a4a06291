import type { XMLIssue } from "../base/xml-error.js";
import { Findings } from "../validate/findings.js";
import type { IssueList } from "../validate/issue-list.js";

/** A value, and what was wrong with the document that it was read from. */
export interface RecoveryResult<T> {
  /** Undefined if nothing could be kept. */
  value: T | undefined;
  issues: XMLIssue[];
  /** Set if there were more issues than the option `maxIssues` allows. */
  hasMoreIssues?: true;
}

/** The issues of one document or record. */
export class RecoveryFindings extends Findings {
  override readonly issues: IssueList;
  /** Whether a fault has ended the input. */
  isCut = false;

  constructor(issues: IssueList) {
    super(Infinity);
    this.issues = issues;
  }

  /** A reference to what was skipped has no value either, and so is an issue of its own. */
  override noteUnread(): void {}

  resultFor<T>(value: T | undefined): RecoveryResult<T> {
    const issues = this.issues.sorted();
    return this.issues.hasMore ? { value, issues, hasMoreIssues: true } : { value, issues };
  }
}
