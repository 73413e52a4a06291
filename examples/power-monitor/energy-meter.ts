import { Attribute, Convert, ElementList, xs } from "xml-bindery";
import { ENERGY, Quantity } from "./quantity.js";
import { Sample } from "./sample.js";

/** Integrates power by Simpson's rule: a parabola over each pair of intervals, which need not be even. */
export class EnergyMeter {
  /** Whether the last interval still waits for its pair. */
  @Attribute({ type: xs.boolean }) hasOddInterval = false;
  /** Over the complete pairs. */
  @Convert(ENERGY) settled = new Quantity(0, "J");
  /** The last three. */
  @ElementList({ type: Sample, inline: true }) samples: Sample[] = [];

  add(sample: Sample): void {
    this.samples = [...this.samples.slice(-2), sample];
    if (this.hasOddInterval) this.settled = this.#settledPlus(this.samples[0]);
    this.hasOddInterval = !this.hasOddInterval && this.samples.length > 1;
  }

  /** From the first sample to the latest. */
  get energy(): Quantity {
    return this.hasOddInterval ? this.#settledPlus(this.samples.at(-2)!) : this.settled;
  }

  /** Adds the area from `start` to the latest sample, under the parabola through the last three, or a line through two. */
  #settledPlus(start: Sample): Quantity {
    const [last, middle, first] = this.samples.toReversed();
    const slope = (a: Sample, b: Sample): number => (b.watts - a.watts) / (b.seconds - a.seconds);
    const curvature = first ? (slope(middle, last) - slope(first, middle)) / (last.seconds - first.seconds) : 0;
    const width = last.seconds - start.seconds;
    // A parabola's area is its chord's, less a sixth of its leading coefficient times the cube of the width.
    const joules = ((start.watts + last.watts) / 2) * width - (curvature * width ** 3) / 6;
    return new Quantity(this.settled.to("J") + joules, "J");
  }
}
