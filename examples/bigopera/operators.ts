/** The values of `c` in `bigO(a, b, c)`. */
export const SUM = 0;
export const PRODUCT = 1;
export const POWER = 2;

export const SYMBOLS = ["+", "*", "^", "^^"];

/** a+b, a*b, a^b, or a tower of b a's. What is too large for a number is Infinity. */
export function bigO(a: number, b: number, c: number): number {
  if (c === SUM) return a + b;
  if (c === PRODUCT) return a * b;
  let result = 1;
  for (let step = 0; step < b && result < Infinity; step++) result = c === POWER ? result * a : bigO(a, result, POWER);
  return result;
}

/** The b for which `bigO(a, b, c)` is n. */
export function rightOperand(n: number, a: number, c: number): number {
  if (c === SUM) return n - a;
  if (c === PRODUCT) return n / a;
  let b = 2;
  while (bigO(a, b, c) < n) b++;
  return b;
}

/** How constructions are priced, and which of two equally cheap ones is chosen. */
export interface Rules {
  readonly freeOperators: boolean;
  readonly preferLowerC: boolean;
}
