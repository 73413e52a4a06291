import { afterEach, describe, expect, it } from "vitest";
import { Attribute, Commit, Element, ElementList, ElementMap, Path, Root, Text } from "xml-bindery";
import { XMLError, XMLNode, fromXML, readEach, toXML, xs, type XMLOptions } from "xml-bindery";
import { XMLStreamReader } from "xml-bindery/stream";
import { directReading } from "../../src/xml/read/token-queue.js";
import { damage, readyForDamage, replaceOne } from "./damage.js";
import { randomModel } from "./random-model.js";
import { Random, seeds } from "./random.js";
import { snapshot } from "./snapshot.js";

afterEach(() => void (directReading.isOn = true));

const BETWEEN_TAGS = ["<!-- c -->", "<?p d?>", "\r\n", "\r", "\t\n    \n        ", "<![CDATA[ ]]>", "&#32;", "stray"];
const IN_TEXT = [
  ..."]\r\n\t'é東🚀\u0085\u2028\uFFFD\uFFFF\0".match(/[^]/gu)!,
  "]]>",
  "\r\n",
  "&amp;",
  "&apos;",
  "&#65;",
  "\uDC00",
];

function comment(random: Random): string {
  const parts = random.some(4, () => random.pick([...IN_TEXT, "-", "- a", "<b>", "&", "->", " some words "]));
  return `${random.pick(["", " ", "\n  "])}<!--${parts.join("")}-->`;
}

/** Another spelling of one spot. Most leave the document's meaning as it was. */
function respell(random: Random, xml: string): string {
  const edits: [RegExp, (found: string) => string][] = [
    [/>(?=\s*<)/g, () => `>${random.pick(BETWEEN_TAGS)}`],
    [/^|>/g, (found) => found + comment(random) + random.some(2, () => comment(random)).join("")],
    [/="[^"']*"/g, (found) => random.pick([found.replaceAll('"', "'"), ` ${found}`, found.replace("=", "= ")])],
    [/(?<=<[^!?<>]*)\/?>/g, (found) => random.pick([" ", "\n", "\r\n "]) + found],
    [/ (?=[^\s=<>]+=")/g, () => random.pick(["\n  ", "\t", "\r\n", ""])],
    [/<([^\s<>/!]+)\/>/g, (found) => `${found.slice(0, -2)}></${found.slice(1, -2)}>`],
    [/<[^\s<>/!?]+/g, (found) => `${found} xmlns:${random.pick(["p", "q", "z"])}="${random.pick(["urn:a", "urn:b"])}"`],
    [/(?<=>|=")[^<"]/gu, (found) => random.pick(IN_TEXT) + found],
    [/(?<=>)[^<>&]+(?=<)/g, (found) => `<![CDATA[${found}]]>`],
    [/^/g, () => random.pick(['<?xml version="1.0"?>\n', '<?xml version="1.1"?>', "\uFEFF", "<!DOCTYPE a []>"])],
  ];
  return replaceOne(random, xml, ...random.pick(edits));
}

function spoil(random: Random, intact: string): string {
  const respelled = random.some(3, () => 0).reduce((xml) => respell(random, xml), intact);
  return random.oneIn(2) ? respelled : damage(random, respelled);
}

/** Whole, or in chunks of text or of bytes. */
function chunked(random: Random, xml: string): (string | Uint8Array)[] {
  const whole = xml.isWellFormed() && random.oneIn(2) ? new TextEncoder().encode(xml) : xml;
  const longest = random.pick([3, 40, 400, whole.length]);
  const chunks: (string | Uint8Array)[] = [];
  for (let at = 0; at < whole.length;) chunks.push(whole.slice(at, (at += 1 + longest - random.below(longest >> 1))));
  return chunks;
}

function randomOptions(random: Random, references = false): XMLOptions {
  const limits = [{ depth: 3 }, { attributes: 2 }, { textLength: 12 }, { digits: 4 }];
  return {
    references,
    unknown: random.pick(["error", "skip"]),
    repeated: random.pick(["error", "first", "last"]),
    limits: random.oneIn(5) ? random.pick(limits) : undefined,
  };
}

/** What `read` logged, and then its value or its fault. */
async function outcome(isDirect: boolean, read: (log: unknown[]) => unknown): Promise<unknown[]> {
  const log: unknown[] = [];
  directReading.isOn = isDirect;
  try {
    log.push(snapshot(await read(log)));
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    log.push({ code: error.code, path: error.path, line: error.line, column: error.column });
  }
  return log;
}

/** Gives the last thing logged. `read` gets the input in other chunks each time. */
async function compare(random: Random, xml: string, read: (input: (string | Uint8Array)[], log: unknown[]) => unknown) {
  const expected = await outcome(false, (log) => read([xml], log));
  for (const input of [[xml], chunked(random, xml)]) {
    expect(await outcome(true, (log) => read(input, log)), JSON.stringify(xml)).toEqual(expected);
  }
  return (expected.at(-1) as { code?: string }).code ?? "read";
}

describe("with the direct reader on and off", () => {
  it("random models give equal values, equal errors and equal reports of what was passed over", async () => {
    const outcomes = new Set<string>();
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const model = randomModel(random);
      const references = random.oneIn(4);
      const intact = readyForDamage(
        toXML(model.value(references), { references, indent: random.pick([undefined, "  "]) }),
      );
      for (let round = 0; round < 6; round++) {
        const options = randomOptions(random, references);
        const listens = random.oneIn(3);
        const code = await compare(random, spoil(random, intact), (input, log) =>
          fromXML(model.root, input, { ...options, onSkip: listens ? (issue) => log.push(issue) : undefined }),
        );
        outcomes.add(code);
      }
    }
    expect([...outcomes]).toEqual(
      expect.arrayContaining(["read", "syntax", "limit", "missing", "unexpected", "value"]),
    );
  });

  it("the pull reader and XMLNode see the same events at the same places", async () => {
    for (const seed of seeds(200)) {
      const random = new Random(seed);
      const xml = spoil(random, toXML(randomModel(random).value(), { indent: random.pick([undefined, "\t"]) }));
      await compare(random, xml, (input) => fromXML(XMLNode, input));
      await compare(random, xml, (input, log) => {
        for (const reader = new XMLStreamReader(input); reader.hasNext();) {
          log.push([reader.next(), reader.getLocation(), reader.isCharacters() && reader.getText()]);
        }
      });
    }
  });

  it("constructors, setters, scalars and callbacks run in the same order, in fromXML and readEach", async () => {
    let calls: unknown[] = [];
    const code = xs.custom({
      parse(text) {
        calls.push(`parse ${text}`);
        if (text === "x") throw new Error("no code");
        return text;
      },
      format: String,
    });
    class Logged {
      constructor() {
        calls.push(`new ${new.target.name}`);
      }
    }
    class Amount extends Logged {
      @Attribute({ type: code, required: false }) unit?: string;
      @Text({ type: xs.decimal }) value!: unknown;
    }
    class Note extends Logged {
      @Element({ type: code }) kind!: string;
      @Commit() commit() {
        calls.push("commit");
      }
    }
    @Root({ name: "part" })
    class Part extends Logged {
      @Attribute({ type: xs.int }) id!: number;
      @Attribute({ type: Boolean, required: false }) spare?: boolean;
      @Element({ type: code }) set code(code: string) {
        calls.push(`set ${code}`);
        if (code === "-1") throw new Error("no code");
      }
      @Element({ type: Date, required: false }) made?: Date;
      @Element({ type: Amount }) amount!: Amount;
      @Path("a/b") @Element({ type: Number, required: false }) weight?: number;
      @ElementMap({ required: false }) labels?: Map<string, string>;
      @Element({ type: Note, required: false }) note?: Note;
      @ElementList({ type: () => Part, inline: true }) parts: Part[] = [];
    }
    const part = (inner = "") =>
      `<part id="7" spare="true">\n<code>k</code><made>2032-02-29T23:59:59.120Z</made><amount unit="kg">-10.50</amount>` +
      `<a><b><weight>0.25</weight></b></a><labels><entry><string>k</string><string>v</string></entry></labels>` +
      `<note><kind>n</kind></note>${inner}</part>`;
    const intact = readyForDamage(part(part(part() + part()) + part()));

    for (const seed of seeds(400)) {
      const random = new Random(seed);
      const xml = spoil(random, intact);
      const options = randomOptions(random);
      await compare(random, xml, (input, log) => {
        calls = log;
        return fromXML(Part, input, options);
      });
      await compare(random, xml, async (input, log) => {
        calls = log;
        for await (const record of readEach(Part, input, { ...options, path: "part/part" })) log.push(snapshot(record));
      });
    }
  });

  it("numbers, booleans and dates in any spelling give equal values or equal errors", async () => {
    const samples = ["true", "false", "-12345.678", "123456789", "2032-02-29T23:59:59.120Z", "1999-12-31T00:00:00Z"];
    const types = [xs.boolean, xs.int, xs.double, xs.decimal, xs.dateTime].map((type) => {
      class Holder {
        @Element({ type }) a!: unknown;
      }
      return Holder;
    });
    for (const seed of seeds(1500)) {
      const random = new Random(seed);
      const retype = (text: string) =>
        replaceOne(random, text, /[^]/g, () =>
          random.pick(["", "0", "00", "1", "2", "3", "6", "99999", ".", "-", "+", " ", "e"]),
        );
      const text = random.some(2, () => 0).reduce(retype, random.pick(samples));
      for (const type of types) await compare(random, `<r><a>${text}</a></r>`, (input) => fromXML(type, input));
    }
  });
});
