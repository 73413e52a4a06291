// A type's content model in terms of its class's fields, in the simplest form that allows the same.
import { ONCE, isGroup, type Group, type Occurs, type Particle } from "../../../structure/particle.js";
import {
  BUILTIN_ANY_TYPE,
  basesOf,
  keyOfName,
  type ComplexType,
  type ElementDeclaration,
  type SchemaLeaf,
  type SchemaParticle,
  type SchemaType,
  type Wildcard,
} from "../components.js";
import type { FieldAlternative, FieldModel } from "../model.js";
import { standIns } from "../passes/group-content.js";

export type FieldLeaf = Occurs & { readonly field: FieldModel } & (
    | { readonly kind: "element"; readonly element: ElementDeclaration; readonly alternative: FieldAlternative }
    | { readonly kind: "any"; readonly wildcard: Wildcard }
  );

export type FieldParticle = Particle<FieldLeaf>;

export function particleOfFields(
  particle: SchemaParticle | undefined,
  fields: readonly FieldModel[],
): FieldParticle | undefined {
  const places = new Map<string | undefined, { field: FieldModel; alternative: FieldAlternative }>();
  for (const field of fields) {
    if (field.role !== "elements") continue;
    for (const alternative of field.alternatives)
      places.set(alternative.name && keyOfName(alternative.name), { field, alternative });
  }

  function ofLeaf(leaf: SchemaLeaf): FieldParticle {
    const { min, max } = leaf;
    if (leaf.kind === "any") return { kind: "any", min, max, wildcard: leaf.wildcard, ...places.get(undefined)! };
    const particles = standIns(leaf.element)
      .filter((element) => maySubstitute(element, leaf.element))
      .map((element): FieldLeaf => ({ kind: "element", ...ONCE, element, ...places.get(keyOfName(element.name))! }));
    return simplify({ kind: "choice", min, max, particles });
  }

  function convert(part: SchemaParticle): FieldParticle {
    if (!isGroup(part)) return ofLeaf(part);
    const { kind, min, max } = part;
    return simplify({ kind, min, max, particles: part.particles.filter((inner) => inner.max > 0).map(convert) });
  }

  return particle && particle.max > 0 ? convert(particle) : undefined;
}

/** Whether not even white space may stand in it. A group that has anything in it, even an empty group, allows that. */
export function hasEmptyContent(type: ComplexType): boolean {
  for (let link: ComplexType | undefined = type; link; link = link.isRestriction ? undefined : link.base) {
    const own = link.base && !link.isRestriction ? link.ownParticle : link.particle;
    if (!own || own.max === 0) continue;
    if (!isGroup(own) || own.particles.length > 0 || (own.kind === "choice" && own.min > 0)) return false;
  }
  return true;
}

function isOnce({ min, max }: Occurs): boolean {
  return min === 1 && max === 1;
}

function isNothing(particle: FieldParticle): boolean {
  return isGroup(particle) && particle.particles.length === 0 && (particle.kind !== "choice" || particle.min === 0);
}

function simplify(group: Group<FieldLeaf>): FieldParticle {
  const { kind, max } = group;
  const min = kind === "choice" && group.particles.some(isNothing) ? 0 : group.min;
  const particles = group.particles
    .filter((part) => !isNothing(part))
    .flatMap((part) => (part.kind === kind && isGroup(part) && isOnce(part) ? part.particles : part));
  if (particles.length === 0 && isNothing({ kind, min, max, particles }))
    return { kind: "sequence", ...ONCE, particles };
  const [only, other] = particles;
  // A count of counts is one count only where it leaves no gaps, as `(a{2}){0,1}` does.
  if (!only || other || (only.min > 1 && !(min === 1 && max === 1))) return { kind, min, max, particles };
  return { ...only, min: only.min * min, max: only.max * max };
}

/** Whether the head of a substitution group, or a type on the way, blocks this member. */
function maySubstitute(element: ElementDeclaration, head: ElementDeclaration): boolean {
  if (element === head) return true;
  if (head.blocks.includes("substitution")) return false;
  const blocks = new Set(head.blocks);
  const methods: string[] = [];
  const own = element.type;
  let reached: SchemaType = own;
  for (const type of own.kind === "complex" ? basesOf(own) : []) {
    if (type !== own) for (const method of type.blocks) blocks.add(method);
    reached = type;
    if (type === head.type) break;
    methods.push(type.isRestriction ? "restriction" : "extension");
    reached = type.text ?? BUILTIN_ANY_TYPE;
  }
  if (reached !== head.type) methods.push("restriction");
  return !methods.some((method) => blocks.has(method));
}
