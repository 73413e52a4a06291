import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { MeasureKind, getMeasureKind, type Unit } from "convert";
import { describe, expect, it } from "vitest";
import { XMLBinding, create, fromXML, toXML } from "xml-bindery";
import { PersistentContext, saveEach } from "xml-bindery/node";
import { FixedSizeAggregator, VariableSizeAggregator } from "../../examples/power-monitor/aggregators.js";
import { EnergyMeter } from "../../examples/power-monitor/energy-meter.js";
import { report } from "../../examples/power-monitor/main.js";
import { monitorFile } from "../../examples/power-monitor/monitor-file.js";
import { Monitor } from "../../examples/power-monitor/monitor.js";
import { Quantity, quantityFormat, seconds } from "../../examples/power-monitor/quantity.js";
import { Sample } from "../../examples/power-monitor/sample.js";
import { EXACT_ENERGY, simulatedSamples } from "../../examples/power-monitor/simulated-load.js";
import { DiscardAll, KeepLastBeforeBound, PeakDemand } from "../../examples/power-monitor/sliding-window.js";
import { SlidingWindow } from "../../examples/power-monitor/sliding-window.js";
import { Trimmer } from "../../examples/power-monitor/trimmer.js";
import { failure } from "../support/failure.js";
import { scratchFolder } from "./run-example.js";
// Recorded from JScience: the conversions whose units `convert` knows.
import conversions from "./unit-conversions.json" with { type: "json" };

const sample = (time: number, watts: number) => new Sample(seconds(time), new Quantity(watts, "W"));

function fed<T extends { add(sample: Sample): void }>(part: T, samples: Iterable<Sample>): T {
  for (const each of samples) part.add(each);
  return part;
}

describe("quantities", () => {
  const SPELLINGS = new Map([
    ["kW*h", "kWh"],
    ["℃", "°C"],
  ]);

  it.each(conversions)("convert $args as JScience does", ({ args, result }: any) => {
    const [value, ...units] = typeof args[0] === "string" ? args : [args[0].exact, args[0].unit, args[1]];
    const [from, to] = (units as string[]).map((unit) => (SPELLINGS.get(unit) ?? unit) as Unit);
    const binding = new XMLBinding().setFormat(Quantity, quantityFormat(getMeasureKind(to) as MeasureKind));
    const read = () => fromXML(Quantity, `<quantity value="${value}" unit="${from}"/>`, { binding });
    if (result === undefined) expect(failure(read).code).toBe("value");
    else expect(read().to(to) / Number(result.exact ?? result.estimated ?? result)).toBeCloseTo(1, 12);
  });

  it("keep their unit, and say where a wrong one stands", () => {
    const xml = '<sample><time value="2" unit="min"/><power value="1.5" unit="kW"/></sample>';
    const read = fromXML(Sample, xml);
    expect([read.seconds, read.watts, toXML(read)]).toEqual([120, 1500, xml]);
    const error = failure(() => fromXML(Sample, xml.replace("kW", "kWh")));
    expect(error).toMatchObject({ code: "value", path: "/sample/power/@unit", line: 1 });
    expect(error.message).toContain("no unit of power");
    expect(failure(() => fromXML(Sample, xml.replace("1.5", "NaN"))).code).toBe("value");
    expect(failure(() => fromXML(Sample, xml.replace(' unit="kW"', ""))).code).toBe("missing");
    expect(failure(() => toXML(new Sample(seconds(1), seconds(1)))).code).toBe("value");
  });
});

describe("a sliding window", () => {
  const samples = [sample(0, 10), sample(4, 20), sample(8, 80), sample(12, 0), sample(21, 0)];

  it.each([
    [new DiscardAll(), 5, ["0-10: 0,4,8", "5-15: 8,12", "10-20: 12"]],
    [new KeepLastBeforeBound(), 5, ["0-10: 0,4,8", "5-15: 4,8,12", "10-20: 8,12"]],
    [new DiscardAll(), 13, ["0-10: 0,4,8"]],
  ])("tells its listeners of each full window under %o, moving by %d", (strategy, increment, expected) => {
    const heard: string[] = [];
    const windowFull = (held: readonly Sample[], from: number, to: number) =>
      void heard.push(`${from}-${to}: ${held.map((each) => each.seconds).join()}`);
    const settings = { length: seconds(10), increment: seconds(increment), strategy, listeners: [{ windowFull }] };
    fed(create(SlidingWindow, settings), samples);
    expect(heard).toEqual(expected);
  });

  it("finds the peak by the time for which each sample holds", () => {
    const peak = new PeakDemand();
    const settings = { length: seconds(10), increment: seconds(5), strategy: new KeepLastBeforeBound() };
    fed(create(SlidingWindow, { ...settings, listeners: [peak] }), samples);
    expect([peak.from?.value, peak.mean?.value]).toEqual([5, (3 * 20 + 4 * 80) / 10]);
  });

  it("refuses to be read with an increment that would never move it", () => {
    const xml = toXML(create(SlidingWindow, { increment: seconds(0) }));
    expect(failure(() => fromXML(SlidingWindow, xml)).message).toContain("must be positive");
  });
});

describe("aggregating", () => {
  const samples = [sample(0, 9), sample(50, 1), sample(60, 5), sample(70, 3)];

  it("covers a number of samples, or a span of time", () => {
    const fixed = fed(create(FixedSizeAggregator, { size: 2 }), samples);
    const variable = fed(create(VariableSizeAggregator, { span: seconds(20) }), samples);
    expect(fixed.summary).toMatchObject({ count: 2, min: 3, max: 5, mean: 4 });
    expect(variable.summary).toMatchObject({ count: 3, min: 1, max: 5, mean: 3 });
  });

  it("folds old samples into chunks of time", () => {
    const { chunks } = fed(create(Trimmer, { mostSamples: 1 }), samples);
    expect([...chunks]).toMatchObject([
      [0, { count: 2, min: 1, max: 9, mean: 5 }],
      [1, { count: 1, min: 5, max: 5, mean: 5 }],
    ]);
  });

  it("keeps the state small however many samples come, and still counts them all", () => {
    const monitor = fed(
      new Monitor(),
      Array.from({ length: 5000 }, (_, at) => sample(at * 60, at % 100)),
    );
    expect(toXML(monitor, { references: true }).length).toBeLessThan(5000);
    expect(monitor.history.summary).toMatchObject({ count: 5000, min: 0, max: 99, mean: expect.closeTo(49.5, 8) });
  });

  it("refuses samples that go back in time", () => {
    expect(() => fed(new Monitor(), [sample(5, 1), sample(5, 1)])).toThrow("Sample 2 is not later");
  });
});

describe("energy", () => {
  it("is exact for a parabola, over any number of uneven intervals", () => {
    const times = [0, 1, 3, 3.5, 7, 8];
    for (let count = 3; count <= times.length; count++) {
      const meter = fed(
        new EnergyMeter(),
        times.slice(0, count).map((time) => sample(time, 3 * time ** 2 + 2)),
      );
      expect(meter.energy.to("J")).toBeCloseTo(times[count - 1] ** 3 + 2 * times[count - 1], 9);
    }
  });

  it("is nothing for one sample, and a trapezium for two", () => {
    const meter = fed(new EnergyMeter(), [sample(1, 10)]);
    expect([meter.energy.value, fed(meter, [sample(3, 20)]).energy.value]).toEqual([0, 30]);
  });

  it("meets the closed form for a sine within a millionth", () => {
    expect(fed(new EnergyMeter(), simulatedSamples()).energy.to("J") / EXACT_ENERGY.to("J")).toBeCloseTo(1, 6);
  });
});

describe("a monitor", () => {
  it("stopped at any sample and resumed ends as one run does", async () => {
    const folder = scratchFolder();
    const samples = join(folder, "samples.xml");
    await saveEach(samples, simulatedSamples(), { root: "samples" });
    const oneRun = fed(new Monitor(), simulatedSamples());
    for (let stop = 0; stop <= oneRun.samplesSeen; stop++) {
      const state = join(folder, `${stop}.xml`);
      expect((await monitorFile(samples, state, stop)).samplesSeen).toBe(stop);
      const resumed = await monitorFile(samples, state);
      expect(resumed).toStrictEqual(oneRun);
      expect(resumed.window.listeners[0]).toBe(resumed.peak);
    }
  });

  it("goes on from a state that a PersistentContext saved, and saves one that it opens", async () => {
    const [samples, state] = ["samples.xml", "state.xml"].map((name) => join(scratchFolder(), name));
    await saveEach(samples, simulatedSamples(), { root: "samples" });
    copyFileSync(new URL("../stored-formats/samples/power-monitor.xml", import.meta.url), state);
    expect((await monitorFile(samples, state, 0)).samplesSeen).toBe(12);
    const resumed = await monitorFile(samples, state);
    expect(report(resumed)).toBe(report(fed(new Monitor(), simulatedSamples())));
    const context = await PersistentContext.open(state, { references: true });
    expect(context.reference("monitor", new Monitor()).get()).toStrictEqual(resumed);
  });
});
