import { Attribute, Element, ElementList, Root, create, xs } from "xml-bindery";
import { PersistentContext, loadEach } from "xml-bindery/node";
import { Aggregator, FixedSizeAggregator, VariableSizeAggregator } from "./aggregators.js";
import { EnergyMeter } from "./energy-meter.js";
import { Quantity } from "./quantity.js";
import { Sample } from "./sample.js";
import { KeepLastBeforeBound, PeakDemand, SlidingWindow } from "./sliding-window.js";
import { Trimmer } from "./trimmer.js";

const minutes = (value: number): Quantity => new Quantity(value, "min");

/** All the state of the processor. Its initial values are the settings of a first run. */
@Root({ name: "monitor" })
export class Monitor {
  @Attribute({ type: xs.int }) samplesSeen = 0;
  @Element({ type: PeakDemand }) peak = new PeakDemand();
  @Element({ type: SlidingWindow }) window = create(SlidingWindow, {
    length: minutes(15),
    increment: minutes(5),
    strategy: new KeepLastBeforeBound(),
    listeners: [this.peak],
  });
  @ElementList({ type: Aggregator }) aggregators: Aggregator[] = [
    create(FixedSizeAggregator, { size: 3 }),
    create(VariableSizeAggregator, { span: minutes(10) }),
  ];
  @Element({ type: Trimmer }) history = create(Trimmer, { mostSamples: 4, mostChunks: 4, chunkLength: minutes(5) });
  @Element({ type: EnergyMeter }) meter = new EnergyMeter();

  add(sample: Sample): void {
    if (sample.seconds <= (this.meter.samples.at(-1)?.seconds ?? -Infinity)) {
      throw new RangeError(`Sample ${this.samplesSeen + 1} is not later than the one before it.`);
    }
    for (const part of [this.window, ...this.aggregators, this.history, this.meter]) part.add(sample);
    this.samplesSeen++;
  }
}

const SAMPLES_BETWEEN_SAVES = 1000;

/** Goes on from where the state file left off, and stops at the end of the samples or at sample `stopAt`. */
export async function monitorFile(samplesPath: string, statePath: string, stopAt = Infinity): Promise<Monitor> {
  // With references, `peak` is still the window's listener after a restart, and not a copy of it.
  const context = await PersistentContext.open(statePath, { references: true, indent: "  " });
  const monitor = context.reference("monitor", new Monitor()).get();
  let position = 0;
  for await (const sample of loadEach(samplesPath, Sample)) {
    if (position >= stopAt) break;
    if (position++ < monitor.samplesSeen) continue;
    monitor.add(sample);
    // A save is all or nothing, so a crash costs only the work since the last one.
    if (position % SAMPLES_BETWEEN_SAVES === 0) await context.save();
  }
  await context.save();
  return monitor;
}
