import type { Class } from "../base/classes.js";
import { whenLoaded } from "../base/library-classes.js";
import { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import type { InputElement } from "../engine/input-element.js";
import type { OutputElement } from "../engine/output-element.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { XMLFormat } from "../engine/xml-format.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { CollectionFormat, MapFormat } from "./container-formats.js";
import { addFastCollections } from "./fast-collection-formats.js";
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

const byClass = new Map<Class, BuiltIn>();
const byName = new Map<string, BuiltIn>();

export const BUILT_IN_BY_CLASS: ReadonlyMap<Class, BuiltIn> = byClass;
export const BUILT_IN_BY_NAME: ReadonlyMap<string, BuiltIn> = byName;

function add(...entry: BuiltIn): void {
  byName.set(entry[0], entry);
  byClass.set(entry[1], entry);
}

const addScalar = (name: string, type: Class) => add(name, type, new ScalarFormat(scalarOfClass(type)!, type));

add("Null", Null, new NullFormat());
add("QName", QName, new QNameFormat(QName));
add("Array", Array, new CollectionFormat(Array));
add("Set", Set, new CollectionFormat(Set));
add("Map", Map, new MapFormat(Map));
for (const [name, type] of Object.entries({ String, Boolean, Number, BigInt, Date })) addScalar(name, type);
for (const name of ["BigDecimal", "LargeInteger"] as const) whenLoaded(name, (type) => addScalar(name, type));
for (const [type, item] of TYPED_ARRAY_ITEMS)
  add(type.name, type, new ScalarFormat<unknown>(typedArrayScalar(type, item), type));
addFastCollections(add);
