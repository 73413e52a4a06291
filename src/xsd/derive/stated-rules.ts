// Puts the choices and content models that classes state into their schemas, as far as XML Schema can say them.
import { ContentRule, type ContentLeaf } from "../../codec/rules/content-rule.js";
import { OneOfRule } from "../../codec/rules/one-of-rule.js";
import { isGroup, type Particle as ParticleOf } from "../../structure/particle.js";
import type { Rule } from "../../structure/rule.js";
import type { Choice, Member, Section } from "../../structure/structure.js";
import { choiceOf, factor, isDeterministic } from "./content-model.js";
import type { DerivedLeaf, DerivedParticle } from "./content.js";

/** Choices that overlap multiply their ways. Beyond this many, they are left unsaid. */
const MOST_WAYS = 64;

/** `particles` are those of the section's children, one for each. */
export function withRules(
  particles: readonly DerivedParticle[],
  section: Section,
  rules: readonly Rule[],
  leavesOf: (choice: Choice) => DerivedLeaf[],
): readonly DerivedParticle[] {
  const content = rules.find((rule) => rule instanceof ContentRule);
  if (content) return withContentModel(particles, content, leavesOf);
  const choices = rules.filter((rule) => rule instanceof OneOfRule);
  let result = particles;
  // From the end, so that the places of earlier members stay.
  for (const { from, to, inside } of spansOf(section.children, choices).reverse()) {
    const ways = waysThrough(section.children.slice(from, to), particles.slice(from, to), inside);
    const stated = ways && [...result.slice(0, from), ...factor(ways), ...result.slice(to)];
    if (stated && (isDeterministic(stated) || !isDeterministic(result))) result = stated;
  }
  return result;
}

function withContentModel(
  particles: readonly DerivedParticle[],
  { model, section, members }: ContentRule,
  leavesOf: (choice: Choice) => DerivedLeaf[],
): readonly DerivedParticle[] {
  function convert(particle: ParticleOf<ContentLeaf>): DerivedParticle {
    const { min, max } = particle;
    if (isGroup(particle)) return { kind: particle.kind, particles: particle.particles.map(convert), min, max };
    if (particle.wildcard) return { kind: "any", uris: particle.wildcard.only, min, max };
    return { ...choiceOf(particle.symbols.flatMap(leavesOf)), min, max };
  }

  if (!model) return particles;
  const own = particles.filter((_, index) => !members.has(section.children[index]));
  let whole = convert(model);
  // An xs:all cannot be extended or merged, so it becomes a choice that may come as often as it has elements.
  if (whole.kind === "all") {
    const required = whole.min === 0 ? 0 : whole.particles.filter(({ min }) => min > 0).length;
    const each = whole.particles.map((particle) => ({ ...particle, min: 1 }));
    whole = { kind: "choice", particles: each, min: required, max: each.length };
  }
  const isPlainSequence = whole.kind === "sequence" && whole.min === 1 && whole.max === 1;
  const stated = [...(isPlainSequence && isGroup(whole) ? whole.particles : [whole]), ...own];
  return isDeterministic(stated) ? stated : particles;
}

interface Span {
  readonly from: number;
  to: number;
  readonly inside: OneOfRule[];
}

/** The runs of children from the first member of a choice to its last, joined where they overlap. */
function spansOf(children: readonly Member[], choices: readonly OneOfRule[]): Span[] {
  const each = choices.flatMap((rule) => {
    const places = rule.members.map((member) => children.indexOf(member)).filter((place) => place >= 0);
    return places.length > 0 ? { from: Math.min(...places), to: Math.max(...places) + 1, inside: [rule] } : [];
  });
  const spans: Span[] = [];
  for (const span of each.sort((a, b) => a.from - b.from)) {
    const last = spans.at(-1);
    if (!last || last.to <= span.from) spans.push(span);
    else {
      last.to = Math.max(last.to, span.to);
      last.inside.push(...span.inside);
    }
  }
  return spans;
}

/** Each sequence that these choices leave of a run of members. Undefined if there are none, or too many. */
function waysThrough(
  members: readonly Member[],
  particles: readonly DerivedParticle[],
  choices: readonly OneOfRule[],
): DerivedParticle[][] | undefined {
  let ways: Member[][] = [[]];
  for (const member of members) {
    const own = choices.filter((rule) => rule.members.includes(member));
    if (own.length === 0) continue;
    const isOpen = (way: readonly Member[]): boolean =>
      !own.some((rule) => way.some((set) => rule.members.includes(set)));
    ways = [...ways, ...ways.filter(isOpen).map((way) => [...way, member])];
    if (ways.length > MOST_WAYS + members.length) return undefined;
  }
  // Where an attribute or a member of another element may be the one, none of these need be.
  const required = choices.filter((rule) => rule.required && rule.members.every((member) => members.includes(member)));
  const sequences = ways
    .filter((way) => required.every((rule) => way.some((set) => rule.members.includes(set))))
    .map((way) =>
      particles.flatMap((particle, at) => {
        if (!choices.some((rule) => rule.members.includes(members[at]))) return particle;
        return way.includes(members[at]) ? { ...particle, min: Math.max(particle.min, 1) } : [];
      }),
    );
  return sequences.length > 0 ? sequences : undefined;
}
