import fc from "fast-check";
import { expect, it } from "vitest";
import { QName, XMLNode, editXML, fromXML, toXML } from "../../src/index.js";
import { Config, Item, Paragraph, Special, XSI, item, lines } from "./models.js";

const RUNS = Number(process.env.EDIT_RUNS ?? 400);
const TEXTS = ["a", "b", "", " x ", "]]", ">", "a\r\nb\n", "<&'\">", "😀", "😁", "a b"];

/** Makes each choice of an edit from a row of random numbers. */
class Dice {
  #at = 0;
  constructor(readonly numbers: number[]) {}
  below = (count: number) => this.numbers[this.#at++ % this.numbers.length] % count;
  pick = <T>(choices: readonly T[]) => choices[this.below(choices.length)];
  text = () => this.pick(TEXTS);
  maybe = <T>(value: T) => (this.below(3) ? value : undefined);
  insert = <T>(list: T[], value: T) => list.splice(this.below(list.length + 1), 0, value);
  take = <T>(list: T[]) => list.splice(this.below(list.length || 1), 1).at(0);
}

const edits = fc.array(fc.array(fc.noBias(fc.nat(9999)), { minLength: 9, maxLength: 9 }), {
  minLength: 1,
  maxLength: 8,
});

const CONFIG = lines(
  `<r ${XSI} title='t'`,
  '   u="1">',
  "  <n>+1</n> <n>1</n> <!-- c -->",
  "  <item key='a'><name>x<!-- c --><![CDATA[y]]></name><u/></item>",
  "  <spare xmlns:k='urn:kinds'>",
  "    <item xsi:type='k:Special'>",
  "      <part/>",
  "      <name>a",
  "  b</name>",
  "      <part key='p'/>",
  "    </item>",
  "  </spare>",
  "  <count/>",
  "  <tag>a</tag><tag>b</tag><tag>a</tag>",
  "  <n> 2 </n>",
  "  <e k='a'>1</e>",
  "  <e k='b' xsi:nil='true'/>",
  "  <e k='a'>2</e>",
  "  <item/>",
  "  <main xsi:nil='true'/>",
  "  <limit xsi:nil='true'/>",
  "  <p>one <b key='b'/> two<u/>&amp;<b/></p>",
  "  <flag/>",
  "</r>",
);
const compact = (text: string) => text.replace(/>\n */g, ">");
const prefixed = CONFIG.replace(/<(\/?)(?=\w)/g, "<$1q:").replace("title", 'xmlns:q="urn:q" title');
const CONFIGS = [CONFIG, CONFIG.replaceAll("\n", "\r\n"), compact(CONFIG), prefixed, "<r><p/></r>"];

function editConfig(r: Config, dice: Dice, shares: boolean) {
  const all = new Set([...r.items, ...r.spare, ...(r.main ? [r.main] : [])]);
  for (const { parts } of all) for (const part of parts) all.add(part);
  const some = dice.pick([...all]) ?? item();
  const list = () => dice.pick([r.items, r.spare, some.parts]);
  const fresh = () => Object.assign(dice.below(4) ? new Item() : new Special(), { name: dice.maybe(dice.text()) });
  const taken = () => dice.take(list()) ?? fresh();
  const { content } = r.p!;
  dice.pick<() => unknown>([
    () => (r.title = dice.maybe(dice.text())),
    () => (r.note = dice.maybe(dice.text())),
    () => (r.count = dice.maybe(dice.below(3))),
    () => (r.limit = dice.pick([1, null, undefined])),
    () => (r.port = dice.pick([80, 81])),
    () => (r.choice = dice.pick(["a", true, undefined])),
    () => (some.name = dice.maybe((some.name ?? "").slice(0, 1).replace(/\W/, "") + dice.text())),
    () => (some.key = dice.maybe(dice.text())),
    () => dice.insert(r.numbers, dice.below(3)),
    () => dice.take(r.numbers),
    () => r.numbers.reverse(),
    () => list().reverse(),
    () => dice.insert(list(), fresh()),
    () => dice.insert(dice.pick([r.items, r.spare]), taken()),
    () => dice.insert(r.items, Object.assign(fresh(), { parts: [taken()] })),
    () => (r.main = dice.maybe(taken())),
    () => (r.spare = r.spare.filter(() => dice.below(2))),
    () => r.tags.delete(dice.text()) || r.tags.add(dice.text()),
    () => r.map.set(dice.pick(["a", "b", "c"]), dice.text()),
    () => r.map.delete(dice.pick(["a", "b"])),
    () => (r.properties ??= new Map()).set(dice.pick(["a", "b"]), dice.text()),
    () => dice.insert(content, dice.below(2) ? dice.text() : taken()),
    () => dice.take(content),
    () => dice.insert(shares ? list() : r.spare, some),
    () => shares && (r.main = some),
  ])();
}

/** Empty text is no text. */
function normal(r: Config) {
  const copy = Object.assign(new Config(), r);
  copy.p = Object.assign(new Paragraph(), { content: r.p!.content.filter((piece) => piece !== "") });
  return copy;
}

it.each([false, true])("a decorated class reads back as it was edited (references: %s)", (references) => {
  const options = { references, unknown: "skip", repeated: "last", preserve: false } as const;
  const property = fc.property(fc.constantFrom(...CONFIGS), edits, (input, rows) => {
    const document = editXML(Config, input, options);
    const { items, spare, p } = document.value;
    for (const old of [...items, ...spare, ...spare.flatMap(({ parts }) => parts), ...p!.content])
      document.discard(old);
    for (const row of rows) editConfig(document.value, new Dice(row), references);
    const output = document.toString();
    expect(toXML(normal(fromXML(Config, output, options)), options), output).toBe(
      toXML(normal(document.value), options),
    );
  });
  fc.assert(property, { seed: 4, numRuns: RUNS });
});

const TREE = lines(
  '<!DOCTYPE a [<!ENTITY t "text"><!ENTITY m "<m>1</m>2">]>',
  "<a xmlns='urn:a' xmlns:p='urn:p'>",
  "  <b p:x='1' y=\"&t;\">one &t; <i>two</i><!-- c --> <![CDATA[<3]]>]]</b>",
  "  <p:c xmlns:p='urn:q' xmlns=''>",
  "    <d/> <!-- c -->",
  "    <p:d>&m;</p:d>",
  "  </p:c>",
  "  <e/>",
  "</a>",
);

function editTree(root: XMLNode, dice: Dice) {
  const below = (node: XMLNode): XMLNode[] => [
    node,
    ...node.children.flatMap((child) => (typeof child === "string" ? [] : below(child))),
  ];
  const node = dice.pick(below(root));
  const name = () => new QName(dice.pick(["urn:a", "urn:p", "urn:z", ""]), dice.pick(["d", "e"]), dice.pick(["", "p"]));
  const fresh = () => {
    const made = name();
    return made.namespaceURI ? made : new QName("", made.localName, "");
  };
  dice.pick<() => unknown>([
    () => node.attributes.set(dice.pick(["y", "z", "{urn:p}x", "{urn:z}x"]), dice.text()),
    () => node.attributes.delete(dice.pick(["y", "{urn:p}x"])),
    () => (node.name = fresh()),
    () => (node.text = dice.text()),
    () => dice.insert(node.children, dice.text()),
    () => dice.insert(node.children, new XMLNode(fresh(), {}, [dice.below(2) ? dice.text() : new XMLNode(fresh())])),
    () => dice.take(node.children),
    () => node.children.reverse(),
    () => {
      const moved = dice.take(node.children) ?? "";
      dice.insert(dice.pick(below(root)).children, moved);
    },
  ])();
}

/** Strings are joined; and unless `isExact`, white space is dropped where it is all the text between elements. */
function outline({ name, attributes, children }: XMLNode, isExact: boolean): unknown {
  const isLayout = !isExact && children.every((child) => typeof child !== "string" || child.trim() === "");
  const content: unknown[] = [""];
  for (const child of children) {
    if (typeof child !== "string") content.push(outline(child, isExact), "");
    else if (!isLayout) content.push((content.pop() as string) + child);
  }
  return [name.toString(), attributes, content];
}

it.each([
  ["compact", compact(TREE).replace("/> <!--", "/><!--"), true],
  ["indented", TREE, false],
  ["CRLF", TREE.replaceAll("\n", "\r\n"), false],
])("a %s tree of nodes reads back as it was edited", (_name, input, isExact) => {
  const property = fc.property(edits, (rows) => {
    const document = editXML(XMLNode, input);
    for (const old of document.value.findAll("//*")) document.discard(old);
    for (const row of rows) editTree(document.value, new Dice(row));
    const output = document.toString();
    expect(outline(fromXML(XMLNode, output), isExact), output).toEqual(outline(document.value, isExact));
  });
  fc.assert(property, { seed: 4, numRuns: RUNS });
});
