import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as peer from "soap";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { soapClient, soapHandler } from "xml-bindery/soap";
import { exchanges, listen, listenerFor, rejection } from "./loopback.js";
import { NOWHERE, SOAP_12, definitions, envelope, load, part, shopOf, types } from "./wsdls.js";

const restricted = (name: string, facet: string) =>
  `<xs:element name="${name}" minOccurs="0"><xs:simpleType><xs:restriction base="xs:base64Binary">${facet}</xs:restriction></xs:simpleType></xs:element>`;
const WSDL = definitions(
  types(`<xs:element name="File"><xs:complexType><xs:sequence>
    <xs:element name="data" type="xs:base64Binary" maxOccurs="unbounded" minOccurs="0"/>
    ${restricted("small", '<xs:maxLength value="4"/>')}${restricted("digest", '<xs:pattern value=".{4}"/>')}
    <xs:element name="hex" type="xs:hexBinary" minOccurs="0"/>
    <xs:element name="image" minOccurs="0"><xs:complexType><xs:simpleContent><xs:extension base="xs:base64Binary">
      <xs:attribute name="key" type="xs:base64Binary"/><xs:anyAttribute namespace="##other" processContents="lax"/>
    </xs:extension></xs:simpleContent></xs:complexType></xs:element>
    <xs:element name="extra" minOccurs="0"/>
  </xs:sequence></xs:complexType></xs:element>`) +
    shopOf([{ name: "Store", input: part("File"), output: part("File") }]),
);
const { Shop } = load(WSDL);
/** With every byte, and with what looks like a boundary. */
const BYTES = Uint8Array.from([...Array(256).keys(), ...Buffer.from("\r\n--\r\n\r\n")]);
const ABC = Uint8Array.of(97, 98, 99);
const include = (href: string) => `<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="${href}"/>`;
const file = (content: string) => `<File xmlns="urn:t">${content}</File>`;

/** Each part is its headers and its content. */
const mime = (...parts: [string, string | Uint8Array][]) =>
  Buffer.concat(
    [...parts.flatMap(([headers, content]) => [`\r\n--b\r\n${headers}\r\n\r\n`, content]), "\r\n--b--"].map((piece) =>
      Buffer.from(piece as string),
    ),
  );
const TYPE = 'Multipart/Related; type="application/xop+xml"; boundary=b; start="<root>"; start-info="text/xml"';
const root = (content: string, headers = ""): [string, string] => [
  "Content-ID: <root>",
  envelope(file(content), headers),
];

describe.each(exchanges(Shop))("%s", (_title, exchange) => {
  const read = (body: Uint8Array, options = {}, type = TYPE) => exchange("Store", () => body, options, type);

  it("an envelope may be wrapped in MIME with no attachment", async () => {
    expect((await read(mime(root("<data>YWJj</data>")))).data).toEqual([ABC]);
    const latin1 = Buffer.from(envelope(file("<extra>é</extra>")), "latin1");
    const first = mime(["Content-Type: application/xop+xml; charset=ISO-8859-1", latin1]);
    expect((await read(first, {}, 'multipart/related; boundary="b"')).extra.text).toBe("é");
  });

  it("an xop:Include fills a binary field, wherever the parts are", async () => {
    const content = `<data>\n${include("cid:a%40b")}\n</data><data>${include("cid:empty")}</data><image>${include("CID:c")}</image>`;
    const { data, image } = await read(
      mime(
        ["Content-ID: <a@b>", BYTES],
        root(content),
        ["content-id: c\r\nContent-Transfer-Encoding: BASE64", "YW\r\nJj"],
        ["Content-ID: <empty>", ""],
      ),
    );
    expect([...data, image.value]).toStrictEqual([BYTES, new Uint8Array(), ABC]);
  });

  it("anywhere else it stands for its base64, and facets hold", async () => {
    const body = (name: string, bytes: Uint8Array, header = "") =>
      mime(root(`<${name}>${include("cid:a")}</${name}>`, header), ["Content-ID: <a>", bytes]);
    expect((await read(body("extra", ABC))).extra.text).toBe("YWJj");
    expect((await read(body("digest", ABC))).digest).toEqual(ABC);
    expect((await read(body("small", ABC, `<t:h>${include("cid:a")}</t:h>`))).small).toEqual(ABC);
    expect((await rejection(read(body("small", BYTES)))).message).toContain("at most 4 bytes");
    expect((await rejection(read(body("digest", BYTES)))).message).toContain("pattern");
  });

  it.each([
    ["an href that is no cid", mime(root(`<data>${include("file:///data")}</data>`)), /is not followed/],
    ["a missing part", mime(root(`<data>${include("cid:a")}</data>`)), /no attachment "cid:a"/],
    ["text beside it", mime(root(`<data>YWJj${include("cid:a")}</data>`), ["Content-ID: <a>", ""]), /whole content/],
    [
      "a part that nothing uses",
      mime(root(""), ["Content-ID: <a>", "x"]),
      /No xop:Include points to the attachment "a"/,
    ],
    ["one id twice", mime(root(""), ["Content-ID: <a>", ""], ["Content-ID: <a>", ""]), /Two attachments/],
    ["no root", mime(["Content-ID: <a>", "x"]), /no MIME part "root"/],
    ["a cut", mime(root("")).subarray(0, -7), /cut short/],
    [
      "quoted-printable",
      mime(["Content-ID: <root>\r\nContent-Transfer-Encoding: quoted-printable", "x"]),
      /binary or base64/,
    ],
    [
      "one part in very many places",
      mime(root(`<data>${include("cid:a")}</data>`.repeat(1000)), ["Content-ID: <a>", new Uint8Array(100_000)]),
      /What the references repeat exceeds/,
    ],
  ])("%s is refused", async (_what, body, message) => {
    expect((await rejection(read(body))).message).toMatch(message);
  });

  it("a part that nothing uses may be skipped", async () => {
    const onSkip = vi.fn();
    await read(mime(root(""), ["Content-ID: <a>", "x"]), { unknown: "skip", onSkip });
    expect(onSkip.mock.calls[0][0].message).toContain('attachment "a"');
  });

  it("maxBytes covers all the parts", async () => {
    const content = `<data>${include("cid:a")}</data><data>${include("cid:b")}</data>`;
    const body = mime(
      root(content),
      ["Content-ID: <a>", new Uint8Array(3000)],
      ["Content-ID: <b>", new Uint8Array(3000)],
    );
    expect((await rejection(read(body, { maxBytes: 5000 }))).message).toMatch(/exceeds.*5000/);
  });
});

describe.each(["Old", "New"])("with mtom: true on the port %s", (port) => {
  async function echo(request: object, mtom = true) {
    const handle = soapHandler(Shop, { store: (value) => value }, { mtom: true });
    const messages: { type: string; text: string }[] = [];
    const noted = async (message: Request | Response) => {
      const text = Buffer.from(await message.clone().arrayBuffer()).toString("latin1");
      messages.push({ type: message.headers.get("content-type"), text });
      return message as any;
    };
    const fetch = async (url, init) => noted(await handle(await noted(new Request(url, init))));
    return { value: await soapClient(Shop, { url: NOWHERE, port, mtom, fetch }).store(request), messages };
  }

  it("binary content is attached both ways, and the rest stays text", async () => {
    const request = {
      data: [BYTES, new Uint8Array()],
      small: ABC,
      digest: ABC,
      hex: ABC,
      image: { value: BYTES, key: ABC },
    };
    const { value, messages } = await echo(request);
    expect(value).toMatchObject(request);
    for (const { type, text } of messages) {
      expect(type).toMatch(
        /^multipart\/related; type="application\/xop\+xml";.*start-info="(text\/|application\/soap\+)xml"/,
      );
      expect(text.match(/<xop:Include/g)).toHaveLength(3);
      expect(text).toContain(Buffer.from(BYTES).toString("latin1"));
      expect(text).toMatch(/digest>YWJj<.*hex>616263<.*key="YWJj"/);
    }
    expect(messages[0].type.includes('action="urn:Store"')).toBe(port === "New");
    expect((await rejection(echo({ small: BYTES }))).message).toContain("at most 4 bytes");
  });

  it("a part has the type in xmime:contentType, if a header can hold that", async () => {
    const typed = async (type: string) => {
      const otherAttributes = new Map([["{http://www.w3.org/2005/05/xmlmime}contentType", type]]);
      return (await echo({ image: { value: ABC, otherAttributes } })).messages[0].text;
    };
    expect(await typed("image/png")).toContain("Content-Type: image/png\r\n");
    expect(await typed("image/png\r\nX-Evil: 1")).toContain("Content-Type: application/octet-stream\r\n");
  });

  it("an answer with no attachment is wrapped only if the request was", async () => {
    const isWrapped = async (mtom: boolean) => (await echo({}, mtom)).messages[1].type.startsWith("multipart");
    expect([await isWrapped(true), await isWrapped(false)]).toEqual([true, false]);
  });
});

it("the action of SOAP 1.2 may be inside start-info", async () => {
  const operations = ["One", "Two"].map((name) => ({ name, input: part("File") }));
  const service = load(definitions(types('<xs:element name="File" type="xs:string"/>') + shopOf(operations))).Shop;
  const two = vi.fn();
  const type = 'multipart/related; boundary=b; start-info="application/soap+xml; action=\\"urn:Two\\""';
  const body = mime(["Content-ID: <root>", envelope(file(""), "", SOAP_12)]);
  await soapHandler(service, { two })(
    new Request(NOWHERE, { method: "POST", body, headers: { "content-type": type } }),
  );
  expect(two).toHaveBeenCalledOnce();
});

it("the client of the package soap sends an attachment to our handler, and reads one from it", async () => {
  const store = vi.fn(({ data }) => ({ data: [data[0].toReversed()] }));
  const { url } = await listen(listenerFor(soapHandler(Shop, { store }, { mtom: true })));
  const folder = mkdtempSync(join(tmpdir(), "xml-bindery-soap-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "shop.wsdl"), WSDL);
  const options = { endpoint: url, parseResponseAttachments: true, disableCache: true };
  const client = await peer.createClientAsync(join(folder, "shop.wsdl"), options);
  const attachments = [{ mimetype: "image/png", contentId: "one", name: "a.png", body: Buffer.from(BYTES) }];

  const [answer] = await client.StoreAsync({ data: { $xml: include("cid:one") } }, { attachments });
  expect(store.mock.calls[0][0].data).toStrictEqual([BYTES]);
  const [{ body, headers }] = client.lastResponseAttachments.parts as any[];
  expect(new Uint8Array(body)).toEqual(BYTES.toReversed());
  expect(JSON.stringify(answer)).toContain(`cid:${headers["content-id"].slice(1, -1)}`);
});
