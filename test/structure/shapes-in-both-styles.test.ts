import { expect, test } from "vitest";
import * as bindery from "xml-bindery";
import { STYLES, runModule } from "../support/compile.js";

const { fromXML, toXML } = bindery;

const SOURCE = `
import { Attribute, Element, ElementList, ElementMap, Path, Root, XMLBinding, listOf, mapOf, xs } from "xml-bindery";

@Root({ naming: "PascalCase" })
class Person {
  @Attribute({ type: xs.ID }) id!: string;
  @Attribute({ refersTo: () => Person, required: false }) boss?: Person;
  @Element({ type: xs.flag }) onLeave = false;
}

@Root({ naming: "kebab-case" })
export class Team {
  @Element({ refersTo: () => Person }) teamLead!: Person;
  @ElementMap({ keyFromName: true, valueType: listOf(Person, { entry: "p" }) }) byRoom!: Map<string, Person[]>;
  @ElementList({ entry: "row", type: listOf(xs.int, { entry: "cell" }) }) grid!: number[][];
  @Element({ type: listOf(xs.int, { entry: "n", collection: Set }) }) floors!: Set<number>;
  @ElementList({ entry: "env", type: mapOf({ keyFromName: true, collection: Object }) }) runs!: Record<string, string>[];
  @ElementMap({ keyFromName: true, collection: Object }) properties!: Record<string, string>;
  @Element({ markup: true }) about!: string;
}

export const binding = new XMLBinding().annotate(Person, { fields: { id: [Path("key"), Element({ type: xs.ID })] } });`;

const DOCUMENT =
  '<team><team-lead>b</team-lead><by-room><east><p Id="a" Boss="b"><OnLeave/></p><p Id="b"/></east></by-room>' +
  "<grid><row><cell>1</cell></row><row/></grid><floors><n>2</n></floors><runs><env><OS>linux</OS></env></runs>" +
  "<properties><k>v</k></properties><about>We <b>ship</b></about></team>";

test.each(STYLES)("each shape is read and written with %s decorators", (style) => {
  const { Team, binding } = runModule(SOURCE, style, { "xml-bindery": bindery });
  const team: any = fromXML(Team, DOCUMENT);
  const [a, b] = team.byRoom.get("east");
  expect([a.boss === b, team.teamLead === b, a.onLeave, b.onLeave]).toEqual([true, true, true, false]);
  expect(team).toMatchObject({
    grid: [[1], []],
    floors: new Set([2]),
    runs: [{ OS: "linux" }],
    properties: { k: "v" },
  });
  expect(team.about).toBe("We <b>ship</b>");
  expect(toXML(team)).toBe(DOCUMENT);
  expect(toXML(b, { binding })).toBe("<Person><key><Id>b</Id></key></Person>");
});
