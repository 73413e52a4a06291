import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, Namespace, Root, xs } from "xml-bindery";
import type { BigDecimal } from "xml-bindery/math";
import { NEEDS_SHARED, hasShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const optional = { required: false };

class Link {
  @Attribute({ type: xs.anyURI }) href: string;
  @Element(optional) text?: string;
}

class Described {
  @Element(optional) name?: string;
  @Element(optional) desc?: string;
  @ElementList({ type: Link, inline: true }) links: Link[];
}

class Metadata extends Described {
  @Element({ type: Described, ...optional }) author?: Described;
  @Element({ type: Date, ...optional }) time?: Date;
  @Element(optional) keywords?: string;
}

@Namespace({ uri: "http://www.garmin.com/xmlschemas/GpxExtensions/v3", prefix: "gpxx", qualified: true })
class Garmin {
  @Element({ name: "Proximity", type: xs.double }) proximity: number;
  @Element({ name: "DisplayMode" }) displayMode: string;
}

class Extensions {
  @Element({ name: "WaypointExtension", type: Garmin }) garmin: Garmin;
}

class Point extends Described {
  @Attribute({ type: xs.decimal }) lat: BigDecimal;
  @Attribute({ type: xs.decimal }) lon: BigDecimal;
  @Element({ type: xs.double, ...optional }) ele?: number;
  @Element(optional) sym?: string;
  @Element({ type: Extensions, ...optional }) extensions?: Extensions;
}

class Route extends Described {
  @ElementList({ type: Point, entry: "rtept", inline: true }) points: Point[];
}

@Root({ name: "gpx" })
@Namespace({ uri: "http://www.topografix.com/GPX/1/1" })
class Gpx {
  @Attribute() version: string;
  @Attribute() creator: string;
  @Element({ type: Metadata }) metadata: Metadata;
  @ElementList({ type: Point, entry: "wpt", inline: true }) waypoints: Point[];
  @ElementList({ type: Route, entry: "rte", inline: true }) routes: Route[];
}

describe.skipIf(!hasShared)(`GPX files ${NEEDS_SHARED}`, () => {
  it("reads a route, with every digit of its coordinates", () => {
    const { waypoints, routes, metadata } = readAndRewrite(Gpx, "gpx/alltrails-route.gpx");
    expect([waypoints.length, routes.length, routes[0].points.length]).toEqual([0, 1, 139]);
    const { lat, lon, ele } = routes[0].points[2];
    expect([lat.toString(), lon.toString(), ele]).toEqual(["37.79733000", "-122.457980", 34]);
    expect(metadata.links).toEqual([{ href: "https://www.gpsies.com/", text: "Trail Planner Map on AllTrails" }]);
  });

  it("reads waypoints, with extensions in another namespace", () => {
    const { waypoints, metadata } = readAndRewrite(Gpx, "gpx/st-louis-zoo.gpx");
    expect(metadata.time).toEqual(new Date("2008-02-26T19:49:13Z"));
    expect(metadata.keywords.split("\n")).toEqual([
      "Audio tour guide",
      "St.Louis Mo.",
      "Zoo",
      "Forest Park",
      "Animals",
    ]);
    expect(waypoints).toHaveLength(10);
    expect(waypoints[1].name).toBe("Bactrian Camel");
    expect(waypoints[1].extensions.garmin).toEqual({ proximity: 15.24, displayMode: "SymbolAndName" });
  });
});
