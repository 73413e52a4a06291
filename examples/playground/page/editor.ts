import { defaultKeymap, history, historyKeymap, redo, undo } from "@codemirror/commands";
import { bracketMatching, foldGutter, foldKeymap, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import {
  Annotation,
  Compartment,
  EditorState,
  type Extension,
  type Text,
  type TransactionSpec,
} from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { Finding } from "../messages.js";
import { isVersionOf, replacements, withPlainLineEnds } from "./edits.js";

/** Marks the changes that the page makes, as against the user. */
const BY_PAGE = Annotation.define<boolean>();

const SCROLL_ROUNDS = 6;

/** CodeMirror draws only parts of a longer line, and cannot scroll sideways to a place in it if its letters vary in width. */
const LONGEST_UNWRAPPED = 4000;

const WRAP_IF_LONG = EditorView.contentAttributes.compute(["doc"], ({ doc }): Record<string, string> => {
  for (const line of doc.iterLines()) if (line.length >= LONGEST_UNWRAPPED) return { class: "cm-lineWrapping" };
  return {};
});

/** The colours are in page.css. */
const HIGHLIGHTER = tagHighlighter([
  { tag: [tags.tagName, tags.typeName, tags.className], class: "token-name" },
  { tag: [tags.keyword, tags.attributeName], class: "token-keyword" },
  { tag: [tags.string, tags.attributeValue, tags.number, tags.bool, tags.character], class: "token-value" },
  { tag: [tags.comment, tags.meta, tags.angleBracket, tags.processingInstruction], class: "token-faint" },
]);

export interface Edit {
  readonly text: string;
  /** Whether all the text that was there is gone. */
  readonly clears: boolean;
  /** Whether a paste has put another document in the place of the last one, and not a version of it. */
  readonly isNew: boolean;
}

export interface EditorOptions {
  readonly id: string;
  readonly label: string;
  readonly language: Extension;
  readonly whenEmpty: string;
  /** Without it, the text is read-only. */
  readonly onEdit?: (edit: Edit) => void;
  /** For the keys of undo and redo, where the editor itself has nothing to take back. */
  readonly onHistoryEnd?: (action: "undo" | "redo") => void;
}

/** A CodeMirror editor in which findings are marked. Tab is left to the browser, so that it moves the focus. */
export class Editor {
  readonly #view: EditorView;
  readonly #history = new Compartment();
  /** What was there before the editor was emptied, so that cutting all and pasting it back is an edit. */
  #lastText = "";

  constructor(parent: HTMLElement, { id, label, language, whenEmpty, onEdit, onHistoryEnd }: EditorOptions) {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, changes, startState, state }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(BY_PAGE))) return;
      let kept = "";
      changes.iterGaps((from, _to, length) => (kept += startState.sliceDoc(from, from + Math.min(length, 100))));
      const isPaste = transactions.some((step) => step.isUserEvent("input.paste") || step.isUserEvent("input.drop"));
      const text = state.doc.toString();
      const clears = kept.trim() === "";
      const before = clears ? startState.doc.toString() : "";
      if (/\S/.test(before)) this.#lastText = before;
      const isNew = isPaste && clears && !isVersionOf(this.#lastText, text);
      onEdit?.({ text, clears: /\S/.test(before), isNew });
    });
    const beyondHistory = historyKeymap
      .filter(({ run }) => run === undo || run === redo)
      .map((binding) => ({ ...binding, run: () => (onHistoryEnd?.(binding.run === undo ? "undo" : "redo"), true) }));
    const extensions = [
      language,
      listener,
      onEdit ? [this.#history.of(history()), indentOnInput(), bracketMatching()] : EditorState.readOnly.of(true),
      WRAP_IF_LONG,
      lineNumbers(),
      foldGutter({ openText: "▾", closedText: "▸" }),
      highlightSpecialChars(),
      search({ top: true }),
      placeholder(whenEmpty),
      syntaxHighlighting(HIGHLIGHTER),
      keymap.of([...defaultKeymap, ...historyKeymap, ...beyondHistory, ...searchKeymap, ...foldKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ id, "aria-label": label, ...(!onEdit && { inputmode: "none" }) }),
      // The page opens dropped files. CodeMirror would insert them, decoded as UTF-8.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Shows another text, from its start unless it is much the same. Only the page's Undo brings the old one back. */
  replace(text: string): void {
    const old = this.text;
    if (withPlainLineEnds(text) === old) return;
    if (isVersionOf(old, text)) return this.follow(text);
    this.#change({
      changes: { from: 0, to: old.length, insert: text },
      selection: { anchor: 0 },
      effects: EditorView.scrollIntoView(0, { y: "nearest" }),
    });
  }

  /** Changes only the parts that differ, so that scroll and folds stay. */
  follow(text: string): void {
    const changes = replacements(this.text, withPlainLineEnds(text), 50);
    if (changes.length > 0) this.#change({ changes });
  }

  /** The editor's own undo must not reach back over a step of the page, which changes the classes as well. */
  forgetHistory(): void {
    this.#lastText = "";
    for (const content of [[], history()]) this.#view.dispatch({ effects: this.#history.reconfigure(content) });
  }

  #change(change: TransactionSpec): void {
    this.#view.dispatch({ ...change, annotations: BY_PAGE.of(true) });
    this.forgetHistory();
  }

  mark(findings: readonly Finding[]): void {
    const { state, contentDOM } = this.#view;
    const offsetOf = offsetsIn(state.doc);
    const diagnostics = findings
      .filter(({ line }) => line !== undefined)
      .map((finding): Diagnostic => {
        const at = offsetOf(finding);
        const { from: lineStart, to: lineEnd } = state.doc.lineAt(at);
        const from = at === lineEnd ? Math.max(at - 1, lineStart) : at;
        const token = /^(<[^<>]*>?|[\w$]+|.?)/u.exec(state.sliceDoc(from, Math.min(lineEnd, from + 200)))![0];
        return {
          from,
          to: from + token.length,
          severity: finding.isNote ? "warning" : "error",
          message: finding.message,
        };
      });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
    contentDOM.setAttribute("aria-invalid", String(findings.some(({ isNote }) => !isNote)));
  }

  /** Puts the caret at a finding, and scrolls to its line and column. */
  goTo(finding: Finding): void {
    const anchor = offsetsIn(this.#view.state.doc)(finding);
    this.#view.dom.scrollIntoView({ block: "nearest" });
    this.#view.focus();
    this.#view.dispatch({ selection: { anchor } });
    this.#scrollToCaret(SCROLL_ROUNDS);
  }

  /** CodeMirror guesses the size of the hidden parts of a long line, and corrects it once it has scrolled there. */
  #scrollToCaret(rounds: number): void {
    const { state, scrollDOM } = this.#view;
    const place = { y: "center", xMargin: scrollDOM.clientWidth / 2 } as const;
    this.#view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head, place) });
    if (rounds > 1) requestAnimationFrame(() => this.#scrollToCaret(rounds - 1));
  }
}

/** A finding's column counts code points, and the editor counts UTF-16 units. */
function offsetsIn(doc: Text): (finding: Finding) => number {
  const pairsByLine = new Map<number, number[]>();
  return ({ line = 1, column = 1 }) => {
    const { from, to, text, number } = doc.line(Math.min(line, doc.lines));
    if (!pairsByLine.has(number))
      pairsByLine.set(
        number,
        Array.from(text.matchAll(/[\u{10000}-\u{10FFFF}]/gu), ({ index }) => index),
      );
    let offset = column - 1;
    for (const pair of pairsByLine.get(number)!) if (pair < offset) offset++;
    return Math.min(from + offset, to);
  };
}
