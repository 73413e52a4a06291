import { mayBeEmpty } from "../../structure/particle.js";
import { keyOfName } from "../generate/components.js";
import { modelFor } from "./content-model.js";
import { distinct, groupBy, type DerivedAttribute, type Content, type Layout, type Omissions } from "./content.js";

/** One layout that allows each of these, as an element has one type whatever its attributes say. */
export function mergeContents(contents: readonly Content[]): Layout {
  const layouts = contents.map(({ layout }) => layout);
  const particles = modelFor(layouts.map((layout) => layout.particles));
  const hasText = layouts.some(({ text }) => text);
  const mixed = layouts.some((layout) => layout.mixed) || (hasText && particles.length > 0);
  return {
    attributes: mergeAttributes(layouts),
    anyAttribute: layouts.some(({ anyAttribute }) => anyAttribute),
    text: hasText && !mixed ? distinct(layouts.flatMap(({ text = [""] }) => text)) : undefined,
    mixed,
    particles,
  };
}

function mergeAttributes(layouts: readonly Layout[]): DerivedAttribute[] {
  const all = layouts.flatMap(({ attributes }) => attributes);
  return [...groupBy(all, ({ name }) => keyOfName(name)).values()].flatMap((uses) => {
    const lacking = layouts.filter(({ attributes }) => !attributes.some((use) => uses.includes(use)));
    // There it may have any value, which the wildcard allows.
    if (lacking.some(({ anyAttribute }) => anyAttribute)) return [];
    const required = lacking.length === 0 && uses.every((use) => use.required);
    return { name: uses[0].name, forms: distinct(uses.flatMap(({ forms }) => forms)), required };
  });
}

/** Makes optional what a nil element or a reference leaves out. */
export function allowOmissions(layout: Layout, { omitsAttributes, omitsContent }: Omissions): Layout {
  const { attributes, text, particles } = layout;
  const needsChildren = !particles.every(mayBeEmpty);
  return {
    ...layout,
    attributes: omitsAttributes ? attributes.map((use) => ({ ...use, required: false })) : attributes,
    text: omitsContent && text ? distinct([...text, ""]) : text,
    particles: omitsContent && needsChildren ? [{ kind: "sequence", particles, min: 0, max: 1 }] : particles,
  };
}
