// Unless the order is checked, a generated class's content model is matched only at the end tag, and only as far as
// its first fault. From a list of the children, this finds every fault, and the child that each is about.
import type { XMLLocation } from "../base/xml-error.js";
import type { ElementReader } from "../codec/read/element-reader.js";
import { UNSET } from "../codec/read/gathered-values.js";
import { membersOf, missingContentError, unexpectedContentError } from "../codec/rules/content-errors.js";
import type { ContentLeaf, ContentRule } from "../codec/rules/content-rule.js";
import { partsOf } from "../codec/rules/content-watch.js";
import type { Position } from "../structure/particle-automaton.js";
import { Matcher } from "../structure/particle-matcher.js";
import type { Choice, ElementMember } from "../structure/structure.js";
import type { RecoveringWalk } from "./recovering-walk.js";

export interface FoundChild {
  readonly uri: string;
  readonly prefix: string;
  readonly local: string;
}

export interface Child extends FoundChild {
  readonly choice: Choice;
  /** Most elements have few children, for which a chain is cheaper than an array. */
  readonly previous: Child | undefined;
  readonly line: number;
  readonly column: number;
  /** Of its value in its list. It is -1 where there is no list, or no value. */
  index: number;
}

interface Fit {
  readonly misfits: Set<Child>;
  readonly missing: Position<ContentLeaf>[];
}

/** Reports what the children lack and which of them do not fit, and takes the values of those away. */
export function fitContent(
  walk: RecoveringWalk,
  reader: ElementReader,
  rule: ContentRule,
  last: Child | undefined,
): void {
  const all: Child[] = [];
  for (let child = last; child; child = child.previous) all.push(child);
  all.reverse();
  const { values, plan } = reader;
  const place = walk.cursor.location();
  const inDocument = all.filter(({ choice }) => rule.members.has(choice.member));
  const { places } = plan;
  const asWritten = inDocument.toSorted((a, b) => places[a.choice.member.index] - places[b.choice.member.index]);
  // The document's order keeps the first of two alternatives. The model's blames no child for its order alone.
  const faults = ({ misfits, missing }: Fit): number => misfits.size + missing.length;
  const children = faults(fit(rule, inDocument)) <= faults(fit(rule, asWritten)) ? inDocument : asWritten;

  let locations: Map<Child, XMLLocation> | undefined;
  const { misfits, missing } = fit(rule, children, (child, matcher) => {
    if (walk.findings.issues.hasMore) return;
    const { choice, uri } = child;
    const location = (locations ??= locate(all, place)).get(child)!;
    const leaves = rule.automaton.leavesFor(choice, uri);
    walk.fault(unexpectedContentError(matcher, child, leaves, [], location), choice.member);
  });
  for (const position of walk.findings.isCut ? [] : missing) {
    const members = membersOf(position);
    // The reader has told of a required field that has no value.
    if (!members.some(({ index }) => values[index] === UNSET))
      walk.fault(missingContentError(position, place), members);
  }

  const dropped = new Map<ElementMember, Set<number>>();
  for (const { choice, index } of misfits)
    dropped.set(choice.member, (dropped.get(choice.member) ?? new Set<number>()).add(index));
  for (const [{ index, collection }, indices] of dropped) {
    const items = values[index];
    if (!collection) values[index] = UNSET;
    else if (Array.isArray(items)) values[index] = items.filter((_, at) => !indices.has(at));
  }
}

/** `onMisfit` hears only of the first of several in a row that are too many of one element. */
function fit(
  { automaton }: ContentRule,
  children: readonly Child[],
  onMisfit?: (child: Child, matcher: Matcher<ContentLeaf>) => void,
): Fit {
  const matcher = new Matcher(automaton);
  const { misfits, missing }: Fit = { misfits: new Set(), missing: [] };
  for (const [at, child] of children.entries()) {
    const { choice, uri } = child;
    const passed = matcher.step(choice, uri) ? [] : matcher.skipTo(choice, uri);
    if (passed) {
      missing.push(...passed.flatMap(partsOf));
      continue;
    }
    const before = children[at - 1];
    if (!choice.name || before?.choice !== choice || !misfits.has(before)) onMisfit?.(child, matcher);
    misfits.add(child);
  }
  missing.push(...matcher.missingAtEnd().flatMap(partsOf));
  return { misfits, missing };
}

function locate(children: readonly Child[], parent: XMLLocation): Map<Child, XMLLocation> {
  const counts = new Map<string, number>();
  return new Map(
    children.map((child) => {
      const { prefix, local, line, column } = child;
      const name = prefix ? `${prefix}:${local}` : local;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      const path = `${parent.path}/${name}${count > 1 ? `[${count}]` : ""}`;
      return [child, parent.line === undefined ? { path } : { path, line, column }];
    }),
  );
}
