import { BigDecimal } from "../math/big-decimal.js";
import { scalarOfClass } from "./class-scalars.js";
import type { Scalar } from "./scalar.js";

/** A `BigDecimal`, which keeps its scale: `10.50` stays `10.50`. */
export const decimal = scalarOfClass(BigDecimal) as Scalar<BigDecimal>;
