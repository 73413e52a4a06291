import { existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, Namespace, Path, Root, Text, Validate, XMLError, XMLNode } from "xml-bindery";
import { AnyAttribute, AnyElement, fromXML, namespace, xs } from "xml-bindery";
import { recoverXML } from "xml-bindery/recover";
import { classesFromSchema } from "xml-bindery/xsd";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT } from "../../src/xml/read/cursor.js";
import { NEEDS_SHARED, hasShared, sharedPath } from "../support/shared.js";
import { chunksOf, open } from "../xml/reading.js";

const optional = { required: false };
const REFUSED = "Refuse me";

class Entry {
  @Element({ type: xs.restrict(xs.string, { pattern: "[^§]*" }) }) title!: string;
  @Element({ type: Date, ...optional }) updated?: Date;
  @Element({
    name: namespace("http://www.andymatuschak.org/xml-namespaces/sparkle", "sparkle")("version"),
    ...optional,
  })
  version?: string;
  @AnyElement() others: XMLNode[] = [];
  @Validate() check() {
    if (this.title === REFUSED) throw new Error("No.");
  }
}

@Root({ name: "rss" })
class Rss {
  @Attribute() version!: string;
  @Path("channel") @ElementList({ type: Entry, entry: "item", inline: true }) items: Entry[] = [];
  @Path("channel") @AnyElement() others: XMLNode[] = [];
}

@Root({ name: "feed" })
@Namespace({ uri: "http://www.w3.org/2005/Atom" })
class Atom extends Entry {
  @ElementList({ type: Entry, entry: "entry", inline: true }) entries: Entry[] = [];
}

class Outcome {
  @AnyAttribute() attributes = new Map<string, string>();
  @Text(optional) text?: string;
}

class TestCase {
  @Attribute() name!: string;
  @Attribute() classname!: string;
  @Attribute({ type: xs.double, ...optional }) time?: number;
  @Element({ type: Outcome, ...optional }) skipped?: Outcome;
  @Element({ type: Outcome, ...optional }) failure?: Outcome;
}

@Root({ name: "testsuite" })
class Suite {
  @AnyAttribute() attributes = new Map<string, string>();
  @ElementList({ type: TestCase, entry: "testcase", inline: true }) cases: TestCase[] = [];
  @ElementList({ entry: "system-out", inline: true }) output: string[] = [];
}

@Root({ name: "testsuites" })
class Report {
  @AnyAttribute() attributes = new Map<string, string>();
  @ElementList({ type: Suite, inline: true }) suites: Suite[] = [];
}

const textOf = (path: string) => readFileSync(sharedPath(path), "utf8").replace(/^\uFEFF/, "");

function* documents(): Generator<[type: any, text: string]> {
  for (const name of ["kernel-releases", "sparkle-appcast"]) yield [Rss, textOf(`corpus/rss/${name}.xml`)];
  yield [Atom, textOf("corpus/atom/github-releases.xml")];
  yield [Suite, textOf("corpus/junit/testng-failure.xml")];
  yield [Report, textOf("corpus/junit/pulsar-merged.xml")];
  const inSets = (path: string) => sharedPath(`schemas/${path}`);
  for (const set of Object.values<any>(JSON.parse(textOf("schemas/sets.json")))) {
    const map = new Map(Object.entries<string>(set.map).map(([url, path]) => [url, inSets(path)]));
    const { roots } = classesFromSchema(inSets(set.schema), (path) => readFileSync(path), { map, onWarning() {} });
    for (const file of readdirSync(inSets(set.documents))) yield [roots, textOf(`schemas/${set.documents}/${file}`)];
  }
}

/** An element below the root that has no children, by its offsets, and the end tags of those around it. */
interface Leaf {
  readonly start: number;
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly end: number;
  readonly closing: string;
}

function leavesOf(text: string): Leaf[] {
  const leaves: Leaf[] = [];
  const endTags: string[] = [];
  let tag: { start: number; contentStart: number } | undefined;
  for (const cursor = open(text, { spans: true, isPedantic: false }); cursor.next() !== END_DOCUMENT;) {
    if (cursor.type === START_ELEMENT) {
      tag = { start: cursor.start, contentStart: cursor.end };
      endTags.unshift(`</${cursor.prefix && `${cursor.prefix}:`}${cursor.local}>`);
    } else if (cursor.type === END_ELEMENT) {
      endTags.shift();
      if (tag) leaves.push({ ...tag, contentEnd: cursor.start, end: cursor.end, closing: endTags.join("") });
      tag = undefined;
    }
  }
  return leaves;
}

/** Each simple value, by the steps to it. */
function flat(value: any, steps = "", found: Record<string, string> = {}): Record<string, string> {
  if (value === undefined) return found;
  const isSimple =
    typeof value !== "object" ||
    !value ||
    !(value instanceof XMLNode || Array.isArray(value) || value.toString === Object.prototype.toString);
  if (isSimple) found[steps] = String(value);
  else
    for (const [key, part] of value instanceof Map ? value : Object.entries(value))
      flat(part, `${steps}.${key}`, found);
  return found;
}

/** Takes the value at these steps out of its object or its list. */
function without(value: any, field: (string | number)[] = []): unknown {
  if (field.length === 0) return undefined;
  const holder = field.slice(0, -1).reduce((outer, step) => outer[step], value);
  if (Array.isArray(holder)) holder.splice(field.at(-1) as number, 1);
  else holder[field.at(-1)!] = undefined;
  return value;
}

function placeAt(text: string, offset: number) {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: Array.from(lines.at(-1)!).length + 1 };
}

function attempt(type: any, text: string): unknown {
  try {
    return fromXML(type, text);
  } catch (error) {
    if (error instanceof XMLError) return error;
    throw error;
  }
}

interface Damage {
  readonly text: string;
  readonly code: string;
  /** Where the issue is. Without it, that is where `fromXML` says. */
  readonly offset?: number;
  /** What to compare with: a document, "all but the field" of the issue, or a part of the clean one. */
  readonly like: string | { readonly atLeast: string };
}

const splice = (text: string, from: number, to: number, part: string) => text.slice(0, from) + part + text.slice(to);

type Damager = (text: string, leaf: Leaf) => Damage | undefined;

const inText =
  (faulty: string, right: string): Damager =>
  (text, { contentEnd: at, end }) =>
    at < end
      ? { text: splice(text, at, at, faulty), code: "syntax", offset: at, like: splice(text, at, at, right) }
      : undefined;

const asContent =
  (content: string, code: string): Damager =>
  (text, { contentStart, contentEnd, end }) =>
    contentEnd < end
      ? { text: splice(text, contentStart, contentEnd, content), code, like: "all but the field" }
      : undefined;

const after =
  (added: (element: string) => string, code: string, isPlaced = true): Damager =>
  (text, { start, end }) => ({
    text: splice(text, end, end, added(text.slice(start, end))),
    code,
    offset: isPlaced ? end : undefined,
    like: text,
  });

const inTag =
  (added: string, code: string): Damager =>
  (text, { start }) => {
    const at = start + text.slice(start).search(/[\s/>]/);
    return { text: splice(text, at, at, added), code, offset: start, like: text };
  };

const DAMAGERS: Record<string, Damager> = {
  "a wrong value": asContent("§", "value"),
  "a wrong attribute value"(text, { start, contentStart }) {
    const damaged = splice(
      text,
      start,
      contentStart,
      text.slice(start, contentStart).replace(/="[^"]*"(?=\s*\/?>)/, '="§ §"'),
    );
    return { text: damaged, code: "value", offset: start, like: "all but the field" };
  },
  "a refused object": asContent(REFUSED, "callback"),
  "a missing element": (text, { start, end }) => ({
    text: splice(text, start, end, ""),
    code: "missing",
    like: "all but the field",
  }),
  "an unknown element": after(() => "<stranger><b>1</b></stranger>", "unexpected"),
  "an unknown attribute": inTag(' stranger="1"', "unexpected"),
  "a repeat": after((element) => element, "unexpected", false),
  "stray text": after(() => "stray", "unexpected", false),
  "an unknown class": inTag(' xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="Nothing"', "class"),
  "an entity of HTML": inText("&eacute;", "é"),
  "a bare &": inText("& co", "&amp; co"),
  "a stray <": inText("< 3", "&lt; 3"),
  "a forbidden character": inText("\x1B", "\uFFFD"),
  "an undeclared prefix"(text, { start, end }) {
    const prefix = /^<(\w+):/.exec(text.slice(start, end))?.[1];
    const declaration = new RegExp(` xmlns:${prefix}="[^"]*"`).exec(text)?.[0];
    if (!declaration || prefix !== "sparkle") return undefined;
    // Every other element that has the prefix declares it for itself.
    const declared = (part: string) =>
      part.replace(declaration, "").replace(/<sparkle:\w+|<enclosure/g, `$&${declaration}`);
    const before = declared(text.slice(0, start));
    const isInModel = text.startsWith("<sparkle:version", start);
    return isInModel
      ? {
          text: before + text.slice(start, end) + declared(text.slice(end)),
          code: "syntax",
          offset: before.length,
          like: text,
        }
      : undefined;
  },
  "a cut": (text, { start, end, closing }) => ({
    text: text.slice(0, end - 1),
    code: "syntax",
    offset: end - 1,
    like: { atLeast: text.slice(0, start) + closing },
  }),
  "a wrong end tag": (text, { start, contentEnd, end, closing }) =>
    contentEnd < end
      ? {
          text: splice(text, contentEnd, end, "</wrong>"),
          code: "syntax",
          offset: contentEnd,
          like: { atLeast: text.slice(0, start) + closing },
        }
      : undefined,
  "a missing end tag": (text, { start, contentEnd, end, closing }) =>
    contentEnd < end
      ? { text: splice(text, contentEnd, end, ""), code: "syntax", like: { atLeast: text.slice(0, start) + closing } }
      : undefined,
  "text after the root": (text) => ({ text: `${text}Notice`, code: "syntax", offset: text.length, like: text }),
};

/** False if the damage is no fault there, or is another than the one that was meant. */
function check(type: any, clean: string, { text, code, offset, like }: Damage, chunkLength: number): boolean {
  const error = attempt(type, text);
  const model = typeof like === "string" && like !== "all but the field" ? attempt(type, like) : fromXML(type, clean);
  if (!(error instanceof XMLError) || error.code !== code || model instanceof XMLError) return false;
  const { value, issues } = recoverXML(type, text);
  const place = offset === undefined ? { line: error.line, column: error.column } : placeAt(text, offset);
  // An element that has lost its end tag takes its siblings for children, which may not fit it.
  const lacksEndTag = typeof like === "object" && offset === undefined;
  const own = issues.filter(
    ({ code, path }) => !(lacksEndTag && code === "unexpected" && path.startsWith(`${error.path}/`)),
  );
  expect(own, error.message).toMatchObject([{ code, ...place }]);
  const chunked = recoverXML(type, chunksOf(Buffer.from(text), chunkLength), { encoding: "utf-8" });
  expect([flat(chunked.value), chunked.issues]).toEqual([flat(value), issues]);

  const [kept, all] = [flat(value), flat(model)];
  if (typeof like === "object") {
    // Nothing tells a node or mixed content that lacks its end tag from one that holds what follows it.
    const isInOpenNode = (steps: string) => lacksEndTag && /\.(children|content\.\d+)(\.|$)/.test(steps);
    expect(all, error.message).toMatchObject(
      Object.fromEntries(Object.entries(kept).filter(([at]) => !isInOpenNode(at))),
    );
    // An open node with nothing but indentation so far is left out.
    const isFrame = (steps: string, its: string) =>
      its.trim() === "" || /\.(others|children|content)\.\d+\.name$/.test(steps);
    const whole = Object.entries(flat(recoverXML(type, like.atLeast).value)).filter(
      ([steps, its]) => all[steps] === its && !isInOpenNode(steps) && !isFrame(steps, its),
    );
    expect(kept, error.message).toMatchObject(Object.fromEntries(whole));
  } else if (like !== "all but the field") expect(kept, error.message).toEqual(all);
  else {
    const { field = [] } = issues[0];
    const steps = `.${field.join(".")}`;
    const isThere = (at: string) => `${at}.`.startsWith(`${steps}.`);
    if (code === "missing") {
      // The issue of a missing choice is about its object, which keeps all but that one element.
      expect(all, error.message).toMatchObject(kept);
      const lost = Object.keys(all).filter((at) => !(at in kept));
      expect(field.length === 0 ? [] : lost.filter((at) => !isThere(at)), error.message).toEqual([]);
    } else {
      // Where only a facet fails, the value is there as it is in the document.
      const isKept = Object.entries(kept).some(([at, its]) => isThere(at) && its.includes("§"));
      expect(isKept ? flat(without(value, field)) : kept, error.message).toEqual(flat(without(model, field)));
    }
  }
  return true;
}

describe.skipIf(!hasShared || !existsSync(sharedPath("schemas")))(`real documents ${NEEDS_SHARED}`, () => {
  it("give one issue for each damage, and all else as the clean file does", () => {
    let seed = 1;
    const below = (bound: number) => (seed = (seed * 48271) % 2147483647) % bound;
    const checked = Object.fromEntries(Object.keys(DAMAGERS).map((name) => [name, 0]));
    for (const [type, text] of documents()) {
      expect(recoverXML(type, text)).toEqual({ value: fromXML(type, text), issues: [] });
      const leaves = leavesOf(text);
      const rounds = type === Rss || type === Atom ? 20 : 1;
      for (const [name, damager] of Object.entries(DAMAGERS)) {
        for (let round = 0; round < rounds; round++) {
          let damage: Damage | undefined;
          for (let tries = 0; !damage && tries < 20; tries++) damage = damager(text, leaves[below(leaves.length)]);
          if (damage && check(type, text, damage, 1 + below(300))) checked[name]++;
        }
      }
    }
    // A damage that is no fault where it fell is not counted.
    expect(Object.entries(checked).filter(([, count]) => count < 5)).toEqual([]);
  });
});
