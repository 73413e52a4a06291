// Indexes the other names under which the members of a new Structure are read.
import type { Class } from "../base/classes.js";
import { spell } from "../base/qname.js";
import { modelError } from "../base/xml-error.js";
import { toMarkupName, toQName } from "../engine/names.js";
import type { NamespaceAliases } from "../engine/namespace-aliases.js";
import { MarkupName } from "../xml/write/markup-name.js";
import type { GivenName } from "./description.js";
import { isSameName } from "./model-names.js";
import type { AttributeMember, Member, NamedChoice, Section, Structure } from "./structure.js";

/** What a binding calls things. Each list of names has the latest first. */
export interface Vocabulary {
  readonly namespaces?: NamespaceAliases;
  /** Those to write for an entry that is named after the class. */
  entryNames(type: Class): readonly GivenName[];
  /** Those that are only read for such an entry. */
  aliases(type: Class): readonly GivenName[];
  /** Whether it has a format of the user's for a class that would stand for a scalar. */
  hasFormatFor(scalarClass: Class): boolean;
  /** Puts its own names in the place of the model's, which become aliases. */
  rename?(structure: Structure): void;
}

export type Named = AttributeMember | NamedChoice;

/** A name with no namespace of its own stays in that of the name which it replaces. */
export function inPlaceOf(model: MarkupName, name: GivenName): MarkupName {
  const given = toMarkupName(toQName(name), "");
  return given.uri === undefined ? new MarkupName(given.local, model.uri, model.prefix, model.hoisted) : given;
}

/** A section, and those of its paths, wrappers and entries. */
export function sectionsIn(section: Section): Section[] {
  const inner = section.children.flatMap(({ choices }) => choices.flatMap((choice) => choice.section ?? []));
  return [section, ...inner.flatMap(sectionsIn)];
}

export function namedChoicesOf({ children }: Section): NamedChoice[] {
  return children.flatMap(({ choices }) => choices.filter((choice): choice is NamedChoice => !!choice.name));
}

/** Changes the structure in place. It must not have been used yet. */
export function settleNames(structure: Structure, vocabulary: Vocabulary): void {
  const sections = sectionsIn(structure.section);
  for (const section of sections) {
    const choices = namedChoicesOf(section);
    refuseSharedAliases(section.attributes);
    refuseSharedAliases(choices);
    for (const choice of choices) {
      const { name, aliases, namedAfter } = choice;
      const ofClass = namedAfter ? vocabulary.aliases(namedAfter).map((alias) => inPlaceOf(name, alias)) : [];
      if (ofClass.length > 0) Object.assign(choice, { aliases: [...aliases, ...ofClass] });
    }
  }
  vocabulary.rename?.(structure);
  sections.forEach(indexAliases);
}

function indexAliases(section: Section): void {
  const choices = namedChoicesOf(section);
  dropTakenAliases(section.attributes);
  dropTakenAliases(choices);
  section.hasAttributeAliases = section.attributes.some(({ aliases }) => aliases.length > 0);
  const followers = new Set(choices.map(({ following }) => following));
  for (const choice of choices) {
    for (const name of followers.has(choice) ? [] : choice.aliases) {
      const byLocal = (section.aliasesByLocal ??= new Map());
      byLocal.set(name.local, [...(byLocal.get(name.local) ?? []), { name, choice }]);
    }
  }
}

/** A name that is written for one member is not read as another. */
function dropTakenAliases(all: readonly Named[]): void {
  let taken: Set<string> | undefined;
  for (const named of all) {
    if (named.aliases.length === 0) continue;
    taken ??= new Set(all.map(({ name }) => name.expanded));
    Object.assign(named, { aliases: named.aliases.filter(({ expanded }) => !taken!.has(expanded)) });
  }
}

export function memberOf(named: Named): Member {
  return "kind" in named ? named.member : named;
}

function refuseSharedAliases(all: readonly Named[]): void {
  if (all.some(({ aliases }) => aliases.length > 0)) refuseSharedNames(all, ({ aliases }) => aliases);
}

export function refuseSharedNames(all: readonly Named[], namesOf: (named: Named) => readonly MarkupName[]): void {
  for (const named of all) {
    for (const name of namesOf(named)) {
      const rival = all.find(
        (other) => other !== named && [other.name, ...namesOf(other)].some((its) => isSameName(its, name)),
      );
      if (!rival) continue;
      const problem = `the name "${spell(name)}" is taken by ${memberOf(rival).label} too.`;
      throw modelError(memberOf(named).label, `${problem} Give each its own.`);
    }
  }
}
