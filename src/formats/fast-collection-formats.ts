import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { FastComparator } from "../collections/fast-comparator.js";
import { FastList } from "../collections/fast-list.js";
import { FastMap } from "../collections/fast-map.js";
import { FastSet } from "../collections/fast-set.js";
import { FastTable } from "../collections/fast-table.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import { markupName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { noteElement, replaces } from "../engine/skipped-content.js";
import type { ReadFrame, WriteFrame } from "../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../engine/write-walk.js";
import { XMLFormat } from "../engine/xml-format.js";
import * as xs from "../scalars/xs.js";
import type { BuiltIn } from "./built-ins.js";
import { CollectionFormat, MapFormat, MapReader, named, type Child } from "./container-formats.js";

type FastCollection = FastTable | FastList | FastSet;

const { DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL } = FastComparator;
const COMPARATORS = [DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL];
const COMPARATOR_NAME = xs.enum(COMPARATORS.map(({ name }) => name));
const VALUE_COMPARATOR = markupName("valueComparator");
const SHARED = markupName("shared");

/** Javolution loses a collection's comparator. We keep it in an attribute, which Javolution passes over. */
class FastCollectionFormat extends CollectionFormat {
  override beginRead(walk: ReadWalk, type: Class, instance?: FastCollection): ReadFrame {
    const text = walk.take(VALUE_COMPARATOR);
    const frame = super.beginRead(walk, type, instance);
    if (text !== undefined) {
      const name = walk.parse(COMPARATOR_NAME, text);
      (frame.instance as FastCollection).setValueComparator(COMPARATORS.find((known) => known.name === name)!);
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
    if (COMPARATORS.includes(comparator)) {
      if (comparator !== DEFAULT) walk.markup.attribute(VALUE_COMPARATOR, comparator.name);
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

class FastMapReader extends MapReader<FastMap> {
  protected override knows(name: string): boolean {
    return super.knows(name) || name === "KeyComparator" || name === "ValueComparator";
  }

  protected override add(value: unknown): void {
    if (super.knows(this.childName)) return super.add(value);
    if (this.walk.forwards) value = this.walk.forwards.demand(value, "A FastMap");
    if (!(value instanceof FastComparator)) {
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
    const frame = new FastMapReader(walk, type, instance);
    if (shared !== undefined) frame.instance.setShared(walk.parse(xs.boolean, shared));
    return frame;
  }

  override *children(walk: WriteWalk, map: FastMap): Generator<Child> {
    if (map.isShared()) walk.markup.attribute(SHARED, "true");
    if (map.getKeyComparator() !== DEFAULT) yield [map.getKeyComparator(), named("KeyComparator")];
    if (map.getValueComparator() !== DEFAULT) yield [map.getValueComparator(), named("ValueComparator")];
    yield* super.children(walk, map);
  }
}

/** Stands for the class of a FastBitSet's items, which are plain numbers here. */
export class Index extends Number {}

const BIT_SET_FORMAT = XMLFormat.of(FastBitSet, {
  write(bits, xml) {
    for (const index of bits) xml.add(new Index(index));
  },
  read(xml, bits) {
    xml.drive((walk) => new CollectionFormat().beginRead(walk, FastBitSet, bits));
  },
});

class IndexFormat extends ScalarFormat<unknown> {
  override write(...[index, xml]: Parameters<XMLFormat["write"]>): void {
    super.write(Number(index), xml);
  }
}

export const FAST_COLLECTION_BUILT_INS: readonly BuiltIn[] = [
  ["FastTable", FastTable, new FastCollectionFormat(FastTable)],
  ["FastList", FastList, new FastCollectionFormat(FastList)],
  ["FastSet", FastSet, new FastCollectionFormat(FastSet)],
  ["FastMap", FastMap, new FastMapFormat(FastMap)],
  ["FastBitSet", FastBitSet, BIT_SET_FORMAT],
  ["Index", Index, new IndexFormat(xs.int)],
  ...COMPARATORS.map((comparator): BuiltIn => [
    `FastComparator.${comparator.name}`,
    comparator.constructor,
    XMLFormat.of(null, { write() {}, newInstance: () => comparator, isReferenceable: () => false }),
  ]),
];
