import { Alias, Attribute, Convert, ElementList, xs } from "xml-bindery";
import { TIME, seconds } from "./quantity.js";
import { Sample } from "./sample.js";
import { Summary } from "./summary.js";

/** Summarizes the latest samples. */
export abstract class Aggregator {
  @ElementList({ type: Sample, inline: true }) samples: Sample[] = [];

  abstract get label(): string;

  protected abstract isStale(oldest: Sample, latest: Sample): boolean;

  add(sample: Sample): void {
    this.samples.push(sample);
    while (this.samples.length > 1 && this.isStale(this.samples[0], sample)) this.samples.shift();
  }

  get summary(): Summary {
    return Summary.of(this.samples.map(({ watts }) => watts));
  }
}

/** Covers a number of samples. */
@Alias("fixed-size")
export class FixedSizeAggregator extends Aggregator {
  @Attribute({ type: xs.restrict(xs.int, { minInclusive: 1 }) }) size = 1;

  get label(): string {
    return `last ${this.size} samples`;
  }

  protected isStale(): boolean {
    return this.samples.length > this.size;
  }
}

/** Covers a span of time, however many samples fall in it. */
@Alias("variable-size")
export class VariableSizeAggregator extends Aggregator {
  @Convert(TIME) span = seconds(60);

  get label(): string {
    return `last ${this.span.value} ${this.span.unit}`;
  }

  protected isStale(oldest: Sample, latest: Sample): boolean {
    return latest.seconds - oldest.seconds > this.span.to("s");
  }
}
