import { describe, expect, it } from "vitest";
import { QName, XMLNode } from "../../src/index.js";
import { Config, Open, edited, item, lines } from "./models.js";

const nodes = (node: XMLNode) => node.children.filter((child) => child instanceof XMLNode);

describe.each(["\n", "\r\n"])("with the line end %j", (newline) => {
  function check<T>(
    type: new (...given: never[]) => T,
    input: string[],
    change: (value: T) => unknown,
    output: string[],
  ) {
    expect(edited(type, input.join(newline), change)).toBe(output.join(newline));
  }

  it("a new entry follows its sibling and that one's comment", () => {
    const head = ["<r>", "\t<item key='a' /> <!-- first -->"];
    const added = ["\t<item key='b' />", "\t<item>", "\t\t<name>c</name>", "\t</item>"];
    const tail = ["\t<!-- last -->", "</r>"];
    check(Config, [...head, ...tail], (r) => r.items.push(item("b"), item(undefined, "c")), [
      ...head,
      ...added,
      ...tail,
    ]);
  });

  it("a new entry has a line for each attribute, or one line in all, as its sibling has", () => {
    const wrapped = (key: string) => ["  <item", `      key="${key}"/>`];
    check(Config, ["<r>", ...wrapped("a"), "</r>"], (r) => r.items.push(item("b")), [
      "<r>",
      ...wrapped("a"),
      ...wrapped("b"),
      "</r>",
    ]);
    const row = (name: string) => `  <item><name>${name}</name></item>`;
    check(Config, ["<r>", row("a"), "</r>"], (r) => r.items.push(item(undefined, "b")), [
      "<r>",
      row("a"),
      row("b"),
      "</r>",
    ]);
  });

  it("an empty element opens up", () => {
    const output = ["<r>", "   <spare>", "      <item/>", "   </spare>", "</r>"];
    check(Config, ["<r>", "   <spare/>", "</r>"], (r) => r.spare.push(item()), output);
    check(Config, output.toSpliced(2, 1), (r) => r.spare.push(item()), output);
  });

  it("a removed entry takes its line, and leaves comments", () => {
    const input = ["<r>", "  <n>1</n>", "  <n>2</n> <!-- two -->", "  <n>3</n> <n>4</n>", "</r>"];
    check(Config, input, (r) => (r.numbers = []), ["<r>", "  <!-- two -->", "</r>"]);
  });

  it("reordering moves as little as it can, with the comment on its line", () => {
    const [a, b, c] = ["  <item x='1'/> <!-- a -->", "  <item x='2'/>", "  <item x='3'/>"];
    check(Config, ["<r>", a, "", b, c, "</r>"], (r) => r.items.push(r.items.shift()!), ["<r>", "", b, c, a, "</r>"]);
  });

  it("a comment directly above an entry moves with it, and one with a blank line after it stays", () => {
    const [a, b, c] = [
      ["  <!-- a -->", "  <!-- more", "  of a -->", "  <item key='a'/> <!-- last of a -->"],
      ["  <item key='b'/>"],
      ["  <!-- c -->", "  <item key='c'/>"],
    ];
    const sorted = (r: Config) => r.items.sort((x, y) => x.key!.localeCompare(y.key!));
    const file = (...entries: string[][]) => [
      "<r> <!-- r -->",
      "  <!-- heading -->",
      "",
      ...entries.flat(),
      "  <!-- end -->",
      "</r>",
    ];
    for (const input of [file(c, b, a), file(b, c, a), file(c, a, b), file(b, a, c), file(a, c, b)]) {
      check(Config, input, sorted, file(a, b, c));
      const byKey = (x: XMLNode, y: XMLNode) => x.attribute("key")!.localeCompare(y.attribute("key")!);
      check(XMLNode, input, (r) => (r.children = r.elements.sort(byKey)), file(a, b, c));
    }
  });

  it("such comments go along to another parent or field, and with a scalar", () => {
    const item = (margin: string, name = "item") => [`${margin}<!-- a -->`, `${margin}<${name}/> <!-- b -->`];
    const spare = ["<r>", "  <spare>", ...item("    "), "  </spare>", "</r>"];
    check(Config, ["<r>", ...item("  "), "</r>"], (r) => r.spare.push(r.items.pop()!), spare);
    const swap = (r: Config) => ([r.main, r.items[0]] = [r.items[0], r.main!]);
    check(Config, ["<r>", ...item("  ", "main"), "  <item/>", "</r>"], swap, [
      "<r>",
      "  <main/>",
      ...item("  "),
      "</r>",
    ]);
    const [one, two] = [
      ["  <!-- one -->", "  <n>1</n>"],
      ["  <!-- two -->", "  <n>2</n>"],
    ];
    check(Config, ["<r>", ...one, ...two, "</r>"], (r) => r.numbers.reverse(), ["<r>", ...two, ...one, "</r>"]);
  });

  it("a moved object takes its text along, under its new name and margin", () => {
    const body = ["<!-- c -->", "<x>", "  <y/>", "</x>"];
    const name = ["<name>a", "  b</name>"];
    const at = (margin: string) => [...body.map((line) => margin + line), margin + name[0], name[1]];
    const input = ["<r>", "  <main>", ...at("    "), "  </main>", "</r>"];
    const move = (r: Config) => {
      r.spare.push(r.main!);
      r.main!.parts.push(item());
      r.main = undefined;
    };
    const moved = ["    <item>", ...at("      "), "      <part/>", "    </item>"];
    check(Config, input, move, ["<r>", "  <spare>", ...moved, "  </spare>", "</r>"]);
  });

  it("a node among indented siblings takes their style, whatever strings come with it", () => {
    const input = ["<a>", "  <b/>", "</a>"];
    const output = ["<a>", "  <b/>", "  <c>", "    <d/>", "  </c>", "</a>"];
    const c = () => new XMLNode("c", {}, [new XMLNode("d")]);
    check(XMLNode, input, (a) => a.children.push(c()), output);
    check(XMLNode, input, (a) => a.children.splice(2, 0, "\n  ", c()), output);
    check(XMLNode, output, (a) => a.children.splice(3, 1), input);
    check(XMLNode, output, (a) => a.children.splice(2, 2), input);
    check(XMLNode, input, (a) => nodes(a)[0].children.push(new XMLNode("c")), [
      "<a>",
      "  <b>",
      "    <c/>",
      "  </b>",
      "</a>",
    ]);
  });

  it("a node in a model is added as a line", () => {
    const input = ["<open>", " <x/>", " <name>a</name>", "</open>"];
    check(Open, input, ({ rest }) => rest.push(new XMLNode("y")), input.toSpliced(2, 0, " <y/>"));
  });
});

describe("names", () => {
  it("a moved object takes the declarations that it needs", () => {
    const input = '<r><spare xmlns:p="urn:p" xmlns:q="urn:q"><item p:x="1"/></spare></r>';
    const output = '<r><main p:x="1" xmlns:p="urn:p"/><spare xmlns:p="urn:p" xmlns:q="urn:q"></spare></r>';
    expect(edited(Config, input, (r) => (r.main = r.spare.pop()))).toBe(output);
  });

  it("two objects change places, and one moves into a new one", () => {
    const input = "<r><main x='1'/><item x='2'/></r>";
    expect(edited(Config, input, (r) => ([r.main, r.items[0]] = [r.items[0], r.main!]))).toBe(
      "<r><main x='2'/><item x='1'/></r>",
    );
    const wrap = (r: Config) => (r.main = Object.assign(item(), { parts: [r.main] }));
    expect(edited(Config, input, wrap)).toBe("<r><main><part x='1'/></main><item x='2'/></r>");
  });

  it("a node is renamed in place, and new names use the document's prefixes", () => {
    const change = (a: XMLNode) => {
      nodes(a)[0].name = new QName("urn:p", "c");
      a.children.push(new XMLNode("{urn:p}d", { "{urn:p}e": "1" }));
    };
    const output = '<a xmlns:p="urn:p"><p:c><!--c--></p:c ><p:d p:e="1"/></a>';
    expect(edited(XMLNode, '<a xmlns:p="urn:p"><b><!--c--></b ></a>', change)).toBe(output);
  });

  it("white space that is preserved gets none added", () => {
    const input = lines("<r>", '  <a xml:space="preserve"/>', "</r>");
    expect(edited(XMLNode, input, (r) => nodes(r)[0].children.push(new XMLNode("c")))).toBe(
      input.replace("/>", "><c/></a>"),
    );
  });
});

it("reverses many siblings", () => {
  const document = (numbers: number[]) => lines("<r>", ...numbers.map((n) => `  <n>0${n}</n>`), "</r>");
  const numbers = Array.from({ length: 20_000 }, (_, n) => n);
  expect(edited(Config, document(numbers), (r) => r.numbers.reverse()) === document(numbers.reverse())).toBe(true);
});

it("finds each element of a long document with characters of every width", () => {
  const document = (mark: string) => {
    const entry = (n: number) =>
      `  <item key="é${n}${mark}">\r\n    <name>😀 &amp; 東京${mark}</name>\r\n  </item>\r\n`;
    return `\uFEFF<r>\r\n${Array.from({ length: 5000 }, (_, n) => entry(n)).join("")}</r>`;
  };
  const change = ({ items }: Config) => items.forEach((one) => ((one.key += "!"), (one.name += "!")));
  expect(edited(Config, document(""), change) === document("!")).toBe(true);
});
