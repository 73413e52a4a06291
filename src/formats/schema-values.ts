// JAXB writes a simple value whose type is open as `<o xsi:type="xs:int">5</o>`.
import { joinText, trimSpace } from "../base/characters.js";
import { whenLoaded } from "../base/library-classes.js";
import { keepText } from "../engine/kept-markup.js";
import { XSI_TYPE } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import type { Scalar } from "../scalars/scalar.js";
import * as xs from "../scalars/xs.js";

// prettier-ignore
const SIMPLE_TYPES: Scalar[] = [
  xs.anySimpleType, xs.string, xs.normalizedString, xs.token, xs.language, xs.anyURI, xs.QName, xs.NOTATION,
  xs.Name, xs.NCName, xs.NMTOKEN, xs.NMTOKENS, xs.ID, xs.IDREF, xs.IDREFS, xs.ENTITY, xs.ENTITIES,
  xs.boolean, xs.base64Binary, xs.hexBinary, xs.float, xs.double,
  xs.integer, xs.nonNegativeInteger, xs.positiveInteger, xs.nonPositiveInteger, xs.negativeInteger,
  xs.long, xs.int, xs.short, xs.byte, xs.unsignedLong, xs.unsignedInt, xs.unsignedShort, xs.unsignedByte,
  xs.dateTime, xs.date, xs.time, xs.duration, xs.gYear, xs.gYearMonth, xs.gMonth, xs.gMonthDay, xs.gDay,
];

whenLoaded("BigDecimal", (type) => SIMPLE_TYPES.push(scalarOfClass(type)!));

/** The scalar of one of XML Schema's built-in types. `xs:anyType` is read as far as it holds text. */
export function simpleTypeNamed(local: string): Scalar | undefined {
  return local === "anyType" ? xs.anySimpleType : SIMPLE_TYPES.find(({ name }) => name === local);
}

class SchemaValueFormat extends SteppedFormat {
  beginRead(walk: ReadWalk): ReadFrame {
    const local = trimSpace(walk.take(XSI_TYPE)!).replace(/^.*[:}]/, "");
    const scalar = simpleTypeNamed(local)!;
    const owner = `An xs:${local}`;
    walk.refuseOtherAttributes(owner);
    const kept = walk.keeper?.take();
    let text = "";
    return {
      id: undefined,
      instance: undefined,
      child() {
        walk.skipOrRefuse(owner, "It holds text alone.");
        return false;
      },
      accept() {},
      text: (piece) => void (text = joinText(text, piece)),
      end() {
        const value = walk.parse(scalar, text);
        if (kept) keepText((walk.keeper!.unattached = { ...kept, scalar }), scalar, value, text, walk.cursor.limits);
        return value;
      },
    };
  }

  /** No value is of this class. */
  beginWrite(): WriteFrame {
    return { step: () => true };
  }
}

/** Stands for the class of an element whose `xsi:type` names a built-in type. Only reading reaches it, and its scalars. */
export class SchemaValue {
  static readonly XML: XMLFormat = new SchemaValueFormat(null);
}
