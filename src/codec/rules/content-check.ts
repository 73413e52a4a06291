import { namespaceOf, toQName } from "../../engine/names.js";
import type { FoundName } from "../../engine/skipped-content.js";
import { XMLNode } from "../../formats/xml-node.js";
import { choiceNamed } from "../../structure/name-matching.js";
import { Automaton } from "../../structure/particle-automaton.js";
import { Matcher } from "../../structure/particle-matcher.js";
import { isGroup, leavesOf, type Particle } from "../../structure/particle.js";
import type { RuledContent, RuledReader } from "../../structure/rule.js";
import type { Choice, ElementMember } from "../../structure/structure.js";
import { chooseByValue } from "../../structure/union-choice.js";
import { chooseForPlain } from "../write/plain-choice.js";
import { missingContentError, unexpectedContentError } from "./content-errors.js";
import type { ContentLeaf, ContentRule } from "./content-rule.js";

const MANY = 3;
const MOST_SIGNATURES = 1000;

/**
 * Matches the children that an object would be written as. Most of a content model says no more than the
 * mappings of its fields do, so only the rest is matched, and only the fields in that rest are looked at.
 */
export class ContentCheck {
  readonly #rule: ContentRule;
  readonly #automaton: Automaton<ContentLeaf>;
  /** In the order of writing. */
  readonly members: readonly ElementMember[];
  /** For each: up to how many values its count alone says whether they fit. Beyond MANY, all counts fit alike. */
  readonly #countable: readonly number[];
  /** The counts, as `#signatureOf` gives them, that have been found to fit. */
  readonly #fitting = new Set<number>();
  #lastFitting = -1;
  /** The members of unions by their values' classes. */
  readonly #choices = new Map<ElementMember, Map<unknown, Choice>>();

  constructor(rule: ContentRule) {
    const { model, section } = rule;
    const uses = new Map<ElementMember | undefined, number>();
    for (const leaf of model ? leavesOf(model) : []) {
      const member = (leaf.symbols[0] ?? (leaf.wildcard && section.wildcard))?.member;
      uses.set(member, (uses.get(member) ?? 0) + 1);
    }
    const isPlain = model && isGroup(model) && model.kind !== "choice" && model.min === 1 && model.max === 1;
    const particles = (isPlain ? model.particles : model ? [model] : []).filter((particle) => {
      const member = memberThatEnsures(particle, uses);
      return !member || !uses.delete(member);
    });
    this.#rule = rule;
    this.#automaton = new Automaton(
      isPlain ? { ...model, particles } : (particles[0] ?? { kind: "sequence", particles, min: 1, max: 1 }),
    );
    this.members = section.children.filter((member) => uses.has(member));
    this.#countable = this.members.map((member) => {
      if (member.isUnion || member.isMixed || !member.choices[0].name) return 0;
      const leaf = this.#automaton.leaves.find(({ particle }) => leavesOf(particle)[0].symbols[0]?.member === member);
      return uses.get(member) === 1 && leaf?.max === Infinity && leaf.counted.length === 0 ? Infinity : MANY;
    });
  }

  check(content: RuledContent): void {
    const signature = this.#signatureOf(content);
    if (signature >= 0 && (signature === this.#lastFitting || this.#fitting.has(signature))) {
      this.#lastFitting = signature;
      return;
    }
    this.#match(content);
    if (signature >= 0 && this.#fitting.size < MOST_SIGNATURES) this.#fitting.add(signature);
  }

  /** At an end tag. It leaves the order free, as the values are matched in the order in which they would be written. */
  checkRead(reader: RuledReader & RuledContent): void {
    const { walk, values, skipsUnknown } = reader;
    const { wildcard } = this.#rule.section;
    // Unknown elements are let through, and the wildcard is where they are not lost.
    if (walk.forwards || (skipsUnknown && wildcard && Array.isArray(values[wildcard.member.index]))) return;
    try {
      this.check(reader);
    } catch (error) {
      walk.fault(error, this.#rule);
    }
  }

  /** How many values each member has, as the digits of one number; or -1 if more than that matters. */
  #signatureOf(content: RuledContent): number {
    const { members } = this;
    let signature = 0;
    for (let at = 0; at < members.length; at++) {
      const member = members[at];
      const value = content.memberValue(member);
      let count = value === undefined ? 0 : 1;
      if (count > 0 && member.collection !== undefined) count = Array.isArray(value) ? value.length : NaN;
      if (value === null || !(count <= this.#countable[at])) return -1;
      signature =
        member.collection === undefined ? 2 * signature + count : (MANY + 1) * signature + Math.min(count, MANY);
    }
    return signature <= Number.MAX_SAFE_INTEGER ? signature : -1;
  }

  #match(content: RuledContent): void {
    const { members } = this;
    const matcher = new Matcher(this.#automaton);
    for (const member of members) {
      const value = content.memberValue(member);
      if (value === undefined) continue;
      if (!member.collection) this.#step(content, matcher, member, value);
      else if (value === null) continue;
      else if (Array.isArray(value)) for (const item of value) this.#step(content, matcher, member, item);
      // The writer refuses what is no list, and an iterator gives its items only once.
      else if (typeof value !== "object" || !(Symbol.iterator in value) || "next" in value) return;
      else for (const item of value as Iterable<unknown>) this.#step(content, matcher, member, item);
    }
    if (!matcher.isComplete()) throw missingContentError(matcher.missingAtEnd()[0], content.location());
  }

  #choose(union: ElementMember, value: unknown, { source }: RuledContent): Choice {
    let byClass = this.#choices.get(union);
    if (!byClass) {
      const classes = union.choices.filter(({ declared = Object }) => declared !== Object).reverse();
      this.#choices.set(union, (byClass = new Map(classes.map((choice) => [choice.declared, choice]))));
    }
    const known = typeof value === "object" ? byClass.get(value?.constructor) : undefined;
    return known ?? chooseForPlain(union, value, source) ?? chooseByValue(union, value);
  }

  #step(content: RuledContent, matcher: Matcher<ContentLeaf>, member: ElementMember, value: unknown): void {
    if (member.isMixed && typeof value === "string") return;
    let choice: Choice | undefined = member.isUnion ? this.#choose(member, value, content) : member.choices[0];
    if (value === null && !choice.nillable) return;
    let name: FoundName | undefined = choice.name;
    if (!name) {
      if (!(value instanceof XMLNode)) return;
      const own = toQName(value.name);
      name = { uri: namespaceOf(own) ?? content.defaultUri, local: own.localName };
      // A node may have the name of a declared element, and is then read as that.
      choice = choiceNamed(this.#rule.section, name.local, name.uri, true);
    }
    const uri = name.uri ?? "";
    if (matcher.step(choice, uri)) return;
    const [missing] = matcher.skipTo(choice, uri) ?? [];
    if (missing) throw missingContentError(missing, content.location());
    const leaves = this.#automaton.leavesFor(choice, uri);
    throw unexpectedContentError(matcher, name, leaves, [], content.location(name.local));
  }
}

/** The member, if there is one, that this particle alone is about, and whose every value satisfies it. */
function memberThatEnsures(
  particle: Particle<ContentLeaf>,
  uses: ReadonlyMap<ElementMember | undefined, number>,
): ElementMember | undefined {
  const leaves = leavesOf(particle);
  const member = leaves[0]?.symbols[0]?.member;
  const isFlat =
    !isGroup(particle) || (particle.kind === "choice" && particle.particles.every((part) => !isGroup(part)));
  if (!member || !isFlat || uses.get(member) !== leaves.length) return undefined;
  if (leaves.some((leaf) => leaf.symbols[0]?.member !== member || (leaf !== particle && leaf.min > 1)))
    return undefined;
  if (new Set(leaves.flatMap(({ symbols }) => symbols)).size !== member.choices.length) return undefined;
  if (member.collection) return particle.min === 0 && particle.max === Infinity ? member : undefined;
  return particle.min === 0 || (particle.min === 1 && member.required) ? member : undefined;
}
