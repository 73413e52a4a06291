import { fromXML, toXML } from "xml-bindery";
import { UsageModelFactory } from "./factory.js";
import { UsageModel } from "./usage-model.js";

export function webShop(): UsageModel {
  return new UsageModelFactory()
    .openScenario("shopping", { secondsBetweenArrivals: 0.5 }, (user) =>
      user
        .call("search")
        .loop(4, (user) => user.call("view").delay(8))
        .branch([0.25, (user) => user.call("buy")], [0.75, (user) => user.call("search")]),
    )
    .closedScenario("stocktaking", { population: 3, thinkSeconds: 20 }, (user) => user.call("view"))
    .build();
}

export function expectedCalls({ scenarios }: UsageModel): string {
  const lines = scenarios.map((scenario) => {
    const calls = [...scenario.expectedCalls()].map(([{ name }, times]) => `${name} ${times}`);
    return `  ${scenario.name}: ${calls.join(", ")}`;
  });
  return lines.join("\n");
}

export function main(): void {
  const model = webShop();
  const xml = toXML(model, { references: true, indent: "  " });
  const copy = fromXML(UsageModel, xml, { references: true });

  console.log(`${xml}\n`);
  console.log(`Expected calls in one run, as built:\n${expectedCalls(model)}`);
  console.log(`After a round trip:\n${expectedCalls(copy)}`);
  // Ids follow identity, so the same text means the same sharing and the same cycles.
  console.log(`The same sharing and cycles: ${toXML(copy, { references: true, indent: "  " }) === xml}`);
}
