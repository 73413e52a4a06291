// The outcome in one line, and the list of what was found.
import { MOST_FINDINGS, type Finding } from "../messages.js";
import { byId, element } from "./elements.js";

export type Tone = "good" | "fault" | "plain";

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function showStatus(text: string, tone: Tone): void {
  // A screen reader speaks each change, so the same words are not set again.
  if (byId("message").textContent !== text) byId("message").textContent = text;
  byId("report").className = tone;
}

/** `success` is what to say if none of the findings is a fault. */
export function showOutcome(findings: readonly Finding[], success: string): void {
  const amount = (number: number, noun: string): string =>
    (number >= MOST_FINDINGS ? "At least " : "") + count(number, noun);
  const faults = findings.filter(({ isNote }) => !isNote);
  const skipped = findings.filter(({ code }) => code === "passed over").length;
  const places = [...new Set(faults.map(({ about }) => `the ${about}`))].join(" and ");
  const outcome = faults.length > 0 ? `${amount(faults.length, "issue")} in ${places}.` : success;
  const rest = skipped > 0 ? ` ${amount(skipped, "thing")} ${skipped === 1 ? "was" : "were"} passed over.` : "";
  showStatus(outcome + rest, faults.length > 0 ? "fault" : "good");
}

/** Hints are advice about the classes, and are left out for someone who has only a document to mend. */
export function listFindings(findings: readonly Finding[], hasHints: boolean, goTo: (finding: Finding) => void): void {
  const list = byId("findings");
  const { scrollTop } = list;
  list.replaceChildren(...findings.map((finding) => findingElement(finding, hasHints, goTo)));
  for (const [index, button] of list.querySelectorAll("button").entries()) button.tabIndex = index === 0 ? 0 : -1;
  list.onkeydown = moveAmongButtons;
  list.hidden = findings.length === 0;
  list.scrollTop = scrollTop;
}

/** Where a message is worded for the document's sender, its hint says it all again for the programmer. */
function hintRepeatsMessage({ message, hint = "" }: Finding): boolean {
  const words = message.match(/\w+/g) ?? [];
  const inHint = new Set(hint.match(/\w+/g));
  return words.filter((word) => inHint.has(word)).length > 0.6 * words.length;
}

/** The buttons are one stop for Tab, as there may be hundreds. The arrow keys go from one to the next. */
function moveAmongButtons(event: KeyboardEvent): void {
  const buttons = [...byId("findings").querySelectorAll("button")];
  const index = buttons.indexOf(event.target as HTMLButtonElement);
  const next = buttons[index + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? NaN)];
  if (index < 0 || !next) return;
  event.preventDefault();
  [buttons[index].tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
  next.parentElement!.scrollIntoView({ block: "nearest" });
}

/** A name's namespace is only noise, unless the namespace is what is wrong. */
function withoutNamespaces(message: string): string {
  return /namespace/i.test(message) ? message : message.replace(/\{[^{}\s]*[:/][^{}\s]*\}(?=[\p{L}_])/gu, "");
}

function findingElement(finding: Finding, hasHints: boolean, goTo: (finding: Finding) => void): HTMLElement {
  const { about, file, code, path, line, column = 1, isNote } = finding;
  const repeats = hasHints && hintRepeatsMessage(finding);
  const message = withoutNamespaces(repeats ? finding.hint! : finding.message);
  const details = [hasHints && !repeats && finding.hint, path, file].filter(Boolean).join(" · ");
  const words = element("div", "", element("b", "", `${code}: `), message);
  if (details) words.append(" ", element("small", "", withoutNamespaces(details)));
  const item = element("li", isNote ? "note" : "", words);
  if (line !== undefined) {
    const where = { document: "Line", classes: "Classes, line", schema: "Schema, line" }[about];
    const button = element("button", "", `${where} ${line}`);
    button.setAttribute("aria-label", `Go to line ${line}, column ${column} of the ${about}`);
    button.setAttribute("aria-description", message);
    button.addEventListener("click", () => goTo(finding));
    item.append(button);
  }
  return item;
}
