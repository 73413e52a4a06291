import { Attribute, Convert, ElementList, ElementMap, xs } from "xml-bindery";
import { TIME, seconds } from "./quantity.js";
import { Sample } from "./sample.js";
import { Summary } from "./summary.js";

/** The whole history in bounded memory: the latest samples as they are, and older ones folded into chunks of time. */
export class Trimmer {
  @Attribute({ type: xs.restrict(xs.int, { minInclusive: 0 }) }) mostSamples = 100;
  @Attribute({ type: xs.restrict(xs.int, { minInclusive: 2 }) }) mostChunks = 100;
  /** Doubles whenever there are too many chunks. */
  @Convert(TIME) chunkLength = seconds(60);
  /** Chunk `n` starts at `n * chunkLength`. */
  @ElementMap({ entry: "chunk", key: "n", attribute: true, keyType: xs.double, value: "watts", valueType: Summary })
  chunks = new Map<number, Summary>();
  @ElementList({ type: Sample, inline: true }) samples: Sample[] = [];

  add(sample: Sample): void {
    this.samples.push(sample);
    if (this.samples.length <= this.mostSamples) return;
    const oldest = this.samples.shift()!;
    this.#fold(oldest.seconds / this.chunkLength.to("s"), Summary.of([oldest.watts]));
    while (this.chunks.size > this.mostChunks) this.#coarsen();
  }

  /** Of every sample so far. */
  get summary(): Summary {
    const total = Summary.of(this.samples.map(({ watts }) => watts));
    for (const chunk of this.chunks.values()) total.absorb(chunk);
    return total;
  }

  #fold(position: number, summary: Summary): void {
    const n = Math.floor(position);
    const chunk = this.chunks.get(n) ?? new Summary();
    chunk.absorb(summary);
    this.chunks.set(n, chunk);
  }

  #coarsen(): void {
    const finer = this.chunks;
    this.chunks = new Map();
    this.chunkLength = seconds(2 * this.chunkLength.to("s"));
    for (const [n, summary] of finer) this.#fold(n / 2, summary);
  }
}
