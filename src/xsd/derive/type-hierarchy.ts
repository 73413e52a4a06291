// A type that `xsi:type` names must derive from its element's type. A family of classes becomes a tree of extensions
// if each only adds to its base. If not, the element is open, and each named type restricts that.
import { lineage, type Class } from "../../base/classes.js";
import type { Binding } from "../../binding/binding.js";
import { keyOfName } from "../generate/components.js";
import { qualifiedAlias } from "./class-naming.js";
import { leavesOf } from "../../structure/particle.js";
import { isDeterministic } from "./content-model.js";
import {
  signature,
  type Content,
  type ElementUse,
  type ExpandedName,
  type Layout,
  type Omissions,
  type DerivedParticle,
} from "./content.js";
import { allowOmissions, mergeContents } from "./merged-layout.js";

export class FamilyType {
  /** Undefined where no document names it. */
  readonly name: ExpandedName | undefined;
  readonly classes = new Set<Class>();
  readonly contents = new Set<Content>();
  base: FamilyType | undefined;
  /** Shared with its relatives. */
  family = { isOpen: false, omitsAttributes: false, omitsContent: false };

  constructor(name: ExpandedName | undefined) {
    this.name = name;
  }

  get layout(): Layout {
    return mergeContents([...this.contents]);
  }

  /** The type and then its bases. */
  get chain(): FamilyType[] {
    return [this, ...(this.base?.chain ?? [])];
  }

  /** What it adds to its base; undefined if it differs in any other way. */
  get additions(): Layout | undefined {
    const additions = this.base ? difference(this.layout, this.base.layout) : this.layout;
    return additions && allowOmissions(additions, this.family);
  }
}

export class TypeHierarchy {
  readonly #binding: Binding;
  readonly #types = new Map<string | Class, FamilyType>();
  readonly #uses = new Map<string, ElementUse>();

  constructor(binding: Binding, roots: readonly ElementUse[]) {
    this.#binding = binding;
    this.#discover(roots);
    this.#link();
    this.#openWhereNeeded();
  }

  get types(): Iterable<FamilyType> {
    return this.#types.values();
  }

  named(name: ExpandedName): FamilyType {
    return this.#types.get(keyOfName(name))!;
  }

  /** The type of an element that may have `xsi:type`; undefined if it must be open. */
  baseOf({ declared }: ElementUse): FamilyType | undefined {
    const base = declared.length === 1 ? this.#ownType(declared[0]) : undefined;
    return base?.family.isOpen ? undefined : base;
  }

  /** A nil element has no `xsi:type`, so its type cannot be abstract. */
  mayBeNil(type: FamilyType): boolean {
    return [...this.#uses.values()].some((use) => use.nillable && this.baseOf(use) === type);
  }

  #ownType(type: Class): FamilyType | undefined {
    const alias = qualifiedAlias(this.#binding, type);
    return this.#types.get(alias ? keyOfName(alias) : type);
  }

  /** A named type gathers contents from every place where it is used, and its children's types change with them. */
  #discover(roots: readonly ElementUse[]): void {
    const seen = new Set<string>();
    const pending = [...roots];
    const visit = (contents: readonly Content[]): void => {
      const key = signature(contents);
      if (seen.has(key)) return;
      seen.add(key);
      for (const leaf of mergeContents(contents).particles.flatMap(leavesOf))
        if (leaf.kind === "element") pending.push(leaf.use);
    };
    while (pending.length > 0) {
      for (const use of pending.splice(0)) {
        if (use.typed.length > 0) this.#admit(use);
        else visit(use.contents);
      }
      for (const { contents } of this.types) visit([...contents]);
    }
  }

  #admit(use: ElementUse): void {
    this.#uses.set(signature(use), use);
    for (const { name, type, content } of use.typed) this.#add(name, type, [content]);
    const [declared, ...others] = use.declared;
    if (others.length > 0 || declared === Object) return;
    this.#add(qualifiedAlias(this.#binding, declared), declared, use.contents);
  }

  #add(name: ExpandedName | undefined, type: Class, contents: readonly Content[]): void {
    const key = name ? keyOfName(name) : type;
    const entry = this.#types.get(key) ?? new FamilyType(name);
    this.#types.set(key, entry);
    entry.classes.add(type);
    for (const content of contents) entry.contents.add(content);
  }

  #link(): void {
    for (const entry of this.types) {
      // Of classes that share a name, the highest counts, so that no type derives from itself.
      const [shortest] = [...entry.classes].map(lineage).sort((a, b) => a.length - b.length);
      const ancestors = shortest.map((type) => this.#ownType(type));
      entry.base = ancestors.find((ancestor) => ancestor && ancestor !== entry);
    }
    for (const entry of this.types) entry.family = entry.chain.at(-1)!.family;
    for (const use of this.#uses.values()) {
      for (const { name } of use.typed) addOmissions(this.named(name).family, use);
    }
  }

  #openWhereNeeded(): void {
    for (const entry of this.types) {
      const steps = entry.chain.toReversed().map(({ additions }) => additions?.particles);
      if (steps.includes(undefined) || !isDeterministic(steps.flat() as DerivedParticle[])) entry.family.isOpen = true;
    }
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      for (const use of this.#uses.values()) {
        const base = this.baseOf(use);
        const named = use.typed.map(({ name }) => this.named(name));
        if (base && named.every(({ chain }) => chain.includes(base))) continue;
        for (const { family } of base ? [base, ...named] : named) {
          isSettled &&= family.isOpen;
          family.isOpen = true;
        }
      }
    }
  }
}

function addOmissions(family: FamilyType["family"], { omitsAttributes, omitsContent }: Omissions): void {
  family.omitsAttributes ||= omitsAttributes;
  family.omitsContent ||= omitsContent;
}

function difference(derived: Layout, base: Layout): Layout | undefined {
  const inherited = new Set(base.attributes.map(signature));
  const attributes = derived.attributes.filter((use) => !inherited.has(signature(use)));
  const start = derived.particles.slice(0, base.particles.length);
  const onlyAdds =
    attributes.length + inherited.size === derived.attributes.length &&
    signature([derived.text, derived.mixed, start]) === signature([base.text, base.mixed, base.particles]);
  return onlyAdds ? { ...derived, attributes, particles: derived.particles.slice(start.length) } : undefined;
}
