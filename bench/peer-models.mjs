// The four workloads as classes of the peer xmldom-decorators, built from tables.
// A field is an attribute ("@"), an element ("<>"), a wrapped list ("[]") or an inline one ("*").
import peer from "xmldom-decorators";

const ATOM = { uri: "http://www.w3.org/2005/Atom" };
const GPX = { uri: "http://www.topografix.com/GPX/1/1" };
const DC = { uri: "http://purl.org/dc/elements/1.1/", prefix: "dc" };
const MEDIA = { uri: "http://search.yahoo.com/mrss/", prefix: "media" };
const SOAP = { uri: "http://www.w3.org/2003/05/soap-envelope", prefix: "soap" };
const WSA = { uri: "http://www.w3.org/2005/08/addressing", prefix: "wsa" };
const QUOTES = { uri: "urn:example:quotes", prefix: "q" };

const attribute = (type = "string") => ({ form: "@", type });
const element = (type = "string", more = {}) => ({ form: "<>", type, ...more });
const list = (type, more = {}) => ({ form: "[]", type, ...more });
const inline = (type) => ({ form: "*", type });
const shape = (name, namespace, fields) => ({ name, namespace, fields });

const item = shape("item", undefined, {
  sku: attribute(),
  quantity: attribute("int"),
  title: element(),
  price: element("double"),
  taxable: element("boolean"),
});
const order = shape("order", undefined, {
  id: attribute("int"),
  status: attribute(),
  express: attribute("boolean"),
  placed: element("dateTime"),
  customer: element(shape("customer", undefined, { id: attribute("int"), name: element(), email: element() })),
  items: list(item),
  total: element("double"),
  note: element(),
});

const point = shape("trkpt", GPX, {
  lat: attribute("double"),
  lon: attribute("double"),
  ele: attribute("double"),
  speed: attribute("double"),
  course: attribute("int"),
  sat: attribute("int"),
  hdop: attribute("double"),
  time: element("dateTime"),
});
const trk = shape("trk", GPX, { name: element(), points: list(point, { name: "trkseg" }) });

const entry = shape("entry", ATOM, {
  id: element(),
  title: element(),
  updated: element("dateTime"),
  link: element(shape("link", ATOM, { href: attribute() })),
  creator: element("string", { namespace: DC }),
  summary: element(),
  content: element(),
  thumbnail: element(shape("thumbnail", MEDIA, { url: attribute(), width: attribute("int") }), { namespace: MEDIA }),
});

const line = shape("line", QUOTES, {
  sku: attribute(),
  title: element(),
  quantity: element("int"),
  price: element("double"),
});
const quote = shape("Quote", QUOTES, {
  currency: attribute(),
  firm: attribute("boolean"),
  expires: element("dateTime"),
  lines: inline(line),
});
const header = shape("Header", WSA, {
  action: element("string", { name: "Action" }),
  messageId: element("string", { name: "MessageID" }),
});
const body = shape("Body", QUOTES, { quote: element(quote, { name: "Quote" }) });

const SHAPES = {
  orders: shape("orders", undefined, { orders: inline(order) }),
  track: shape("gpx", GPX, { version: attribute(), track: element(trk, { name: "trk" }) }),
  feed: shape("feed", ATOM, { title: element(), entries: inline(entry) }),
  message: shape("Envelope", SOAP, {
    header: element(header, { name: "Header" }),
    body: element(body, { name: "Body" }),
  }),
};

const SCALARS = { string: String, int: Number, double: Number, boolean: Boolean, dateTime: Date };

/** Applies the peer's decorators as a compiler would, with `design:type` set first. */
function classOf({ name, namespace, fields }) {
  class Model {}
  peer.XMLRoot({ name, namespaceUri: namespace?.uri })(Model);
  for (const [key, field] of Object.entries(fields)) {
    const type = SCALARS[field.type] ?? classOf(field.type);
    const named = { name: field.name ?? key, namespaceUri: (field.namespace ?? namespace)?.uri ?? "" };
    const entry = { name: field.type.name, namespaceUri: named.namespaceUri, itemType: () => type };
    const isList = field.form === "[]" || field.form === "*";
    Reflect.defineMetadata("design:type", isList ? Array : type, Model.prototype, key);
    if (isList) peer.XMLArray({ ...named, nested: field.form === "[]", itemTypes: [entry] })(Model.prototype, key);
    else if (field.form === "@") peer.XMLAttribute({ type })(Model.prototype, key);
    else peer.XMLElement({ types: [{ ...named, itemType: () => type }] })(Model.prototype, key);
  }
  return Model;
}

export const PEER_MODELS = Object.fromEntries(Object.entries(SHAPES).map(([name, root]) => [name, classOf(root)]));
