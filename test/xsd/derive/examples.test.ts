import { readFileSync } from "node:fs";
import { describe, it } from "vitest";
import { fromXML } from "xml-bindery";
import { BigOpera } from "../../../examples/bigopera/big-opera.js";
import { Project } from "../../../examples/start/maven.js";
import { Monitor } from "../../../examples/power-monitor/monitor.js";
import { simulatedSamples } from "../../../examples/power-monitor/simulated-load.js";
import { webShop } from "../../../examples/usage-model/main.js";
import { htmlBinding } from "../../../examples/widgets/html-widgets.js";
import { sampleDesktop } from "../../../examples/widgets/main.js";
import { ProductTask } from "../../../examples/workers/product-task.js";
import { check } from "./validator.js";

describe("the examples' classes give schemas that validate their own output", () => {
  it("start", () => {
    const pom = readFileSync(new URL("../../../examples/start/pom.xml", import.meta.url));
    check(fromXML(Project, pom, { unknown: "skip", preserve: false }), [["</project>", "<stray/></project>"]]);
  });

  it("bigopera", () => {
    check(new BigOpera(), [["<costs>", "<costs>!="]]);
  });

  it("widgets", () => {
    check(
      sampleDesktop(),
      [
        ['"Table"', '"Slider"'],
        ['<cell value="Pump"', "<cell"],
      ],
      { binding: htmlBinding },
    );
  });

  it("power-monitor", () => {
    const monitor = new Monitor();
    for (const sample of simulatedSamples()) monitor.add(sample);
    check(monitor, [[/<meter.*<\/meter>/, ""]]);
    check(monitor, [['size="3"', 'size="0"']], { references: true });
  });

  it("usage-model", () => {
    check(
      webShop(),
      [
        ['"0.75"', '"1.75"'],
        ["openWorkload", "workload"],
      ],
      { references: true },
    );
  });

  it("workers", () => {
    check(new ProductTask(1, 25), [[' last="25"', ""]]);
  });
});
