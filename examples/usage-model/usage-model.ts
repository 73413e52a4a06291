import { Attribute, Element, ElementList, ElementUnion, Root, xs } from "xml-bindery";
import { Behaviour, NOT_NEGATIVE, Operation, type Calls } from "./actions.js";

/** Users arrive, run the scenario once, and leave. */
export class OpenWorkload {
  @Attribute({ type: NOT_NEGATIVE }) secondsBetweenArrivals = 0;
}

/** A fixed number of users run the scenario, think, and run it again. */
export class ClosedWorkload {
  @Attribute({ type: xs.unsignedInt }) population = 0;
  @Attribute({ type: NOT_NEGATIVE }) thinkSeconds = 0;
}

export type Workload = OpenWorkload | ClosedWorkload;

export class Scenario {
  @Attribute() name = "";
  @ElementUnion([
    { name: "openWorkload", type: OpenWorkload },
    { name: "closedWorkload", type: ClosedWorkload },
  ])
  workload!: Workload;
  @Element({ type: Behaviour }) behaviour!: Behaviour;

  /** For one run of the scenario. */
  expectedCalls(): Calls {
    const calls: Calls = new Map();
    this.behaviour.countCalls(calls, 1);
    return calls;
  }
}

/** It has cycles and shared objects, so read and write it with `references: true`. */
@Root({ name: "usageModel" })
export class UsageModel {
  @ElementList({ type: Operation, entry: "operation" }) operations: Operation[] = [];
  @ElementList({ type: Scenario, entry: "scenario", inline: true }) scenarios: Scenario[] = [];
}
