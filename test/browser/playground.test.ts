import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../examples/playground/server.js";
import { CHECKOUT } from "../support/programs.js";
import { NEEDS_SHARED, hasShared, readShared, sharedPath } from "../support/shared.js";
import { useChromium } from "./chromium.js";

const MAIN = join(CHECKOUT, "build/examples/playground/main.js");
const order = (content: string) => `<order id="1"><placed>2031-01-01T00:00:00Z</placed>${content}</order>`;
const TRACK = `<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="a watch">
  <wpt lat="46.5" lon="7.9"><ele>2061.5</ele><name>Pass</name></wpt>
  <wpt lat="46.6" lon="8.1"><ele>1034.5</ele><name>Village</name></wpt>
</gpx>`;
const schema = (content: string, more = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"${more}>\n${content}\n</xs:schema>`;
const corpus = (path: string) => sharedPath(`corpus/${path}`);
const corpusText = (path: string) => new TextDecoder().decode(readShared(`corpus/${path}`));

const browser = useChromium();
let server: ChildProcess;
let url: string;

const at = (selector: string) => browser.page.locator(selector);
const textOf = (selector: string) => at(selector).textContent();
const soon = <T>(value: () => T) => expect.poll(value, { timeout: 30_000 });
const eventually = (selector: string) => soon(() => textOf(selector));
const rows = () => at("[role=treeitem]").allTextContents();
const settled = () => at("[data-state=done]").waitFor();

async function press(...keys: string[]) {
  for (const key of keys) await browser.page.keyboard.press(key);
}

/** Replaces all the text of an editor by typing. */
async function write(editor: string, text: string) {
  await at(editor).focus();
  await press("ControlOrMeta+A");
  await browser.page.keyboard.insertText(text);
}

async function paste(text: string) {
  await at("#xml").focus();
  await press("ControlOrMeta+A");
  await at("#xml").evaluate((editor, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Replaces the first occurrence of a text in an editor, as one does with its search. */
async function change(editor: string, text: string, replacement: string) {
  await at(editor).focus();
  await press("ControlOrMeta+Home", "ControlOrMeta+F");
  await browser.page.keyboard.type(text);
  await press("Enter", "Escape");
  await browser.page.keyboard.insertText(replacement);
}

const click = (name: string) => browser.page.getByRole("button", { name }).click();

const open = (name: string, content: string | Uint8Array) =>
  at("#picker").setInputFiles({ name, mimeType: "application/xml", buffer: Buffer.from(content) });

async function drop(name: string, bytes: Uint8Array) {
  const dataTransfer = await browser.page.evaluateHandle(
    ([fileName, numbers]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(numbers)], fileName));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await at("#xml").dispatchEvent("drop", { dataTransfer });
}

/** The text that follows the caret on its line, and whether the caret can be seen in its editor. */
const caret = () =>
  browser.page.evaluate(() => {
    const range = getSelection().getRangeAt(0).cloneRange();
    const line = range.startContainer.parentElement.closest(".cm-line, .cm-content");
    range.setEnd(line, line.childNodes.length);
    const { left, top } = [...range.getClientRects()].find(({ width }) => width > 0);
    const isVisible = document.elementFromPoint(left + 2, top + 4)?.closest(".cm-content") === document.activeElement;
    return { following: range.toString(), isVisible };
  });

beforeAll(async () => {
  server = spawn(process.execPath, [MAIN], {
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")));
});
afterAll(() => void server?.kill());

describe("the page", () => {
  let requests: string[];

  beforeEach(async () => {
    requests = [];
    browser.page.setDefaultTimeout(30_000);
    browser.page.on("request", (request) => requests.push(request.url()));
    await browser.page.goto(url);
    await at("#xml").waitFor();
  });

  test("opens on a sample, says what the library is, and links to the guide", async () => {
    await eventually("#message").toBe("Read as Order.");
    expect(await rows()).toEqual(
      expect.arrayContaining(["id: 9007199254740993n bigint", 'sku: "007" string', "price: 10.50 BigDecimal"]),
    );
    expect(await textOf("#written")).toContain("<placed>2031-04-05T08:30:00+02:00");
    expect(await textOf("#model")).toContain("class Line");
    expect(await textOf("header p")).toContain("typed TypeScript objects");
    await browser.page.getByRole("link", { name: "guide" }).click();
    await eventually("article").toContain("fromXML");
    expect(requests.filter((request) => !request.replace(/^blob:/, "").startsWith(url))).toEqual([]);
  });

  test("marks the faults of each sample in the text", async () => {
    const found = [];
    for (const index of [2, 3, 4, 5, 6, 7]) {
      await at("#samples").selectOption({ index });
      await settled();
      const codes = await at("#findings b").allTextContents();
      found.push([codes.join(""), ...(await at("#findings button").allTextContents())].join(""));
      expect(await at("#xml .cm-line:has(.cm-lintRange-error)").count()).toBe(codes.length);
    }
    expect(found).toEqual([
      "value: Line 8",
      "unexpected: Line 3",
      "missing: Line 7",
      "syntax: Line 6",
      "",
      "value: value: missing: Line 2Line 3Line 6",
    ]);
  });

  test.each([300, 3000])("goes to a fault's line and column by keyboard, after %i emoji", async (count) => {
    const blank = "\n".repeat(99);
    await write("#xml", order(`<first/>${blank}<note>${"🚀".repeat(count)}</note><line/>${" ".repeat(300)}${blank}`));
    await eventually("#findings").toContain("Line 100");
    await press("Tab", "Tab", "Tab", "ArrowDown", "Enter");
    await soon(caret).toEqual({ following: expect.stringMatching(/^<line\/>/), isVisible: true });
  });

  test("keeps a fold in the XML written back when the text on both sides of it changes", async () => {
    const around = (text: string) =>
      order(`<note>${text}</note><line sku="a"><price>1</price></line><labels><gift>${text}</gift></labels>`);
    await write("#xml", around("one"));
    await eventually("#written").toContain("<gift>one");
    await at("#written-editor [title='Fold line']:visible").nth(1).click();
    await write("#xml", around("two"));
    await eventually("#written").toMatch(/<note>two.*<line [^>]*>…<\/line>.*<gift>two/);
  });

  test("shows markup in the user's text as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await write("#xml", order(`<note><![CDATA[${markup}]]></note>`));
    await eventually("#tree").toContain(markup);
    await eventually("#written").toContain("&lt;img");
    await write("#xml", order(`<line sku="a"><price><![CDATA[${markup}]]></price></line>`));
    await eventually("#findings").toContain(markup);
    expect(await at("img[src], note").count()).toBe(0);
  });

  test("follows edits of the classes, and outlives a syntax error and an endless loop", async () => {
    const classes = (type: string, more = "") =>
      `import { Attribute, Root, xs } from "xml-bindery";\n@Root({ name: "a" }) class A { @Attribute({ type: xs.${type} }) n!: unknown; }\n${more}`;
    await paste('<a n="007"/>');
    await soon(rows).toEqual(["A", 'n: "007" string']);
    await write("#model", classes("int"));
    await soon(rows).toEqual(["A", "n: 7 number"]);

    await write("#model", classes("int", '"🚀🚀"; let x = ];'));
    await eventually("#findings").toContain("Classes, line 3");
    await at("#findings button").first().click();
    await soon(caret).toEqual({ following: "];", isVisible: true });

    await write("#model", classes("int", "for (;;);"));
    await eventually("#findings").toContain("The code was stopped after 5 seconds.");
    await browser.page.getByRole("button", { name: "Run with no time limit" }).click();
    await write("#model", classes("long"));
    await soon(rows).toEqual(["A", "n: 7n bigint"]);
  });

  test("lets the user's code reach no other server", async () => {
    const other = await serve(new Map([["/a.js", ["text/javascript", ""]]]), 0);
    onTestFinished(() => void other.server.close());
    let connections = 0;
    other.server.on("connection", () => connections++);
    for (const [code, message] of [
      [`import "${other.url}a.js";`, 'a.js" cannot be imported here'],
      [`await import("${other.url}b.js");`, 'b.js" cannot be imported here'],
      [`await fetch("${other.url}a.js", { mode: "no-cors" });`, "Failed to fetch"],
    ]) {
      await write("#model", code);
      await eventually("#findings").toContain(message);
    }
    expect(connections).toBe(0);
    browser.errors = browser.errors.filter((error) => !error.includes("Content Security Policy"));
  });

  test("takes a 5 MB file, and shows its objects a part at a time", async () => {
    const lines = Array.from({ length: 100_000 }, (_, n) => `<line sku="s${n}"><price>${n}.50</price></line>\n`);
    await open("big.xml", `<lines>\n${lines.join("")}</lines>`);
    await eventually("#message").toBe("Read as Lines.");
    expect(await rows()).toContain("lines: Array(100000)");
    expect(await at("*").count()).toBeLessThan(10_000);
    await at("#tree").focus();
    await press("End", "Enter");
    await soon(async () => (await rows()).at(-1)).toBe("Show more (99,750 left)");
  });

  test("lists what was passed over, and shows null", async () => {
    await write("#xml", order('<extra/>stray<line sku="a" colour="red"><price>1</price></line>'));
    await eventually("#message").toMatch(/issues in the document/);
    await at("#skip-unknown").check();
    await eventually("#message").toBe("Read as Order. 3 things were passed over.");
    expect(await textOf("#findings")).toMatch(/<extra>.*"stray".*"colour"/);
    await paste('<a xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><b xsi:nil="true"/></a>');
    await soon(rows).toContain("b: null");
  });

  test("leaves room for the editor beside a long error on a phone", async () => {
    await browser.page.setViewportSize({ width: 360, height: 640 });
    await write("#xml", order(`<${"x".repeat(900)}/>`.repeat(20)));
    await eventually("#message").toBe("20 issues in the document.");
    expect((await at("#document-editor").boundingBox()).height).toBeGreaterThan(160);
    expect(await browser.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("keeps the classes through a slip in the root tag, and when all is cut and pasted back", async () => {
    await eventually("#message").toBe("Read as Order.");
    const [text, classes] = [(await at("#xml .cm-line").allTextContents()).join("\n"), await textOf("#model")];
    await at("#xml").focus();
    await press("ControlOrMeta+Home", "Shift+ArrowDown", "ControlOrMeta+X");
    await eventually("#findings").toContain("<placed>, but expected <order>");
    await press("ControlOrMeta+Z");
    await change("#xml", "0.99", "cheap");
    await eventually("#findings").toMatch(/^value: .*"cheap"/);
    await press("ControlOrMeta+A", "Delete");
    await paste(text.replace("10.50", "dear"));
    await eventually("#findings").toMatch(/^value: .*"dear"/);
    expect([await at("#source").inputValue(), await textOf("#model")]).toEqual(["sample", classes]);
  });

  test("infers classes once, and again when it is asked to", async () => {
    await open("track.gpx", TRACK);
    await eventually("#message").toBe("Read as Gpx.");
    await change("#xml", "2061.5", "high");
    await eventually("#findings").toMatch(/^value: .*"high"/);
    await browser.page.reload();
    await eventually("#findings").toMatch(/^value: .*"high"/);
    await click("Infer the classes again");
    await soon(rows).toContain('ele: "high" string');
    expect(await textOf("#message")).toBe("Read as Gpx.");
    await click("Undo");
    await eventually("#findings").toMatch(/^value: .*"high"/);
  });

  test("undoes typing, and keeps what was undone when another step follows", async () => {
    await paste("<memo>first</memo>");
    await change("#xml", "first", "second");
    await browser.page.keyboard.type(" draft");
    await click("Undo typing in the document");
    await eventually("#xml").toBe("<memo>first</memo>");
    await click("Undo pasting a document");
    await eventually("#xml").toContain("<order");
    await at("#samples").selectOption({ index: 2 });
    await browser.page.reload();
    await eventually("#xml").toContain("99 cents");
    const texts = [];
    while ((await at("#undo").getAttribute("aria-disabled")) === "false") {
      await click("Undo");
      texts.push((await textOf("#xml")).replace(/^<order.*0\.99.*/, "sample"));
    }
    expect(texts).toEqual(["sample", "<memo>second draft</memo>", "<memo>first</memo>", "sample"]);
  });

  test("brings back a typed text that was deleted, after a reload too", async () => {
    await write("#xml", "<memo>typed</memo>");
    await press("ControlOrMeta+A", "Delete");
    await browser.page.reload();
    await click("Undo");
    await eventually("#xml").toBe("<memo>typed</memo>");
  });

  test("comes back to the text that was edited last, whichever tab was opened last", async () => {
    const first = browser.page;
    async function newTab() {
      const page = await first.context().newPage();
      await page.goto(url);
      await page.locator("[data-state=done]").waitFor();
      return page;
    }
    await (await newTab()).close();
    await change("#xml", "chips", "peas");
    await eventually("#tree").toContain("peas");
    await first.close();
    browser.page = await newTab();
    expect(await textOf("#xml")).toContain("peas");
  });

  test("opens what an earlier version of the page has stored", async () => {
    await browser.page.goto(`${url}README.md`);
    await browser.page.evaluate(async (xsd) => {
      sessionStorage.clear();
      const opening = indexedDB.open("xml-bindery-playground");
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const store = opening.result.transaction("tabs", "readwrite").objectStore("tabs");
      const schemas = [{ path: "a.xsd", bytes: new TextEncoder().encode(xsd), batch: 1 }];
      const workspace = { text: "<a>1</a>", sample: "", encoding: "", ownClasses: "class Mine {}", schemas };
      const past = [{ label: "opening 1 schema", workspace: { ...workspace, source: "own" } }];
      store.clear();
      for (const [name, value] of Object.entries({ ...workspace, source: "schema", past, future: [] }))
        store.put(value, [1, name]);
      await new Promise((resolve) => (store.transaction.oncomplete = resolve));
    }, schema('<xs:element name="a" type="xs:int"/>'));
    await browser.page.goto(url);
    await eventually("#message").toBe("The document is valid. Read as A.");
    await click("Undo");
    await eventually("#model").toBe("class Mine {}");
  });

  test("keeps edits when an encoding is chosen, and refuses one in which they have no place", async () => {
    await open("menu.xml", Buffer.from("<menu>\r\n<dish>café</dish>\r\n<dish>crème brûlée</dish></menu>", "latin1"));
    await eventually("#findings").toMatch(/^encoding/);
    await change("#xml", "caf", "ナ iced caf");
    await change("#xml", "me br", "me, or br");
    const edited = "<menu><dish>ナ iced café</dish><dish>crème, or brûlée</dish></menu>";
    await at("#encoding").selectOption("windows-1251");
    await eventually("#xml").toContain("ナ iced cafй");
    await at("#encoding").selectOption("windows-1252");
    await eventually("#xml").toBe(edited);
    await eventually("#message").toBe("Read as Menu.");
    await at("#encoding").selectOption("UTF-16LE");
    await eventually("#notice").toContain("your edits have no place");
    expect([await textOf("#xml"), await at("#encoding").inputValue()]).toEqual([edited, "windows-1252"]);
  });

  test("keeps the user's classes when others are typed in or opened", async () => {
    await eventually("#message").toBe("Read as Order.");
    await change("#model", "import", "/* first */ import");
    await at("#source").selectOption("inferred");
    await settled();
    await change("#model", "import", "/* second */ import");
    await open("third.ts", "/* third */ class Order {}");
    await eventually("#model").toContain("third");
    for (const [label, word] of Object.entries({ "Edited by you": "first", "Edited by you (2)": "second" })) {
      await at("#source").selectOption({ label });
      await eventually("#model").toContain(`/* ${word} */ import`);
    }
  });

  test("tells a document's author of its faults under a schema, briefly, with room for the list", async () => {
    const names = "time height speed course name comment source".split(" ");
    const fields = names.map((name) => `<xs:element name="${name}" type="xs:int" minOccurs="0"/>`);
    const point = `<xs:element name="point"><xs:complexType><xs:sequence>${fields.join("")}</xs:sequence></xs:complexType></xs:element>`;
    const uri = "http://example.org/schemas/2031/points";
    await open("point.xsd", schema(point, ` targetNamespace="${uri}" elementFormDefault="qualified"`));
    await eventually("#message").toContain("The classes are generated.");
    await paste(
      `<point xmlns="${uri}" id="1"><weather/>${names.map((name) => `\n<${name}>x</${name}>`).join("")}</point>`,
    );
    await eventually("#message").toBe("9 issues in the document.");
    const texts = await at("#findings li > div").allTextContents();
    expect(texts[1]).toContain("<weather>");
    expect(texts.filter((text) => text.length > 150 || /example\.org|field|option|@[A-Z]/.test(text))).toEqual([]);
    const inView = await at("#findings").evaluate(
      (list) =>
        [...list.children].filter((item) => item.getBoundingClientRect().bottom <= list.getBoundingClientRect().bottom)
          .length,
    );
    expect(inView).toBeGreaterThanOrEqual(6);

    await write("#xml", `<point xmlns="${uri}"><time xmlns="urn:other">1</time></point>`);
    await eventually("#findings").toMatch(/urn:other.*example\.org/);
  });

  test("shows a schema, goes to its faults, and follows its edits", async () => {
    const files = {
      "main.xsd": schema('<xs:include schemaLocation="types.xsd"/>\n<xs:element name="size" type="Size"/>'),
      "types.xsd": schema('<xs:simpleType name="Size">\n  <xs:restriction base="xs:integr"/>\n</xs:simpleType>'),
      "size.xml": "<size>7</size>",
    };
    await at("#picker").setInputFiles(
      Object.entries(files).map(([name, text]) => ({ name, mimeType: "application/xml", buffer: Buffer.from(text) })),
    );
    await eventually("#findings").toMatch(/integr.*types\.xsd.*Schema, line 3$/);
    await at("#findings button").click();
    await soon(caret).toEqual({ following: '<xs:restriction base="xs:integr"/>', isVisible: true });
    expect(await at("#xsd .cm-line:has(.cm-lintRange-error)").count()).toBe(1);
    await change("#xsd", "integr", "boolean");
    await eventually("#findings").toMatch(/^value: .*"7"/);
    await at("#schema-file").selectOption("main.xsd");
    await change("#xsd", 'type="Size"/', 'type="xs:int"');
    await eventually("#findings").toMatch(/^syntax: .*main\.xsd.*Schema, line 4$/);
    await browser.page.keyboard.type("/");
    await eventually("#message").toMatch(/^The document is valid/);
    await click("Show the classes");
    await eventually("#model").toContain("xs.int");
  });

  test("gives each fault in the classes its line", async () => {
    for (const [field, after, message, line] of [
      ["@Attribute({ type: xs.integr }) id", "", "model: .*the option type is given, but is undefined", 4],
      ["@Attribute({ type: xz.int }) id", "", "ReferenceError: xz is not defined", 4],
      ["@Attribute() id = nothing", "", "nothing is not defined", 4],
      ["@Attribute() id", "unheardOf();", "ReferenceError: unheardOf is not defined", 6],
      ["@Attribute() id", 'import "elsewhere";', "cannot be imported here", 6],
      ["@Attribute() id", "class Order {}", "'Order' has already been declared", 6],
      ["@Attribute({ type: Order }) id", "", "Order", 4],
      ['@Attribute({ name: "a b" }) id', "", "model: Order.id", 4],
    ]) {
      await write(
        "#model",
        `import { Attribute, Root, xs } from "xml-bindery";\n// A comment.\n@Root() class Order {\n  ${field};\n}\n${after}`,
      );
      await settled();
      expect(await textOf("#findings")).toMatch(new RegExp(`${message}.*Classes, line ${line}$`));
    }
    await at("#findings button").click();
    await soon(caret).toEqual({ following: "id;", isVisible: true });
  });

  test("shows what is recovered of a faulty document, beside the issues", async () => {
    const restriction = '<xs:restriction base="xs:int"><xs:minInclusive value="1"/></xs:restriction>';
    await write("#xml", order('<note>Fish & chips</note><line sku="a"><price>cheap</price></line><extra/>'));
    await eventually("#message").toBe("3 issues in the document.");
    expect([await textOf("#objects-title"), await textOf("#call")]).toEqual([
      "Recovered objects",
      "recoverXML(Order, xml)",
    ]);
    expect(await rows()).toEqual(expect.arrayContaining(['note: "Fish & chips" string', "price: undefined"]));
    expect(await textOf("#written")).toContain("Fish &amp; chips");

    await at("#samples").selectOption("A schema, and three issues");
    await eventually("#message").toBe("3 issues in the document.");
    await click("Show the schema");
    await change(
      "#xsd",
      'type="xs:positiveInteger"/>',
      `><xs:simpleType>${restriction}</xs:simpleType></xs:attribute>`,
    );
    await soon(rows).toContain("quantity: 0 number");
    await eventually("#refusal").toMatch(/^The objects cannot be written back. Line.quantity: Expected at least 1/);
    expect(await textOf("#message")).toBe("3 issues in the document.");

    await paste("<menu><dish>Fish & chips</dish></menu>");
    await eventually("#call").toBe("recoverXML(XMLNode, xml)");
    await eventually("#written").toContain("Fish &amp; chips");
    await change("#xml", "&", "and");
    await eventually("#message").toBe("Read as Menu.");
    expect(await textOf("#objects-title")).toBe("Objects");
  });

  describe.skipIf(!hasShared)(`with real files ${NEEDS_SHARED}`, () => {
    test("infers classes, reads objects and writes them back, in the file's own encoding", async () => {
      for (const [path, root, word] of [
        ["maven/commons-cli.pom.xml", "Project", "commons-cli"],
        ["svg/illustrator-ios7-expand.svg", "Svg", "viewBox"],
        ["encodings/utf16le-scheduled-task.xml", "Task", "RegistrationInfo"],
        ["encodings/shift_jis-dao-pager.xml", "Components", "component"],
        ["encodings/iso-8859-1-maven-articles.xml", "Document", "properties"],
      ]) {
        await drop(`<b>${root}.xml`, readShared(`corpus/${path}`));
        await eventually("#message").toBe(`Read as ${root}.`);
        expect(await textOf("#file-name")).toBe(`<b>${root}.xml`);
        expect(await textOf("#model")).toContain("export class");
        expect((await rows())[0]).toBe(root);
        expect(await textOf("#written")).toContain(word);
      }
    });

    test("generates classes from a schema, marks every issue, and infers classes for another root", async () => {
      await paste(corpusText("xsd/gpx-1.1.xsd"));
      await eventually("#message").toBe("The classes are generated. Open, drop or paste an XML document.");
      await at("#picker").setInputFiles(corpus("rss/kernel-releases.xml"));
      await eventually("#message").toBe("Read as Rss.");
      const route = corpusText("gpx/alltrails-route.gpx");
      await open("route.gpx", route);
      await eventually("#message").toBe("The document is valid. Read as Gpx.");
      await open("faulty.gpx", route.replace(/ lat="/, ' lat="9').replace("<ele>", "<ele>high"));
      await eventually("#message").toBe("2 issues in the document.");
      await at("#findings button").last().click();
      await soon(caret).toEqual({ following: expect.stringMatching(/^<ele>high/), isVisible: true });
      expect(await at("#xml .cm-line:has(.cm-lintRange-error)").count()).toBe(2);
    });

    test("finds a schema's imports in a folder, or among files that are opened later", async () => {
      await at("#picker").setInputFiles(corpus("xsd/ubl-2.1/maindoc/UBL-Invoice-2.1.xsd"));
      await eventually("#findings").toContain("not among the opened files");
      const common = corpus("xsd/ubl-2.1/common");
      const invoice = corpus("ubl/xrechnung-01.01a-invoice.xml");
      await at("#picker").setInputFiles([invoice, ...readdirSync(common).map((name) => join(common, name))]);
      await eventually("#message").toBe("The document is valid. Read as Invoice.");

      await at("#samples").selectOption({ index: 1 });
      await at("#folder-picker").setInputFiles(corpus("xsd/ubl-2.1"));
      await eventually("#message").toContain("The classes are generated.");
      expect(await textOf("#classes-note")).toBe("UBL-Invoice-2.1.xsd and 13 others");
    });

    test("keeps the user's text and classes through a sample and a reload", async () => {
      const { page } = browser;
      await at("#picker").setInputFiles(corpus("rss/kernel-releases.xml"));
      await eventually("#message").toBe("Read as Rss.");
      for (const [editor, text] of Object.entries({ "#model": "// my classes", "#xml": "<!-- my text -->" })) {
        await at(editor).focus();
        await press("ControlOrMeta+Home", "End");
        await page.keyboard.insertText(text);
      }
      await page.reload();
      await eventually("#xml").toContain("<!-- my text -->");

      await at("#samples").selectOption({ index: 2 });
      await at("#xml").focus();
      await press("ControlOrMeta+Z");
      await eventually("#xml").toContain("<!-- my text -->");
      await eventually("#model").toContain("// my classes");
      await at("#samples").selectOption({ index: 2 });
      await at("#samples").selectOption({ index: 3 });
      await page.reload();
      await eventually("#xml").toContain("<notes>");
      await at("#undo").click();
      await eventually("#xml").toContain("<!-- my text -->");
      await eventually("#model").toContain("// my classes");
      await at("#redo").click();
      await eventually("#xml").toContain("<notes>");
    });

    test("reads a file with a wrong or missing declaration once its encoding is chosen", async () => {
      const task = new TextDecoder("utf-16le").decode(readShared("corpus/encodings/utf16le-scheduled-task.xml"));
      await open("task.xml", task);
      await eventually("#findings").toMatch(/^encoding: The input declares UTF-16/);
      await at("#encoding").selectOption("UTF-8");
      await eventually("#message").toBe("Read as Task.");

      const pager = Buffer.from(readShared("corpus/encodings/shift_jis-dao-pager.xml")).toString("latin1");
      await open("pager.xml", Buffer.from(pager.replace(/ encoding="[^"]*"/, ""), "latin1"));
      await eventually("#findings").toMatch(/^encoding: The byte/);
      // An edit makes the page read the editor's text, which has U+FFFD for those bytes.
      await at("#xml").focus();
      await press("ControlOrMeta+End", "Enter");
      await eventually("#findings").toContain("could not be decoded");
      expect(await textOf("#message")).toMatch(/^\d+ issues? in the document\.$/);
      await at("#encoding").selectOption("Shift_JIS");
      await eventually("#message").toBe("Read as Components.");
      await at("#encoding").selectOption("UTF-8");
      await eventually("#findings").toContain("could not be decoded");
    });

    test("keeps the scroll and folds of the results while one types, also through a fault", async () => {
      await at("#picker").setInputFiles(corpus("maven/commons-cli.pom.xml"));
      await eventually("#message").toBe("Read as Project.");
      const parent = browser.page.getByRole("treeitem", { name: "parent:" });
      await parent.click();
      await soon(() => parent.getAttribute("aria-expanded")).toBe("false");
      const panes = at("#tree, #written-editor .cm-scroller");
      const scrolls = () => panes.evaluateAll((all) => all.map((pane) => Math.round(pane.scrollTop / 20)));
      await panes.evaluateAll((all) => all.forEach((pane) => pane.scrollTo(0, 100)));

      await at("#xml").focus();
      await press("ControlOrMeta+F");
      await browser.page.keyboard.type("<artifactId>commons-cli<");
      await press("Enter", "Escape", "ArrowRight", "ArrowLeft", "&");
      await eventually("#findings").toContain("syntax");
      await browser.page.keyboard.type("amp;");
      await soon(rows).toContain('artifactId: "commons-cli&" string');
      await eventually("#written").toContain("commons-cli&amp;");
      expect(await scrolls()).toEqual([5, 5]);
      expect(await parent.getAttribute("aria-expanded")).toBe("false");
    });
  });
});

test("the server has no other file", async () => {
  expect((await fetch(`${url}package.json`)).status).toBe(404);
});

test("a port that is taken, or is no port, gets a plain message", () => {
  const start = (PORT: string) =>
    spawnSync(process.execPath, [MAIN], { env: { ...process.env, PORT }, encoding: "utf8" });
  expect(start(new URL(url).port)).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
  expect(start("eighty")).toMatchObject({ status: 1, stderr: expect.stringContaining("PORT=eighty cannot be used") });
});
