// The law of editing: the edited text reads as the edited value, in order. What the model does not name is with the
// object that had it or a copy of that, or was removed with it, or saving throws. No case is skipped.
import { describe, expect, it } from "vitest";
import { Alias, XMLFormat, XMLNode, editXML, fromXML, toXML, xs, type XMLOptions } from "xml-bindery";
import { validate } from "xml-bindery/validate";
import { randomModel } from "../properties/random-model.js";
import { Random, seeds } from "../properties/random.js";
import { snapshot } from "../properties/snapshot.js";
import { Config, Item, Special, XSI, item } from "./models.js";

/** The instances of some classes in a value, each once, in an order that depends only on where they are. */
function instancesIn(root: unknown, classes: readonly Function[]): any[] {
  const found = new Set<object>();
  const visit = (value: any) => {
    if (typeof value !== "object" || value === null || found.has(value)) return;
    if (classes.includes(value.constructor)) {
      found.add(value);
      for (const key of Object.keys(value).sort()) visit(value[key]);
    } else if (Symbol.iterator in value) for (const item of value) visit(item);
  };
  visit(root);
  return [...found];
}

/** Changes a list as users do. It often puts several items in at one place. */
function shuffled<T>(random: Random, items: T[], spare: T[]): T[] {
  const at = random.below(items.length + 1);
  return random.pick([
    () => items.toSpliced(at, 0, ...spare),
    () => items.toSpliced(at, 1, ...spare),
    () => items.toSpliced(at, 1 + random.below(2)),
    () => [...items.slice(at), ...items.slice(0, at)],
    () => items.toReversed(),
  ])();
}

/** Comments before some of the tags, and other line ends. */
function roughened(random: Random, xml: string): string {
  const commented = xml.replace(/<!\[CDATA\[[^]*?]]>|</g, (found) => (random.oneIn(6) ? `<!--c-->${found}` : found));
  return random.oneIn(4) ? commented.replaceAll("\n", "\r\n") : commented;
}

describe("under random decorated classes", () => {
  function editOnce(random: Random, objects: any[], donors: any[]) {
    const object = random.pick(objects);
    const key = random.pick(Object.keys(object));
    const isMove = random.oneIn(3);
    const other = random.pick((isMove ? objects : donors).filter((donor) => donor !== object && key in donor));
    const [own, given] = [object[key], other?.[key]];
    const isCollection = (value: any) => typeof value === "object" && value && Symbol.iterator in value;
    // An array may be the value of a scalar, for which any items of the same field do as well.
    if (isCollection(own) && !ArrayBuffer.isView(own) && !random.oneIn(4)) {
      const takes = given?.constructor === own.constructor;
      const items = shuffled(random, [...own], takes ? [...given] : []);
      object[key] = Array.isArray(own) ? (own.splice(0, Infinity, ...items), own) : new own.constructor(items);
      if (takes) other[key] = Array.isArray(given) ? [] : new given.constructor();
    } else if (other) [object[key], other[key]] = [given, own];
  }

  it.each<[string, XMLOptions]>([
    ["compact", {}],
    ["indented", { indent: "  " }],
    ["with references", { indent: "\t", references: true }],
  ])("a document that is %s reads back as edited, and each object keeps its unmodelled attribute", (_how, options) => {
    let dangling = 0;
    for (const seed of seeds(200)) {
      const random = new Random(seed);
      // The second model sees the marks, which the first leaves unmodelled.
      const [model, marked] = [randomModel(random), randomModel(new Random(seed), { marked: true })];
      const read = (type: new () => object, xml: string) => fromXML(type, xml, { ...options, unknown: "skip" });
      const marksIn = (xml: string) => instancesIn(read(marked.root, xml), marked.classes).map(({ mark }) => mark);
      const wildcards = [...model.listing.matchAll(/(\w+) @AnyAttribute/g)].map((match) => match[1]);
      const comparable = (value: object) => {
        // Attributes have no order.
        for (const object of instancesIn(value, model.classes)) {
          for (const key of wildcards) object[key] &&= [...object[key]].map(String).sort();
        }
        return snapshot(value);
      };
      const original = marked.value(options.references === true);
      instancesIn(original, marked.classes).forEach((object, at) => (object.mark = `m${at}`));
      const input = roughened(random, toXML(original, options));
      const document = editXML(model.root, input, options);
      const objects = () => instancesIn(document.value, model.classes);
      const oldMarks = marksIn(input);
      const marks = new Map(objects().map((object, at) => [object, oldMarks[at]]));

      const donors = instancesIn([model.value(), model.value()], model.classes);
      for (let left = 1 + random.below(6); left > 0; left--) editOnce(random, objects(), donors);
      // An edit may take away the target of a refersTo, or bring in one from a donor.
      if (validate(document.value, options).some(({ code }) => code === "reference")) {
        dangling++;
        continue;
      }
      const expected = read(model.root, toXML(document.value, options));

      let output = "";
      try {
        for (const old of marks.keys()) document.discard(old);
        output = document.toString();
        expect(comparable(read(model.root, output))).toBe(comparable(expected));
        // @AnyAttribute models the mark, so an edit may have taken it elsewhere.
        if (wildcards.length === 0) expect(marksIn(output)).toEqual(objects().map((object) => marks.get(object)));
      } catch (cause) {
        const wanted = toXML(document.value, options);
        throw new Error(`Seed ${seed}:\n${model.listing}\n${input}\n\n${output}\n\n${wanted}`, { cause });
      }
    }
    expect(dangling).toBeLessThan(seeds(50).length);
  });
});

it.each([false, true])("copies keep unmodelled content, and new objects get none (references: %s)", (references) => {
  const options = { references, unknown: "skip" } as const;
  const outcomes = { saved: 0, refused: 0 };
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const word = () => random.pick(["a", "b", "c", "d", "e", "f"]);
    let count = 0;
    // Each object has a number, in a comment above it and in what it holds, and its element has no other comment.
    const spell = (name: string, margin: string): string => {
      const n = count++;
      const type = random.oneIn(4) ? ' xsi:type="k:Special"' : "";
      const parts = margin.length > 4 ? [] : random.some(2, () => spell("part", `${margin}  `));
      const inside = [`\n${margin}  <name own="${n}">${word()}</name>`, ...parts, `\n${margin}  <own n="${n}"/>`];
      return `\n${margin}<!--${n}-->\n${margin}<${name} own="${n}" key="${word()}"${type}>${inside.join("")}\n${margin}</${name}>`;
    };
    const list = (margin: string) => random.some(4, () => spell("item", margin)).join("");
    const input = `<r ${XSI} xmlns:k="urn:kinds">${spell("main", "  ")}${list("  ")}\n  <spare>${list("    ")}\n  </spare>\n</r>`;

    const document = editXML(Config, input, options);
    const below = (one: Item): Item[] => [one, ...one.parts.flatMap(below)];
    const itemsOf = (r: Config) => [r.main ?? [], r.items, r.spare].flat().flatMap(below);
    const origins = new Map(itemsOf(document.value).map((one, n) => [one, { n: String(n), type: one.constructor }]));
    const copy = (old: Item): Item => {
      // oxlint-disable-next-line typescript/no-misused-spread
      const made = { ...old, key: word(), parts: old.parts.map(copy) };
      if (origins.has(old)) origins.set(made, origins.get(old)!);
      return made;
    };
    const read = [...origins.keys()];
    for (let left = 1 + random.below(5); left > 0; left--) {
      const r = (document.value = random.oneIn(3) ? Object.assign({}, document.value) : document.value);
      const lists = () => [r.items, r.spare, ...itemsOf(r).map(({ parts }) => parts)];
      const from = random.pick(lists());
      const at = random.below(from.length + 1);
      const given = random.pick<() => Item[]>([
        () => from.splice(at, 1),
        () => from.splice(at, 2).map(copy),
        () => from.slice(at, at + 1).map(copy),
        () => [item(word(), word())],
        () => (from.splice(0, Infinity, ...from.map(copy).reverse()), []),
        () => (([r.main] = [from.splice(at, 1, ...(r.main ? [r.main] : []))[0]]), []),
      ])();
      const to = random.pick(lists());
      to.splice(random.below(to.length + 1), random.below(2), ...given);
    }

    let output;
    try {
      output = document.toString();
      outcomes.saved++;
    } catch (error) {
      expect(error).toMatchObject({ code: "value", message: expect.stringContaining("discard(old)") });
      outcomes.refused++;
      for (const old of read) document.discard(old);
      output = document.toString();
    }
    const message = `Seed ${seed}:\n${input}\n${output}`;
    const wanted = itemsOf(document.value);
    const outline = (one: Item, type: unknown) => [one.key, one.name, one.parts.length, type === Special];
    expect(
      itemsOf(fromXML(Config, output, options)).map((one) => outline(one, one.constructor)),
      message,
    ).toEqual(wanted.map((one) => outline(one, origins.get(one)?.type)));
    const root = fromXML(XMLNode, output);
    const nodes = ["main", "item", "spare/item"]
      .flatMap((path) => root.findAll(path))
      .flatMap(function all(node): XMLNode[] {
        return [node, ...node.findAll("part").flatMap(all)];
      });
    const owners = (node: XMLNode) => [
      node.attribute("own"),
      node.find("name")?.attribute("own"),
      node.find("own")?.attribute("n"),
    ];
    expect(nodes.map(owners), message).toEqual(wanted.map((one) => Array(3).fill(origins.get(one)?.n)));
    for (const [, above, own] of output.matchAll(/(?:<!--(\d+)-->\s*)?<(?:main|item|part) own="(\d+)"/g))
      expect(above, message).toBe(own);
  }
  expect(outcomes.refused).toBeGreaterThan(0);
  expect(outcomes.saved).toBeGreaterThan(9 * outcomes.refused);
});

it.each(["1.0", "1.1"])("text in any spelling of XML %s reads back as edited, and keeps its comments", (version) => {
  const SPELLINGS = [
    "a",
    "]",
    "]",
    "&gt;",
    "b>",
    "]x>",
    "\r",
    "\n",
    "\x85",
    "\u2028",
    "😀",
    "&#x1F600;",
    "&e;",
    "&none;",
  ];
  const MARKUP = ["<![CDATA[]]>", "<![CDATA[a]\r]]>", "<!--c-->", "<?p?>", "<unknown/>", "<u a='>'>a <u>]</u></u>"];
  const CHARACTERS = ["a", "]", "]]", ">", "\r", "\n", "\x85", "😁", "<", "&"];
  const prolog = `<?xml version="${version}"?><!DOCTYPE r [<!ENTITY e "a]]"><!ENTITY none "">]>`;
  const asides = (xml: string) => xml.match(/<!--c-->|<\?p\?>|<unknown\/>|<\/?u\b/g);
  for (const seed of seeds(1000)) {
    const random = new Random(seed);
    const content = random.some(7, () => random.pick(random.oneIn(4) ? MARKUP : SPELLINGS)).join("");
    const input = `${prolog}<r><note>${content}</note></r>`;
    const document = editXML(Config, input);
    const characters = Array.from(document.value.note!);
    const added = random.some(2, () => random.pick(CHARACTERS));
    document.value.note = characters.toSpliced(random.below(characters.length + 1), random.below(4), ...added).join("");
    const output = document.toString();
    const message = `Seed ${seed}: ${JSON.stringify([input, output])}`;
    expect(fromXML(Config, output, { unknown: "skip" }).note, message).toBe(document.value.note);
    expect(asides(output), message).toEqual(asides(input));
  }
});

it("sets and maps whose source repeats keys read back in the edited order", () => {
  const KEYS = ["a", "b", "c", "d"];
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const some = (spell: (key: string, value: number) => string) =>
      random.some(6, () => spell(random.pick(KEYS), random.below(3))).join("");
    const tags = some((key) => `<tag>${key}</tag>`);
    const entries = some((key, value) => `<e k="${key}">${value}</e>`);
    const input = `<r>${entries}${tags}<properties>${some((key, value) => `<${key}>${value}</${key}>`)}</properties></r>`;
    const document = editXML(Config, input);
    const { value } = document;
    const pairs = () => random.some(2, () => [random.pick(KEYS), String(random.below(3))] as [string, string]);
    for (let left = 1 + random.below(2); left > 0; left--) {
      value.tags = new Set(shuffled(random, [...value.tags], [random.pick(KEYS)]));
      value.map = new Map(shuffled(random, [...value.map], pairs()));
      value.properties = new Map(shuffled(random, [...value.properties!], pairs()));
    }
    const output = document.toString();
    expect(snapshot(fromXML(Config, output, { repeated: "last" })), `Seed ${seed}:\n${input}\n${output}`).toBe(
      snapshot(value),
    );
  }
});

describe.each([
  ["compact", undefined],
  ["indented", "  "],
])("in a document that is %s", (_how, indent) => {
  const NAMES = ["key", "string", "integer", "{urn:a}key"];

  it.each([false, true])(
    "nodes with interleaved names keep their order and comments (references: %s)",
    (references) => {
      for (const seed of seeds(150)) {
        const random = new Random(seed);
        const make = (depth: number): XMLNode =>
          depth > 0 && random.oneIn(2)
            ? new XMLNode(
                "dict",
                { n: String(random.below(2)) },
                random.some(6, () => make(depth - 1)),
              )
            : new XMLNode(random.pick(NAMES), {}, [random.pick(["1", "2", "A"])]);
        const nodesIn = (node: XMLNode): XMLNode[] => [node, ...node.elements.flatMap(nodesIn)];
        const outline = (node: XMLNode): unknown => [
          node.name.toString(),
          node.attributes,
          node.name.localName === "dict" ? node.elements.map(outline) : node.text,
        ];
        let count = 0;
        const input = toXML(new XMLNode("dict", {}, [make(2), make(2), make(0), make(0)]), { indent }).replace(
          /<(\w[^>]*?)(\/?)>/g,
          (_tag, inside, slash) => `<${inside}><!--${count++}-->${slash && "</dict>"}`,
        );
        const document = editXML(XMLNode, input, { references });
        const comments = new Map(nodesIn(document.value).map((node, at) => [node, String(at)]));
        for (let left = 1 + random.below(4); left > 0; left--) {
          const parent = () => random.pick(nodesIn(document.value).filter(({ name }) => name.localName === "dict"));
          const spare = random.oneIn(3) ? parent().children.splice(0, 3) : random.some(4, () => make(1));
          const node = parent();
          node.children = shuffled(random, node.children, spare);
        }

        for (const old of comments.keys()) document.discard(old);
        const output = document.toString();
        const message = `Seed ${seed}:\n${input}\n${output}`;
        expect(outline(fromXML(XMLNode, output)), message).toEqual(outline(document.value));
        const found = [...output.matchAll(/<\w[^>]*>(?:[^<]*<!--(\d+)-->)?/g)].map((match) => match[1]);
        const nodes = nodesIn(document.value);
        // A comment stays where it stands, so new children may come before it.
        const isLeaf = (node: XMLNode) => comments.has(node) && node.name.localName !== "dict";
        expect(
          found.filter((_, at) => isLeaf(nodes[at])),
          message,
        ).toEqual(nodes.filter(isLeaf).map((node) => comments.get(node)));
      }
    },
  );

  type Value = string | number | Dict;

  /** Keys and values in turn, as in a property list. */
  @Alias("dict")
  class Dict {
    entries: [string, Value][] = [];
    /** Unmodelled but for `readsMarks`. */
    mark: string | undefined;
    static readsMarks = false;
    static readonly XML: XMLFormat<Dict> = XMLFormat.of(Dict, {
      write({ entries, mark }, xml) {
        xml.setAttribute("mark", mark);
        for (const [key, value] of entries) {
          xml.add(key, "key", xs.string);
          if (value instanceof Dict) xml.add(value, "dict", Dict);
          else if (typeof value === "number") xml.add(value, "integer", xs.int);
          else xml.add(value, "string", xs.string);
        }
      },
      read(xml, dict) {
        if (Dict.readsMarks) dict.mark = xml.getAttribute("mark");
        for (let key; (key = xml.get("key", xs.string)) !== undefined;) {
          dict.entries.push([
            key,
            xml.get("string", xs.string) ?? xml.get("integer", xs.int) ?? xml.get("dict", Dict)!,
          ]);
        }
      },
    });
  }

  it.each([false, true])("a hand-written format reads back in order, marks in place (references: %s)", (references) => {
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const entry = (depth: number): [string, Value] => [
        random.pick(["A", "B", "C"]),
        depth > 0 && random.oneIn(3) ? make(depth - 1) : random.pick(["A", "1", 1, 2]),
      ];
      const make = (depth: number) => Object.assign(new Dict(), { entries: random.some(5, () => entry(depth)) });
      const original = make(2);
      instancesIn(original, [Dict]).forEach((dict, at) => (dict.mark = String(at)));
      const input = roughened(random, toXML(original, { indent, references }));
      const document = editXML(Dict, input, { references });
      const dicts = (): Dict[] => instancesIn(document.value, [Dict]);
      const marks = new Map(dicts().map((dict, at) => [dict, String(at)]));
      for (let left = 1 + random.below(4); left > 0; left--) {
        const spare = random.oneIn(3) ? random.pick(dicts()).entries.splice(0, 2) : random.some(3, () => entry(1));
        if (references && random.oneIn(2)) spare.push(["shared", random.pick(dicts())]);
        const dict = random.pick(dicts());
        dict.entries = shuffled(random, dict.entries, spare);
      }

      for (const old of marks.keys()) document.discard(old);
      const output = document.toString();
      const message = `Seed ${seed}:\n${input}\n${output}`;
      expect(toXML(fromXML(Dict, output, { references, preserve: false }), { references }), message).toBe(
        toXML(document.value, { references }),
      );
      Dict.readsMarks = true;
      const found = instancesIn(fromXML(Dict, output, { references }), [Dict]);
      Dict.readsMarks = false;
      expect(
        found.map(({ mark }) => mark),
        message,
      ).toEqual(dicts().map((dict) => marks.get(dict)));
    }
  });
});
