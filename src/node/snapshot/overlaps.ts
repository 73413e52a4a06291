import { XMLError } from "../../base/xml-error.js";
import { LargeMap } from "./large-map.js";

type Range = readonly [from: number, to: number, label: string];

/** Each typed array loads with memory of its own, so two that see the same bytes would come apart. */
export class Overlaps {
  readonly #ranges = new LargeMap<Range[]>();
  readonly #crowded: Range[][] = [];

  add(value: ArrayBufferView | ArrayBuffer, label: string): void {
    if (value.byteLength === 0) return;
    const [buffer, from] = ArrayBuffer.isView(value) ? [value.buffer, value.byteOffset] : [value, 0];
    const range: Range = [from, from + value.byteLength, label];
    const ranges = this.#ranges.get(buffer);
    if (!ranges) this.#ranges.add(buffer, [range]);
    else if (ranges.push(range) === 2) this.#crowded.push(ranges);
  }

  check(): void {
    for (const ranges of this.#crowded) {
      ranges.sort((a, b) => a[0] - b[0]);
      const at = ranges.findIndex(([from], index) => index > 0 && from < ranges[index - 1][1]);
      if (at < 0) continue;
      const problem = `${ranges[at - 1][2]} and ${ranges[at][2]} are views of the same bytes, and would load as copies.`;
      throw new XMLError("reference", `${problem} Save one, and make the other from it in a @Commit method.`);
    }
  }
}
