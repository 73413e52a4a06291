import {
  BUILTIN_ANY_TYPE,
  basesOf,
  homeOf,
  keyOfName,
  type ComplexType,
  type ElementDeclaration,
  type Schema,
  type SchemaType,
  type ValueConstraint,
} from "../components.js";
import {
  NamePriority,
  isUnion,
  lineageOf,
  type ClassModel,
  type FieldModel,
  type ModuleModel,
  type ScalarModel,
} from "../model.js";
import { sizeError } from "../parse/schema-node.js";
import { ScalarChooser, readsEmptyText, type ScalarSettings } from "./choose-scalars.js";
import { findPlainExtensions } from "./find-plain-extensions.js";
import { nilField, planFields, textField, typeField, type ClassSource } from "./plan-fields.js";

/** An element's class mirrors each subtype of its type, so a small schema can ask for millions of classes. */
const MOST_MIRRORS = 200_000;

/**
 * Makes a class for each complex type, and one for each element whose name a value must tell: a global element, or
 * one of several in a field. Each class gets all its members, of which `inheritFields` then finds its own.
 */
export function buildClasses(schema: Schema, settings: ScalarSettings): ModuleModel {
  return new ClassBuilder(schema, new ScalarChooser(settings)).build();
}

class ClassBuilder implements ClassSource {
  readonly #schema: Schema;
  readonly #scalars: ScalarChooser;
  readonly #classes: ClassModel[] = [];
  readonly #ofType = new Map<ComplexType, ClassModel>();
  /** By type, then by what else tells two declarations apart. */
  readonly #ofElement = new Map<SchemaType, Map<string, ClassModel>>();
  /** The global element that a type's own class stands for. */
  readonly #owners = new Map<SchemaType, ElementDeclaration>();
  /** The types that `xsi:type` may choose in place of each. */
  readonly #subtypes = new Map<ComplexType, ComplexType[]>();
  /** The classes that have the members of a type whose own class is another. */
  readonly #copies = new Map<ClassModel, ComplexType>();
  /** The topmost bases of the types that need a field for `xsi:nil`, and of those whose text may be empty. */
  readonly #withNil = new Set<ComplexType>();
  readonly #withDefault = new Set<ComplexType>();
  /** The constraint of the element that an anonymous type is defined in. */
  readonly #anonymousDefaults = new Map<ComplexType, ValueConstraint>();
  readonly #typeNames = new Set<string>();
  #simpleElement: ClassModel | undefined;
  #mirrorCount = 0;

  constructor(schema: Schema, scalars: ScalarChooser) {
    this.#schema = schema;
    this.#scalars = scalars;
  }

  build(): ModuleModel {
    const { simpleTypes, complexTypes, globalElements, allElements } = this.#schema;
    for (const type of simpleTypes) this.#scalars.of(type);
    for (const type of complexTypes) this.#addType(type);
    for (const { type, isNillable, constraint } of allElements) {
      if (type.kind === "simple" || type === BUILTIN_ANY_TYPE) continue;
      if (constraint) this.#withDefault.add(topOf(type));
      if (constraint && !type.name && !this.#anonymousDefaults.has(type)) this.#anonymousDefaults.set(type, constraint);
      const losesAsNull = type.attributes.length > 0 || type.anyAttribute || this.#subtypes.get(type)!.length > 0;
      if (isNillable && losesAsNull) this.#withNil.add(topOf(type));
    }

    const concrete = globalElements.filter(({ isAbstract }) => !isAbstract);
    this.#chooseOwners(concrete.filter((element) => !this.needsOwnText(element)));
    const roots = concrete.map((element) => this.#rootClass(element));
    this.#planTypes();
    for (const [model, type] of this.#copies) {
      const original = this.ofType(type);
      const baseType = model.base!.type;
      model.onlyAdds = baseType === type || (original.onlyAdds && baseType === type.base);
      if (baseType !== type) model.members = model.onlyAdds ? original.members : allMembers(original);
      if (this.needsOwnText(model.element!)) {
        model.onlyAdds = false;
        model.members = allMembers(original).map((field) => this.#defaultedText(field, model.element!.constraint));
      }
    }
    return {
      scalars: this.#scalars.exported,
      classes: this.#classes,
      roots,
      scalarOf: (type) => this.#scalars.of(type, true),
    };
  }

  #planTypes(): void {
    const plain = findPlainExtensions(this.#schema.complexTypes);
    /** The types whose own classes a class's unions hold. An element's class, once there is one, may displace them. */
    const inUnions = new Map<ClassModel | undefined, readonly SchemaType[]>();
    for (const [type, model] of this.#ofType) {
      const constraint = this.#scalars.fillsDefaults ? this.#anonymousDefaults.get(type) : undefined;
      const inherited = inUnions.get(model.base) ?? [];
      model.onlyAdds = plain.has(type) && !inherited.some((held) => this.#ofElement.has(held)) && !constraint;
      model.members = this.#plan(type, model.onlyAdds).map((field) => this.#defaultedText(field, constraint));
      inUnions.set(model, [...new Set([...(model.onlyAdds ? inherited : []), ...model.members.flatMap(typesInUnion)])]);
    }
    for (const [type, model] of this.#ofType)
      if (!model.onlyAdds && this.#withNil.has(topOf(type))) model.members.push(nilField());
  }

  ofType(type: ComplexType): ClassModel {
    return this.#ofType.get(type)!;
  }

  needsOwnText({ type, constraint }: ElementDeclaration): boolean {
    const hasText = type.kind === "complex" && (type.text !== undefined || (type.isMixed && !type.particle));
    return hasText && constraint !== undefined && this.#scalars.fillsDefaults && type.name !== undefined;
  }

  #defaultedText(field: FieldModel, constraint: ValueConstraint | undefined): FieldModel {
    if (field.role !== "text") return field;
    const value = this.#scalars.defaulted(field.alternatives[0].value as ScalarModel, constraint);
    return value ? { ...textField(value, true), constraint } : field;
  }

  ofAlternatives(elements: readonly ElementDeclaration[], owner: ComplexType): ClassModel[] {
    const uses = new Map<SchemaType, number>();
    for (const { type } of elements) uses.set(type, (uses.get(type) ?? 0) + 1);
    return elements.map((element) => {
      const { type } = element;
      if (type.kind === "simple" || type === BUILTIN_ANY_TYPE) return this.#elementClass(element, owner);
      if (element.isNillable) this.#withNil.add(topOf(type));
      const typeOwner = this.#owners.get(type);
      const isAlone = typeOwner === element || (uses.get(type) === 1 && !this.#knownClass(element));
      // With xsi:type, an element of a base type may hold this type's class too.
      const isReachable = type.name && basesOf(type).some((base) => base !== type && uses.has(base));
      return isAlone && !isReachable && !this.needsOwnText(element)
        ? this.ofType(type)
        : this.#elementClass(element, owner);
    });
  }

  #add(
    model: Pick<ClassModel, "preferredNames" | "priority" | "uri" | "documentation" | "type"> & Partial<ClassModel>,
  ): ClassModel {
    const defaults = { base: undefined, alias: undefined, root: undefined, isAbstract: false, isRestriction: false };
    const { type, element } = model;
    const defined = element ?? type;
    this.#classes.push({
      home: defined && homeOf(defined),
      kind: "class",
      identifier: "",
      element: undefined,
      onlyAdds: false,
      members: [],
      fields: [],
      ...defaults,
      ...model,
    });
    return this.#classes.at(-1)!;
  }

  #addType(type: ComplexType): void {
    const { name, context, documentation, isAbstract, isRestriction } = type;
    const [own, outer] = context;
    const preferredNames = outer === undefined ? [own, `${own}-type`] : [own, `${outer}-${own}`];
    const base = type.base && this.ofType(type.base);
    const basics = {
      preferredNames,
      priority: name ? NamePriority.namedType : NamePriority.local,
      uri: name?.uri ?? "",
      documentation,
      type,
    };
    this.#ofType.set(type, this.#add({ ...basics, base, alias: name, isAbstract, isRestriction }));
    this.#subtypes.set(type, []);
    if (name) this.#typeNames.add(keyOfName(name));
    if (name) for (const ancestor of basesOf(type).slice(1)) this.#subtypes.get(ancestor)!.push(type);
  }

  /** A type and a global element share one class if the type is made for that element. */
  #chooseOwners(elements: readonly ElementDeclaration[]): void {
    const byType = new Map<SchemaType, ElementDeclaration[]>();
    for (const element of elements) {
      if (!byType.has(element.type)) byType.set(element.type, []);
      byType.get(element.type)!.push(element);
    }
    const namesakeOf = (type: ComplexType): ElementDeclaration | undefined =>
      byType.get(type)?.find(({ name }) => isNamedAfter(type.context[0], name.local));
    for (const type of this.#schema.complexTypes) {
      const users = byType.get(type) ?? [];
      const namesake = namesakeOf(type);
      const subtypes = this.#subtypes.get(type)!;
      // Its subclasses then serve for a root with xsi:type.
      const headsHierarchy = users.length === 1 && subtypes.length > 0 && !subtypes.some(namesakeOf);
      const owner = namesake ?? (headsHierarchy ? users[0] : undefined);
      // A root that was read as a base, with xsi:type, would be written under this element's name.
      if (!owner || (type.name && basesOf(type).some((base) => this.#owners.has(base)))) continue;
      this.#owners.set(type, owner);
      const model = this.ofType(type);
      model.element = owner;
      if (namesake)
        Object.assign(model, {
          preferredNames: [owner.name.local, ...model.preferredNames],
          priority: NamePriority.elementAndType,
          uri: owner.name.uri,
        });
      model.documentation = [...new Set([...owner.documentation, ...model.documentation])];
    }
  }

  #rootClass(element: ElementDeclaration): ClassModel {
    const { type } = element;
    if (type.kind === "complex" && type !== BUILTIN_ANY_TYPE && element.isNillable) this.#withNil.add(topOf(type));
    const model = this.#owners.get(type) === element ? this.ofType(type as ComplexType) : this.#elementClass(element);
    model.root = element.name;
    // Without an alias, it would answer to xsi:type by its root name.
    if (type.kind === "complex" && model.base && !model.alias && this.#typeNames.has(keyOfName(element.name)))
      model.alias = { ...element.name, local: `${element.name.local}.element` };
    return model;
  }

  #knownClass(element: ElementDeclaration): ClassModel | undefined {
    return this.#ofElement.get(element.type)?.get(variantOf(element));
  }

  /** A class that stands for nothing but this element. A global element has no `owner`. */
  #elementClass(element: ElementDeclaration, owner?: ComplexType): ClassModel {
    const known = this.#knownClass(element);
    if (known) return known;
    const { name, type, documentation } = element;
    const preferredNames = [
      name.local,
      `${name.local}-element`,
      ...(owner ? [`${owner.context[0]}-${name.local}`] : []),
    ];
    // Of an element and a type of one name, it is the element that takes a suffix.
    const basics = {
      preferredNames,
      priority: owner ? NamePriority.local : NamePriority.globalElement,
      uri: name.uri,
      documentation,
      type,
      element,
    };
    let model: ClassModel;
    if (type.kind === "simple" || type === BUILTIN_ANY_TYPE) {
      const base = type.kind === "simple" ? this.#simpleBase() : undefined;
      const members = type.kind === "simple" ? [typeField(), this.#valueField(element)] : this.#plan(type);
      model = this.#add({ ...basics, base, members: element.isNillable ? [...members, nilField()] : members });
    } else {
      // With a root name, it may repeat the name of its type, and so is valid wherever that type is.
      model = this.#add({
        ...basics,
        base: this.ofType(type),
        alias: type.name,
        root: name,
        isAbstract: type.isAbstract,
      });
      this.#copies.set(model, type);
      this.#copySubtypes(element, type, model);
    }
    this.#ofElement.set(
      type,
      (this.#ofElement.get(type) ?? new Map<string, ClassModel>()).set(variantOf(element), model),
    );
    return model;
  }

  /** Simple types have no classes for `xsi:type` to choose from, so a field must hold it. */
  #simpleBase(): ClassModel {
    return (this.#simpleElement ??= this.#add({
      preferredNames: ["simple-element", "simple-element-base"],
      priority: NamePriority.invented,
      type: undefined,
      uri: "",
      documentation: ["An element of a simple type."],
      isAbstract: true,
      members: [typeField()],
    }));
  }

  /** `xsi:type` chooses among the subclasses of the element's class, so these must mirror the subtypes. */
  #copySubtypes(element: ElementDeclaration, type: ComplexType, model: ClassModel): void {
    const { name, source } = element;
    this.#mirrorCount += this.#subtypes.get(type)!.length;
    if (this.#mirrorCount > MOST_MIRRORS)
      throw sizeError(
        source,
        `The elements need more than ${MOST_MIRRORS} classes for their subtypes. Give them narrower types.`,
      );
    const mirrors = new Map([[type, model]]);
    for (const subtype of this.#subtypes.get(type)!) {
      const { isAbstract, isRestriction, base, documentation } = subtype;
      const mirror = this.#add({
        preferredNames: [`${name.local}-as-${subtype.context[0]}`],
        priority: NamePriority.invented,
        type: subtype,
        element,
        uri: name.uri,
        documentation,
        base: mirrors.get(base!) ?? basesOf(subtype).flatMap((ancestor) => mirrors.get(ancestor) ?? [])[0],
        alias: subtype.name,
        isAbstract,
        isRestriction: isRestriction && mirrors.has(base!),
      });
      mirrors.set(subtype, mirror);
      this.#copies.set(mirror, subtype);
    }
  }

  #valueField({ type, constraint, source }: ElementDeclaration): FieldModel {
    const value = this.#scalars.constrained(type as Exclude<SchemaType, ComplexType>, constraint, source);
    return this.#defaultedText({ ...textField(value, !constraint || readsEmptyText(value)), constraint }, constraint);
  }

  #plan(type: ComplexType, onlyAdded = false): FieldModel[] {
    return planFields(type, { mayBeEmpty: this.#withDefault.has(topOf(type)), onlyAdded }, this.#scalars, this);
  }
}

function topOf(type: ComplexType): ComplexType {
  while (type.base) type = type.base;
  return type;
}

function typesInUnion(field: FieldModel): SchemaType[] {
  if (!isUnion(field)) return [];
  return field.alternatives.flatMap(({ value }) => (value.kind === "class" && !value.element ? value.type! : []));
}

function allMembers(model: ClassModel): FieldModel[] {
  const lineage = lineageOf(model);
  const complete = lineage.findIndex(({ onlyAdds }) => !onlyAdds);
  return lineage
    .slice(0, complete + 1)
    .reverse()
    .flatMap(({ members }) => members);
}

function variantOf({ name, isNillable, constraint }: ElementDeclaration): string {
  return JSON.stringify([keyOfName(name), isNillable, constraint]);
}

/** As `PurchaseOrderType` is after `purchase-order`. */
function isNamedAfter(typeName: string, elementName: string): boolean {
  const [type, element] = [typeName, elementName].map((name) => name.replace(/[-_.]/g, "").toLowerCase());
  return type === element || type === `${element}type`;
}
