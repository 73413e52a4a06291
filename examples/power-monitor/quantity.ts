import { MeasureKind, convert, getMeasureKind, type Unit } from "convert";
import { XMLError, XMLFormat, xs } from "xml-bindery";

/** A number with its unit. It keeps the unit that it was given in. */
export class Quantity {
  constructor(
    readonly value: number,
    readonly unit: Unit,
  ) {}

  /** The value in another unit of the same dimension. */
  to(unit: Unit): number {
    return convert(this.value, this.unit).to(unit);
  }
}

export const seconds = (value: number): Quantity => new Quantity(value, "s");

const FINITE = xs.restrict(xs.double, { minExclusive: -Infinity, maxExclusive: Infinity });

/** Persists a quantity as `value` and `unit` attributes. A unit of another dimension is a `value` error. */
export function quantityFormat(dimension: MeasureKind): XMLFormat<Quantity> {
  function checked(unit: string): Unit {
    if (getMeasureKind(unit) === dimension) return unit as Unit;
    throw new RangeError(`It is no unit of ${MeasureKind[dimension].toLowerCase()}.`);
  }
  // What a custom scalar throws becomes a `value` error, with the attribute's path and line.
  const unitType = xs.custom<Unit>({ parse: checked, format: checked });

  return XMLFormat.of(Quantity, {
    write({ value, unit }, xml) {
      xml.setAttribute("value", value, FINITE).setAttribute("unit", unit, unitType);
    },
    newInstance(_type, xml) {
      const [value, unit] = [xml.getAttribute("value", FINITE), xml.getAttribute("unit", unitType)];
      if (value !== undefined && unit !== undefined) return new Quantity(value, unit);
      throw new XMLError("missing", 'A quantity needs the attributes "value" and "unit". Give both.');
    },
    // Equal quantities are interchangeable, so they need no ids.
    isReferenceable: () => false,
  });
}

export const TIME = quantityFormat(MeasureKind.Time);
export const POWER = quantityFormat(MeasureKind.Power);
export const ENERGY = quantityFormat(MeasureKind.Energy);
