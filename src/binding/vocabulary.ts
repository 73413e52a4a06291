import { extendsClass, type Class } from "../base/classes.js";
import type { StructureFormat } from "../codec/structure-format.js";
import { elementAliases, newStructureFormat, scanClass } from "../decorators/class-formats.js";
import { ClassScanner } from "../decorators/class-scanner.js";
import { toQName } from "../engine/names.js";
import { NamespaceAliases } from "../engine/namespace-aliases.js";
import { namedChoicesOf, sectionsIn } from "../structure/aliases.js";
import type { GivenName } from "../structure/description.js";
import type { NamingConvention } from "../structure/naming.js";
import { rename, respelled, type Renaming } from "../structure/renaming.js";
import type { Structure } from "../structure/structure.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { BindingAnnotations } from "./binding-annotations.js";
import { ClassNames, onlyMatch, isElementOnlyClass, type WantedName } from "./class-names.js";

/** The names that one binding gives to classes, fields and namespaces. Each list has the latest first. */
export class BindingVocabulary extends ClassNames implements Renaming {
  override readonly annotations = new BindingAnnotations();
  naming: NamingConvention | undefined;
  readonly hasFormatFor: (scalarClass: Class) => boolean;
  /** Every name that a class of the binding has had: the earlier ones are still read. */
  readonly #byLocal = new Map<string, [Class, GivenName][]>();
  readonly #aliases = new Map<Class, GivenName[]>();
  readonly #elementNames = new Map<Class, GivenName[]>();
  readonly #fieldNames = new Map<Class, Map<string, GivenName[]>>();

  constructor(hasFormatFor: (scalarClass: Class) => boolean) {
    super();
    this.hasFormatFor = hasFormatFor;
  }

  /** The class is found by its own name too. */
  addClass(type: Class, given?: GivenName): void {
    for (const name of [given, this.annotations.name(type)]) {
      if (name === undefined) continue;
      const { localName } = toQName(name);
      this.#byLocal.set(localName, [...(this.#byLocal.get(localName) ?? []), [type, name]]);
    }
  }

  addAlias(type: Class, name: GivenName): void {
    this.addClass(type, name);
    prepend(this.#aliases, type, name);
  }

  addElementName(type: Class, name: GivenName): void {
    this.addClass(type, name);
    prepend(this.#elementNames, type, name);
  }

  addFieldName(type: Class, field: string, name: GivenName): void {
    if (!this.#fieldNames.has(type)) this.#fieldNames.set(type, new Map());
    prepend(this.#fieldNames.get(type)!, field, name);
  }

  addNamespace(modelUri: string, documentUri: string): void {
    (this.namespaces ??= new NamespaceAliases()).add(modelUri, documentUri);
  }

  override classes(): Set<Class> {
    return new Set([...this.#byLocal.values()].flat().map(([type]) => type));
  }

  override aliasOf(type: Class): GivenName | undefined {
    return this.#aliases.get(type)?.[0] ?? super.aliasOf(type);
  }

  aliases(type: Class): GivenName[] {
    return elementAliases([...(this.#aliases.get(type) ?? []), this.annotations.alias(type)]);
  }

  override elementNames(type: Class): readonly GivenName[] {
    return this.#elementNames.get(type) ?? [];
  }

  entryNames(type: Class): readonly GivenName[] {
    return this.#elementNames.get(type) ?? this.elementNames(new ClassScanner(type, this.annotations).entryNamer());
  }

  override respelled(type: Class, name: MarkupName): readonly GivenName[] {
    return respelled(type.name, name, this.naming);
  }

  fieldNames(type: Class): ReadonlyMap<string, readonly GivenName[]> | undefined {
    return this.#fieldNames.get(type);
  }

  rename(structure: Structure): void {
    rename(structure, this);
  }

  override find({ uri, local }: WantedName, declared: Class | undefined): Class | undefined {
    let type: Class | undefined;
    for (const modelUri of (uri !== undefined && this.namespaces?.inModel(uri)) || [uri])
      type ??= this.#find({ uri: modelUri, local }, declared);
    return type;
  }

  /** The one that all bindings share, if nothing of it can differ. */
  override formatOf(type: Class): StructureFormat {
    const renames = this.namespaces ?? this.naming ?? this.#elementNames.size + this.#fieldNames.size > 0;
    if (!renames && this.annotations.isEmpty) {
      const { format: shared, scalarClasses } = scanClass(type);
      const choices = this.#aliases.size > 0 ? sectionsIn(shared.structure.section).flatMap(namedChoicesOf) : [];
      const isAliased = choices.some(({ namedAfter }) => this.#aliases.has(namedAfter!));
      if (!isAliased && !scalarClasses.some(this.hasFormatFor)) return shared;
    }
    return newStructureFormat(type, this, this.annotations);
  }

  /** Looks among the binding's classes, then among the subclasses of `declared`, then among earlier names. */
  #find(wanted: WantedName, declared: Class | undefined): Class | undefined {
    const fits = (type: Class): boolean =>
      !declared || (extendsClass(type, declared) && !isElementOnlyClass(type, declared, this.annotations));
    const bound = (this.#byLocal.get(wanted.local) ?? []).filter(([type]) => fits(type));
    const classes = bound.map(([type]) => type);
    return this.findAmong(wanted, classes) ?? super.find(wanted, declared) ?? onlyMatch(wanted, bound);
  }
}

function prepend<Key>(lists: Map<Key, GivenName[]>, key: Key, name: GivenName): void {
  lists.set(key, [name, ...(lists.get(key) ?? [])]);
}
