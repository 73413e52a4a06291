import { describe, it } from "vitest";
import { STYLES } from "../../support/compile.js";
import { NEEDS_SHARED, hasShared } from "../../support/shared.js";
import { corpusFolders } from "./corpus.js";
import { roundTrip } from "./round-trip.js";

describe.skipIf(!hasShared)(`classes inferred from real documents ${NEEDS_SHARED}`, () => {
  it.each([...corpusFolders()])("lose nothing of %s, in either style of decorator", (_, samples) => {
    for (const style of STYLES) roundTrip(samples, style);
  });
});
