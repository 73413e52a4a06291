import { xsiIndex } from "../../engine/names.js";
import { nilError } from "../member-access.js";
import type { Position } from "../../structure/particle-automaton.js";
import { Matcher } from "../../structure/particle-matcher.js";
import { leavesOf } from "../../structure/particle.js";
import type { RuleWatch, RuledReader } from "../../structure/rule.js";
import type { Choice } from "../../structure/structure.js";
import { ABSENT, UNSET } from "../read/gathered-values.js";
import { membersOf, missingContentError, unexpectedContentError } from "./content-errors.js";
import type { ContentLeaf, ContentRule } from "./content-rule.js";

type Place = Position<ContentLeaf>;

/** What is known of an element since its first fault. */
interface Damage {
  /** They are reported at the end tag, since what seems to be missing may only be late. */
  readonly missing: Place[];
  /** The last child had an unknown name, and may be the one that is missed next. */
  wasUnknown: boolean;
  isOutOfOrder: boolean;
  /** The leaf that has been reported to occur too often. */
  surplus: Place | undefined;
  /** What the last child was taken to have passed over. */
  justMissed: Place | undefined;
  /** In a repeated group, the first of two children that seem swapped. It is missed next, but that is the same fault. */
  cameEarly: Place | undefined;
}

/** A required sequence lacks each of its required parts. */
export function partsOf(position: Place): Place[] {
  const { particle, children, min } = position;
  const isWhole = children.length === 0 || particle.kind === "choice" || min > 1;
  return isWhole ? [position] : children.filter(({ isOptional }) => !isOptional).flatMap(partsOf);
}

/** Leaves out the first, where a fault that has been reported explains it. */
function unexplained(missing: readonly Place[], { wasUnknown, cameEarly }: Damage): Place[] {
  const parts = missing.flatMap(partsOf);
  return parts.slice(wasUnknown || parts[0] === cameEarly ? 1 : 0);
}

/** Matches the children of one element as they are read. After a fault it finds its place again, so as to tell each once. */
export class ContentWatch implements RuleWatch {
  /** What the last child matched, or would match in its right place. */
  leaf: ContentLeaf | undefined = undefined;
  /** Whether the last child was one too many, or out of order. */
  isMisplaced = false;
  readonly #rule: ContentRule;
  readonly #reader: RuledReader;
  readonly #matcher: Matcher<ContentLeaf>;
  #damage: Damage | undefined = undefined;

  constructor(rule: ContentRule, reader: RuledReader) {
    this.#rule = rule;
    this.#reader = reader;
    this.#matcher = new Matcher(rule.automaton);
  }

  child(choice: Choice | undefined): void {
    const { cursor } = this.#reader.walk;
    this.isMisplaced = false;
    const before = this.#matcher.at;
    const leaf = (this.leaf = this.#matcher.step(choice, cursor.uri));
    if (leaf === undefined) this.#recover(choice);
    else if (this.#damage)
      this.#moveOn(this.#damage, this.#damage.justMissed === this.#matcher.at ? before : undefined);
    if (xsiIndex(cursor, "nil") >= 0 && this.leaf?.kind === "element" && !this.leaf.details.nillable)
      this.#reader.walk.fault(nilError(cursor.local, choice!.member, cursor.location()), choice!.member);
  }

  #moveOn(damage: Damage, cameEarly?: Place): void {
    damage.cameEarly = cameEarly;
    damage.wasUnknown = false;
    damage.surplus = damage.justMissed = undefined;
  }

  #recover(choice: Choice | undefined): void {
    const { walk, values, skipsUnknown } = this.#reader;
    const { cursor, settings } = walk;
    const matcher = this.#matcher;
    const member = choice?.member;
    if (member ? !this.#rule.members.has(member) : skipsUnknown) return;
    const leaves = this.#rule.automaton.leavesFor(choice, cursor.uri);
    const isRepeat = member && !member.collection && values[member.index] !== undefined;
    if (isRepeat && settings.repeated !== "error") {
      this.leaf = leaves[0]?.particle as ContentLeaf | undefined;
      return;
    }

    const damage = this.#damaged();
    const earlier = { ...damage };
    const { justMissed, surplus } = earlier;
    this.#moveOn(damage);
    const isSwapped = justMissed !== undefined && leaves.includes(justMissed);
    const missing = isSwapped || isRepeat ? undefined : matcher.skipTo(choice, cursor.uri);
    if (missing) {
      this.leaf = matcher.at.particle as ContentLeaf;
      const lacking = unexplained(missing, earlier);
      for (const position of lacking) damage.missing.push(position);
      if (lacking.length === 1) damage.justMissed = lacking[0];
      return;
    }

    // The reader tells of an element that it has no member for.
    if (choice && !(surplus && leaves.includes(surplus))) {
      const known = [...this.#rule.section.choicesByLocal.values()].flat().map(({ name }) => name);
      const others = known.filter((name) => name !== choice.name);
      walk.fault(unexpectedContentError(matcher, cursor, leaves, others, cursor.location()), member);
    }
    damage.wasUnknown = leaves.length === 0;
    if (damage.wasUnknown) return;
    this.isMisplaced = true;
    if (leaves.includes(matcher.at)) damage.surplus = matcher.at;
    else damage.isOutOfOrder = true;
    if (isSwapped) damage.missing.pop();
    this.leaf = (isSwapped ? justMissed : matcher.allowJump(choice, cursor.uri)!).particle as ContentLeaf;
  }

  #damaged(): Damage {
    return (this.#damage ??= {
      missing: [],
      wasUnknown: false,
      isOutOfOrder: false,
      surplus: undefined,
      justMissed: undefined,
      cameEarly: undefined,
    });
  }

  end(): void {
    if (this.#damage === undefined && this.#matcher.isComplete()) return;
    const { walk, values } = this.#reader;
    const damage = this.#damaged();
    const { missing, isOutOfOrder } = damage;
    const hasCome = ({ particle }: Place): boolean =>
      leavesOf(particle).some(({ symbols, wildcard }) =>
        (wildcard ? [this.#rule.section.wildcard!] : symbols).some(({ member }) => values[member.index] !== undefined),
      );
    for (const position of [...missing, ...unexplained(this.#matcher.missingAtEnd(), damage)]) {
      if (isOutOfOrder && hasCome(position)) continue;
      walk.fault(missingContentError(position, walk.cursor.location()), membersOf(position));
    }
    // All that they lack has been reported, and the reader must not report it again.
    for (const { index, collection, required } of this.#rule.members) {
      if (required && !collection && (values[index] === undefined || values[index] === ABSENT)) values[index] = UNSET;
    }
  }
}
