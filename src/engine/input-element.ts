import { detach, isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XML_NAMESPACE, XSI_NAMESPACE, expandedName, type QName } from "../base/qname.js";
import { UNREADABLE, XMLError, describe, locate } from "../base/xml-error.js";
import { Scalar } from "../scalars/scalar.js";
import { XMLStreamReader } from "../stream/xml-stream-reader.js";
import { END_DOCUMENT, END_ELEMENT, START_ELEMENT } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { keptMarkupOf, withChild, type KeptMarkup } from "./kept-markup.js";
import { markupName, namespaceOf, spelledName, toQName } from "./names.js";
import type { ReadWalk } from "./read-walk.js";
import { UNKNOWN, showName, showText, type FoundName } from "./skipped-content.js";
import type { ReadFrame } from "./stepped-format.js";
import { declaredBy, splitUriAndType, type ValueOf, type ValueType } from "./value-type.js";

/** Of a start tag that the cursor has left. */
interface CopiedAttribute extends FoundName {
  readonly uri: string;
  readonly prefix: string;
  readonly value: string;
  isRead: boolean;
}

/** The element that a format reads from. Its children come in order, and all must be read. */
export class InputElement {
  /** @internal Whether the format has looked at the attribute that could name a class. */
  askedForClass = false;
  readonly #walk: ReadWalk;
  readonly #type: Class;
  readonly #depth: number;
  readonly #startSerial: number;
  /** Copied before the cursor leaves the start tag. Until then, those that are read are claimed from the walk. */
  #attributes: CopiedAttribute[] | undefined = undefined;
  /** The event at which the last look ahead stopped: a child's start tag that is still unread, or an end tag. */
  #lookedAt = -1;
  /** Text that a look ahead has passed. */
  #text = "";
  /** For `onSkip`: the runs of which `#text` is made, without those of white space. */
  #unreadTexts: string[] | undefined;
  #kept: KeptMarkup | undefined;
  #children = 0;

  /** @internal At the start tag of an element of that class. */
  constructor(walk: ReadWalk, type: Class = Object) {
    const { cursor } = walk;
    this.#walk = walk;
    this.#type = type;
    this.#depth = cursor.depth;
    this.#startSerial = cursor.serial;
    this.#unreadTexts = walk.settings.onSkip && [];
    this.#kept = walk.keeper?.take();
    // A reference inside the element is met before it is known whether the format reads this.
    const id = cursor.attributeIndex("", "id");
    if (id >= 0) walk.refuseReference({ uri: "", local: "id" }, cursor.attributeValue(id), true);
  }

  /** The attribute's text; or its value, parsed by a scalar or as the type of the fallback for an absent one. */
  getAttribute(name: string | QName): string | undefined;
  getAttribute<T>(name: string | QName, type: Scalar<T>): T | undefined;
  getAttribute(name: string | QName, fallback: string): string;
  getAttribute(name: string | QName, fallback: number): number;
  getAttribute(name: string | QName, fallback: bigint): bigint;
  getAttribute(name: string | QName, fallback: boolean): boolean;
  getAttribute<T extends object>(name: string | QName, fallback: T): T;
  getAttribute<T>(name: string | QName, fallback: T): T | string;
  getAttribute(name: string | QName, fallback?: unknown): unknown {
    const { cursor, settings } = this.#walk;
    const { source } = settings;
    const { uri = "", local } = this.#spelled(markupName(name));
    if (local === source.classAttribute?.local || local === "type") this.askedForClass = true;
    const text = this.#take(uri, local);
    if (text === undefined) return fallback instanceof Scalar ? undefined : fallback;
    if (fallback === undefined || fallback === null || typeof fallback === "string") return detach(text);
    try {
      const scalar = fallback instanceof Scalar ? fallback : source.scalarOf((fallback as object).constructor);
      if (scalar) return this.#walk.parse(scalar, text);
      throw new XMLError(
        "class",
        `Text cannot be parsed as ${describe(fallback)}. Give an xs scalar as the fallback.`,
        { forSender: UNREADABLE },
      );
    } catch (error) {
      throw locate(error, cursor.location(local));
    }
  }

  #take(uri: string, local: string): string | undefined {
    if (this.#attributes) {
      const attribute = this.#attributes.find((each) => each.local === local && each.uri === uri);
      if (attribute) attribute.isRead = true;
      return attribute?.value;
    }
    const walk = this.#walk;
    const index = walk.cursor.attributeIndex(uri, local);
    if (index < 0) return undefined;
    if (!walk.isClaimed(index)) walk.claim(index);
    return walk.cursor.attributeValue(index);
  }

  /** All the attributes, keyed `local` or `{uri}local`. */
  getAttributes(): ReadonlyMap<string, string> {
    return new Map(this.#takeAll().map(({ uri, local, value }) => [expandedName(uri, local), detach(value)]));
  }

  #takeAll(): readonly CopiedAttribute[] {
    this.askedForClass = true;
    const attributes = this.#copyAttributes();
    for (const attribute of attributes) attribute.isRead = true;
    return attributes;
  }

  /** The text up to the next child, or to the end of the element. */
  getText(): string {
    this.hasNext();
    const text = this.#text;
    this.#text = "";
    this.#unreadTexts &&= [];
    return detach(text);
  }

  /** Whether there is another child. */
  hasNext(): boolean {
    this.#copyAttributes();
    return this.#lookAhead();
  }

  /** The next child, of the class that its name stands for; or, whatever its name, of the given type. */
  getNext<T = unknown>(): T;
  getNext<Type extends ValueType>(type: Type): ValueOf<Type>;
  getNext(type?: ValueType): unknown {
    if (this.hasNext()) return this.#counted(type ? this.#readAs(type) : this.#walk.read(false));
    const message = "There is no further element to read. Add it to the document, or ask hasNext() first.";
    throw new XMLError("missing", message, {
      ...this.#walk.cursor.location(),
      forSender: "A child element is missing.",
    });
  }

  /** The next child if it has this name, and otherwise `undefined`. Without a `uri`, any namespace will do. */
  get<T = unknown>(name: string | QName, uri?: string): T | undefined;
  get<Type extends ValueType>(name: string | QName, type: Type): ValueOf<Type> | undefined;
  get<Type extends ValueType>(name: string, uri: string, type: Type): ValueOf<Type> | undefined;
  get(name: string | QName, second?: string | ValueType, third?: ValueType): unknown {
    const [uri, type] = splitUriAndType(second, third);
    if (!this.hasNext()) return undefined;
    const isAt = uri === undefined && name === this.#walk.cursor.local;
    return isAt || this.#isAt(toQName(name, uri)) ? this.#counted(this.#readAs(type)) : undefined;
  }

  /** After a child has been read as `value`. */
  #counted(value: unknown): unknown {
    const { keeper } = this.#walk;
    if (keeper?.unattached) {
      // The objects of a stream have no parent that could keep anything.
      if (this.#depth > 0) this.#kept = withChild(this.#kept, 0, this.#children, keeper.unattached);
      keeper.unattached = undefined;
    }
    this.#children++;
    return value;
  }

  #readAs(type: ValueType | undefined): unknown {
    const { declared, format } = declaredBy(type);
    return this.#walk.read(true, declared, format);
  }

  /** For what the other methods cannot read. Do not move it past the element's end tag. */
  getStreamReader(): XMLStreamReader {
    this.#takeAll();
    return XMLStreamReader.over(this.#walk.cursor);
  }

  /** @internal */
  drive(begin: (walk: ReadWalk) => ReadFrame): unknown {
    if (this.#walk.cursor.serial !== this.#startSerial) {
      throw new XMLError(
        "callback",
        "A format can hand over to a decorated or built-in one only before it reads content.",
        { forSender: UNREADABLE },
      );
    }
    const walk = this.#walk;
    const attributes = this.#copyAttributes();
    // Either format may take an attribute, and this one also after the other has returned.
    const left = (walk.leftAttributes = new Set());
    attributes.forEach(({ isRead }, index) => isRead && walk.claim(index));
    let frame: ReadFrame;
    try {
      frame = begin(walk);
    } finally {
      walk.leftAttributes = undefined;
    }
    attributes.forEach((attribute, index) => (attribute.isRead ||= !left.has(index)));
    return walk.run(frame);
  }

  /** @internal After the format has failed, which it may have done because its element is a reference. */
  refuseReference(): void {
    if (this.#attributes === undefined && this.#walk.cursor.serial !== this.#startSerial) return;
    for (const each of this.#copyAttributes()) if (!each.isRead) this.#walk.refuseReference(each, each.value, true);
  }

  /** @internal Moves to the end tag, after the format has made `value`. */
  close(value: unknown): void {
    const walk = this.#walk;
    const { cursor, settings, keeper } = walk;
    const attributes = this.#attributes ?? (walk.hasClaimedAll ? undefined : this.#copyAttributes());
    for (;;) {
      if (this.#lookAhead()) walk.skipOrRefuse(this.#owner, "Read it there, in the order of writing.");
      else if (cursor.depth > this.#depth) this.#lookedAt = -1;
      else break;
    }
    if (cursor.depth < this.#depth) {
      throw new XMLError("callback", `${this.#owner} read past the end of its element. Stop at its end tag.`, {
        forSender: UNREADABLE,
      });
    }
    if (attributes) for (const each of attributes) if (!each.isRead) this.#leave(each);
    if (this.#kept !== undefined) {
      // A format that this one has handed over to has kept the order of its own children.
      const { order, children = this.#kept.children } = (this.#children === 0 && keptMarkupOf(value)) || {};
      keeper!.attach(value, { ...this.#kept, order, children }, this.#type);
    }
    if (this.#text === "" || isBlank(this.#text)) return;
    if (!settings.skipsUnknown) {
      const text = showText(this.#text);
      const message = `${this.#owner} left the ${text} unread. Call getText(), or set the option unknown: "skip", which drops it.`;
      throw new XMLError("unexpected", message, { forSender: `The ${text} is not expected here.` });
    }
    for (const run of this.#unreadTexts ?? [])
      walk.passOver(showText(run), UNKNOWN, `${this.#owner} does not read it.`);
  }

  get #owner(): string {
    return `The format of ${this.#type.name}`;
  }

  /** A format may write more than it reads, so an attribute that it has not asked for is kept where that is possible. */
  #leave(attribute: CopiedAttribute): void {
    const walk = this.#walk;
    const { uri, local, prefix, value } = attribute;
    const isCommon = uri === XSI_NAMESPACE || uri === XML_NAMESPACE;
    walk.refuseReference(attribute, value, true);
    if (walk.keeper && (isCommon || !walk.settings.skipsUnknown))
      this.#kept = walk.keeper.withAttribute(this.#kept, spelledName(local, uri, prefix), value);
    else if (uri !== XSI_NAMESPACE && walk.settings.onSkip)
      walk.passOver(showName(attribute), UNKNOWN, `${this.#owner} does not read it.`, walk.cursor.location(local));
  }

  #lookAhead(): boolean {
    const { cursor } = this.#walk;
    const isClosed = cursor.type === END_DOCUMENT || (cursor.type === END_ELEMENT && cursor.depth <= this.#depth);
    if (cursor.serial !== this.#lookedAt && !isClosed) {
      // The indentation before an earlier child is no part of the text that follows it.
      if (this.#text !== "" && isBlank(this.#text)) this.#text = "";
      const run = cursor.readText();
      this.#text += run;
      if (this.#unreadTexts && !isBlank(run)) this.#unreadTexts.push(run);
      this.#lookedAt = cursor.serial;
    }
    return cursor.type === START_ELEMENT;
  }

  #isAt(name: QName): boolean {
    const { cursor } = this.#walk;
    const uri = namespaceOf(name) ?? cursor.uri;
    if (cursor.local !== name.localName) return false;
    return uri === cursor.uri || this.#walk.settings.source.namespaces?.inDocuments(uri).includes(cursor.uri) === true;
  }

  /** An attribute's name, in the namespace that this document uses for it. */
  #spelled(name: MarkupName): MarkupName {
    const spellings = this.#walk.settings.source.namespaces?.spellings(name, true);
    return (
      spellings?.find(({ expanded }) =>
        this.#copyAttributes().some((each) => expandedName(each.uri, each.local) === expanded),
      ) ?? name
    );
  }

  #copyAttributes(): CopiedAttribute[] {
    if (this.#attributes) return this.#attributes;
    const walk = this.#walk;
    const { cursor } = walk;
    const attributes: CopiedAttribute[] = (this.#attributes = []);
    for (let index = 0; index < cursor.attributeCount; index++) {
      attributes.push({
        uri: cursor.attributeUri(index),
        local: cursor.attributeLocal(index),
        isAttribute: true,
        prefix: cursor.attributePrefix(index),
        value: cursor.attributeValue(index),
        isRead: walk.isClaimed(index),
      });
    }
    return attributes;
  }
}
