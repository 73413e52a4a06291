export { FastBitSet } from "./fast-bit-set.js";
export { FastComparator } from "./fast-comparator.js";
export { FastList } from "./fast-list.js";
export { FastMap } from "./fast-map.js";
export { FastSet } from "./fast-set.js";
export { FastTable } from "./fast-table.js";
