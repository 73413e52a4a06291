import { describe, expect, it } from "vitest";
import { fromXML, toXML } from "xml-bindery";
import { Branch, Delay, Loop, Start, Stop, SystemCall } from "../../examples/usage-model/actions.js";
import { UsageModelFactory, type Steps } from "../../examples/usage-model/factory.js";
import { webShop } from "../../examples/usage-model/main.js";
import { ClosedWorkload, OpenWorkload, UsageModel } from "../../examples/usage-model/usage-model.js";
import { failure } from "../support/failure.js";

const options = { references: true };
const modelOf = (steps: Steps) =>
  new UsageModelFactory().openScenario("s", { secondsBetweenArrivals: 1 }, steps).build();

describe("a usage model", () => {
  const xml = toXML(webShop(), options);
  const copy = fromXML(UsageModel, xml, options);
  const [shopping, stocktaking] = copy.scenarios;

  it("comes back with its classes and values", () => {
    expect(copy).toStrictEqual(webShop());
    expect([shopping.workload.constructor, stocktaking.workload.constructor]).toEqual([OpenWorkload, ClosedWorkload]);
    expect(shopping.behaviour.actions.map(({ constructor }) => constructor)).toEqual([
      Start,
      SystemCall,
      Loop,
      Branch,
      Stop,
    ]);
  });

  it("comes back with its cycles and its shared operations", () => {
    const { body } = shopping.behaviour.actions[2] as Loop;
    const [start, call, delay] = body.actions;
    expect(delay).toBeInstanceOf(Delay);
    expect(start.successor!.predecessor).toBe(start);
    expect((call as SystemCall).operation).toBe(copy.operations[1]);
    expect((stocktaking.behaviour.actions[1] as SystemCall).operation).toBe(copy.operations[1]);
  });

  it("expects the same calls to each operation after a round trip", () => {
    for (const { operations, scenarios } of [webShop(), copy]) {
      const calls = scenarios[0].expectedCalls();
      expect(operations.map((operation) => calls.get(operation))).toEqual([1.75, 4, 0.25]);
    }
  });

  it("multiplies through nested loops and branches", () => {
    const call: Steps = (user) => user.call("a");
    const model = modelOf((user) =>
      user.loop(3, (user) => user.branch([0.5, (user) => user.loop(4, call)], [0.5, call])),
    );
    expect([...model.scenarios[0].expectedCalls().values()]).toEqual([7.5]);
  });

  it("refuses probabilities that do not sum to one, in a document and in the factory", () => {
    const error = failure(() => fromXML(UsageModel, xml.replace('"0.75"', '"0.5"'), options));
    expect([error.code, error.cause]).toEqual([
      "callback",
      new RangeError("A branch's probabilities sum to 0.75, not to 1."),
    ]);
    expect(() => modelOf((user) => user.branch([0.9, () => {}]))).toThrow("sum to 0.9");
    const tenths = Array.from({ length: 10 }, (): [number, Steps] => [0.1, () => {}]);
    expect(() => modelOf((user) => user.branch(...tenths))).not.toThrow();
  });

  it("refuses a chain that runs in a circle", () => {
    const model = modelOf((user) => user.delay(1));
    const [start, delay] = model.scenarios[0].behaviour.actions;
    delay.successor = start;
    expect(failure(() => fromXML(UsageModel, toXML(model, options), options)).message).toContain("predecessor");
  });

  it("cannot be written without references", () => {
    expect(failure(() => toXML(webShop())).code).toBe("reference");
  });
});
