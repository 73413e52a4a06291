import { Attribute, create, xs } from "xml-bindery";

/** The count, minimum, maximum and mean of some powers, in watts. */
export class Summary {
  @Attribute({ type: xs.int }) count = 0;
  @Attribute({ type: xs.double }) min = Infinity;
  @Attribute({ type: xs.double }) max = -Infinity;
  @Attribute({ type: xs.double }) mean = 0;

  static of(watts: readonly number[]): Summary {
    const summary = new Summary();
    for (const value of watts) summary.absorb(create(Summary, { count: 1, min: value, max: value, mean: value }));
    return summary;
  }

  absorb(other: Summary): void {
    if (other.count === 0) return;
    this.count += other.count;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    this.mean += ((other.mean - this.mean) * other.count) / this.count;
  }
}
