import fc from "fast-check";
import { it } from "vitest";
import { randomSamples } from "./random-documents.js";
import { roundTrip } from "./round-trip.js";

it("classes inferred from random documents write each back with nothing lost (no case is skipped)", () => {
  fc.assert(
    fc.property(
      randomSamples,
      fc.constantFrom("standard", "legacy"),
      (samples, style) => void roundTrip(samples, style),
    ),
    { seed: 16, numRuns: 80 },
  );
});
