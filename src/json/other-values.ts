// Values that no decorators describe: the built-in ones, and those that only a hand-written format knows.
import { changed } from "../base/changed.js";
import { classOf, type Class } from "../base/classes.js";
import { XMLError, forgetLine } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { cursorOptions, markupOptions, readSettings, writeSettings, type XMLOptions } from "../binding/options.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { FastComparator } from "../collections/fast-comparator.js";
import type { FastMap } from "../collections/fast-map.js";
import { keptMarkupOf, type KeptMarkup } from "../engine/kept-markup.js";
import { markupName, spelledName } from "../engine/names.js";
import { ReadWalk } from "../engine/read-walk.js";
import { WriteWalk, type Placement } from "../engine/write-walk.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import { CollectionFormat, MapFormat } from "../formats/container-formats.js";
import { TYPED_ARRAY_ITEMS } from "../formats/typed-arrays.js";
import { newPlace, placeFor, type PlainCollection } from "../plain/plain-model.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { int } from "../scalars/integers.js";
import { mismatch } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import { EventCursor } from "../xml/read/event-cursor.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";

/** The key of the element that a hand-written format writes, as text. */
export const XML_KEY = "$xml";

const ANY_ITEM = /* @__PURE__ */ placeFor("An item");

export const ANY_ARRAY: PlainCollection = { form: "list", collection: Array, place: ANY_ITEM };

/** Undefined unless the class is built in, and the binding leaves it its format and its name. */
export function builtInForm(type: Class, binding: Binding): Scalar | PlainCollection | undefined {
  const format = BUILT_IN_BY_CLASS.get(type)?.[2];
  if (!format || format !== binding.findFormat(type)) return undefined;
  if (binding.classNamed({ uri: undefined, local: String(binding.nameOf(type)) }, undefined) !== type) return undefined;
  const scalar = scalarOfClass(type);
  if (scalar) return scalar;
  if (format instanceof MapFormat) return { form: "map", collection: type, place: ANY_ITEM };
  if (format instanceof CollectionFormat) return { ...ANY_ARRAY, collection: type };
  const item = type === FastBitSet ? int : TYPED_ARRAY_ITEMS.get(type);
  return item && { form: "list", collection: type, place: newPlace(ANY_ITEM.label, [{ scalar: item }], 0) };
}

/** Whether a Fast collection has settings that only its XML keeps. */
export function hasSettings(collection: unknown): boolean {
  const fast = collection as Partial<FastMap>;
  const comparators = [fast.getKeyComparator?.(), fast.getValueComparator?.()];
  return comparators.some((known) => known && known !== FastComparator.DEFAULT) || fast.isShared?.() === true;
}

/** A value's class and format where its place says them. `depth` is that of its element. */
export interface Embedding {
  readonly declared: Class | undefined;
  readonly format: XMLFormat | undefined;
  readonly depth: number;
}

const ELEMENT = /* @__PURE__ */ markupName("value");

/** Says so where an element was in no namespace, since a bare name will take the default one of the value's place. */
class EmbeddingWalk extends WriteWalk {
  /** A document's root, which has no place. */
  root: unknown;

  override open(value: unknown, placement: Placement, keptOfPlace?: KeptMarkup): boolean {
    return super.open(value, placement, withNoDefault(keptOfPlace));
  }

  override keptOf(value: unknown): KeptMarkup | undefined {
    return value === this.root ? super.keptOf(value) : withNoDefault(super.keptOf(value));
  }
}

function withNoDefault(kept: KeptMarkup | undefined): KeptMarkup | undefined {
  if (kept?.name?.uri !== "") return kept;
  return { ...kept, declarations: [...new Map([["", ""], ...(kept.declarations ?? [])])] };
}

export function writeEmbedded(value: unknown, { declared, format, depth }: Embedding, options: XMLOptions): string {
  const { limits } = markupOptions(options);
  const markup = new MarkupWriter({ limits: changed(limits, { depth: limits.depth - depth + 1 }) });
  const walk = new EmbeddingWalk(markup, writeSettings(options));
  walk.root = depth === 1 ? value : undefined;
  withoutPlace(() =>
    walk.write(value, { name: walk.keptOf(value)?.name ?? ELEMENT, naming: "field", declared, format }),
  );
  return markup.take();
}

export function readEmbedded(text: unknown, { declared, format, depth }: Embedding, options: XMLOptions): unknown {
  // A DOCTYPE in each of many texts would get round the limit on entities.
  if (typeof text !== "string" || !/^<[^!?]/.test(text))
    throw mismatch(text, "the text of an element, such as <value>");
  const { limits } = cursorOptions(options);
  const cursor = new EventCursor(text, { limits: changed(limits, { depth: limits.depth - depth + 1 }) });
  try {
    return withoutPlace(() => {
      cursor.next();
      const walk = new ReadWalk(cursor, readSettings(options));
      const name =
        cursor.local === ELEMENT.local && !cursor.prefix
          ? undefined
          : spelledName(cursor.local, cursor.uri, cursor.prefix);
      if (walk.keeper) walk.keeper.expected = name;
      const value = walk.read(true, declared, format);
      if (name && Object(value) === value)
        walk.keeper?.attach(value, { ...keptMarkupOf(value), name, isRootName: depth === 1 }, classOf(value as object));
      cursor.next();
      return value;
    });
  } finally {
    cursor.close();
  }
}

/** The place within the text stays in the message, and the error's path is left to be a JSON pointer. */
function withoutPlace<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    forgetLine(error);
    throw new XMLError(error.code, error.message, { cause: error.cause ?? error, forSender: error.toJSON().message });
  }
}
