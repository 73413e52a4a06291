import type { Class } from "../base/classes.js";
import { whenLoaded } from "../base/library-classes.js";
import { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import {
  AttributeFormat,
  ConstantFormat,
  type AttributeInput,
  type AttributeOutput,
} from "../engine/attribute-format.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import { string } from "../scalars/strings.js";
import { CollectionFormat, MapFormat } from "./container-formats.js";
import { addFastCollections } from "./fast-collection-formats.js";
import { TYPED_ARRAY_ITEMS, typedArrayScalar } from "./typed-arrays.js";

/** A class that every binding knows, under a name that no bundler can change. */
export type BuiltIn = readonly [name: string, type: Class, format: XMLFormat];

/** Stands for the class of `null` and `undefined`. */
export class Null {}

class QNameFormat extends AttributeFormat<QName> {
  write(name: QName, xml: AttributeOutput): void {
    xml.setAttribute("namespaceURI", name.namespaceURI || undefined, string);
    xml.setAttribute("localName", name.localName, string);
  }

  newInstance(_type: Class<QName>, xml: AttributeInput): QName {
    const localName = xml.getAttribute("localName", string);
    if (localName === undefined) throw new XMLError("missing", 'A QName needs the attribute "localName". Add it.');
    return new QName(xml.getAttribute("namespaceURI", string) ?? "", localName);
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

add("Null", Null, new ConstantFormat(null));
add("QName", QName, new QNameFormat(QName));
add("Array", Array, new CollectionFormat(Array));
add("Set", Set, new CollectionFormat(Set));
add("Map", Map, new MapFormat(Map));
for (const [name, type] of Object.entries({ String, Boolean, Number, BigInt, Date })) addScalar(name, type);
for (const name of ["BigDecimal", "LargeInteger"] as const) whenLoaded(name, (type) => addScalar(name, type));
for (const [type, item] of TYPED_ARRAY_ITEMS)
  add(type.name, type, new ScalarFormat<unknown>(typedArrayScalar(type, item), type));
addFastCollections(add);
