import type { Revision } from "../diff/comparison.js";
import type { SourceElement } from "../source/source-element.js";

/** A change of margin, for the lines of an element that has moved. */
export type Shift = readonly [from: string, to: string];

export function shifted<Margin extends string | undefined>(margin: Margin, shift: Shift | undefined): string | Margin {
  return shift && margin?.startsWith(shift[0]) ? shift[1] + margin.slice(shift[0].length) : margin;
}

/** What surrounds an element in the edited document. */
export interface Surroundings {
  readonly parentUri: string;
  /** Whether white space is content here, so that none may be added. */
  readonly keepsSpace: boolean;
  /** Whether an ancestor has moved or changed its name, so that names may mean something else than they did. */
  readonly namesMayDiffer: boolean;
  readonly shift: Shift | undefined;
}

/** The place of an element that is put in, and the style that it should take. */
export interface InsertionPoint {
  readonly place: Surroundings;
  /** The white space before it, if it starts a line. */
  readonly margin: string | undefined;
  /** The white space of one level inside it. */
  readonly indent: string | undefined;
  /** A namesake in the source. */
  readonly like: SourceElement | undefined;
  /** The prefix that bare names have around it. */
  readonly barePrefix: string;
}

/** A revision, and the place of its element or, once its tags are up to date, that of its children. */
export type Placed = Revision & { readonly place: Surroundings };
