import type { Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { FastComparator } from "../collections/fast-comparator.js";
import { FastList } from "../collections/fast-list.js";
import { FastMap } from "../collections/fast-map.js";
import { FastSet } from "../collections/fast-set.js";
import { FastTable } from "../collections/fast-table.js";
import { Index } from "../formats/fast-collection-formats.js";
import { LargeInteger } from "../math/large-integer.js";
import { JavaByte, JavaDouble, JavaFloat, JavaInteger, JavaShort } from "./java-numbers.js";

/** Stands for `java.lang.Class`, which is read as its name. */
export class JavaClass extends String {}

/** Stands for `java.lang.Object` itself, which is read as an empty plain object. */
export class JavaObject {}

const { DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL } = FastComparator;

const inPackage = (prefix: string, names: string): string[] => names.split(" ").map((name) => `${prefix}.${name}`);

/** A class is written under its first name, and read under any. */
const NAMES: readonly (readonly [Class, ...string[]])[] = [
  [
    String,
    ...inPackage("java.lang", "String Character StringBuilder StringBuffer"),
    ...inPackage("javolution.text", "Text TextBuilder"),
  ],
  [Boolean, "java.lang.Boolean"],
  [Number, "java.lang.Double"],
  [JavaFloat, "java.lang.Float"],
  [JavaInteger, "java.lang.Integer"],
  [JavaShort, "java.lang.Short"],
  [JavaByte, "java.lang.Byte"],
  [BigInt, "java.lang.Long"],
  [JavaClass, "java.lang.Class"],
  [JavaObject, "java.lang.Object"],
  [
    Array,
    ...inPackage("java.util", "ArrayList LinkedList Vector Stack ArrayDeque PriorityQueue Arrays$ArrayList"),
    ...inPackage("java.util.concurrent", "CopyOnWriteArrayList ConcurrentLinkedQueue ConcurrentLinkedDeque"),
    ...inPackage("java.util.concurrent", "LinkedBlockingQueue LinkedBlockingDeque"),
  ],
  [
    Set,
    ...inPackage("java.util", "LinkedHashSet HashSet TreeSet"),
    ...inPackage("java.util.concurrent", "CopyOnWriteArraySet ConcurrentSkipListSet"),
  ],
  [
    Map,
    ...inPackage("java.util", "LinkedHashMap HashMap TreeMap Hashtable Properties IdentityHashMap WeakHashMap"),
    ...inPackage("java.util.concurrent", "ConcurrentHashMap ConcurrentSkipListMap"),
  ],
  [FastTable, "javolution.util.FastTable"],
  [FastList, "javolution.util.FastList"],
  [FastSet, "javolution.util.FastSet"],
  [FastMap, "javolution.util.FastMap"],
  [FastBitSet, "javolution.util.FastBitSet"],
  [Index, "javolution.util.Index"],
  [QName, "javolution.xml.QName"],
  [LargeInteger, "org.jscience.mathematics.number.LargeInteger"],
  ...[DEFAULT, DIRECT, REHASH, IDENTITY, LEXICAL].map(
    ({ constructor, name }) => [constructor, `javolution.util.FastComparator$${name}`] as const,
  ),
];

/** For a value that is written back under the name that it was read with: a class that has this as its only one. */
export const CLASS_WRITTEN_AS: ReadonlyMap<string, Class> = new Map([
  ...NAMES.flatMap(([type, first, ...others]) => [
    [first, type] as const,
    ...others.map((name) => [name, class extends (type as ObjectConstructor) {}] as const),
  ]),
  ["java.lang.Double", JavaDouble],
]);

export const JAVA_NAME_BY_CLASS: ReadonlyMap<Class, string> = new Map([
  [Number, "java.lang.Double"],
  ...Array.from(CLASS_WRITTEN_AS, ([name, type]) => [type, name] as const),
]);

export const CLASS_BY_JAVA_NAME: ReadonlyMap<string, Class> = new Map(
  NAMES.flatMap(([type, ...names]) => names.map((name) => [name, type] as const)),
);
