// Classes with hand-written formats, each of which writes all that it reads.
import { Alias, XMLFormat, xs } from "xml-bindery";
import { randomText } from "./random-scalars.js";
import type { Random } from "./random.js";

@Alias("point")
class Point {
  x = 0;
  at?: Date;

  static readonly XML = XMLFormat.of(Point, {
    write: (point, xml) => xml.setAttribute("x", point.x).setAttribute("at", point.at),
    read(xml, point) {
      point.x = xml.getAttribute("x", 0);
      point.at = xml.getAttribute("at", xs.dateTime);
    },
  });
}

@Alias("remark")
class Remark {
  constructor(readonly text: string) {}

  static readonly XML = XMLFormat.of(Remark, {
    write: (remark, xml) => xml.addText(remark.text),
    newInstance: (_type, xml) => new Remark(xml.getText()),
  });
}

@Alias("route")
class Route {
  start?: Point;
  stops: unknown[] = [];

  static readonly XML = XMLFormat.of(Route, {
    write(route, xml) {
      xml.add(route.start, "start", Point);
      for (const stop of route.stops) xml.add(stop);
    },
    read(xml, route) {
      route.start = xml.get("start", Point);
      while (xml.hasNext()) route.stops.push(xml.getNext());
    },
  });
}

const time = (random: Random) => new Date(random.below(2 ** 32) * 997);
const point = (random: Random) =>
  Object.assign(new Point(), { x: random.below(9), at: random.pick([undefined, time(random)]) });
const builtIn = (random: Random) =>
  random.pick([random.below(9), randomText(random), time(random), new Map([["k", 1]])]);

/** The types of fields whose values are laid out by formats, ours or the built-in ones. */
export const FORMATTED: readonly { type: Function; make(random: Random): unknown }[] = [
  { type: Point, make: point },
  { type: Remark, make: (random) => new Remark(randomText(random)) },
  {
    type: Route,
    make: (random) =>
      Object.assign(new Route(), {
        start: random.pick([undefined, point(random)]),
        stops: random.some(2, () => builtIn(random)),
      }),
  },
  { type: Object, make: builtIn },
];
