// What the option `preserve` keeps of an element beyond its value.
import { detach } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import type { Limits } from "../base/limits.js";
import type { QName } from "../base/qname.js";
import type { Scalar } from "../scalars/scalar.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";

/** Each part is there only where writing would not give the same by itself. */
export interface KeptMarkup {
  /** With the prefix that it had. */
  name?: MarkupName;
  /** Whether it was a root that only its `xsi:type` tied to its class. */
  isNamedByType?: boolean;
  /** Whether it was a root whose class states no name. */
  isRootName?: boolean;
  declarations?: readonly (readonly [prefix: string, uri: string])[];
  /** Whether bare names count on a default namespace that these prefixes could make needless. */
  mayMoveBareNames?: boolean;
  /** The prefixes in its values, wherever they were declared. */
  prefixes?: Map<string, string>;
  /** Its `xsi:type` or its class attribute, and the class that it was read as. */
  type?: QName;
  classText?: string;
  class?: Class;
  /** That class's name, and the key of the namespace aliases, in the binding that read it. Another may have others. */
  className?: string;
  namespaces?: string;
  /** The name of its class, where the binding has several for it and would write another. A primitive has a `likeness` too. */
  builtInName?: string;
  /** Where `type` is not that of a class: the text, and the `likeness` of its value. Another value may not fit the type. */
  text?: string;
  likeness?: string;
  /** Where the field's type is open: the scalar that `type` names. */
  scalar?: Scalar;
  /** Whether it was nil, where its field would not write that. */
  isNil?: boolean;
  /** Of a map's entry, unless that is an object. */
  key?: string;
  /** How many values its member had. */
  listLength?: number;
  /** Those that no member takes. */
  attributes?: [MarkupName, string][];
  /** Those of members, by their expanded names, with the prefixes that they had. */
  attributeNames?: Map<string, MarkupName>;
  /** Of the children that are no objects: by the index of their member, and then by their place in its list. */
  children?: Map<number, Map<number, KeptMarkup>>;
  /** The Section that those indices are of. The members of a union each have their own. */
  section?: object;
  /** The index of each child's member, where they came in another order than the model's. */
  order?: number[];
}

let byObject: WeakMap<object, KeptMarkup> | undefined;

export function keepMarkup(value: object, kept: KeptMarkup): void {
  (byObject ??= new WeakMap()).set(value, kept);
}

/** Adds what was kept of a child: by the index of its member, which is 0 where there are none, and its place. */
export function withChild(parent: KeptMarkup | undefined, index: number, place: number, child: KeptMarkup): KeptMarkup {
  const children = ((parent ??= {}).children ??= new Map<number, Map<number, KeptMarkup>>());
  children.set(index, (children.get(index) ?? new Map<number, KeptMarkup>()).set(place, child));
  return parent;
}

export function keptMarkupOf(value: unknown): KeptMarkup | undefined {
  return byObject?.get(value as object);
}

/** A text that tells whether a value, which may have been changed in place, is still what it was. */
export function likeness(scalar: Scalar | undefined, value: unknown, { limits }: Pick<Markup, "limits">): string {
  if (!scalar) return typeof value === "number" || typeof value === "string" ? `=${value}` : "";
  try {
    return `=${scalar.format(value, { limits, qualify: String })}`;
  } catch {
    return "";
  }
}

/** What was kept for each of a list's values, which may be of these scalars. One with a likeness is followed to its new place. */
export function followItems(
  kept: ReadonlyMap<number, KeptMarkup>,
  values: readonly unknown[],
  markup: Markup,
  scalars: readonly (Scalar | undefined)[] = [],
): (KeptMarkup | undefined)[] {
  const all = [...new Set([...scalars, ...Array.from(kept.values(), ({ scalar }) => scalar)])].filter(Boolean);
  const likenessAt = (place: number, first?: Scalar): string =>
    [...(first ? [first] : []), ...all, undefined]
      .map((scalar) => likeness(scalar, values[place], markup))
      .find(Boolean) ?? "";
  const found: (KeptMarkup | undefined)[] = [];
  const displaced = new Map<string, [number, KeptMarkup][]>();
  for (const entry of [...kept].reverse()) {
    const [place, old] = entry;
    if (place < values.length && (old.likeness === undefined || old.likeness === likenessAt(place, old.scalar)))
      found[place] = old;
    else if (old.likeness !== undefined && !displaced.get(old.likeness)?.push(entry))
      displaced.set(old.likeness, [entry]);
  }
  if (displaced.size > 0)
    for (const place of values.keys()) found[place] ??= displaced.get(likenessAt(place))?.pop()?.[1];
  // The rest were removed; or, if the list is as long as it was, changed where they stand.
  for (const [place, old] of [...displaced.values()].flat())
    if (old.listLength === values.length && place < values.length) found[place] ??= old;
  return found;
}

/** For a text whose element names a type that is not that of a class. */
export function keepText(kept: KeptMarkup, scalar: Scalar, value: unknown, text: string, limits: Limits): void {
  kept.text = detach(text);
  kept.likeness = likeness(scalar, value, { limits });
}
