// What reading needs to know of a section, worked out at its first use.
import { internalize } from "../../base/characters.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { holdsListOfPrefixes } from "../../engine/prefixes-in-values.js";
import type { Scalar } from "../../scalars/scalar.js";
import { isSameName } from "../../structure/model-names.js";
import { choiceNamed, foreignDefault, isInOtherNamespace, takesBareName } from "../../structure/name-matching.js";
import type { Rule } from "../../structure/rule.js";
import type { AttributeMember, Choice, ElementMember, Section, Structure } from "../../structure/structure.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { Name } from "../../xml/read/name-table.js";
import { MarkupName } from "../../xml/write/markup-name.js";
import type { ElementReader } from "./element-reader.js";

/** The choice that the last child of some local name led to, and what that followed from. */
export class ChildMatch {
  /** The one to expect after this: at first the model's next, and then the one that came last time. */
  next: ChildMatch = this;
  name: Name | undefined = undefined;
  uri = "";
  parentUri: string | undefined = "";
  choice: Choice | undefined = undefined;
  /** Whether a bare name has matched in a namespace that its class does not state. */
  isInOtherNamespace = false;
  /** Whether the name alone tells the choice, which needs nothing but to be read and stored. */
  isRoutine = false;
  /** Of the choice's declared class, if that is plain under this stamp. */
  structure: Structure | undefined = undefined;
  stamp = 0;
  /** That of its member among the section's children. */
  place = 0;
}

export interface AttributePlan {
  /** Internalized, as the cursor's names are, so that comparing them is comparing two pointers. */
  readonly local: string;
  readonly uri: string;
  readonly member: AttributeMember;
  readonly listsPrefixes: boolean;
}

/** @internal Whether any text is a value, so that the text inside a skipped element is part of it. */
export function isFreeText({ kind, readsEmpty }: Scalar): boolean {
  return kind === "string" && readsEmpty;
}

export class ReadPlan {
  readonly section: Section;
  readonly isMixed: boolean;
  readonly isInOrder: boolean;
  /** Whether the text inside a skipped child counts as the element's own. */
  readonly joinsText: boolean;
  /** Stands before the first child. */
  readonly start = new ChildMatch();
  readonly attributes: readonly AttributePlan[];
  /** The place of each member among the section's children, by its index. */
  readonly places: number[] = [];
  /** Where the order is free: the rules that follow the children as they come, and those that are checked at the end. */
  readonly watchedRules: readonly Rule[] | undefined;
  readonly endRules: readonly Rule[] | undefined;
  /** The indices of the members that an element must give. A list may be empty. */
  readonly required: readonly number[];
  readonly hasOnlyArrays: boolean;
  /** Where each child's name is its key: a name in the namespace in which those are written. */
  readonly keyName: MarkupName | undefined;
  /** How many members have values here. */
  readonly size: number;
  readonly #byLocal = new Map<string, ChildMatch>();
  /** For all the names that the section does not have. */
  readonly #other = new ChildMatch();

  private constructor(section: Section) {
    const { text, mixed, wildcard, children, rules = [] } = section;
    this.section = section;
    this.isMixed = mixed !== undefined;
    this.isInOrder = wildcard?.member.isInOrder === true;
    this.joinsText = this.isMixed || (text !== undefined && isFreeText(text.scalar));
    this.attributes = section.attributes.map((member) => {
      const { local, uri = "" } = member.name;
      return { local: internalize(local), uri: internalize(uri), member, listsPrefixes: holdsListOfPrefixes(local) };
    });
    for (const { index } of children) while (this.places.length <= index) this.places.push(0);
    children.forEach(({ index }, place) => (this.places[index] = place));
    const some = (chosen: Rule[]): Rule[] | undefined => (chosen.length > 0 ? chosen : undefined);
    this.watchedRules = some(rules.filter((rule) => !rule.checkRead));
    this.endRules = some(rules.filter((rule) => rule.checkRead && !rule.saysOnlyOrder));
    this.required = section.required.filter((index) => !(section.members[index] as ElementMember).collection);
    this.hasOnlyArrays = section.lists.every(({ collection }) => collection === Array);
    const { uri, prefix = "" } = wildcard?.member.keyNamespace ?? {};
    this.keyName = wildcard?.member.isKeyedByName ? new MarkupName("key", uri, uri && prefix) : undefined;
    this.size = section.members.length;
    let last = this.start;
    for (const local of section.choicesByLocal.keys()) this.#byLocal.set(local, (last = last.next = new ChildMatch()));
    for (const local of section.aliasesByLocal?.keys() ?? [])
      if (!this.#byLocal.has(local)) this.#byLocal.set(local, new ChildMatch());
  }

  static of(section: Section): ReadPlan {
    return (section.readPlan ??= new ReadPlan(section)) as ReadPlan;
  }

  /** For a child of this name after the one that `last` is about. It may still be about an earlier namesake. */
  next(last: ChildMatch, name: Name): ChildMatch {
    return last.next.name === name ? last.next : (last.next = this.#byLocal.get(name.local) ?? this.#other);
  }

  /** For the child at the cursor, which follows the one that `last` is about. */
  match(last: ChildMatch, cursor: Cursor): ChildMatch {
    const { name, uri, parentUri } = cursor;
    let match = last.next;
    if (match.name !== name || name === undefined) match = last.next = this.#byLocal.get(cursor.local) ?? this.#other;
    if (match.name === name && name !== undefined && match.uri === uri && match.parentUri === parentUri) return match;
    const choice = choiceNamed(this.section, cursor.local, uri, takesBareName(cursor.prefix, uri, parentUri));
    match.name = name;
    match.uri = uri;
    match.parentUri = parentUri;
    match.choice = choice;
    match.isInOtherNamespace = choice !== undefined && isInOtherNamespace(this.section, choice, uri, parentUri);
    match.isRoutine = !!choice?.name && !choice.declarations && !choice.scalar?.refersTo && !choice.member.isWriteOnly;
    if (match.isInOtherNamespace || this.isInOrder) match.isRoutine = false;
    match.structure = undefined;
    match.stamp = 0;
    match.place = choice ? this.places[choice.member.index] : 0;
    return match;
  }

  /** A bare name is written in the default namespace, so it is read wherever writing could have made that another. */
  chooseInOtherNamespace(choice: Choice, { cursor, settings, frames }: ReadWalk): Choice | undefined {
    const { section } = this;
    const { uri, local } = cursor;
    const written = settings.source.namespaces?.current(uri) ?? uri;
    if (section.bareUris!.includes(written)) return choice;
    const isDefault = ([prefix, declared]: readonly [string, string]): boolean => prefix === "" && declared === written;
    const declaresDefault = cursor.declarations().some(([prefix]) => prefix === "");
    // Below an element that has a prefix, the default namespace is that of whatever is around it: but for a root's
    // own declaration, which its class would not have written.
    const { section: root, kept } = (frames[0] ?? {}) as Partial<ElementReader>;
    const isForeign = root !== undefined && foreignDefault(root, kept) === written;
    if (!declaresDefault && cursor.depth > 2 && !isForeign) return choice;
    if (choice.declarations?.some(isDefault)) return choice;
    if (choice.kind === "object" && declaresDefault) {
      // The element of a subclass, which names that in an attribute, is in the subclass's namespace.
      const { classAttribute } = settings.source;
      const namesClass = cursor.hasPrefixedAttribute || cursor.attributeIndex("", classAttribute?.local ?? "") >= 0;
      const format = choice.format ?? (choice.declared && settings.source.findFormat(choice.declared));
      const { structure } = (format ?? {}) as { structure?: Structure };
      if (namesClass || !structure || structure.namespace?.[1] === written || structure.declarations.some(isDefault))
        return choice;
    }
    return choiceNamed(section, local, uri, false);
  }
}

/** For `@AnyElement({ inOrder: true })`: an element whose field has been filled or passed goes to the wildcard. */
export function chooseInOrder({ plan, section, reached }: ElementReader, choice: Choice): Choice {
  const { member, name } = choice;
  const place = plan.places[member.index];
  if (place > reached || (place === reached && member.collection) || member.isTypedWildcard) return choice;
  const wildcard = section.wildcard!;
  return (name && wildcard.member.choices.find((other) => other.name && isSameName(other.name, name))) ?? wildcard;
}
