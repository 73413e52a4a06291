import { expect, it } from "vitest";
import { XMLError, fromXML, toXML } from "xml-bindery";
import { damage, readyForDamage } from "./damage.js";
import { randomModel } from "./random-model.js";
import { Random, seeds } from "./random.js";

it("a damaged document gives a value or an XMLError, and so does writing that value", () => {
  const outcomes = new Set<string>();
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const model = randomModel(random);
    const references = random.oneIn(2);
    const written = toXML(model.value(references), { references });
    const intact = readyForDamage(written);
    for (let round = 0; round < 10; round++) {
      const xml = random.some(2, () => 0).reduce((text) => damage(random, text), damage(random, intact));
      const unknown = random.pick(["error", "skip"]);
      const options = { references, unknown, repeated: random.pick(["error", "first", "last"]) };
      try {
        toXML(fromXML(model.root, xml, options), options);
        outcomes.add("read");
      } catch (cause) {
        // These models have no callbacks, so that code could only be a fault of ours in disguise.
        if (!(cause instanceof XMLError) || cause.code === "callback" || cause.code === "model") {
          throw new Error(`Seed ${seed}, ${JSON.stringify(options)}:\n${model.listing}\n${xml}`, { cause });
        }
        outcomes.add(cause.code);
      }
    }
  }
  expect([...outcomes].sort()).toEqual(["class", "missing", "read", "reference", "syntax", "unexpected", "value"]);
});
