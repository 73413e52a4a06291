// A value may say less than its text did: a Date has no zone. What it lacks is kept in a private field of the value.
import { Existing } from "../base/existing.js";

/** The spelling that a value was read with. Each scalar decides what it keeps, and whether that still holds. */
export class ReadSpelling extends Existing {
  readonly #spelling: string | number;

  private constructor(value: object, spelling: string | number) {
    super(value);
    this.#spelling = spelling;
  }

  /** For a value that has just been made. */
  static keep<T extends object>(value: T, spelling: string | number): T {
    return new ReadSpelling(value, spelling) as object as T;
  }

  static of(value: object): string | number | undefined {
    return #spelling in value ? value.#spelling : undefined;
  }
}
