import {
  Alias,
  AnyElement,
  Attribute,
  Element,
  ElementList,
  ElementListUnion,
  ElementMap,
  ElementUnion,
  Path,
  Root,
  Text,
  XMLNode,
  editXML,
  namespace,
  xs,
  type Class,
  type XMLOptions,
} from "../../src/index.js";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export class Item {
  @Attribute({ required: false }) key?: string;
  @Element({ required: false }) name?: string;
  @ElementList({ entry: "part", type: () => Item, inline: true }) parts: Item[] = [];
}

@Alias(namespace("urn:kinds", "k")("Special"))
export class Special extends Item {}

export class Paragraph {
  @Text()
  @ElementListUnion([{ entry: "b", type: Item, inline: true }])
  content: (string | Item)[] = [];
}

@Root({ name: "r" })
export class Config {
  @Attribute({ required: false }) title?: string;
  @Attribute({ type: xs.int, required: false }) size = 5;
  @Element({ required: false }) note?: string;
  @Element({ type: xs.int, required: false }) count?: number;
  @Element({ type: xs.int, required: false, nillable: true }) limit?: number | null;
  @Element({ type: Date, required: false }) when?: Date;
  @Element({ type: Item, required: false }) main?: Item;
  @ElementList({ entry: "item", type: Item, inline: true }) items: Item[] = [];
  @ElementList({ entry: "n", type: xs.int, inline: true }) numbers: number[] = [];
  @ElementList({ entry: "item", type: Item, required: false }) spare: Item[] = [];
  @ElementList({ entry: "tag", inline: true, collection: Set }) tags = new Set<string>();
  @ElementMap({ entry: "e", key: "k", attribute: true, inline: true }) map = new Map<string, string>();
  @ElementMap({ keyFromName: true, required: false }) properties?: Map<string, string>;
  @Path("net/proxy") @Element({ required: false }) host = "localhost";
  @Path("net/proxy") @Element({ type: xs.int, required: false }) port = 80;
  @Element({ type: Paragraph, required: false }) p?: Paragraph;
  @ElementUnion([
    { name: "word", type: xs.string, required: false },
    { name: "flag", type: xs.boolean, required: false },
  ])
  choice?: string | boolean;
}

export class Open {
  @Element({ required: false }) name?: string;
  @AnyElement() rest: XMLNode[] = [];
}

export const item = (key?: string, name?: string) => Object.assign(new Item(), { key, name });

/** The text of a document after a change to its value. */
export function edited<T>(type: Class<T>, input: string, change: (value: T) => unknown, options?: XMLOptions) {
  const document = editXML(type, input, options);
  change(document.value as T);
  return document.toString();
}

export const lines = (...parts: string[]) => parts.join("\n");
