import { classOf, type Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { bindingOf, markupOptions, writeSettings, type XMLOptions } from "../binding/options.js";
import { toMarkupName } from "../engine/names.js";
import { argumentError } from "../engine/user-code.js";
import { AS_ROOT, WriteWalk } from "../engine/write-walk.js";
import { NodeMarkup } from "../formats/node-markup.js";
import { keepPrefix } from "../formats/untyped-attributes.js";
import { XMLNode } from "../formats/xml-node.js";
import { toXML } from "../io/documents.js";
import { build } from "../plain/build.js";
import { isRecord } from "../plain/plain-walk.js";
import { AttachingMarkup } from "./attaching-markup.js";
import { RPC_RESULT } from "./declared-elements.js";
import { Encoder, SHARING } from "./encoder.js";
import { faultElement } from "./fault-element.js";
import type { SOAPFault } from "./fault.js";
import type { Outgoing } from "./mime.js";
import type { Message, Operation } from "./service.js";
import { SOAP_12, envelopeName, type ProtocolVersion } from "./versions.js";

/** The options of reading and writing that make sense for a message. */
export type MessageOptions = Pick<
  XMLOptions,
  "binding" | "unknown" | "repeated" | "onSkip" | "rules" | "preserve" | "limits" | "encoding" | "prefixes"
>;

/** @internal Writes one envelope, for UTF-8. */
export class EnvelopeWriter {
  readonly #version: ProtocolVersion;
  readonly #options: XMLOptions;
  /** What the body is written to, if its binary values are to be attachments. */
  readonly #attaching: AttachingMarkup | undefined;
  #encoder: Encoder | undefined;

  constructor(version: ProtocolVersion, { binding, rules, preserve, limits, prefixes }: MessageOptions, mtom: boolean) {
    this.#version = version;
    this.#options = { binding, rules, preserve, limits, prefixes };
    this.#attaching = mtom ? new AttachingMarkup(markupOptions(this.#options)) : undefined;
  }

  /** `data` is what `build` takes for the message's class. */
  request(message: Message, data: unknown, headers: readonly unknown[]): Outgoing {
    return this.#outgoing(message, headers, this.#body(message, data));
  }

  answer(message: Message, data: unknown, headers: readonly unknown[]): Outgoing {
    const body = this.#body(message, data);
    const result = message.encoded && this.#version === SOAP_12 ? body.elements[0].elements[0] : undefined;
    if (result?.name.namespaceURI === "")
      body.elements[0].children.unshift(new XMLNode(RPC_RESULT, [], result.name.localName));
    return this.#outgoing(message, headers, body);
  }

  fault(fault: SOAPFault, headers: readonly unknown[], operation?: Operation): string {
    const detail = fault.detail.map((value) => {
      const [part, type] = operation?.encodedFaults?.find(([, type]) => value instanceof type) ?? [];
      if (!type) return this.#node("A fault's detail", value, []);
      return this.#encoded(value, type, new QName("", part!, ""), false);
    });
    const body = this.#element("Body", [faultElement(this.#version, fault, detail)]);
    return this.#outgoing(operation?.response ?? {}, headers, body).text;
  }

  #outgoing({ encodedHeaders = [] }: Message, headers: readonly unknown[], body: XMLNode): Outgoing {
    if (!Array.isArray(headers)) throw argumentError("The headers", headers, "an array");
    const blocks = headers.map((value: unknown) => this.#node("The headers", value, encodedHeaders));
    const envelope = this.#element("Envelope", blocks.length > 0 ? [this.#element("Header", blocks), body] : [body]);
    for (const node of this.#encoder?.independents ?? []) body.children.push(node);
    for (const [uri, prefix] of this.#encoder?.prefixes ?? []) keepPrefix(envelope.attributes, prefix, uri);
    const text = toXML(envelope, { declaration: true, limits: this.#options.limits });
    return { text, attachments: this.#attaching?.attachments ?? [] };
  }

  #element(local: string, children: readonly XMLNode[]): XMLNode {
    return new XMLNode(envelopeName(this.#version, local), [], children);
  }

  #node(what: string, value: unknown, encodedTypes: readonly Class[]): XMLNode {
    if (value instanceof XMLNode) return value;
    const type = encodedTypes.find((each) => value instanceof each);
    if (type) return this.#encoded(value, type, undefined, false);
    if (isRecord(value) && classOf(value) !== Object) return this.#tree(value, this.#options);
    const hint = "Give an instance, as build() makes, or an XMLNode.";
    throw new XMLError("class", `${what} cannot hold ${describe(value)}, which has no element name.`, { hint });
  }

  #body({ body: type, wrapper, startsWith, encoded }: Message, data: unknown = {}): XMLNode {
    if (!type) {
      if (isRecord(data) && Object.keys(data).length === 0) return this.#element("Body", []);
      throw new XMLError("unexpected", `The message has no parts, but was given ${describe(data)}. Give undefined.`);
    }
    const options = this.#options;
    const value = build(type as Class<object>, data as object, { binding: options.binding });
    if (startsWith) return this.#tree(value, options, [envelopeName(this.#version, "Body"), type], this.#attaching);
    if (wrapper === undefined) return this.#element("Body", [this.#tree(value, options, undefined, this.#attaching)]);
    const declared = QName.valueOf(wrapper);
    const { namespaceURI, localName } = bindingOf(options).namespaces?.written(declared) ?? declared;
    const name = new QName(namespaceURI, localName, namespaceURI && "m");
    return this.#element("Body", [
      encoded ? this.#encoded(value, type, name, true) : this.#tree(value, options, [name, type], this.#attaching),
    ]);
  }

  /** Without a `name`, the value's class has an element of its own. */
  #encoded(value: unknown, type: Class, name: QName | undefined, isWrapper: boolean): XMLNode {
    const options = { ...this.#options, references: SHARING, preserve: false };
    const tree = this.#tree(value, options, name && [name, type], isWrapper ? this.#attaching : undefined);
    return (this.#encoder ??= new Encoder(this.#version, bindingOf(options))).encode(tree, type, isWrapper);
  }

  /** As `toNode`. A class that has no element of its own needs a `place`. */
  #tree(
    value: unknown,
    options: XMLOptions,
    place?: readonly [name: QName, declared: Class],
    markup = new NodeMarkup(markupOptions(options)),
  ): XMLNode {
    const walk = new WriteWalk(markup, writeSettings(options));
    walk.write(value, place ? { name: toMarkupName(place[0], ""), naming: "field", declared: place[1] } : AS_ROOT);
    return markup.root!;
  }
}
