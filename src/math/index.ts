export { BigDecimal, type DecimalLike } from "./big-decimal.js";
export { LargeInteger, type IntegerLike } from "./large-integer.js";
export type { MathContext, RoundingMode } from "./rounding.js";
