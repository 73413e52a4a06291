import type { Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { GivenName } from "./description.js";
import { isSameName, type NameScope } from "./model-names.js";
import { DefaultName, defaultNames } from "./naming.js";
import { parseFieldPath, type FieldPathStep } from "./paths.js";
import type { Choice, Member, Section } from "./structure.js";

interface Ordering {
  readonly type: Class;
  readonly order: { readonly elements?: readonly GivenName[]; readonly attributes?: readonly GivenName[] };
  /** Whether `order` is a base's, and fields have been remapped since: its names may then have gone. */
  readonly isOutdated: boolean;
}

/** Puts first what `@Order` lists. The rest follows in the order of declaration. */
export function applyOrder(root: Section, { type, order, isOutdated }: Ordering, names: NameScope): void {
  const ranks = new Map<Member, number>();
  const sections = new Set([root]);

  function rank(member: Member | undefined, entry: GivenName): void {
    if (!member && !isOutdated)
      throw modelError(type.name, `@Order names ${describe(String(entry))}, which no field maps to. Use XML names.`);
    if (member && !ranks.has(member)) ranks.set(member, ranks.size);
  }

  function findChoice(section: Section | undefined, { name, position }: FieldPathStep): Choice | undefined {
    let choice: Choice | undefined = pick([...(section?.choicesByLocal.values() ?? [])].flat(), name, names);
    for (let at = 1; at < position; at++) choice = choice?.following;
    return choice;
  }

  function stepsOf(entry: GivenName): FieldPathStep[] {
    const isPath = typeof entry === "string" && !entry.startsWith("{");
    return isPath ? parseFieldPath(type.name, entry.replace(/(^|\/)@/, "$1")) : [{ name: entry, position: 1 }];
  }

  for (const entry of order.elements ?? []) {
    let section: Section | undefined = root;
    for (const step of stepsOf(entry)) {
      const choice = findChoice(section, step);
      rank(choice?.member, entry);
      section = choice?.kind === "path" ? choice.section : undefined;
      if (section) sections.add(section);
    }
  }
  for (const entry of order.attributes ?? []) {
    const steps = stepsOf(entry);
    const last = steps.pop();
    const section = steps.reduce<Section | undefined>((outer, step) => findChoice(outer, step)?.section, root);
    rank(last && pick(section?.attributes ?? [], last.name, names), entry);
    if (section) sections.add(section);
  }

  const byRank = (a: Member, b: Member): number => (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size);
  for (const { children, attributes } of sections) {
    attributes.sort(byRank);
    children.sort(byRank);
    children.forEach(({ choices: [step] }, index) => {
      if (!step.following || children.indexOf(step.following.member) > index) return;
      throw modelError(
        type.name,
        `@Order puts a later <${step.name!.local}> before an earlier one. List them in order.`,
      );
    });
  }
}

/** A local name alone will do for a member in a namespace, and a default name in any spelling, as a base may have it. */
function pick<T extends { readonly name: MarkupName | undefined }>(
  all: readonly T[],
  listed: GivenName,
  names: NameScope,
): T | undefined {
  const wanted = names.resolve(listed);
  const exact = all.find(({ name }) => isSameName(name!, wanted));
  if (exact || wanted.uri !== undefined) return exact;
  const named = all.find(({ name }) => name!.local === wanted.local);
  if (named) return named;
  const { local } = names.resolve(new DefaultName(wanted.local));
  return all.find(({ name }) => name!.local === local && defaultNames.has(name!));
}
