import { detach, isBlank, isNCName, trimSpace } from "../../base/characters.js";
import { XML_NAMESPACE, XSI_NAMESPACE, expandedName } from "../../base/qname.js";
import { CHARACTERS, END_DOCUMENT, END_ELEMENT, START_ELEMENT, type Cursor } from "../../xml/read/cursor.js";
import { keyOfName, type ComponentName } from "../generate/components.js";
import { SiblingOrder } from "./sibling-order.js";
import { LONGEST_TYPED_TEXT, SeenValues } from "./seen-values.js";
import { ANY_NAME, ElementShape, newChild, type SeenAttribute, type SeenChild } from "./shape.js";

// These bound the memory, whatever the samples hold. Beyond them the classes get looser, and still lose nothing.
const MOST_CHILD_NAMES = 500;
const MOST_ATTRIBUTE_NAMES = 200;
const MOST_PLACES_PER_NAME = 200;
const MOST_SHAPES = 20_000;
const MOST_PLACES = 50_000;
const MOST_CHECKED_KEYS = 100_000;

/** An element whose end tag is still to come. */
interface OpenElement {
  readonly shape: ElementShape;
  readonly uri: string;
  readonly prefix: string;
  readonly keepsSpace: boolean;
  readonly nil: string | undefined;
  readonly isNull: boolean;
  /** The start of the text since the last tag. */
  text: string;
  /** From its first child on. */
  order: SiblingOrder | undefined;
  /** The names of its children that are `entries`. */
  keys: Set<string> | undefined;
  startsWithSpace: boolean;
}

/** Gathers the shapes of documents, event by event. */
export class Survey {
  readonly roots = new Map<string, SeenChild>();
  /** The first prefix of each namespace. */
  readonly prefixes = new Map<string, string>();
  /** The namespaces of the elements that had no prefix, with `""` for none. */
  readonly defaultNamespaces = new Set<string>();
  readonly #shapesByName = new Map<string, ElementShape[]>();
  #shapeCount = 0;
  #placeCount = 0;

  add(cursor: Cursor): void {
    const open: OpenElement[] = [];
    for (let type = cursor.next(); type !== END_DOCUMENT; type = cursor.next()) {
      if (type === START_ELEMENT) open.push(this.#start(cursor, open.at(-1)));
      else if (type === END_ELEMENT) end(open.pop()!);
      else if (type === CHARACTERS) addText(open.at(-1)!, cursor.text);
    }
  }

  #start(cursor: Cursor, parent: OpenElement | undefined): OpenElement {
    const { uri, prefix } = cursor;
    this.#notePrefix(uri, prefix);
    const shape = parent ? this.#childShape(cursor, parent) : this.#rootShape(cursor);
    const nil = prefixedValue(cursor, XSI_NAMESPACE, "nil");
    const space = prefixedValue(cursor, XML_NAMESPACE, "space");
    const isNull = nil === "true" && cursor.attributeCount === 1;
    if (isNull) shape.nulls++;
    else {
      shape.count++;
      for (let index = 0; index < cursor.attributeCount; index++) this.#addAttribute(cursor, index, shape);
    }
    const keepsSpace = space === undefined ? parent?.keepsSpace === true : space === "preserve";
    return {
      shape,
      uri,
      prefix,
      keepsSpace,
      nil,
      isNull,
      text: "",
      order: undefined,
      keys: undefined,
      startsWithSpace: false,
    };
  }

  #notePrefix(uri: string, prefix: string): void {
    const { prefixes, defaultNamespaces } = this;
    if (prefixes.size + defaultNamespaces.size >= MOST_SHAPES) return;
    if (prefix === "" && !defaultNamespaces.has(uri)) defaultNamespaces.add(detach(uri));
    if (prefix !== "" && !prefixes.has(uri)) prefixes.set(detach(uri), detach(prefix));
  }

  #rootShape({ uri, local }: Cursor): ElementShape {
    const name = keptName(uri, local);
    const key = keyOfName(name);
    if (!this.roots.has(key)) this.roots.set(key, newChild(name, new ElementShape(name, undefined)));
    return this.roots.get(key)!.shape;
  }

  #childShape({ uri, local, prefix }: Cursor, parent: OpenElement): ElementShape {
    const { shape } = parent;
    endSpaceBesideChild(parent, true);
    parent.order ??= new SiblingOrder();
    // The key of a Map is written with no prefix and no declaration.
    if (prefix !== "" || parent.prefix !== "" || uri !== parent.uri) shape.traits.add("unfitKeys");
    const key = expandedName(uri, local);
    let child = shape.children.get(key);
    if (!child && !shape.entries && shape.children.size < MOST_CHILD_NAMES) {
      const name = keptName(uri, local);
      const its = this.#shapeAtNewPlace(name, shape);
      if (its) shape.children.set(keyOfName(name), (child = newChild(name, its)));
    }
    if (!child) return this.#entryShape(local, parent);
    parent.order.add(child);
    return child.shape;
  }

  #shapeAtNewPlace(name: ComponentName, parent: ElementShape): ElementShape | undefined {
    if (++this.#placeCount > MOST_PLACES) return undefined;
    const namesakes = this.#shapesByName.get(keyOfName(name)) ?? [];
    if (namesakes.length >= MOST_PLACES_PER_NAME || this.#shapeCount >= MOST_SHAPES) return namesakes.at(-1);
    this.#shapeCount++;
    this.#shapesByName.set(keyOfName(name), namesakes);
    namesakes.push(new ElementShape(name, parent));
    return namesakes.at(-1);
  }

  #entryShape(local: string, parent: OpenElement): ElementShape {
    const { shape } = parent;
    if (!shape.traits.has("unfitKeys")) {
      const keys = (parent.keys ??= new Set());
      if (keys.has(local) || keys.size >= MOST_CHECKED_KEYS) shape.traits.add("unfitKeys");
      keys.add(detach(local));
    }
    return (shape.entries ??= new ElementShape(ANY_NAME, shape));
  }

  #addAttribute(cursor: Cursor, index: number, shape: ElementShape): void {
    const uri = cursor.attributeUri(index);
    const local = cursor.attributeLocal(index);
    const value = cursor.attributeValue(index);
    let attribute: SeenAttribute | undefined = shape.attributes.get(expandedName(uri, local));
    if (!attribute) {
      if (shape.attributes.size >= MOST_ATTRIBUTE_NAMES && !needsOwnField({ uri, local })) {
        shape.traits.add("otherAttributes");
        return;
      }
      attribute = { name: keptName(uri, local), count: 0, values: new SeenValues() };
      shape.attributes.set(keyOfName(attribute.name), attribute);
      if (uri !== "") this.#notePrefix(uri, cursor.attributePrefix(index));
    }
    attribute.count++;
    attribute.values.add(value);
    if (uri === XSI_NAMESPACE && local === "type") attribute.values.areQNames &&= isQName(value, cursor);
  }
}

/** Unless a field maps one of these, reading takes it for the name of a class or for `null`. */
export function needsOwnField({ uri, local }: ComponentName): boolean {
  return uri === XSI_NAMESPACE ? local === "type" || local === "nil" : uri === "" && local === "class";
}

function keptName(uri: string, local: string): ComponentName {
  return { uri: detach(uri), local: detach(local) };
}

function prefixedValue(cursor: Cursor, uri: string, local: string): string | undefined {
  const index = cursor.hasPrefixedAttribute ? cursor.attributeIndex(uri, local) : -1;
  return index < 0 ? undefined : cursor.attributeValue(index);
}

function isQName(text: string, cursor: Cursor): boolean {
  const parts = text.split(":");
  return parts.length <= 2 && parts.every(isNCName) && (parts.length === 1 || !!cursor.resolvePrefix(parts[0]));
}

function addText(element: OpenElement, text: string): void {
  if (element.text.length <= LONGEST_TYPED_TEXT) element.text += text.slice(0, LONGEST_TYPED_TEXT + 1);
  if (!isBlank(text)) element.shape.traits.add("text");
}

/** At a tag: tells the white space that only lays out children from that which may part words. */
function endSpaceBesideChild(element: OpenElement, isBeforeChild: boolean): void {
  const { text, shape, order } = element;
  if (text === "") return;
  element.text = "";
  element.startsWithSpace ||= !order;
  if (element.keepsSpace) shape.traits.add("text");
  if (text.includes("\n")) return;
  shape.traits.add("space");
  // As in <p><b>one</b> <i>two</i></p>.
  if (isBeforeChild && !element.startsWithSpace) shape.traits.add("text");
}

function end(element: OpenElement): void {
  const { shape, order, nil, text } = element;
  if (nil !== undefined && !/^(false|0)$/.test(trimSpace(nil)) && (nil !== "true" || order || text !== ""))
    shape.traits.add("irregularNil");
  if (order) {
    endSpaceBesideChild(element, false);
    order.end();
    return;
  }
  if (!element.isNull || text !== "") shape.text.add(text);
  if (text !== "" && (element.keepsSpace || !text.includes("\n"))) shape.traits.add("text");
}
