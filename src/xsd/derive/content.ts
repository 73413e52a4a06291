// What elements may hold, in the terms of XML Schema but with no types named yet.
import type { Class } from "../../base/classes.js";
import type { Scalar } from "../../scalars/scalar.js";
import type { Occurs, Particle as ParticleOf } from "../../structure/particle.js";

export interface ExpandedName {
  readonly uri: string;
  readonly local: string;
}

/** Text that fits any one of these scalars, or equals one of these strings. */
export type TextForms = readonly (Scalar | string)[];

export interface DerivedAttribute {
  readonly name: ExpandedName;
  readonly forms: TextForms;
  readonly required: boolean;
}

/** One way to fill an element. */
export interface Layout {
  readonly attributes: readonly DerivedAttribute[];
  readonly anyAttribute: boolean;
  readonly text: TextForms | undefined;
  readonly mixed: boolean;
  readonly particles: readonly DerivedParticle[];
}

/** A layout with an identity, so that layouts can refer to each other in cycles. */
export class Content {
  /** What to call its type. */
  readonly hint: string;
  layout: Layout;

  constructor(hint: string, layout: Layout) {
    this.hint = hint;
    this.layout = layout;
  }
}

/** What `xsi:type` names. */
export interface TypedContent {
  readonly name: ExpandedName;
  readonly type: Class;
  readonly content: Content;
}

/** Parts of a type that a nil element or a reference does without, though the type requires them. */
export interface Omissions {
  readonly omitsAttributes: boolean;
  readonly omitsContent: boolean;
}

/** All that an element of one name may be at one place. */
export interface ElementUse extends Omissions {
  /** Without `xsi:type`. */
  readonly contents: readonly Content[];
  readonly typed: readonly TypedContent[];
  /** The declared classes of the fields that `typed` comes from. */
  readonly declared: readonly Class[];
  readonly nillable: boolean;
}

export interface ElementParticle extends Occurs {
  readonly kind: "element";
  readonly name: ExpandedName;
  readonly use: ElementUse;
}

export interface DerivedWildcard extends Occurs {
  readonly kind: "any";
  /** Undefined allows all. */
  readonly uris: readonly string[] | undefined;
}

export type DerivedLeaf = ElementParticle | DerivedWildcard;
export type DerivedParticle = ParticleOf<DerivedLeaf>;

export const EMPTY: Layout = { attributes: [], anyAttribute: false, text: undefined, mixed: false, particles: [] };

/** For what the model does not describe, such as the output of a hand-written format. */
export const OPEN = new Content("OpenContent", {
  ...EMPTY,
  anyAttribute: true,
  mixed: true,
  particles: [{ kind: "any", uris: undefined, min: 0, max: Infinity }],
});

export function plainUse(contents: readonly Content[]): ElementUse {
  return { contents, typed: [], declared: [], nillable: false, omitsAttributes: false, omitsContent: false };
}

export function mergeUses(uses: readonly ElementUse[]): ElementUse {
  if (uses.length === 1) return uses[0];
  return {
    contents: [...new Set(uses.flatMap((use) => use.contents))],
    typed: distinct(uses.flatMap((use) => use.typed)),
    declared: [...new Set(uses.flatMap((use) => use.declared))],
    nillable: uses.some((use) => use.nillable),
    omitsAttributes: uses.some((use) => use.omitsAttributes),
    omitsContent: uses.some((use) => use.omitsContent),
  };
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** Equal for equal plain data, in which classes and their instances count by identity. */
export function signature(data: unknown): string {
  return JSON.stringify(data, (_key, value: unknown) => {
    if (Object(value) !== value || Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)
      return value;
    if (!identities.has(value as object)) identities.set(value as object, identityCount++);
    return identities.get(value as object);
  });
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...groupBy(items, signature).values()].map(([first]) => first);
}
