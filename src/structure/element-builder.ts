import type { Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import type { Declarations } from "../engine/write-walk.js";
import { InnerXMLFormat } from "../formats/inner-xml/inner-xml-format.js";
import { isNodeClass } from "../formats/node-class.js";
import { TYPED_ARRAY_ITEMS } from "../formats/typed-arrays.js";
import { FLAG_MISUSE, flag } from "../scalars/flag.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Vocabulary } from "./aliases.js";
import type { ElementMapping, ElementsMapping, FieldDescription, GivenName, TypeDescription } from "./description.js";
import { resolveAliases, type NameScope } from "./model-names.js";
import { DefaultName } from "./naming.js";
import { SectionBuilder, type ChoiceSource, type MemberSource } from "./section-builder.js";
import type { Member } from "./structure.js";

/** Lays out a field that becomes elements: one, a list or an array, each perhaps a union. */
export class ElementBuilder {
  protected readonly field: FieldDescription;
  readonly #mapping: ElementsMapping;
  protected readonly names: NameScope;
  readonly #vocabulary: Vocabulary;
  readonly #isGenerated: boolean;

  constructor(
    field: FieldDescription,
    mapping: ElementsMapping,
    names: NameScope,
    vocabulary: Vocabulary,
    isGenerated: boolean,
  ) {
    this.#vocabulary = vocabulary;
    this.#isGenerated = isGenerated;
    this.field = field;
    this.#mapping = mapping;
    this.names = names;
  }

  addTo(section: SectionBuilder, fieldName: () => DefaultName): Member {
    const field = this.field;
    const { shape, members, chooser, isMixed, isTypedWildcard } = this.#mapping;
    if (members.length === 0) throw modelError(field.label, "the union has no members. List at least one.");
    if (isMixed && !isTypedWildcard && members.some(({ type }) => type.scalar?.kind === "string"))
      throw modelError(
        field.label,
        "its strings cannot be told from text. Wrap one in a class of its own, with a @Text() field.",
      );
    if (!isTypedWildcard) chooser?.refuseLookalikes(field.label, this.#mapping);
    const isWriteOnly = shape === "single" && this.#agreed("writeOnly", false);
    const required = members[0].type.scalar !== flag && this.#agreed("required", true);
    const source: MemberSource = { ...field, required, isWriteOnly };
    const declarations = field.namespaceList.map(({ prefix = "", uri }) => [prefix, uri] as const);
    if (shape === "single") {
      if (members.some((member) => (member.minOccurs ?? member.maxOccurs) !== undefined))
        throw modelError(field.label, "minOccurs and maxOccurs are for lists. Use required, or @ElementList.");
      const choices = members.map((member) => {
        const nameOf = (name: GivenName | DefaultName): MarkupName => this.#outerName(name, member.type);
        const name = nameOf(member.name ?? fieldName());
        const choice = this.valueChoice(member, name);
        const aliases = [...resolveAliases(field.label, member.aliases, name, nameOf), ...(choice.aliases ?? [])];
        return { ...choice, aliases, namedAfter: this.#referredClass(member.type, name), declarations };
      });
      return section.addElements(source, choices, { chooser });
    }

    if (isMixed || (shape !== "array" && this.#agreed("inline", false)))
      return this.addEntries(section, source, true, declarations);
    const wrapperNames = new Set(members.flatMap(({ name }) => (name === undefined ? [] : [String(name)])));
    if (wrapperNames.size > 1) {
      throw modelError(field.label, "the union's members name different wrappers. Give one name, or make them inline.");
    }
    const name = this.#outerName(members.find((member) => member.name !== undefined)?.name ?? fieldName());
    return section.addElements(source, [{ ...this.#wrapper(name), declarations }]);
  }

  /** Adds the entries of the list or map to its wrapper, or if it is inline to the element that holds it. */
  addEntries(section: SectionBuilder, source: MemberSource, isInline: boolean, declarations?: Declarations): Member {
    const field = this.field;
    const { shape, members, chooser, isMixed, isTypedWildcard } = this.#mapping;
    const isMap = shape === "map";
    const collection = this.#collection();
    if (isMixed && collection !== Array)
      throw modelError(field.label, "mixed content needs an Array. Leave out collection.");
    const min = this.#agreed("minOccurs", 0);
    const max = this.#agreed("maxOccurs", Infinity);
    if (!Number.isInteger(min) || min < 0 || !(max >= min) || Math.floor(max) !== max)
      throw modelError(field.label, "minOccurs and maxOccurs must be whole numbers from 0, in that order.");
    const entries = members.map((member) => ({ ...this.entryChoice(member, isInline), declarations }));
    return section.addElements(source, entries, {
      min,
      max,
      collection,
      keyNamespace: (isInline ? field.namespace : undefined) ?? this.#qualifying(),
      isMap,
      isKeyedByName: isMap && this.#agreed("keyFromName", false),
      chooser,
      isMixed,
      isInOrder: members[0].inOrder,
      isTypedWildcard,
    });
  }

  /** It has no name as the value of a map whose keys name their elements. */
  #wrapper(name: MarkupName | undefined): ChoiceSource {
    const { label } = this.field;
    const { shape, members } = this.#mapping;
    const wrapper = new SectionBuilder();
    this.addEntries(wrapper, { label, required: true }, false);
    const aliases = members.flatMap((member) =>
      this.#namesWrapper(member) ? resolveAliases(label, member.aliases, name, (alias) => this.#outerName(alias)) : [],
    );
    return { name: name!, aliases, kind: "wrapper", section: wrapper.section, isCounted: shape === "array" };
  }

  /** For a `listOf` or `mapOf`. The field's `@Namespace` reaches that far only if it is qualified. */
  protected nestedBuilder(mapping: ElementsMapping, converts = true): ElementBuilder {
    const { namespace, format } = this.field;
    const field = {
      ...this.field,
      namespace: namespace?.qualified ? namespace : undefined,
      format: converts ? format : undefined,
    };
    const { Builder = ElementBuilder } = mapping;
    return new Builder(field, mapping, this.names, this.#vocabulary, this.#isGenerated);
  }

  /** Whether the aliases of a list that has a wrapper are the wrapper's, and not those of a union's member. */
  #namesWrapper({ name }: ElementMapping): boolean {
    return !this.#mapping.chooser || name !== undefined;
  }

  /** The default name of an entry. A minified class's will do where the binding has another. */
  protected defaultEntryName({ type, entry }: TypeDescription): GivenName | DefaultName {
    return entry(type && this.#vocabulary.entryNames(type).length > 0);
  }

  /** In generated classes, the class of a global element, where `name` refers to that element. */
  #referredClass({ type, entry }: TypeDescription, name: MarkupName | undefined): Class | undefined {
    const isRenamed = this.#isGenerated && type && this.#vocabulary.entryNames(type).length > 0;
    return isRenamed && this.names.resolve(entry(true)).local === name?.local ? type : undefined;
  }

  /** The name of a child of the class's own element, which the field's `@Namespace` covers. */
  #outerName(name: GivenName | DefaultName, type?: TypeDescription): MarkupName {
    const { namespace } = this.field;
    return namespace ? this.names.resolve(name, namespace) : this.innerName(name, type);
  }

  protected innerName(name: GivenName | DefaultName, type?: TypeDescription): MarkupName {
    return this.names.resolve(name, this.#qualifying() ?? type?.namespace);
  }

  #qualifying(): FieldDescription["namespace"] {
    return [this.field.namespace, this.field.classNamespace].find((namespace) => namespace?.qualified);
  }

  /** Whether a class that stands for a scalar is written by a format of the binding instead. */
  protected hasFormat({ scalarClass }: TypeDescription): boolean {
    return scalarClass !== undefined && this.#vocabulary.hasFormatFor(scalarClass);
  }

  protected valueChoice(
    member: Omit<ElementMapping, "name">,
    name: MarkupName | undefined,
    converts = true,
  ): ChoiceSource {
    const { type, data, nillable, writeType } = member;
    if (type.scalar === flag && (nillable || this.#mapping.chooser)) throw modelError(this.field.label, FLAG_MISUSE);
    if (type.isMarkup)
      return { name, kind: "object", nillable, declared: String, format: new InnerXMLFormat(this.field.label) };
    if (type.nested) {
      const declared = this.#mapping.chooser && classOfValues(type);
      return { ...this.nestedBuilder(type.nested, converts).#wrapper(name), nillable, declared };
    }
    const format = converts ? this.field.format : undefined;
    if (format) return { name, kind: "object", nillable, declared: type.type ?? Object, format };
    if (this.hasFormat(type)) return { name, kind: "object", nillable, declared: type.scalarClass };
    if (type.scalar) return { name, kind: "scalar", nillable, data, scalar: type.scalar };
    return { name, kind: "object", nillable, writeType, declared: type.type === Object ? undefined : type.type };
  }

  protected entryChoice(member: ElementMapping, isInline: boolean): ChoiceSource {
    const { type, entry, keyType } = member;
    const takesAnyName = keyType || (isNodeClass(type.type) && entry === undefined);
    const isIntArray = !entry && !takesAnyName && this.#mapping.shape === "array" && type.scalar?.entry === "integer";
    const name = takesAnyName
      ? undefined
      : this.nameOfEntry(entry ?? (isIntArray ? new DefaultName("int") : this.defaultEntryName(type)), isInline, type);
    const isDefault = entry === undefined || (this.#mapping.isTypedWildcard && !this.#isGenerated);
    const namedAfter = isDefault ? type.type : this.#referredClass(type, name);
    const choice = this.valueChoice({ ...member, nillable: true }, name);
    const aliases = [...this.aliasesOfEntry(member, name, isInline, type), ...(choice.aliases ?? [])];
    return { ...choice, aliases, namedAfter };
  }

  protected nameOfEntry(name: GivenName | DefaultName, isInline: boolean, type?: TypeDescription): MarkupName {
    if (this.#mapping.isTypedWildcard) return this.names.resolve(name);
    return isInline ? this.#outerName(name, type) : this.innerName(name, type);
  }

  protected aliasesOfEntry(
    member: ElementMapping,
    name: MarkupName | undefined,
    isInline: boolean,
    type?: TypeDescription,
  ): MarkupName[] {
    const given = isInline || !this.#namesWrapper(member) ? member.aliases : undefined;
    return resolveAliases(this.field.label, given, name, (alias) => this.nameOfEntry(alias, isInline, type));
  }

  #collection(): Class {
    const isMap = this.#mapping.shape === "map";
    const type = this.#agreed("collection", isMap ? Map : Array);
    if (isMap && type === Object) return this.#recordClass();
    const { prototype = {} } = Object(type) as { prototype?: Record<string | symbol, unknown> };
    const isTyped = TYPED_ARRAY_ITEMS.has(type);
    const fits = isMap ? prototype.set && !prototype.add && !isTyped : prototype.add || prototype.push || isTyped;
    if (fits && prototype[Symbol.iterator]) return type;
    const allowed = isMap ? "Map, FastMap or Object" : "Array, Set, a typed array or a Fast collection";
    throw modelError(this.field.label, `${describe(type)} cannot be its collection. Use ${allowed}.`);
  }

  #recordClass(): Class {
    const kinds = new Set(this.#mapping.members.map(({ keyType }) => keyType!.scalar?.kind));
    if (kinds.size === 1 && (kinds.has("string") || kinds.has("number"))) return Object;
    throw modelError(this.field.label, "the keys of a record are all strings or all numbers. For others, use a Map.");
  }

  #agreed<Option extends Exclude<keyof ElementMapping, "aliases">, T extends ElementMapping[Option]>(
    option: Option,
    fallback: T,
  ): NonNullable<ElementMapping[Option]> {
    const given = this.#mapping.members.map((member) => member[option]);
    // One member may give the collection and the counts for all.
    const isShared = /^(coll|m..Occ)/.test(option);
    const values = new Set(given.flatMap((value) => value ?? (isShared ? [] : fallback)));
    if (values.size > 1)
      throw modelError(this.field.label, `the union's members disagree about ${option}. Give all the same.`);
    return ([...values][0] ?? fallback)!;
  }
}

/** Undefined for a scalar whose values are no objects. */
export function classOfValues({ type, nested, scalar }: TypeDescription): Class | undefined {
  if (nested) return nested.members[0].collection ?? (nested.shape === "map" ? Map : Array);
  return type ?? (scalar!.kind === "array" ? Array : typeof scalar!.kind === "function" ? scalar!.kind : undefined);
}
