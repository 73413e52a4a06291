import type { Class } from "../base/classes.js";
import { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import type { InputElement } from "../engine/input-element.js";
import type { OutputElement } from "../engine/output-element.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { XMLFormat } from "../engine/xml-format.js";
import { BigDecimal } from "../math/big-decimal.js";
import { LargeInteger } from "../math/large-integer.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { CollectionFormat, MapFormat } from "./container-formats.js";
import { FAST_COLLECTION_BUILT_INS } from "./fast-collection-formats.js";
import { TYPED_ARRAY_ITEMS, typedArrayScalar } from "./typed-arrays.js";

/** A class that every binding knows, under a name that no bundler can change. */
export type BuiltIn = readonly [name: string, type: Class, format: XMLFormat];

/** Stands for the class of `null` and `undefined`. */
export class Null {}

/** For values that `newInstance` reads whole, and whose elements have no attribute that it does not know. */
abstract class ImmutableFormat<T> extends XMLFormat<T> {
  read(): void {}

  override readsAllItWrites(): boolean {
    return true;
  }
}

class NullFormat extends ImmutableFormat<unknown> {
  write(): void {}

  override newInstance(): null {
    return null;
  }

  override isReferenceable(): boolean {
    return false;
  }
}

class QNameFormat extends ImmutableFormat<QName> {
  write(name: QName, xml: OutputElement): void {
    xml.setAttribute("namespaceURI", name.namespaceURI || undefined).setAttribute("localName", name.localName);
  }

  override newInstance(_type: Class<QName>, xml: InputElement): QName {
    const localName = xml.getAttribute("localName");
    if (localName === undefined) throw new XMLError("missing", 'A QName needs the attribute "localName". Add it.');
    return new QName(xml.getAttribute("namespaceURI", ""), localName);
  }
}

const SCALAR_CLASSES: Record<string, Class> = { String, Boolean, Number, BigInt, Date, BigDecimal, LargeInteger };

const BUILT_INS: readonly BuiltIn[] = [
  ["Null", Null, new NullFormat()],
  ["QName", QName, new QNameFormat(QName)],
  ["Array", Array, new CollectionFormat(Array)],
  ["Set", Set, new CollectionFormat(Set)],
  ["Map", Map, new MapFormat(Map)],
  ...Object.entries(SCALAR_CLASSES).map(([name, type]): BuiltIn => [
    name,
    type,
    new ScalarFormat(scalarOfClass(type)!, type),
  ]),
  ...[...TYPED_ARRAY_ITEMS].map(([type, item]): BuiltIn => [
    type.name,
    type,
    new ScalarFormat<unknown>(typedArrayScalar(type, item), type),
  ]),
  ...FAST_COLLECTION_BUILT_INS,
];

export const BUILT_IN_BY_CLASS: ReadonlyMap<Class, BuiltIn> = new Map(BUILT_INS.map((entry) => [entry[1], entry]));
export const BUILT_IN_BY_NAME: ReadonlyMap<string, BuiltIn> = new Map(BUILT_INS.map((entry) => [entry[0], entry]));
