// The four workloads as a user of xml-bindery would model them.
import { Attribute, Element, ElementList, Namespace, Root, annotate, namespace, xs } from "xml-bindery";

const dc = namespace("http://purl.org/dc/elements/1.1/", "dc");
const media = namespace("http://search.yahoo.com/mrss/", "media");
const wsa = namespace("http://www.w3.org/2005/08/addressing", "wsa");
const GPX = "http://www.topografix.com/GPX/1/1";
const ATOM = "http://www.w3.org/2005/Atom";
const SOAP = { uri: "http://www.w3.org/2003/05/soap-envelope", prefix: "soap", qualified: true };
const QUOTES = { uri: "urn:example:quotes", prefix: "q", qualified: true };

const attribute = (type = String) => [Attribute({ type })];
const element = (type = String, options = {}) => [Element({ type, ...options })];
const inline = (type) => [ElementList({ type, inline: true })];
const root = (name, space) => [Root({ name }), ...(space ? [Namespace({ qualified: true, ...space })] : [])];

class Customer {
  id;
  name;
  email;
}
annotate(Customer, { fields: { id: attribute(xs.int), name: element(), email: element() } });
class Item {
  sku;
  quantity;
  title;
  price;
  taxable;
}
annotate(Item, {
  class: root("item"),
  fields: {
    sku: attribute(),
    quantity: attribute(xs.int),
    title: element(),
    price: element(Number),
    taxable: element(Boolean),
  },
});
class Order {
  id;
  status;
  express;
  placed;
  customer;
  items;
  total;
  note;
}
annotate(Order, {
  class: root("order"),
  fields: {
    id: attribute(xs.int),
    status: attribute(),
    express: attribute(Boolean),
    placed: element(Date),
    customer: element(Customer),
    items: [ElementList({ type: Item })],
    total: element(Number),
    note: element(String, { required: false }),
  },
});
class Orders {
  orders;
}
annotate(Orders, { class: root("orders"), fields: { orders: inline(Order) } });

class Point {
  lat;
  lon;
  ele;
  speed;
  course;
  sat;
  hdop;
  time;
}
annotate(Point, {
  class: root("trkpt", { uri: GPX }),
  fields: {
    lat: attribute(Number),
    lon: attribute(Number),
    ele: attribute(Number),
    speed: attribute(Number),
    course: attribute(xs.int),
    sat: attribute(xs.int),
    hdop: attribute(Number),
    time: element(Date),
  },
});
class Track {
  name;
  points;
}
annotate(Track, {
  class: root("trk", { uri: GPX }),
  fields: { name: element(), points: [ElementList({ name: "trkseg", type: Point })] },
});
class Gpx {
  version;
  track;
}
annotate(Gpx, {
  class: root("gpx", { uri: GPX }),
  fields: { version: attribute(), track: element(Track, { name: "trk" }) },
});

class Link {
  href;
}
annotate(Link, { fields: { href: attribute() } });
class Thumbnail {
  url;
  width;
}
annotate(Thumbnail, { fields: { url: attribute(), width: attribute(xs.int) } });
class Entry {
  id;
  title;
  updated;
  link;
  creator;
  summary;
  content;
  thumbnail;
}
annotate(Entry, {
  class: root("entry", { uri: ATOM }),
  fields: {
    id: element(),
    title: element(),
    updated: element(Date),
    link: element(Link),
    creator: element(String, { name: dc("creator") }),
    summary: element(),
    content: element(String, { data: true }),
    thumbnail: element(Thumbnail, { name: media("thumbnail") }),
  },
});
class Feed {
  title;
  entries;
}
annotate(Feed, { class: root("feed", { uri: ATOM }), fields: { title: element(), entries: inline(Entry) } });

class Line {
  sku;
  title;
  quantity;
  price;
}
annotate(Line, {
  class: root("line", QUOTES),
  fields: { sku: attribute(), title: element(), quantity: element(xs.int), price: element(Number) },
});
class Quote {
  currency;
  firm;
  expires;
  lines;
}
annotate(Quote, {
  class: root("Quote", QUOTES),
  fields: { currency: attribute(), firm: attribute(Boolean), expires: element(Date), lines: inline(Line) },
});
class Header {
  action;
  messageId;
}
annotate(Header, {
  fields: { action: element(String, { name: wsa("Action") }), messageId: element(String, { name: wsa("MessageID") }) },
});
class Body {
  quote;
}
annotate(Body, { fields: { quote: element(Quote, { name: "Quote" }) } });
class Envelope {
  header;
  body;
}
annotate(Envelope, {
  class: root("Envelope", SOAP),
  fields: { header: element(Header, { name: "Header" }), body: element(Body, { name: "Body" }) },
});

export const MODELS = { orders: Orders, track: Gpx, feed: Feed, message: Envelope };

/** What is streamed from each large workload. */
export const RECORDS = { orders: Order, track: Point, feed: Entry };
