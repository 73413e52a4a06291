import { Attribute, Construct, Root, xs } from "xml-bindery";
import { LargeInteger } from "xml-bindery/math";

/** Multiplies by halves, so that the two sides of each multiplication are of about one size. */
export function productTree(factors: readonly LargeInteger[]): LargeInteger {
  if (factors.length < 2) return factors[0] ?? LargeInteger.ONE;
  const half = factors.length >> 1;
  return productTree(factors.slice(0, half)).times(productTree(factors.slice(half)));
}

/** The product of the integers from `first` to `last`. A structured clone of it would have no `run`. */
@Root({ name: "product" })
@Construct("first", "last")
export class ProductTask {
  @Attribute({ type: xs.int }) readonly first: number;
  @Attribute({ type: xs.int }) readonly last: number;

  constructor(first: number, last: number) {
    this.first = first;
    this.last = last;
  }

  get name(): string {
    return `${this.first}..${this.last}`;
  }

  run(): LargeInteger {
    const { first, last } = this;
    if (last < first) throw new RangeError(`The range ${this.name} runs backwards.`);
    return productTree(Array.from({ length: last - first + 1 }, (_, index) => LargeInteger.valueOf(first + index)));
  }
}
