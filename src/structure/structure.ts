// The checked model of a class, as tables that reading and writing can run without further thought.
import type { Class } from "../base/classes.js";
import type { XMLError } from "../base/xml-error.js";
import type { FormatSource } from "../engine/format-source.js";
import type { NamespaceAliases } from "../engine/namespace-aliases.js";
import type { ReadWalk } from "../engine/read-walk.js";
import type { FoundName } from "../engine/skipped-content.js";
import type { Declarations, Placement } from "../engine/write-walk.js";
import type { Scalar } from "../scalars/scalar.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";
import type { Access, Callback, ElementsMapping, NamespaceDescription } from "./description.js";
import type { Rule, RuleMaker } from "./rule.js";

/** Something that has a value: a field of an object, the items of a wrapper, or the key or value of an entry. */
export interface Member {
  /** Its place among the values that a reader gathers. */
  readonly index: number;
  /** `Class.field`, for messages. */
  readonly label: string;
  readonly required: boolean;
  /** Undefined where the member is the whole value of its element: a wrapper's items, or a path's step. */
  readonly key: PropertyKey | undefined;
  readonly private: Access["private"];
  /** Whether reading passes over it, and so does not require it. */
  readonly isWriteOnly: boolean;
}

/** An attribute, or the text of an element. */
export interface TextMember extends Member {
  /** Undefined for text. */
  readonly name: MarkupName | undefined;
  readonly scalar: Scalar;
  readonly data: boolean;
  /** The text that stands for no value. */
  readonly empty: string | undefined;
}

export interface AttributeMember extends TextMember {
  readonly name: MarkupName;
  /** The other names that are read. */
  readonly aliases: readonly MarkupName[];
}

/** How `@AnyAttribute` fills and writes its Map. */
export interface UntypedAttributes {
  readonly read: (walk: ReadWalk, index: number, attributes: Map<string, string>) => void;
  readonly write: (markup: Markup, attributes: unknown) => void;
}

/** One child element, or with a `collection` any number of them. */
export interface ElementMember extends Member {
  /** Several for a union. */
  readonly choices: Choice[];
  readonly collection: Class | undefined;
  /** The `minOccurs` and `maxOccurs` of a collection. */
  readonly min: number;
  readonly max: number;
  readonly isMap: boolean;
  /** Whether each child's local name is its key. */
  readonly isKeyedByName: boolean;
  /** The namespace in which those children are written. */
  readonly keyNamespace: NamespaceDescription | undefined;
  readonly isUnion: boolean;
  /** For a union. */
  readonly chooser: UnionChooser | undefined;
  /** Whether the text between the children is among the items. */
  readonly isMixed: boolean;
  /** Whether this wildcard also takes the elements of members that have been filled or passed. */
  readonly isInOrder: boolean;
  /** Whether this wildcard has named choices too, which give way to the other members' elements of their names. */
  readonly isTypedWildcard: boolean;
}

/** Finds the member of a union that a value is written as. */
export interface UnionChooser {
  readonly refuseLookalikes: (label: string, mapping: ElementsMapping) => void;
  readonly byValue: (union: ElementMember, value: unknown) => Choice;
  /** Gives nothing unless the value is a plain object whose keys decide. */
  readonly forPlain: (union: ElementMember, value: unknown, source: FormatSource) => Choice | undefined;
}

/** What all kinds of child element have. As a Placement, it tells the engine how to write an object. */
interface ChoiceBasics extends Placement {
  readonly member: ElementMember;
  /** The other names that are read. */
  readonly aliases: readonly MarkupName[];
  /** The class whose name it has, and so follows in a binding. */
  readonly namedAfter: Class | undefined;
  readonly nillable: boolean;
  /** Whether a rule refuses it as nil, though its list or its class could hold that. */
  forbidsNil: boolean;
  /** What the next element of this name is: the step `a[2]` after `a[1]`, or an entry's value after its key. */
  following: Choice | undefined;
  /** Whether a path picks this step by its position, and so expects others of its name. */
  isIndexed: boolean;
  /** For a bare name: the namespaces in which a sibling has the same local name. */
  rivalUris: string[] | undefined;
}

/** An element that holds a value as text. */
export interface ScalarChoice extends ChoiceBasics {
  readonly kind: "scalar";
  /** Undefined takes any name. */
  readonly name: MarkupName | undefined;
  readonly scalar: Scalar;
  readonly data: boolean;
  readonly section?: undefined;
}

/** An element that a format reads and writes. */
export interface ObjectChoice extends ChoiceBasics {
  readonly kind: "object";
  /** Undefined takes any name. */
  readonly name: MarkupName | undefined;
  readonly scalar?: undefined;
  readonly section?: undefined;
}

/** The element around the entries of a list, an array or a map. As a value under `keyFromName`, it has no name. */
export interface WrapperChoice extends ChoiceBasics {
  readonly kind: "wrapper";
  readonly name: MarkupName;
  readonly section: Section;
  /** Whether it states its `length`. */
  readonly isCounted: boolean;
  readonly scalar?: undefined;
}

/** An entry of a map. `scalar` or `declared` is the type of its value. */
export interface EntryChoice extends ChoiceBasics {
  readonly kind: "entry";
  readonly name: MarkupName;
  readonly section: Section;
  readonly scalar?: Scalar;
}

/** A step of a `@Path`. */
export interface PathChoice extends ChoiceBasics {
  readonly kind: "path";
  readonly name: MarkupName;
  readonly section: Section;
  readonly scalar?: undefined;
}

/** One kind of child element. */
export type Choice = ScalarChoice | ObjectChoice | WrapperChoice | EntryChoice | PathChoice;

/** A choice with a name of its own, as opposed to a wildcard. */
export type NamedChoice = Choice & { readonly name: MarkupName };

/** What one element holds. */
export interface Section {
  readonly attributes: AttributeMember[];
  readonly children: ElementMember[];
  readonly choicesByLocal: Map<string, NamedChoice[]>;
  aliasesByLocal: Map<string, { readonly name: MarkupName; readonly choice: Choice }[]> | undefined;
  hasAttributeAliases: boolean;
  /** All the members here and in the paths below, by index. Empty in a path, whose members are its owner's. */
  readonly members: Member[];
  /** Those of `members` that have a collection. */
  readonly lists: ElementMember[];
  /** The indices of those that are required. */
  readonly required: number[];
  /** The indices of those of the type `xs.flag`, if any. */
  flags: number[] | undefined;
  text: TextMember | undefined;
  mixed: ElementMember | undefined;
  wildcard: Choice | undefined;
  anyAttribute: (Member & UntypedAttributes) | undefined;
  /** Where its class states a namespace: those in which a bare name matches, beside none and its parent's. */
  bareUris: readonly string[] | undefined;
  /** Kept here by the codec, which makes them at first use. A copy with other children must not share them. */
  readPlan: object | undefined;
  writePlan: object | undefined;
  /** Made by the codec too. Those of the members in paths are their owner's. */
  rules: Rule[] | undefined;
  /** Whether the option `preserve` keeps the order of its children. The codec decides that too. */
  keepsOrder: boolean;
  /** Kept here by validation, which makes it at first use. */
  checkPlan: object | null | undefined;
}

export interface VersionField {
  readonly member: AttributeMember;
  readonly revision: number;
  /** At a start tag. Gives nothing if the element is of this revision, or has been migrated to it. */
  readonly meet: (walk: ReadWalk, structure: Structure) => OtherRevision | undefined;
}

/** Decides what an element of another revision may have that its class does not. */
export interface OtherRevision {
  hasRemoved(found: FoundName): boolean;
  /** At its start tag. */
  unknownError(found: FoundName): XMLError;
}

export interface Structure {
  readonly type: Class;
  /** The class's name, for messages. */
  readonly label: string;
  readonly section: Section;
  readonly strict: boolean;
  /** False turns the option `preserve` off for a document that has it as the root. */
  readonly preservesDocument: boolean;
  /** Whether the class, or one of its bases, was generated from a schema. */
  readonly isGenerated: boolean;
  /** Whether the constructor is known to give each list a new, empty collection. */
  readonly startsWithEmptyLists: boolean;
  /** The members that are set on an instance: not the steps of paths, and not the constructor's arguments. */
  readonly fields: readonly Member[];
  /** Theirs, in the same order. Most fields of a wide class get no value, and need not be looked at. */
  readonly fieldIndices: readonly number[];
  /** The members whose values `make` takes, in its order. */
  readonly construct: readonly Member[] | undefined;
  /** Under `@Construct`, makes an instance of this class or of a subclass. */
  readonly make: ((type: Class, values: readonly unknown[]) => unknown) | undefined;
  readonly version: VersionField | undefined;
  /** The field of the type `xs.ID`, by which `refersTo` finds an instance. */
  readonly id: Member | undefined;
  /** Those of the binding whose names it has. */
  readonly rootUri: string | undefined;
  readonly namespaceAliases: NamespaceAliases | undefined;
  /** The class's own `@Namespace`, where its bare children rely on its being declared. */
  readonly namespace: readonly [prefix: string, uri: string] | undefined;
  readonly declarations: Declarations;
  readonly callbacks: Readonly<Record<Callback, readonly Access[]>>;
  readonly hasCallbacks: boolean;
  readonly ruleMakers: readonly RuleMaker[];
}

/** The keys of the members of a map's entry, which is the pair `[key, value]`. */
export const ENTRY_KEY = 0;
export const ENTRY_VALUE = 1;

/** The scalar of an attribute, a text, or a single element that is no union. */
export function scalarOf(member: Member): Scalar | undefined {
  const { scalar, choices, collection, isUnion } = member as Partial<TextMember & ElementMember>;
  return choices ? (collection || isUnion ? undefined : choices[0].scalar) : scalar;
}

/** Whether the keys of a map are numbers, which a record holds as strings. */
export function hasNumberKeys({ choices: [{ kind, section }] }: ElementMember): boolean {
  const key = kind === "entry" ? (section.members[ENTRY_KEY] as ElementMember) : undefined;
  return key !== undefined && (scalarOf(key)?.kind === "number" || key.choices?.[0].declared === Number);
}

export function newSection(): Section {
  return {
    attributes: [],
    children: [],
    choicesByLocal: new Map(),
    aliasesByLocal: undefined,
    hasAttributeAliases: false,
    members: [],
    lists: [],
    required: [],
    flags: undefined,
    text: undefined,
    mixed: undefined,
    wildcard: undefined,
    anyAttribute: undefined,
    bareUris: undefined,
    readPlan: undefined,
    writePlan: undefined,
    rules: undefined,
    keepsOrder: false,
    checkPlan: undefined,
  };
}
