const FEWEST_BYTES = 1 << 20;
const ERASE_LINE = "\r\x1b[K";

/** A percentage on standard error, if that is a terminal and the files are large. */
export class ProgressDisplay {
  #total = 0;
  #done = 0;
  #shown: number | undefined;

  expect(bytes: number): void {
    this.#total += bytes;
  }

  advance(bytes: number): void {
    this.#done += bytes;
    if (!process.stderr.isTTY || this.#total < FEWEST_BYTES) return;
    const percent = Math.min(100, Math.floor((100 * this.#done) / this.#total));
    if (percent !== this.#shown) process.stderr.write(`${ERASE_LINE}Reading: ${percent}%`);
    this.#shown = percent;
  }

  /** Before anything else is printed. */
  erase(): void {
    if (this.#shown !== undefined) process.stderr.write(ERASE_LINE);
    this.#shown = undefined;
  }
}
