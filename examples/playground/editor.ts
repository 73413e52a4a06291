/** A text area with line numbers, on which one line can be marked. */
export class Editor {
  readonly area: HTMLTextAreaElement;
  readonly #numbers: HTMLElement;
  readonly #mark: HTMLElement;

  constructor(root: HTMLElement) {
    this.area = root.querySelector("textarea")!;
    this.#numbers = root.querySelector(".numbers")!;
    this.#mark = root.querySelector(".mark")!;
    this.area.addEventListener("scroll", () => root.style.setProperty("--scroll", `${this.area.scrollTop}px`));
  }

  /** Numbers the lines anew, and marks one of them or none. */
  refresh(faultyLine?: number): void {
    this.#numbers.textContent = this.#lines()
      .map((_line, index) => index + 1)
      .join("\n");
    this.#mark.hidden = faultyLine === undefined;
    this.#mark.style.setProperty("--line", String(faultyLine ?? 1));
    this.area.setAttribute("aria-invalid", String(faultyLine !== undefined));
  }

  /** Puts the caret at a place, counted from 1, and scrolls there. */
  goTo(line: number, column: number): void {
    const lines = this.#lines();
    const lineStart = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = lineStart + Math.min(column - 1, lines[line - 1]?.length ?? 0);
    this.area.focus();
    this.area.setSelectionRange(offset, offset);
    this.area.scrollTop =
      (line - 0.5) * parseFloat(getComputedStyle(this.area).lineHeight) - this.area.clientHeight / 2;
  }

  #lines(): string[] {
    return this.area.value.split("\n");
  }
}
