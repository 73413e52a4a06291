// Benchmark workloads. Each takes a record count and returns { xml, data }, where `data` is the
// content of `xml` as plain typed objects. Output is deterministic. The XML has no indentation
// (the samples below are wrapped for reading) and sizes are UTF-8 bytes at the default count.

const WORDS = (
  "alpha bridge copper delta engine forest garden harbor island jacket kernel ladder " +
  "marble needle orange pencil quartz river silver timber the of and with for"
).split(" ");
const FOREIGN = ["café", "Zürich", "naïve", "Ελλάδα", "Москва", "東京", "한국어", "—", "🙂"];
const MARKUP = ["R&D", "a < b", "x > y", '"quoted"'];
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const EPOCH = Date.UTC(2024, 0, 1);

/** Seeded value source (32-bit linear congruential generator). */
export function generator(seed) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const int = (min, max) => min + Math.floor(next() * (max - min + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const word = (markup, foreign) => pick(next() < markup ? MARKUP : next() < foreign ? FOREIGN : WORDS);
  return {
    int,
    pick,
    bool: () => next() < 0.5,
    decimal: (min, max, digits) => Number((min + next() * (max - min)).toFixed(digits)),
    date: () => new Date(EPOCH + int(0, 365 * 86400) * 1000),
    /** `markup` and `foreign` are the shares of words that need escaping or are not ASCII. */
    words: (count, markup = 0, foreign = 0) => times(count, () => word(markup, foreign)).join(" "),
  };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const each = (items, render) => items.map(render).join("");
export const escape = (text) => text.replace(/[&<>"]/g, (char) => ENTITIES[char]);
const leaf = (name, value) =>
  `<${name}>${value instanceof Date ? value.toISOString() : escape(String(value))}</${name}>`;
// The UTF-8 round trip gives a flat string, like one read from a file or a response.
const document = (body) =>
  new TextDecoder().decode(new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>${body}`));

// Business records: attributes, elements, nested lists, every scalar type. ASCII, about 5 MB.
//   <order id="1" status="paid" express="true"><placed>2024-03-05T10:20:30.000Z</placed>
//     <customer id="731"><name>river delta</name><email>user1@example.com</email></customer>
//     <items><item sku="SKU-48213" quantity="3"><title>R&amp;D pencil</title><price>19.99</price>
//       <taxable>false</taxable></item>...</items><total>59.97</total><note>optional</note></order>
export function orders(count = 7800) {
  const g = generator(1);
  const data = {
    orders: times(count, (i) => ({
      id: i + 1,
      status: g.pick(["new", "paid", "shipped", "cancelled"]),
      express: g.bool(),
      placed: g.date(),
      customer: { id: g.int(1, 99999), name: g.words(2), email: `user${i + 1}@example.com` },
      items: times(g.int(1, 5), () => ({
        sku: `SKU-${g.int(10000, 99999)}`,
        quantity: g.int(1, 20),
        title: g.words(3, 0.02),
        price: g.decimal(1, 500, 2),
        taxable: g.bool(),
      })),
      total: g.decimal(1, 9000, 2),
      ...(g.bool() && { note: g.words(6, 0.02) }),
    })),
  };
  const item = (it) =>
    `<item sku="${it.sku}" quantity="${it.quantity}">` +
    `${leaf("title", it.title)}${leaf("price", it.price)}${leaf("taxable", it.taxable)}</item>`;
  const order = (o) =>
    `<order id="${o.id}" status="${o.status}" express="${o.express}">` +
    `${leaf("placed", o.placed)}<customer id="${o.customer.id}">${leaf("name", o.customer.name)}` +
    `${leaf("email", o.customer.email)}</customer><items>${each(o.items, item)}</items>` +
    `${leaf("total", o.total)}${o.note ? leaf("note", o.note) : ""}</order>`;
  return { xml: document(`<orders>${each(data.orders, order)}</orders>`), data };
}

// GPX-like: attribute- and number-heavy, one default namespace. ASCII, about 2 MB.
//   <trkpt lat="47.123456" lon="8.654321" ele="512.3" speed="4.25" course="271" sat="9" hdop="1.4">
//     <time>2024-01-01T00:00:01.000Z</time></trkpt>
export function track(count = 15000) {
  const g = generator(2);
  const points = times(count, (i) => ({
    lat: g.decimal(45, 48, 6),
    lon: g.decimal(6, 10, 6),
    ele: g.decimal(200, 3000, 1),
    speed: g.decimal(0, 15, 2),
    course: g.int(0, 359),
    sat: g.int(4, 14),
    hdop: g.decimal(0.5, 5, 1),
    time: new Date(EPOCH + i * 1000),
  }));
  const data = { version: "1.1", track: { name: "Morning ride", points } };
  const point = (p) =>
    `<trkpt lat="${p.lat}" lon="${p.lon}" ele="${p.ele}" speed="${p.speed}" ` +
    `course="${p.course}" sat="${p.sat}" hdop="${p.hdop}">${leaf("time", p.time)}</trkpt>`;
  const xml = document(
    `<gpx xmlns="http://www.topografix.com/GPX/1/1" version="${data.version}">` +
      `<trk>${leaf("name", data.track.name)}<trkseg>${each(points, point)}</trkseg></trk></gpx>`,
  );
  return { xml, data };
}

// Atom-like: long text with entities, CDATA, non-ASCII, a default namespace and two prefixes. About 2 MB.
//   <entry><id>urn:entry:1</id><title>R&amp;D café</title><updated>2024-03-05T10:20:30.000Z</updated>
//     <link href="https://example.com/post?id=1&amp;ref=feed"/><dc:creator>東京 river</dc:creator>
//     <summary>a &lt; b ...</summary><content><![CDATA[<p>...</p>]]></content>
//     <media:thumbnail url="https://example.com/1.jpg" width="640"/></entry>
export function feed(count = 1150) {
  const g = generator(3);
  const data = {
    title: "Example feed",
    entries: times(count, (i) => ({
      id: `urn:entry:${i + 1}`,
      title: g.words(7, 0.05, 0.1),
      updated: g.date(),
      link: { href: `https://example.com/post?id=${i + 1}&ref=feed` },
      creator: g.words(2, 0, 0.4),
      summary: g.words(g.int(50, 110), 0.05, 0.1),
      content: times(3, () => `<p>${g.words(g.int(20, 60), 0.02, 0.1)}</p>`).join("\n"),
      thumbnail: { url: `https://example.com/${i + 1}.jpg`, width: g.int(100, 1920) },
    })),
  };
  const entry = (e) =>
    `<entry>${leaf("id", e.id)}${leaf("title", e.title)}${leaf("updated", e.updated)}` +
    `<link href="${escape(e.link.href)}"/>${leaf("dc:creator", e.creator)}${leaf("summary", e.summary)}` +
    `<content><![CDATA[${e.content}]]></content>` +
    `<media:thumbnail url="${e.thumbnail.url}" width="${e.thumbnail.width}"/></entry>`;
  const xml = document(
    '<feed xmlns="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/" ' +
      `xmlns:media="http://search.yahoo.com/mrss/">${leaf("title", data.title)}${each(data.entries, entry)}</feed>`,
  );
  return { xml, data };
}

// One SOAP-like document of about 1 KB, for per-call overhead. `count` is the number of lines.
//   <soap:Envelope xmlns:...><soap:Header><wsa:Action>...</wsa:Action><wsa:MessageID>...</wsa:MessageID>
//     </soap:Header><soap:Body><q:Quote currency="EUR" firm="true"><q:expires>...</q:expires>
//     <q:line sku="SKU-48213"><q:title>copper needle</q:title><q:quantity>3</q:quantity>
//       <q:price>19.99</q:price></q:line>...</q:Quote></soap:Body></soap:Envelope>
export function message(count = 4) {
  const g = generator(4);
  const header = { action: "urn:example:quotes/GetQuoteResponse", messageId: `urn:message:${g.int(1e8, 1e9)}` };
  const quote = {
    currency: "EUR",
    firm: true,
    expires: g.date(),
    lines: times(count, () => ({
      sku: `SKU-${g.int(10000, 99999)}`,
      title: g.words(3),
      quantity: g.int(1, 20),
      price: g.decimal(1, 500, 2),
    })),
  };
  const line = (l) =>
    `<q:line sku="${l.sku}">` +
    `${leaf("q:title", l.title)}${leaf("q:quantity", l.quantity)}${leaf("q:price", l.price)}</q:line>`;
  const xml = document(
    '<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" ' +
      'xmlns:wsa="http://www.w3.org/2005/08/addressing" xmlns:q="urn:example:quotes">' +
      `<soap:Header>${leaf("wsa:Action", header.action)}${leaf("wsa:MessageID", header.messageId)}</soap:Header>` +
      `<soap:Body><q:Quote currency="${quote.currency}" firm="${quote.firm}">${leaf("q:expires", quote.expires)}` +
      `${each(quote.lines, line)}</q:Quote></soap:Body></soap:Envelope>`,
  );
  return { xml, data: { header, body: { quote } } };
}
