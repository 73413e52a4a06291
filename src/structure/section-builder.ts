import { spell } from "../base/qname.js";
import { modelError } from "../base/xml-error.js";
import { FLAG_MISUSE, flag } from "../scalars/flag.js";
import type { Scalar } from "../scalars/scalar.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { isSameName } from "./model-names.js";
import {
  newSection,
  type AttributeMember,
  type Choice,
  type ElementMember,
  type Member,
  type NamedChoice,
  type Section,
  type TextMember,
  type UntypedAttributes,
} from "./structure.js";

export type MemberSource = Pick<Member, "label" | "required"> &
  Partial<Pick<Member, "key" | "private" | "isWriteOnly">> & { readonly aliases?: readonly MarkupName[] };

const NO_ALIASES: readonly MarkupName[] = [];

type Defaulted =
  "aliases" | "namedAfter" | "naming" | "nillable" | "forbidsNil" | "data" | "following" | "isIndexed" | "rivalUris";
type SourceOf<Kind> = Kind extends Choice
  ? Omit<Kind, "member" | Defaulted> & Partial<Pick<Kind, Defaulted & keyof Kind>>
  : never;

export type ChoiceSource = SourceOf<Choice>;

export type ElementTraits = Partial<Omit<ElementMember, keyof Member | "choices" | "isUnion">>;

/** Fills one Section, and refuses members that a reader could not tell apart. */
export class SectionBuilder {
  readonly section = newSection();
  readonly steps = new Map<Choice, SectionBuilder>();
  readonly owner: Section;

  /** A path's step leaves its members to its `owner`. */
  constructor(owner?: Section) {
    this.owner = owner ?? this.section;
  }

  /** An attribute, or without a name the text. */
  addText<Name extends MarkupName | undefined>(
    source: MemberSource,
    name: Name,
    scalar: Scalar,
    data = false,
    empty?: string,
  ): TextMember & Pick<AttributeMember, "aliases"> & { readonly name: Name } {
    const { section } = this;
    const { aliases = NO_ALIASES } = source;
    if (scalar === flag) throw modelError(source.label, FLAG_MISUSE);
    const { index, label, required, key, private: access, isWriteOnly } = this.#basics(source);
    const member = this.#register({
      index,
      key,
      private: access,
      required,
      isWriteOnly,
      scalar,
      empty,
      name,
      aliases,
      data,
      label,
    });
    if (name) {
      if (name.local === "xmlns") throw modelError(source.label, "xmlns is no attribute. Use @Namespace.");
      const other = section.attributes.find((known) => isSameName(known.name, name));
      refuseSecond(source, other, `the attribute "${spell(name)}"`);
      section.attributes.push(member as AttributeMember);
    } else {
      refuseSecond(source, section.text, "the text");
      refuseTextBesideElements(source, section.children[0]);
      section.text = member;
    }
    return member;
  }

  addAnyAttribute(source: MemberSource, { read, write }: UntypedAttributes): Member {
    refuseSecond(source, this.section.anyAttribute, "all other attributes");
    return (this.section.anyAttribute = this.#register(Object.assign(this.#basics(source), { read, write })));
  }

  addElements(source: MemberSource, choices: readonly ChoiceSource[], traits: ElementTraits = {}): ElementMember {
    const member = this.newElementMember(source, traits);
    for (const choice of choices) indexChoice(this.section, newChoice(member, choice));
    if (choices[0].scalar === flag) (this.owner.flags ??= []).push(member.index);
    return member;
  }

  /** It has no choices yet. */
  newElementMember(source: MemberSource, traits: ElementTraits): ElementMember {
    const { section } = this;
    const { collection, keyNamespace, isMap = false, isKeyedByName = false, chooser, isMixed = false } = traits;
    refuseTextBesideElements(source, section.text ?? section.mixed ?? (isMixed ? section.children[0] : undefined));
    const { index, label, required, key, private: access, isWriteOnly } = this.#basics(source);
    const member = {
      index,
      key,
      private: access,
      required,
      isWriteOnly,
      collection,
      isKeyedByName,
      label,
      choices: [],
      min: traits.min ?? 0,
      max: traits.max ?? Infinity,
      keyNamespace,
      isMap,
      isUnion: chooser !== undefined,
      chooser,
      isMixed,
      isInOrder: traits.isInOrder ?? false,
      isTypedWildcard: traits.isTypedWildcard ?? false,
    };
    section.children.push(this.#register(member));
    if (collection) this.owner.lists.push(member);
    if (isMixed) section.mixed = member;
    return member;
  }

  /** Copy these into one literal. A spread gives each member a shape of its own, and what is added later is slower to get. */
  #basics({ label, required, key, private: access, isWriteOnly = false }: MemberSource): Member {
    return { index: this.owner.members.length, label, required, key, private: access, isWriteOnly };
  }

  #register<T extends Member>(member: T): T {
    this.owner.members.push(member);
    if (member.required && !member.isWriteOnly) this.owner.required.push(member.index);
    return member;
  }
}

/** Lets its name find the choice. */
export function indexChoice(section: Section, choice: Choice): void {
  const { name, member } = choice;
  if (!name) {
    refuseSecond(member, section.wildcard?.member, "all other elements");
    section.wildcard = choice;
    return;
  }
  const namesakes = section.choicesByLocal.get(name.local) ?? [];
  const taken = namesakes.findIndex((other) => isSameName(other.name, name));
  const rival = namesakes[taken]?.member;
  if (rival && rival !== member && member.isTypedWildcard) return;
  if (rival !== member && rival?.isTypedWildcard) namesakes.splice(taken, 1);
  else refuseSecond(member, rival, `the element <${spell(name)}>`);
  namesakes.push(choice as NamedChoice);
  section.choicesByLocal.set(name.local, namesakes);
  const bare = namesakes.find((other) => other.name.uri === undefined);
  if (bare && namesakes.length > 1) bare.rivalUris = namesakes.flatMap((other) => other.name.uri ?? []);
}

/** Every choice has every property, in one order, so that the code that runs them sees one shape. */
export function newChoice(member: ElementMember, source: ChoiceSource): Choice {
  const choice = {
    member,
    name: source.name,
    aliases: source.aliases ?? NO_ALIASES,
    namedAfter: source.namedAfter,
    kind: source.kind,
    naming: "field",
    nillable: source.nillable ?? false,
    forbidsNil: false,
    data: source.kind === "scalar" && source.data === true,
    scalar: source.scalar,
    declared: source.declared,
    format: source.format,
    writeType: source.writeType ?? false,
    declarations: source.declarations?.length ? source.declarations : undefined,
    section: source.section,
    isCounted: source.kind === "wrapper" && source.isCounted,
    following: undefined,
    isIndexed: false,
    rivalUris: source.rivalUris,
  } as Choice;
  member.choices.push(choice);
  return choice;
}

function refuseSecond({ label }: { label: string }, other: Member | undefined, what: string): void {
  if (other) throw modelError(label, `${what} is taken by ${other.label} already. Rename one, or move it by @Path.`);
}

function refuseTextBesideElements({ label }: MemberSource, other: Member | undefined): void {
  if (!other) return;
  const advice = "For mixed content, put @Text() and @ElementListUnion on one field that takes all the children.";
  throw modelError(label, `it and ${other.label} put text beside elements. ${advice}`);
}
