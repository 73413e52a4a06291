import { announce } from "../base/library-classes.js";
import { FastBitSet } from "../collections/fast-bit-set.js";
import { FastList } from "../collections/fast-list.js";
import { FastMap } from "../collections/fast-map.js";
import { FastSet } from "../collections/fast-set.js";
import { FastTable } from "../collections/fast-table.js";
import { BigDecimal } from "../math/big-decimal.js";
import { LargeInteger } from "../math/large-integer.js";

/** For code that must know every built-in class: a bundle that has this call leaves none out. */
export function includeAllClasses(): void {
  announce({ BigDecimal, LargeInteger, FastTable, FastList, FastSet, FastMap, FastBitSet });
}
