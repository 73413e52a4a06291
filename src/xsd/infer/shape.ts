// What the samples show of an element. Its size depends on the names in them, and not on their length.
import { keyOfName, type ComponentName } from "../generate/components.js";
import { SeenValues } from "./seen-values.js";

export interface SeenAttribute {
  readonly name: ComponentName;
  /** The elements that have it. */
  count: number;
  readonly values: SeenValues;
}

export interface SeenChild {
  readonly name: ComponentName;
  readonly key: string;
  shape: ElementShape;
  /** The parents that have it. */
  count: number;
  isRepeated: boolean;
  /** The keys of the siblings that came straight after it. */
  readonly followers: Set<string>;
  /** The keys of siblings that stood with it in a run in which a name came back after another, as in `a b a`. */
  readonly interleaved: Set<string>;
}

/** Each holds if it held for any of a shape's elements. */
export type Trait =
  /** Text that is not blank, or white space that does more than lay out the document. */
  | "text"
  /** White space within a line, beside children. */
  | "space"
  /** An `xsi:nil` that a field would refuse or respell. */
  | "irregularNil"
  /** More attribute names than are kept. */
  | "otherAttributes"
  /** Children that a Map cannot hold: two of one name, or one outside their parent's default namespace. */
  | "unfitKeys";

/** The elements of one name at one place, or at several places that are alike. Maps are keyed by `keyOfName`. */
export class ElementShape {
  readonly name: ComponentName;
  /** Where it was first seen. */
  readonly parent: ElementShape | undefined;
  /** Its elements, without the `nulls`. */
  count = 0;
  /** Its elements that hold nothing but `xsi:nil="true"`. */
  nulls = 0;
  readonly attributes = new Map<string, SeenAttribute>();
  readonly children = new Map<string, SeenChild>();
  /** Stands for the children whose names are data. */
  entries: ElementShape | undefined;
  /** Of the elements that have no children. */
  readonly text = new SeenValues();
  readonly traits = new Set<Trait>();

  constructor(name: ComponentName, parent: ElementShape | undefined) {
    this.name = name;
    this.parent = parent;
  }

  get hasChildren(): boolean {
    return this.children.size > 0 || this.entries !== undefined;
  }

  get hasAttributes(): boolean {
    return this.attributes.size > 0 || this.traits.has("otherAttributes");
  }

  /** A word for each thing that it holds, by which shapes are compared. */
  get members(): string[] {
    const attributes = [...this.attributes.keys()].map((key) => `@${key}`);
    const others = [...(this.entries ? ["*"] : []), ...(this.traits.has("text") ? ["#text"] : [])];
    return [...attributes, ...this.children.keys(), ...others];
  }

  /** Whether a scalar can hold it. */
  get isPlain(): boolean {
    return !this.hasChildren && !this.hasAttributes;
  }
}

/** The name of a shape of `entries`, which no element can have. */
export const ANY_NAME: ComponentName = { uri: "", local: "" };

export function newChild(name: ComponentName, shape: ElementShape): SeenChild {
  const key = keyOfName(name);
  return { name, key, shape, count: 0, isRepeated: false, followers: new Set(), interleaved: new Set() };
}

/** The shapes that the roots lead to, each once, and breadth first. `current` replaces each link on the way. */
export function shapesFrom(
  roots: readonly SeenChild[],
  current = (shape: ElementShape): ElementShape => shape,
): Set<ElementShape> {
  const shapes = new Set(roots.map((root) => (root.shape = current(root.shape))));
  for (const shape of shapes) {
    for (const child of shape.children.values()) shapes.add((child.shape = current(child.shape)));
    if (shape.entries) shapes.add((shape.entries = current(shape.entries)));
  }
  return shapes;
}
