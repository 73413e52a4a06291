// The values that the checkpoint folders and the snapshots of version 3 in samples/ hold.
import { Attribute, Element, ElementList, Root, xs } from "xml-bindery";
import { FastBitSet } from "xml-bindery/collections";

export class Place {
  @Attribute() name = "";
  @Element({ type: () => Place, required: false }) from?: Place;
}

@Root({ name: "route" })
export class Route {
  @Attribute({ type: xs.int }) step = 0;
  @Attribute({ type: xs.int, required: false }) budget?: number = 30;
  @Element({ type: xs.packed(Float64Array) }) distances = Float64Array.of(0.5, Infinity);
  @Element({ type: xs.bitSet }) seen = new FastBitSet([1, 70]);
  @ElementList({ type: Place }) frontier: Place[] = [];
}

/** Each place of the frontier was reached from one start. */
export function route(step: number): Route {
  const start = Object.assign(new Place(), { name: "start" });
  const frontier = Array.from({ length: step }, (_, n) => Object.assign(new Place(), { name: `p${n}`, from: start }));
  return Object.assign(new Route(), { step, frontier });
}

/** A value that needs every mark of format version 3. */
export function marked(): object {
  const [first, second] = [route(2), route(0)];
  Object.assign(second, { budget: undefined, step: -0, distances: first.distances, seen: first.seen });
  second.frontier[1] = first.frontier[0].from;
  second.frontier.push(undefined, { name: "plain" });
  first.frontier[0].from.name = "\x1b[1m␛\ud800";
  const values = [Buffer.from("a"), new Date(NaN), /a/g, new Float32Array(65), new FastBitSet().set(0, 65)];
  const plain = { text: "a", count: 1.5, isOn: true, "no name": null, values, bare: Object.create(null) };
  return Object.assign(plain, { routes: new Map([[plain, [first, second]]]) });
}
