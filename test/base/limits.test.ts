import { expect, test } from "vitest";
import { XMLNode, fromXML } from "xml-bindery";
import { failure } from "../support/failure.js";

test.each([{ depht: 5 }, { depth: -1 }, { depth: NaN }, { depth: "5" }])("the limits %o are refused", (limits: any) => {
  const error = failure(() => fromXML(XMLNode, "<a/>", { limits }));
  expect([error.code, error.message]).toEqual(["limit", expect.stringContaining(`limits.${Object.keys(limits)[0]}`)]);
});
