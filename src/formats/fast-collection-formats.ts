import type { Class } from "../base/classes.js";
import { whenLoaded } from "../base/library-classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { FastBitSet } from "../collections/fast-bit-set.js";
import type { FastComparator } from "../collections/fast-comparator.js";
import type { FastList } from "../collections/fast-list.js";
import type { FastMap } from "../collections/fast-map.js";
import type { FastSet } from "../collections/fast-set.js";
import type { FastTable } from "../collections/fast-table.js";
import { ConstantFormat, type AttributeOutput } from "../engine/attribute-format.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import { markupName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { noteElement, replaces } from "../engine/skipped-content.js";
import { SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../engine/write-walk.js";
import type { Scalar } from "../scalars/scalar.js";
import * as xs from "../scalars/xs.js";
import type { BuiltIn } from "./built-ins.js";
import { CollectionFormat, MapFormat, MapReader, named, type Child } from "./container-formats.js";

type FastCollection = FastTable | FastList | FastSet;

// A collection that has comparators loads them first, so these are set before its format is used.
let Comparator: typeof FastComparator;
let comparators: FastComparator[];
let comparatorName: Scalar<string>;

const VALUE_COMPARATOR = markupName("valueComparator");
const SHARED = markupName("shared");

/** Javolution loses a collection's comparator. We keep it in an attribute, which Javolution passes over. */
class FastCollectionFormat extends CollectionFormat {
  override beginRead(walk: ReadWalk, type: Class, instance?: FastCollection): ReadFrame {
    const text = walk.take(VALUE_COMPARATOR);
    const frame = super.beginRead(walk, type, instance);
    if (text !== undefined) {
      const name = walk.parse(comparatorName, text);
      (frame.instance as FastCollection).setValueComparator(comparators.find((known) => known.name === name)!);
    }
    return frame;
  }

  override beginWrite(
    walk: WriteWalk,
    collection: FastCollection,
    placement?: Placement,
    kept?: KeptMarkup,
  ): WriteFrame {
    const comparator = collection.getValueComparator();
    if (comparators.includes(comparator)) {
      if (comparator !== Comparator.DEFAULT) walk.markup.attribute(VALUE_COMPARATOR, comparator.name);
    } else if (collection.constructor === this.getBoundClass()) {
      const advice = "Set it in the constructor of a subclass that has an alias.";
      throw new XMLError(
        "class",
        `The comparator of ${describe(collection)} is your own, and would be lost. ${advice}`,
      );
    }
    return super.beginWrite(walk, collection, placement, kept);
  }
}

export class FastMapReader extends MapReader<FastMap> {
  protected override knows(name: string): boolean {
    return super.knows(name) || name === "KeyComparator" || name === "ValueComparator";
  }

  protected override add(value: unknown): void {
    if (super.knows(this.childName)) return super.add(value);
    if (this.walk.forwards) value = this.walk.forwards.demand(value, "A FastMap");
    if (!(value instanceof Comparator)) {
      throw new XMLError("class", `Found ${describe(value)} where a comparator belongs. Name a FastComparator.`, {
        forSender: "The element does not name a comparator.",
      });
    }
    const element = noteElement(this.walk);
    if (element) replaces(this.walk, element, this, this.childName, "A FastMap has one comparator of each kind.");
    if (this.childName === "KeyComparator") this.instance.setKeyComparator(value);
    else this.instance.setValueComparator(value);
  }
}

class FastMapFormat extends MapFormat<FastMap> {
  override beginRead(walk: ReadWalk, type: Class, instance?: FastMap): ReadFrame {
    const shared = walk.take(SHARED);
    const frame = new walk.settings.readers.FastMapReader(walk, type, instance);
    if (shared !== undefined) (frame.instance as FastMap).setShared(walk.parse(xs.boolean, shared));
    return frame;
  }

  override *children(walk: WriteWalk, map: FastMap): Generator<Child> {
    if (map.isShared()) walk.markup.attribute(SHARED, "true");
    if (map.getKeyComparator() !== Comparator.DEFAULT) yield [map.getKeyComparator(), named("KeyComparator")];
    if (map.getValueComparator() !== Comparator.DEFAULT) yield [map.getValueComparator(), named("ValueComparator")];
    yield* super.children(walk, map);
  }
}

/** Stands for the class of a FastBitSet's items, which are plain numbers here. */
export class Index extends Number {}

const ITEMS = new CollectionFormat();

/** It is laid out as a collection, but counts as one value. */
class BitSetFormat extends SteppedFormat<FastBitSet> {
  beginRead(walk: ReadWalk, type: Class, instance?: FastBitSet): ReadFrame {
    return ITEMS.beginRead(walk, type, instance);
  }

  beginWrite(walk: WriteWalk, bits: FastBitSet): WriteFrame {
    return ITEMS.beginWrite(walk, indicesOf(bits) as never);
  }
}

function* indicesOf(bits: FastBitSet): Generator<Index> {
  for (const index of bits) yield new Index(index);
}

class IndexFormat extends ScalarFormat<unknown> {
  override write(index: unknown, xml: AttributeOutput): void {
    super.write(Number(index), xml);
  }
}

export function addFastCollections(add: (...entry: BuiltIn) => void): void {
  for (const name of ["FastTable", "FastList", "FastSet"] as const)
    whenLoaded(name, (type: Class<FastCollection>) => add(name, type, new FastCollectionFormat(type)));
  whenLoaded("FastMap", (type: typeof FastMap) => add("FastMap", type, new FastMapFormat(type)));
  whenLoaded("FastBitSet", (type: typeof FastBitSet) => add("FastBitSet", type, new BitSetFormat(type)));
  add("Index", Index, new IndexFormat(xs.int));
  whenLoaded("FastComparator", (type: typeof FastComparator) => {
    Comparator = type;
    comparators = [type.DEFAULT, type.DIRECT, type.REHASH, type.IDENTITY, type.LEXICAL];
    comparatorName = xs.enum(comparators.map(({ name }) => name));
    for (const comparator of comparators) {
      add(`FastComparator.${comparator.name}`, comparator.constructor, new ConstantFormat(comparator));
    }
  });
}
