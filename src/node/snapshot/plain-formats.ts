// The formats that only snapshots have: for plain objects, and for the built-in values that a document cannot hold.
import { detach, isBlank, isNCName } from "../../base/characters.js";
import type { Class, TypedArray } from "../../base/classes.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { FastBitSet } from "../../collections/fast-bit-set.js";
import { BUILT_IN_BY_CLASS } from "../../formats/built-ins.js";
import { known } from "../../engine/forward-references.js";
import { markupName } from "../../engine/names.js";
import { ScalarFormat } from "../../engine/scalar-format.js";
import { showText } from "../../engine/skipped-content.js";
import { PENDING, SteppedFormat, type ReadFrame, type WriteFrame } from "../../engine/stepped-format.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import type { Placement, WriteWalk } from "../../engine/write-walk.js";
import { XMLFormat } from "../../engine/xml-format.js";
import { CollectionFormat, named } from "../../formats/container-formats.js";
import type { KeptMarkup } from "../../engine/kept-markup.js";
import { TYPED_ARRAY_ITEMS, typedArrayScalar } from "../../formats/typed-arrays.js";
import { Scalar } from "../../scalars/scalar.js";
import * as xs from "../../scalars/xs.js";
import { END_ELEMENT, START_ELEMENT } from "../../xml/read/cursor.js";
import { KEY, OWN } from "./marks.js";
import type { SnapshotReadWalk } from "./read-walk.js";
import { NO_PROTOTYPE, isDense, withoutHoles } from "./variants.js";
import type { SnapshotWriteWalk } from "./write-walk.js";

type Properties = Record<string, unknown>;

/** A property of these types is one attribute, as in `<count number="4"/>`. */
const primitive = (type: string, scalar: Scalar) => ({ name: markupName(type), scalar });
const STRING = primitive("string", xs.string);
const NUMBER = primitive("number", xs.double);
const BOOLEAN = primitive("boolean", xs.boolean);

const ENTRY = named("entry");
/** An object with more keys is a table, whose keys are data and would make poor names. */
const MOST_NAMES = 256;
const places = new Map<string, Placement>();

function placeOf(key: string): Placement | undefined {
  let place = places.get(key);
  if (place !== undefined || key.length > 100 || !isNCName(key)) return place;
  if (places.size > 16 * MOST_NAMES) places.clear();
  places.set(key, (place = named(key)));
  return place;
}

class PropertyWriter implements WriteFrame {
  readonly #walk: SnapshotWriteWalk;
  readonly #object: Properties;
  readonly #keys: readonly string[];
  #next = 0;

  constructor(walk: SnapshotWriteWalk, object: object, keys: readonly string[]) {
    this.#walk = walk;
    this.#object = object as Properties;
    this.#keys = keys;
  }

  step(): boolean {
    const walk = this.#walk;
    const { markup } = walk;
    const keys = this.#keys;
    while (this.#next < keys.length) {
      const key = keys[this.#next++];
      const value = this.#object[key];
      const place = keys.length > MOST_NAMES ? undefined : placeOf(key);
      if (place === undefined) this.#markKey(key);
      const placement = place ?? ENTRY;
      const type = typeof value;
      const simple = type === "number" ? NUMBER : type === "string" ? STRING : type === "boolean" ? BOOLEAN : undefined;
      if (simple !== undefined) {
        markup.start(placement.name!);
        markup.attribute(simple.name, simple.scalar.format(value, markup), simple !== STRING);
        markup.end();
      } else if (walk.open(value, placement)) return false;
    }
    return true;
  }

  #markKey(key: string): void {
    const { markup } = this.#walk;
    this.#walk.lastKey = key;
    markup.afterStart = () => markup.attribute(KEY, key);
  }
}

/** What an Error has as its own without listing it. */
const HIDDEN_KEYS = ["stack", "message", "cause"];

class PropertyReader implements ReadFrame {
  id: string | undefined = undefined;
  readonly instance: Properties;
  readonly #walk: SnapshotReadWalk;
  #key = "";

  constructor(walk: SnapshotReadWalk, instance: object) {
    this.#walk = walk;
    this.instance = instance as Properties;
    walk.refuseOtherAttributes("A plain object");
    walk.keeper?.take();
  }

  step(): boolean {
    for (;;) {
      const { cursor } = this.#walk;
      const event = cursor.nextTag();
      if (event === END_ELEMENT) return true;
      if (event !== START_ELEMENT) this.text(cursor.text);
      else if (this.child()) return false;
    }
  }

  child(): boolean {
    const walk = this.#walk;
    const { cursor } = walk;
    const key = cursor.hasPrefixedAttribute ? walk.take(KEY) : undefined;
    this.#key = key === undefined ? cursor.local : detach(key);
    const last = cursor.attributeCount - 1;
    const type = last === (key === undefined ? 0 : 1) ? cursor.attributeLocal(last) : undefined;
    const simple = type === "number" ? NUMBER : type === "string" ? STRING : type === "boolean" ? BOOLEAN : undefined;
    const value = simple === undefined ? walk.open(true) : this.#readSimple(simple.scalar, last);
    if (value !== PENDING) this.accept(value);
    return value === PENDING;
  }

  #readSimple(scalar: Scalar, index: number): unknown {
    const walk = this.#walk;
    const text = walk.cursor.attributeValue(index, scalar.scan);
    const value = typeof text === "string" ? walk.parse(scalar, text) : text;
    if (walk.cursor.nextTag() === END_ELEMENT) return value;
    throw new XMLError("unexpected", `The property ${describe(this.#key)} has both a value and content. Remove one.`);
  }

  accept(value: unknown): void {
    const { instance } = this;
    const key = this.#key;
    const { forwards } = this.#walk;
    // The key keeps its place while its value is awaited.
    if (forwards !== undefined) this.#setLater(key, (value = known(value)));
    if (key !== "__proto__" && !(instance instanceof Error)) instance[key] = value;
    else {
      const enumerable = !HIDDEN_KEYS.includes(key);
      Object.defineProperty(instance, key, { value, enumerable, writable: true, configurable: true });
    }
  }

  #setLater(key: string, value: unknown): void {
    this.#walk.forwards!.defer(value, (arrived) => (this.instance[key] = arrived));
  }

  text(text: string): void {
    if (!isBlank(text)) throw new XMLError("unexpected", `A plain object has no place for the ${showText(text)}.`);
  }

  end(): unknown {
    return this.instance;
  }
}

/** A child for each property, in their order. */
class PropertiesFormat extends SteppedFormat<object> {
  beginRead(given: ReadWalk, type: Class): ReadFrame {
    const walk = given as SnapshotReadWalk;
    if (type === Object) return new PropertyReader(walk, walk.marks().is === NO_PROTOTYPE ? Object.create(null) : {});
    const error = new (type as ErrorConstructor)();
    delete error.stack;
    return new PropertyReader(walk, error);
  }

  beginWrite(given: WriteWalk, object: object): WriteFrame {
    const walk = given as SnapshotWriteWalk;
    if (Object.getPrototypeOf(object) === null) walk.markup.attribute(OWN.is, NO_PROTOTYPE);
    const isError = object instanceof Error;
    if (isError || Object.getOwnPropertySymbols(object).length > 0) walk.needsTrial = true;
    return new PropertyWriter(walk, object, isError ? Object.getOwnPropertyNames(object) : Object.keys(object));
  }
}

/** The walk that reads puts the holes back. */
class SparseArrayFormat extends CollectionFormat {
  override beginWrite(walk: WriteWalk, array: unknown[], placement?: Placement, kept?: KeptMarkup): WriteFrame {
    if (isDense(array)) return super.beginWrite(walk, array, placement, kept);
    const { items, holes, hasProperties } = withoutHoles(array);
    if (holes) walk.markup.attribute(OWN.holes, holes);
    if (hasProperties) (walk as SnapshotWriteWalk).needsTrial = true;
    return super.beginWrite(walk, items, placement, kept);
  }
}

/** Writes the values for which `isOdd` holds by `odd`, whose texts `isOddText` knows. */
function eitherFormat<T>(
  usual: Scalar<T>,
  odd: Pick<Scalar<T>, "parse" | "format">,
  isOdd: (value: T) => boolean,
  isOddText: (text: string) => boolean,
): XMLFormat {
  const scalar = new Scalar<T>({
    name: usual.name,
    kind: usual.kind,
    needsNoEscape: true,
    parse: (text, context) => (isOddText(text) ? odd : usual).parse(text, context),
    format: (value, context) => (isOdd(value as T) ? odd : usual).format(value, context),
  });
  return new ScalarFormat(scalar, usual.kind as Class<T>);
}

const LONGEST_LISTED = 64;

/** Packed, a long array is far quicker, and a NaN keeps its bits. */
function typedArrayFormat(type: Class, item: Scalar): XMLFormat {
  return eitherFormat<TypedArray>(
    typedArrayScalar(type, item),
    xs.packed(type as Float64ArrayConstructor),
    (array) => array.length > LONGEST_LISTED || (array as Float64Array).includes(NaN),
    (text) => text.endsWith("Array"),
  );
}

const DATE_FORMAT = eitherFormat(
  xs.dateTime,
  { parse: () => new Date(NaN), format: () => "NaN" },
  (date) => Number.isNaN(date.getTime()),
  (text) => text === "NaN",
);

/** Its built-in format has an element for each bit. */
function bitSetFormat(usual: XMLFormat): XMLFormat {
  return XMLFormat.of(FastBitSet, {
    write: (bits, xml) =>
      bits.size > LONGEST_LISTED ? xml.setAttribute("value", bits, xs.bitSet) : usual.write(bits, xml),
    newInstance: (_type, xml) => xml.getAttribute("value", xs.bitSet) ?? new FastBitSet(),
    read: (xml, bits) => usual.read(xml, bits),
  });
}

/** They take the place of the built-in formats of these classes, and write the usual values as those do. */
export const WIDER_FORMATS: ReadonlyMap<Class, XMLFormat> = new Map<Class, XMLFormat>([
  [Array, new SparseArrayFormat(Array)],
  [Date, DATE_FORMAT],
  [FastBitSet, bitSetFormat(BUILT_IN_BY_CLASS.get(FastBitSet)![2])],
  ...Array.from(TYPED_ARRAY_ITEMS, ([type, item]) => [type, typedArrayFormat(type, item)] as const),
]);

function textFormat<T>(type: Class<T>, format: (value: T) => string, parse: (text: string) => T): XMLFormat {
  const scalar = new Scalar<T>({ name: "string", kind: type, parse, format: (value) => format(value as T) });
  return new ScalarFormat(scalar, type);
}

const toBase64 = (buffer: ArrayBufferLike, from?: number, length?: number): string =>
  Buffer.from(buffer, from, length).toString("base64");
const toBuffer = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, "base64")).buffer;

const REGEXP_FORMAT = XMLFormat.of(RegExp, {
  write({ source, flags, lastIndex }, xml) {
    xml.setAttribute("source", source).setAttribute("flags", flags || undefined);
    xml.setAttribute("lastIndex", lastIndex || undefined);
  },
  newInstance(_type, xml) {
    const pattern = new RegExp(xml.getAttribute("source", ""), xml.getAttribute("flags", ""));
    return Object.assign(pattern, { lastIndex: xml.getAttribute("lastIndex", 0) });
  },
});

const PROPERTIES_FORMAT = new PropertiesFormat(Object);
const ERRORS = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** For the classes to which the binding gives none. Each is named as in the language. */
export const ADDED_FORMATS: ReadonlyMap<Class, XMLFormat> = new Map<Class, XMLFormat>([
  ...[Object, ...ERRORS].map((type) => [type, PROPERTIES_FORMAT] as const),
  [RegExp, REGEXP_FORMAT],
  [URL, textFormat(URL, String, (text) => new URL(text))],
  [ArrayBuffer, textFormat(ArrayBuffer, toBase64, toBuffer)],
  [
    DataView,
    textFormat<DataView>(
      DataView,
      (view) => toBase64(view.buffer, view.byteOffset, view.byteLength),
      (text) => new DataView(toBuffer(text)),
    ),
  ],
]);
