import { describe, expect, test, vi } from "vitest";
import {
  Element,
  Root,
  XMLObjectReader,
  XMLObjectWriter,
  XMLReferenceResolver,
  fromXML,
  readEach,
  toXML,
} from "xml-bindery";
import { failure } from "../support/failure.js";

function sink() {
  const output = { text: "", write: (chunk) => void (output.text += chunk), close: vi.fn(), abort: vi.fn() };
  return output;
}

describe("the object writer and reader", () => {
  test("carry several objects, and references across them", () => {
    const output = sink();
    const shared = [1];
    const resolver = new XMLReferenceResolver();
    const writer = XMLObjectWriter.newInstance(output).setReferenceResolver(resolver).setIndentation(" ");
    writer.write(shared).write(null, "Gone").write(shared, "Again", Array).close();
    expect(output.text).toBe('<Array id="0">\n <Number value="1"/>\n</Array>\n<Again ref="0"/>');
    expect(output.close).toHaveBeenCalledOnce();

    const reader = XMLObjectReader.newInstance(output.text.split("")).setReferenceResolver(resolver);
    const first = reader.read();
    expect(reader.read("Gone")).toBeUndefined();
    expect(reader.read("Again", Array)).toBe(first);
    expect(reader.hasNext()).toBe(false);
    expect(failure(() => reader.read()).code).toBe("missing");
  });

  test("work inside an enclosing element", () => {
    const output = sink();
    const writer = new XMLObjectWriter().setOutput(output);
    writer.getStreamWriter().writeStartElement("all");
    writer.write(1).write(2).close();
    const reader = new XMLObjectReader().setInput(output.text);
    reader.getStreamReader().nextTag();
    const read = [];
    while (reader.hasNext()) read.push(reader.read());
    expect(read).toEqual([1, 2]);
  });

  test("write bytes with a true declaration", () => {
    const chunks = [];
    new XMLObjectWriter()
      .setOutput({ write: (chunk) => chunks.push(chunk) }, "ISO-8859-1")
      .write("é€")
      .close();
    expect(Buffer.concat(chunks).toString("latin1")).toBe(
      '<?xml version="1.0" encoding="ISO-8859-1"?><String value="é&#8364;"/>',
    );
    expect(new XMLObjectReader().setInput(chunks).read()).toBe("é€");
  });

  test("refuse to go on after a failure, and are as new after reset", () => {
    const broken = sink();
    const writer = new XMLObjectWriter({ references: true }).setOutput(broken).setIndentation("  ");
    const error = failure(() => writer.write([{}]));
    expect(failure(() => writer.write(1))).toBe(error);
    writer.close();
    expect([broken.abort.mock.calls.length, broken.close.mock.calls.length]).toEqual([1, 0]);
    const output = sink();
    expect(failure(() => writer.reset().write(1)).code).toBe("missing");
    writer.setOutput(output).write([[]]).close();
    expect(output.text).toBe('<Array id="0"><Array id="1"/></Array>');

    const reader = new XMLObjectReader({ references: true }).setInput('<Array id="0"><Stranger/></Array>');
    const fault = failure(() => reader.read());
    expect(failure(() => reader.hasNext())).toBe(fault);
    expect(reader.reset().setInput(output.text).read()).toEqual([[]]);
  });
});

describe("preserve: false on a root's class", () => {
  @Root({ name: "plain", preserve: false })
  class Plain {
    @Element() a!: string;
    @Element() b!: string;
  }
  @Root({ name: "kept" })
  class Kept extends Plain {}
  const [kept, plain] = ["kept", "plain"].map((name) => `<${name}><b>2</b><a>1</a></${name}>`);
  const ordered = "<plain><a>1</a><b>2</b></plain>";

  test("ends with that object of a stream", () => {
    const reader = XMLObjectReader.newInstance(plain + kept);
    expect([reader.read("plain", Plain), reader.read("kept", Kept)].map((value) => toXML(value))).toEqual([
      ordered,
      kept,
    ]);
  });

  test("holds for each record of that class", async () => {
    const written: string[] = [];
    for await (const record of readEach([Kept, Plain], `<all>${plain}${kept}${plain}${kept}</all>`))
      written.push(toXML(record));
    expect(written).toEqual([ordered, kept, ordered, kept]);
  });

  test("does not hold inside another root", () => {
    class Outer {
      @Element({ type: Plain }) plain!: Plain;
    }
    expect(toXML(fromXML(Outer, `<outer>${plain}</outer>`))).toBe(`<outer>${plain}</outer>`);
  });
});
