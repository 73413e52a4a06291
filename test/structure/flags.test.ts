import { describe, expect, it } from "vitest";
import {
  Attribute,
  Construct,
  Element,
  ElementList,
  ElementUnion,
  OneOf,
  Path,
  Root,
  Text,
  build,
  create,
  editXML,
  fromXML,
  toXML,
  xs,
} from "xml-bindery";
import { fromJSON, toJSON } from "xml-bindery/json";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";
import { check } from "../xsd/derive/validator.js";

@Root({ name: "case" })
class Case {
  @Element({ type: xs.flag }) skipped = false;
  @Element({ type: xs.flag }) ran = true;
}

describe("xs.flag", () => {
  it("is true where its element appears, and else false whatever the initial value", async () => {
    await expectEverywhere(create(Case, { skipped: true, ran: false }), "<case><skipped/></case>");
    expect(fromXML(Case, "<case><skipped>\n</skipped></case>").skipped).toBe(true);
  });

  it("reaches a constructor, from under a path too", () => {
    @Construct("on")
    class Switch {
      @Path("state") @Element({ type: xs.flag }) readonly on: boolean;
      constructor(on: boolean) {
        this.on = on;
      }
    }
    expect([fromXML(Switch, "<switch/>"), fromJSON(Switch, {}), build(Switch, {})]).toEqual(
      Array(3).fill({ on: false }),
    );
    return expectEverywhere(new Switch(true), "<switch><state><on/></state></switch>");
  });

  it("is a boolean in JSON", () => {
    expect(toJSON(new Case())).toEqual({ skipped: false, ran: true });
    expect(failure(() => fromJSON(Case, { skipped: "" })).code).toBe("value");
  });

  it("refuses content, which would be lost or misread", () => {
    expect(failure(() => fromXML(Case, "<case><skipped>false</skipped></case>")).code).toBe("value");
    expect(failure(() => fromXML(Case, '<case><skipped why="slow"/></case>')).code).toBe("unexpected");
    expect(failure(() => toXML(make(Case, { skipped: "yes" }))).code).toBe("value");
    check(new Case(), [["<ran/>", "<ran>true</ran>"]]);
  });

  it("counts for a choice only where it is true", async () => {
    const A = model({ yes: [Element({ type: xs.flag })], no: [Element({ type: xs.flag })] }, [OneOf(["yes", "no"])]);
    await expectEverywhere(make(A, { yes: true, no: false }), "<a><yes/></a>");
    expect(failure(() => toXML(make(A, { yes: false, no: false }))).code).toBe("missing");
    expect(failure(() => fromXML(A, "<a/>")).code).toBe("missing");
  });

  it("is added and removed by an edit", () => {
    const file = editXML(Case, "<case><!-- c --><ran></ran></case>");
    file.value.skipped = true;
    expect(file.toString()).toMatch(/<skipped\/>.*<ran><\/ran>/);
    Object.assign(file.value, { skipped: false, ran: false });
    expect(file.toString()).toBe("<case><!-- c --></case>");
  });

  it.each([
    () => Attribute({ type: xs.flag }),
    () => Text({ type: xs.flag }),
    () => ElementList({ type: xs.flag }),
    () => ElementUnion([{ name: "a", type: xs.flag }, { name: "b" }]),
    () => Element({ type: xs.flag, nillable: true }),
    () => Element({ type: xs.list(xs.flag) }),
  ])("is a model error where absence cannot mean false (%#)", (decorator) => {
    const error = failure(() => fromXML(model({ v: [decorator()] }), "<a/>"));
    expect(error).toMatchObject({ code: "model", message: expect.stringContaining("xs.flag") });
  });
});
