// What a class demands of its content beyond names and types. The option `rules` says how much of it is checked.
import type { XMLLocation } from "../base/xml-error.js";
import type { FormatSource } from "../engine/format-source.js";
import type { ReadWalk } from "../engine/read-walk.js";
import type { Choice, Member, Structure } from "./structure.js";

export interface Rule {
  /** Whether it lets the children come in any order, as `xs:all` does. */
  readonly isUnordered?: boolean;
  /** Whether the mappings of the fields ensure all of it but the order. */
  readonly saysOnlyOrder?: boolean;
  /** Throws if the members' values, as they would be written, break it. */
  check(content: RuledContent): void;
  /** At an end tag, in the place of a watch, unless the order is to be checked too. */
  checkRead?(reader: RuledReader & RuledContent): void;
  /** At a start tag, before its attributes have been read. */
  watch(reader: RuledReader): RuleWatch;
}

/** A decorator brings the code of its rule along, so that a bundle has it only where it is used. */
export type RuleMaker = (structure: Structure) => Rule;

/** The values of an element's members. */
export interface RuledContent {
  readonly source: FormatSource;
  /** The namespace of a child that has a bare name. */
  readonly defaultUri: string;
  memberValue(member: Member): unknown;
  /** Of the element, or with `step` of a child. */
  location(step?: string): XMLLocation;
}

export interface RuledReader {
  readonly walk: ReadWalk;
  /** By their members' indices. */
  readonly values: unknown[];
  readonly skipsUnknown: boolean;
}

/** Follows one element that is being read, and gives what is wrong in it to the walk's `fault`. */
export interface RuleWatch {
  /** At a child's start tag, with the choice that its name leads to. */
  child(choice: Choice | undefined): void;
  end(): void;
}
