// Gives a new Structure the names of one binding.
import { lineage, type Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import type { Declarations } from "../engine/write-walk.js";
import { MarkupName } from "../xml/write/markup-name.js";
import {
  inPlaceOf,
  memberOf,
  namedChoicesOf,
  refuseSharedNames,
  sectionsIn,
  type Named,
  type Vocabulary,
} from "./aliases.js";
import type { GivenName } from "./description.js";
import { isSameName } from "./model-names.js";
import { applyNaming, defaultNames, type NamingConvention } from "./naming.js";
import { indexChoice } from "./section-builder.js";
import type { ElementMember, Member, NamedChoice, Section, Structure } from "./structure.js";

export interface Renaming extends Vocabulary {
  readonly naming: NamingConvention | undefined;
  /** Those given to the class itself, by field. */
  fieldNames(type: Class): ReadonlyMap<string, readonly GivenName[]> | undefined;
}

const modelNames = new WeakMap<object, MarkupName>();

/** The name that the class gives, whatever a binding has made of it. A schema's rules speak of that one. */
export function modelNameOf(named: { readonly name: MarkupName | undefined }): MarkupName | undefined {
  return modelNames.get(named) ?? named.name;
}

/** What a binding's naming makes of a name: nothing if that name was given, or is spelled so already. */
export function respelled(label: string, name: MarkupName, naming: NamingConvention | undefined): GivenName[] {
  const text = naming && defaultNames.get(name);
  const local = text === undefined ? name.local : applyNaming(label, naming, text);
  return local === name.local ? [] : [local];
}

/** Changes the structure in place. It must not have been used yet. */
export function rename(structure: Structure, vocabulary: Renaming): void {
  const { namespaces } = vocabulary;
  const byField = givenFieldNames(structure, vocabulary);

  /** True if any is written under another name. */
  function renameAll(all: readonly Named[]): boolean {
    let isRenamed = false;
    for (const named of all) {
      const { name, aliases } = named;
      const type = "kind" in named ? named.namedAfter : undefined;
      const like = (other: GivenName): MarkupName => inPlaceOf(name, other);
      const given = [
        ...(byField.get(memberOf(named)) ?? []),
        ...(type ? vocabulary.entryNames(type) : []),
        ...respelled(memberOf(named).label, name, vocabulary.naming),
      ];
      if (!namespaces && given.length === 0) continue;
      const [written, ...others] = [...given.map(like), name, ...aliases].flatMap(
        (each) => namespaces?.spellings(each, !("kind" in named)) ?? each,
      );
      isRenamed ||= written !== name;
      modelNames.set(named, name);
      Object.assign(named, { name: written, aliases: others });
    }
    return isRenamed;
  }

  const declared = (declarations: Declarations): Declarations =>
    declarations.flatMap(([prefix, uri]) => {
      const [written] = namespaces!.inDocuments(uri);
      return written || !prefix ? [[prefix, written] as const] : [];
    });

  for (const section of sectionsIn(structure.section)) {
    const { attributes, children } = section;
    const choices = namedChoicesOf(section);
    if (renameAll(attributes)) refuseSharedNames(attributes, ({ name }) => [name]);
    if (renameAll(choices)) reindex(section, choices);
    for (const member of namespaces ? children : []) {
      const [[prefix, uri] = ["", ""]] = declared([
        [member.keyNamespace?.prefix ?? "", member.keyNamespace?.uri ?? ""],
      ]);
      if (member.keyNamespace) Object.assign(member, { keyNamespace: { prefix, uri } });
      for (const choice of member.choices)
        if (choice.declarations) Object.assign(choice, { declarations: declared(choice.declarations) });
    }
  }
  if (!namespaces) return;
  const { namespace, declarations } = structure;
  Object.assign(structure, { namespace: namespace && declared([namespace])[0], declarations: declared(declarations) });
}

/** A subclass's names come before those of its bases. */
function givenFieldNames({ type, section }: Structure, vocabulary: Renaming): Map<Member, GivenName[]> {
  const byMember = new Map<Member, GivenName[]>();
  for (const owner of lineage(type)) {
    for (const [field, names] of vocabulary.fieldNames(owner) ?? []) {
      const member = section.members.find(({ key }) => key === field || key === `#${field}`);
      // A subclass may have dropped the field.
      if (!member && owner !== type) continue;
      if (!member) throw unmappedFieldError(type, field);
      const [first, second] = (member as ElementMember).choices ?? [member];
      if (!first.name || second)
        throw modelError(member.label, "setFieldName needs a field with one name. For a union's members, use setName.");
      byMember.set(member, [...(byMember.get(member) ?? []), ...names]);
    }
  }
  return byMember;
}

export function unmappedFieldError(type: Class, field: string): Error {
  return modelError(type.name, `setFieldName names ${describe(field)}, which no decorator maps. Give a mapped field.`);
}

function reindex(section: Section, choices: readonly NamedChoice[]): void {
  const followers = new Set<unknown>();
  section.choicesByLocal.clear();
  for (const choice of choices) {
    // The key and the value of an entry may have had one name.
    if (choice.following && !isSameName(choice.name, choice.following.name!)) choice.following = undefined;
    followers.add(choice.following);
    choice.rivalUris = undefined;
  }
  for (const choice of choices) if (!followers.has(choice)) indexChoice(section, choice);
  for (const { following, rivalUris } of choices) if (following) following.rivalUris = rivalUris;
}
