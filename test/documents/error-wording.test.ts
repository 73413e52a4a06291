// What an error says must not decide what is done about it.
import { expect, test } from "vitest";
import { Attribute, Element, ElementList, Root, Validate, fromXML, xs } from "xml-bindery";
import { fromJSON } from "xml-bindery/json";
import { validateXML } from "xml-bindery/validate";
import { failure } from "../support/failure.js";
import { optional } from "./law.js";

@Root({ name: "r" })
class Checked {
  @Element() text!: string;

  @Validate() check() {
    throw new (this.text.endsWith("!") ? RangeError : Error)(`"${this.text}" is not allowed.`);
  }
}

test.each(["too much recursion", "Maximum call stack size exceeded", "too much recursion!"])(
  "a callback that quotes %j has refused it",
  (text) => {
    expect(failure(() => fromXML(Checked, `<r><text>${text}</text></r>`)).code).toBe("callback");
    expect(failure(() => fromJSON(Checked, { text })).code).toBe("callback");
    expect(validateXML(Checked, `<r><text>${text}</text></r>`).issues.map(({ code }) => code)).toEqual(["callback"]);
  },
);

test.each(["a", "a".repeat(61), "a".repeat(2000), "a&quot;b"])(
  "the id of an element with a fault is not reported as missing (%#)",
  (id) => {
    @Root({ name: "item" })
    class Item {
      @Attribute({ type: xs.int, ...optional }) n?: number;
    }

    @Root({ name: "r" })
    class Items {
      @ElementList({ type: Item, inline: true }) items: Item[] = [];
    }

    const { issues } = validateXML(Items, `<r><unknown id="${id}"/><item reference="${id}"/></r>`, {
      references: true,
    });
    expect(issues.map(({ code }) => code)).toEqual(["unexpected"]);
  },
);
