import { describe, expect, it } from "vitest";
import { Attribute, ElementList, ElementUnion, Root, Text, xs } from "xml-bindery";
import { NEEDS_SHARED, hasShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const optional = { required: false };

@Root()
class Skipped {}

class Failure {
  @Attribute() type: string;
  @Attribute() message: string;
  @Text({ data: true }) trace: string;
}

class TestCase {
  @Attribute() name: string;
  @Attribute() classname: string;
  @Attribute({ type: xs.double, ...optional }) time?: number;
  @ElementUnion([
    { name: "skipped", type: Skipped, ...optional },
    { name: "failure", type: Failure, ...optional },
  ])
  outcome?: Skipped | Failure;
}

class Totals {
  @Attribute({ type: xs.int }) tests: number;
  @Attribute({ type: xs.int }) failures: number;
  @Attribute({ type: xs.int }) errors: number;
  @Attribute({ type: xs.int }) skipped: number;
  @Attribute({ type: xs.double, ...optional }) time?: number;
}

@Root({ name: "testsuite" })
class Suite extends Totals {
  @Attribute() name: string;
  @Attribute(optional) hostname?: string;
  @Attribute(optional) timestamp?: string;
  @ElementList({ type: TestCase, entry: "testcase", inline: true }) cases: TestCase[];
  @ElementList({ entry: "system-out", inline: true }) output: string[];
}

@Root({ name: "testsuites" })
class Report extends Totals {
  @ElementList({ type: Suite, inline: true }) suites: Suite[];
}

describe.skipIf(!hasShared)(`JUnit reports ${NEEDS_SHARED}`, () => {
  it("reads one suite, whose cases and output alternate", () => {
    const { cases, output, time } = readAndRewrite(Suite, "junit/testng-failure.xml");
    expect([time, output]).toEqual([0.116, ["", ""]]);
    expect(cases.map(({ outcome }) => outcome.constructor)).toEqual([Skipped, Failure]);
    const { message, trace } = cases[1].outcome as Failure;
    expect(message).toBe("expected [1.2.1] but found [1.2.0]");
    expect(trace).toMatch(/^\n {6}java\.lang\.AssertionError[^]*\(Thread\.java:748\)\n\n {4}$/);
  });

  it("reads a merged report, whose totals agree with its cases", () => {
    const report = readAndRewrite(Report, "junit/pulsar-merged.xml");
    const cases = report.suites.flatMap((suite) => suite.cases);
    const count = (type: Function) => cases.filter(({ outcome }) => outcome instanceof type).length;
    expect(report).toMatchObject({ tests: 808, failures: 1, skipped: 14, time: 2126.5310000000004 });
    expect([report.suites.length, cases.length, count(Failure), count(Skipped)]).toEqual([176, 808, 1, 14]);
  });
});
