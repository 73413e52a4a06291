import { extendsClass, type Class } from "../base/classes.js";
import type { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { XMLBinding } from "../binding/xml-binding.js";
import { FastMap } from "../collections/fast-map.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { XMLFormat } from "../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import type { MapFormat } from "../formats/container-formats.js";
import type { Scalar } from "../scalars/scalar.js";
import { JavaArrayFormat, JavaMapFormat, componentTypeOf } from "./java-containers.js";
import { CLASS_BY_JAVA_NAME, CLASS_WRITTEN_AS, JAVA_NAME_BY_CLASS, JavaClass, JavaObject } from "./java-names.js";
import {
  FRACTION_FORMAT,
  JavaDouble,
  JavaFloat,
  JavaInteger,
  LONG_FORMAT,
  NUMBER_ATTRIBUTE,
  NUMBER_FORMAT,
  isInt,
} from "./java-numbers.js";

const builtInFormat = (type: Class): XMLFormat => BUILT_IN_BY_CLASS.get(type)![2];

/** By the built-in format that each replaces, so that subclasses get it too, and `setFormat` still wins. */
const JAVA_FORMATS = new Map<XMLFormat | undefined, XMLFormat>([
  [builtInFormat(Number), NUMBER_FORMAT],
  [builtInFormat(BigInt), LONG_FORMAT],
  [builtInFormat(Array), new JavaArrayFormat(Array)],
  [builtInFormat(Map), new JavaMapFormat(builtInFormat(Map) as MapFormat)],
  [builtInFormat(FastMap), new JavaMapFormat(builtInFormat(FastMap) as MapFormat)],
]);

/** No value has these classes, so they are only read. */
const READ_ONLY_FORMATS = new Map<Class, XMLFormat>([
  [JavaObject, XMLFormat.of<unknown>(null, { write() {}, newInstance: () => ({}) })],
  [
    JavaClass,
    XMLFormat.of<unknown>(null, {
      write() {},
      newInstance(_type, xml) {
        const name = xml.getAttribute("name") ?? xml.getAttribute("value");
        if (name !== undefined) return name;
        throw new XMLError("missing", 'A java.lang.Class needs the attribute "name". Add it.');
      },
    }),
  ],
]);

/**
 * A binding with the class names and the spelling of numbers that Javolution reads and writes.
 *
 * @example
 * toXML([1, 2.5], { binding: new JavaBinding() }); // an ArrayList of an Integer and a Double
 */
export class JavaBinding extends XMLBinding {
  /** An alias of `Number` names every number, integral or not. */
  #numberHasAlias = false;

  override setAlias(type: Class, name: string | QName): this {
    super.setAlias(type, name);
    this.#numberHasAlias ||= type === Number;
    return this;
  }

  /** Forgets all classes, aliases and formats. Java's names stay. */
  override reset(): this {
    this.#numberHasAlias = false;
    return super.reset();
  }

  override getFormat(type: Class): XMLFormat | undefined {
    const format = READ_ONLY_FORMATS.get(type) ?? super.getFormat(type);
    if (format === builtInFormat(Number) && (type === JavaDouble || type === JavaFloat)) return FRACTION_FORMAT;
    return JAVA_FORMATS.get(format) ?? format;
  }

  /** @internal */
  override classOfValue(value: unknown): Class {
    return typeof value === "number" && isInt(value) && !this.#numberHasAlias ? JavaInteger : super.classOfValue(value);
  }

  /** @internal JavaScript has one class where Java has several, and Java may cast the value to its own. */
  keepBuiltInName({ cursor, keeper }: ReadWalk, type: Class, useAttributes: boolean): void {
    const attribute = (uri = "", local = ""): string => {
      const at = cursor.attributeIndex(uri, local);
      return at < 0 ? "" : cursor.attributeValue(at);
    };
    const name = useAttributes ? attribute(this.classAttribute?.uri, this.classAttribute?.local) : cursor.local;
    const written = CLASS_WRITTEN_AS.get(name);
    if (CLASS_BY_JAVA_NAME.get(name) !== type || READ_ONLY_FORMATS.has(type) || type === JavaInteger) return;
    const isOwnName =
      type === Number ? !isInt(Number(attribute("", "value"))) : written === type && !extendsClass(type, Number);
    if (!isOwnName) (keeper!.tag ??= {}).builtInName = JAVA_NAME_BY_CLASS.get(written!);
  }

  /** @internal */
  classAsRead({ builtInName, likeness: old }: KeptMarkup, value: unknown): Class | undefined {
    const type = CLASS_WRITTEN_AS.get(builtInName!);
    const own = super.classOfValue(value);
    const isSame = typeof value === "object" || old === `=${value as string}`;
    return type && isSame && extendsClass(type, own) && !this.hasAlias(own) ? type : undefined;
  }

  /** @internal */
  override scalarOf(type: Class): Scalar | undefined {
    return type === Number || type === JavaInteger ? NUMBER_ATTRIBUTE : super.scalarOf(type);
  }

  /** @internal */
  override isBuiltIn(type: Class): boolean {
    return JAVA_NAME_BY_CLASS.has(type) || super.isBuiltIn(type);
  }

  /** @internal Where `Number` is declared, an integer names no class, as any other number. */
  override hasName(type: Class): boolean {
    return type !== JavaInteger && super.hasName(type);
  }

  /** @internal */
  override builtInName(type: Class): string | undefined {
    return JAVA_NAME_BY_CLASS.get(type) ?? super.builtInName(type);
  }

  /** @internal */
  override builtInNamed(name: string): Class | undefined {
    return CLASS_BY_JAVA_NAME.get(name) ?? (componentTypeOf(name) === undefined ? super.builtInNamed(name) : Array);
  }
}
