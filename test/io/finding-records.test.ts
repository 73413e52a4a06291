import { describe, expect, it } from "vitest";
import { Attribute, Namespace, Root, XMLNode, fromXML, readEach, writeEach } from "xml-bindery";
import type { ReadEachOptions } from "xml-bindery";

@Root({ name: "ev" })
class Event {
  @Attribute() id = "";
}

@Root({ name: "ev" })
@Namespace({ uri: "urn:a" })
class Qualified {}

async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const read = (text: string, options?: ReadEachOptions, type: Function = Event) =>
  collect(readEach(type, text, options));

describe("a document with no record", () => {
  it.each([
    ["<error>Token expired</error>", undefined, 'The root is <error>, with the text "Token expired".'],
    ["<error>Token expired</error>", "*/ev", "Token expired"],
    ["<error>Token expired</error>", "//ev", "Token expired"],
    ['<error code="401"/>', "log/ev", "The root is <error>, with no content."],
    ['<log><ev id="1"/></log>', "lgo/ev", 'no record at the path "lgo/ev". The root is <log>, with <ev>.'],
    ["<log><event/></log>", undefined, "no record <ev>. The root is <log>, with <event>."],
    ["<html><body/></html>", undefined, "HTML page"],
    ['<log xmlns="urn:b"><ev/></log>', "log/{urn:a}ev", "Found <{urn:b}ev>, whose namespace differs."],
    ["<log><ev/></log>", "a:log/ev", 'The prefix "a" is not declared'],
  ])("%s is an error with the path %s", async (text, path, message) => {
    await expect(read(text, { path })).rejects.toMatchObject({ code: "unexpected", line: 1 });
    await expect(read(text, { path })).rejects.toThrow(message);
  });

  it("names the records of another namespace", async () => {
    await expect(read('<log>\n<ev xmlns="urn:b"/></log>', {}, Qualified)).rejects.toThrow(
      /no record <\{urn:a\}ev>\. Found <\{urn:b\}ev>.*line 2/,
    );
  });

  it.each([
    ['<log count="0">\n<!-- none -->\n</log>', undefined],
    ["<log/>", "log/day/ev"],
    ["<log><day><title>Monday</title></day></log>", "log/day/ev"],
    ["<log><title>Empty</title></log>", "*/ev"],
    ['<log><ev id="1"/></log>', "log/ev[@id='2']"],
  ])("%s is fine with the path %s", async (text, path) => {
    expect(await read(text, { path })).toEqual([]);
  });
});

describe("a path", () => {
  const text = `<r xmlns:a="urn:a"><a:g><e id="1" k="x"/><e id="2"/><e id="3" a:k="x"/></a:g>
    <b:g xmlns:b="urn:b"><e id="4" k="x"/><f><e id="5" k="y"/></f></b:g><g xmlns:a="urn:c"><a:e id="6"/></g></r>`;
  const ids = (nodes: unknown[]) => nodes.map((node) => (node as XMLNode).attribute("id")).join("");

  it.each([
    ["a:g/e", "123"],
    ["b:g//e", "45"],
    ["{urn:b}g/e", "4"],
    ["g/e", "12346"],
    ["g/{}e[2]", "2"],
    ["*[2]/*/*", "5"],
    [".//e[@k]", "145"],
    [".//e[@k='x'][1]", "14"],
    ["g/e/.[@a:k]", "3"],
  ])("%s selects what it does in a node", async (path, expected) => {
    expect(ids(await read(text, { path: `r/${path}` }, XMLNode))).toBe(expected);
    expect(ids(fromXML(XMLNode, text).findAll(path))).toBe(expected);
  });

  it("may start with //", async () => {
    expect(ids(await read(text, { path: "//e" }, XMLNode))).toBe("123456");
    expect(await read(text, { path: "//*" }, XMLNode)).toHaveLength(1);
  });
});

describe("writeEach of a class and its subclass", () => {
  class Unnamed extends Event {}
  @Root({ name: "named" })
  class Named extends Event {}
  const written = (...records: Event[]) => writeEach(records, { root: "log" });

  it("gives records that the base finds", async () => {
    expect(await collect(readEach(Event, written(new Event(), new Named())))).toStrictEqual([new Event(), new Named()]);
  });

  it.each([
    [Event, Unnamed],
    [Unnamed, Event],
    [Named, Unnamed],
  ])("refuses a mix of which it would find a part", async (First, Second) => {
    await expect(collect(written(new First(), new Second()))).rejects.toThrow("Give Unnamed a @Root");
  });

  it("accepts a class whose base has no name at all", async () => {
    @Root({ name: "mixed" })
    class Mixed extends (() => class extends Event {})() {}
    expect(await collect(readEach(Event, written(new Event(), new Mixed())))).toHaveLength(2);
  });

  it("accepts a subclass with no name on its own", async () => {
    expect(await collect(readEach(Unnamed, written(new Unnamed())))).toStrictEqual([new Unnamed()]);
  });
});
