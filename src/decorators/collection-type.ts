import type { TypeDescription } from "../structure/description.js";
import type { ScannedField } from "./annotations.js";

/** A list or a map as a type, from `listOf` or `mapOf`. */
export class CollectionType<T = unknown> {
  /** Only the compiler sees this. */
  declare readonly collectionType: T;
  /** @internal */
  readonly describe: (field: ScannedField) => TypeDescription;

  /** @internal */
  constructor(describe: (field: ScannedField) => TypeDescription) {
    this.describe = describe;
  }
}
