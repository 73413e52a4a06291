// Keeps the panes and the report in step with the workspace.
import type { Finding, Result } from "../messages.js";
import type { ClassesPane } from "./classes-pane.js";
import type { Editor } from "./editor.js";
import { byId } from "./elements.js";
import { NODE_CLASSES, findingOfFailure, type Pipeline } from "./pipeline.js";
import { listFindings, showOutcome, showStatus } from "./report-view.js";
import type { Session } from "./session.js";
import { TreeView } from "./tree-view.js";
import type { Workspace } from "./workspace.js";

const TYPING_PAUSE_MS = 200;

export type Editors = Record<"document" | "classes" | "schema" | "written", Editor>;

export interface Cause {
  /** Waits for a pause. */
  readonly isTyping?: boolean;
  /** The last results are of another document or other classes, and are not kept. */
  readonly startsAfresh?: boolean;
  /** If the classes turn out to be for another kind of document, this is called in place of showing that fault. */
  readonly onForeign?: () => void;
  readonly hasTimeLimit?: boolean;
}

export class Results {
  readonly #session: Session;
  readonly #pipeline: Pipeline;
  readonly #editors: Editors;
  readonly #classesPane: ClassesPane;
  readonly #tree: TreeView;
  #wanted: Cause | undefined;
  #isRunning = false;
  #hasNewClasses = true;
  /** Counts the times that the document or the classes were exchanged. */
  #starts = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session, pipeline: Pipeline, editors: Editors, classesPane: ClassesPane) {
    this.#session = session;
    this.#pipeline = pipeline;
    this.#editors = editors;
    this.#classesPane = classesPane;
    this.#tree = new TreeView(byId("tree"), (folds) => pipeline.rows(folds));
  }

  /** One run goes at a time, and of the updates that come meanwhile only the last is run. */
  update(cause: Cause): void {
    this.#wanted = cause;
    this.#pipeline.abandon();
    byId("panes").dataset.state = "working";
    if (cause.startsAfresh) {
      this.#starts++;
      this.#hasNewClasses = true;
      this.#tree.clear();
      this.#showResult(undefined);
      this.#report([]);
      showStatus("Working…", "plain");
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#runWanted(), cause.isTyping ? TYPING_PAUSE_MS : 0);
  }

  async #runWanted(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    for (let cause; (cause = this.#wanted);) {
      this.#wanted = undefined;
      try {
        await this.#run(this.#session.workspace, cause);
      } catch (error) {
        if (!this.#wanted) this.#fail([findingOfFailure(error)]);
      }
    }
    this.#isRunning = false;
    byId("panes").dataset.state = "done";
  }

  async #run(workspace: Workspace, { onForeign, hasTimeLimit = true }: Cause): Promise<void> {
    const { source } = workspace;
    const isEmpty = !/\S/.test(workspace.text);
    const starts = this.#starts;
    const classes = await this.#pipeline.classes(workspace);
    // Also if the user has typed meanwhile, since the classes are to be those of the document as it was opened.
    if (source === "inferred" && starts === this.#starts) this.#session.change({ inferredClasses: classes.text ?? "" });
    if (this.#wanted) return;
    this.#showClasses(classes.text, classes.paths ?? []);
    if (source === "schema" && classes.text === undefined) return this.#fail(classes.findings, !isEmpty);
    if (isEmpty) {
      this.#fail(source === "schema" ? classes.findings : []);
      const done = source === "schema" ? "The classes are generated. " : "";
      return showStatus(`${done}Open, drop or paste an XML document.`, "plain");
    }

    const reading = await this.#pipeline.read(classes.text ?? NODE_CLASSES, workspace, hasTimeLimit);
    if (this.#wanted) return;
    const { result, isForeign } = reading;
    if (isForeign && onForeign) return onForeign();
    // What kept classes from being inferred is, as a rule, among the reading's issues.
    const isRepeated = classes.text === undefined && reading.findings.some(({ isNote }) => !isNote);
    const findings = isRepeated ? reading.findings : [...reading.findings, ...classes.findings];
    if (!result) return this.#fail(findings, isForeign);
    await this.#tree.refresh();
    if (this.#wanted) return;
    this.#showResult(result);
    this.#report(findings, source !== "schema" && result.reader === "recoverXML" && classes.text !== undefined);
    showOutcome(
      findings,
      `${result.reader === "validateXML" ? "The document is valid. " : ""}Read as ${result.className}.`,
    );
  }

  #showClasses(text: string | undefined, paths: string[]): void {
    // While one types in a schema, classes that cannot be generated for a moment stay as they were.
    if (this.#hasNewClasses) this.#editors.classes.replace(text ?? "");
    else if (text !== undefined) this.#editors.classes.follow(text);
    this.#hasNewClasses = false;
    this.#classesPane.showOrigin(paths);
  }

  #showResult(result: Result | undefined): void {
    const isRecovered = result?.reader === "recoverXML";
    byId("panes").classList.remove("stale");
    byId("objects-title").textContent = isRecovered ? "Recovered objects" : "Objects";
    byId("objects-title").classList.toggle("recovered", isRecovered);
    byId("call").textContent = result ? `${result.reader}(${result.className}, xml)` : "";
    this.#editors.written.follow(result?.written ?? "");
    byId("refusal").textContent = result?.refusal ?? "";
  }

  /** The last results stay, greyed, so that a slip in typing does not cost their scroll and folds. */
  #fail(findings: Finding[], offersInferring = false): void {
    byId("panes").classList.add("stale");
    this.#report(findings, offersInferring);
    showOutcome(findings, "");
  }

  #report(findings: Finding[], offersInferring = false): void {
    const { document } = this.#editors;
    const { source, inferredClasses, isEdited, file } = this.#session.workspace;
    document.mark(findings.filter(({ about }) => about === "document"));
    this.#classesPane.mark(findings);
    listFindings(findings, source !== "schema", (finding) =>
      (finding.about === "document" ? document : this.#classesPane).goTo(finding),
    );
    const has = (code: string): boolean => findings.some((finding) => finding.code === code);
    const canInfer = !has("syntax") || findings.every(({ about }) => about !== "document");
    const mayBeOutdated = source === "inferred" && inferredClasses !== "" && isEdited;
    byId("infer").hidden = !canInfer || !(offersInferring || mayBeOutdated);
    byId("infer").textContent = source === "inferred" ? "Infer the classes again" : "Infer classes for it";
    byId("retry").hidden = !has("stopped");
    byId("encoding").setAttribute("aria-invalid", String(has("encoding")));
    byId("choose-encoding").hidden = !has("encoding") || !file;
  }
}
