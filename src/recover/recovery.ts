import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { bindingOf, checkedOptions, readSettings, type XMLOptions } from "../binding/options.js";
import type { RootType } from "../io/root-classes.js";
import { IssueList, checkedMaxIssues, endsStream } from "../validate/issue-list.js";
import { CHARACTERS, END_DOCUMENT, type Cursor, type CursorOptions, type SyntaxRepairs } from "../xml/read/cursor.js";
import type { DirectReader } from "../xml/read/direct-reader.js";
import type { EventCursor } from "../xml/read/event-cursor.js";
import type { NameTable } from "../xml/read/name-table.js";
import { UNDECLARED_PREFIX_URI, modelPrefixes } from "./model-prefixes.js";
import { RecoveringWalk } from "./recovering-walk.js";
import { RecoveryFindings, type RecoveryResult } from "./recovery-findings.js";
import { RepairingTokenizer } from "./repairing-tokenizer.js";

/** The options of {@link recoverXML}. */
export interface RecoverOptions extends XMLOptions {
  /** How many issues are listed: 100 by default. For `recoverEach`, in each record. Reading goes on after them. */
  readonly maxIssues?: number;
}

/** The reading of one input: it gathers the cursor's repairs and the walk's faults, for one result after another. */
export class Recovery implements SyntaxRepairs {
  findings: RecoveryFindings;
  readonly #type: RootType;
  readonly #options: RecoverOptions;
  readonly #maxIssues: number;
  #tokenizer!: RepairingTokenizer;
  #prefixes: ReadonlyMap<string, string | undefined> | undefined;
  #walk: RecoveringWalk | undefined;

  constructor(type: RootType, options: RecoverOptions) {
    this.#type = type;
    this.#options = options;
    this.#maxIssues = checkedMaxIssues(checkedOptions(options).maxIssues);
    this.findings = new RecoveryFindings(new IssueList(this.#maxIssues, true));
  }

  makeTokenizer(options: CursorOptions, names: NameTable, direct: DirectReader): RepairingTokenizer {
    return (this.#tokenizer = new RepairingTokenizer(options, names, direct, this.#maxIssues + 1));
  }

  reached(cursor: EventCursor, isFault: boolean): void {
    const { repairs } = this.#tokenizer;
    if (repairs.length === 0) return;
    const end = isFault || cursor.type === END_DOCUMENT ? Infinity : cursor.fromEntity ? cursor.start + 1 : cursor.end;
    let due = 0;
    while (due < repairs.length && repairs[due].offset < end) due++;
    for (const { message, line, column } of repairs.splice(0, due)) this.#note(message, cursor, { line, column });
  }

  namespaceFor(prefix: string, cursor: EventCursor): string {
    const uri = (this.#prefixes ??= modelPrefixes([this.#type].flat(), bindingOf(this.#options))).get(prefix);
    this.#note(`The prefix ${describe(prefix)} is not declared. Declare it here or on an ancestor.`, cursor);
    return uri ?? UNDECLARED_PREFIX_URI + prefix.slice(0, 100);
  }

  #note(message: string, cursor: Cursor, position?: { line: number; column: number }): void {
    const { findings } = this;
    if (findings.issues.hasMore) return;
    // At a start tag, the field that the element will fill is not known yet.
    const place = position && cursor.type === CHARACTERS ? findings.placeOf(cursor) : cursor.location();
    findings.issues.add(new XMLError("syntax", message), { ...place, ...position });
  }

  /** Reads the root or the record at the cursor. */
  read(cursor: Cursor, choose: () => Class): unknown {
    const walk = (this.#walk ??= new RecoveringWalk(cursor, readSettings(this.#options), this.findings));
    walk.findings = this.findings;
    walk.settings.references?.forgetRead();
    return walk.recoverRoot(choose);
  }

  /** The result so far. What comes later belongs to the next. */
  take<T>(value: T | undefined): RecoveryResult<T> {
    const { findings } = this;
    this.findings = new RecoveryFindings(new IssueList(this.#maxIssues, true));
    return findings.resultFor(value);
  }

  /** For an error that ends the input. A value that has been read by then survives only a fault of syntax. */
  takeLast<T>(error: unknown, value?: T): RecoveryResult<T> {
    if (!endsStream(error)) throw error;
    this.findings.issues.endWith(error, false);
    return this.take(error.code === "syntax" ? value : undefined);
  }
}
