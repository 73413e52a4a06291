import { XML_NAMESPACE, XSI_NAMESPACE, expandedName } from "../../base/qname.js";
import { keyOfName, type ComponentName } from "../generate/components.js";
import { pascalCase } from "../generate/identifiers.js";
import {
  NamePriority,
  UNTYPED,
  type FieldAlternative,
  type ClassModel,
  type FieldModel,
  type ModuleModel,
  type ScalarModel,
} from "../generate/model.js";
import { builtinScalar, orEmptyModel } from "../generate/passes/choose-scalars.js";
import { nilField, textField } from "../generate/passes/plan-fields.js";
import { isMap } from "./data-names.js";
import { groupChildren, isMixed } from "./group-children.js";
import { inferredScalar } from "./plain-scalars.js";
import type { SeenValues } from "./seen-values.js";
import { shapesFrom, type SeenAttribute, type SeenChild, type ElementShape } from "./shape.js";
import { needsOwnField } from "./survey.js";
import { isPluralOf, namesText, plural } from "./words.js";

const NIL = expandedName(XSI_NAMESPACE, "nil");
const WILDCARD: FieldAlternative = { name: undefined, value: UNTYPED };

/** The generator's model of the classes that read and write these roots. */
export function buildModel(roots: readonly SeenChild[]): ModuleModel {
  return new ModelBuilder(roots).build();
}

class ModelBuilder {
  readonly #roots: readonly SeenChild[];
  readonly #groups = new Map<ElementShape, SeenChild[][]>();
  /** The shapes that `null` cannot stand for, since their value must tell their name. */
  readonly #named: Set<ElementShape>;
  /** By shape, then by the key of the element's name. */
  readonly #classes = new Map<ElementShape, Map<string, ClassModel>>();
  readonly #planned: [ClassModel, ElementShape][] = [];

  constructor(roots: readonly SeenChild[]) {
    this.#roots = roots;
    this.#named = new Set(roots.map(({ shape }) => shape));
    for (const shape of shapesFrom(roots)) {
      const groups = groupChildren(shape);
      this.#groups.set(shape, groups);
      for (const group of groups)
        if (group.length > 1 || isMixed(shape)) for (const child of group) this.#named.add(child.shape);
    }
  }

  build(): ModuleModel {
    const base = this.#roots.length > 1 ? baseOfRoots() : undefined;
    const roots = this.#roots.map(({ shape, name }) =>
      Object.assign(this.#classOf(shape, name), { root: name, base, priority: NamePriority.globalElement }),
    );
    // The loop comes to the classes that it adds.
    for (const [model, shape] of this.#planned) model.members = model.fields = this.#fieldsOf(shape, model);
    const classes = [...(base ? [base] : []), ...this.#planned.map(([model]) => model)];
    return { classes, roots, scalars: [], scalarOf: () => builtinScalar("string") };
  }

  #classOf(shape: ElementShape, name: ComponentName, owner?: ClassModel): ClassModel {
    const byName = this.#classes.get(shape) ?? new Map<string, ClassModel>();
    const known = byName.get(keyOfName(name));
    if (known) return known;
    const { local, uri } = name;
    const model = newClass(classNames(local, owner?.preferredNames[0]), uri);
    this.#classes.set(shape, byName.set(keyOfName(name), model));
    this.#planned.push([model, shape]);
    return model;
  }

  #fieldsOf(shape: ElementShape, owner: ClassModel): FieldModel[] {
    const holdsNulls = shape.nulls > 0 && this.#named.has(shape);
    const total = shape.count + (holdsNulls ? shape.nulls : 0);
    const fields = [
      ...attributeFields(shape, total),
      ...(holdsNulls || shape.attributes.has(NIL) ? [nilFieldOf(shape)] : []),
      ...this.#contentFields(shape, total, owner),
    ];
    // A class needs a decorator, and this one lets an element that was always empty get some text.
    return fields.length > 0 ? fields : [textField(builtinScalar("string"), false)];
  }

  #contentFields(shape: ElementShape, total: number, owner: ClassModel): FieldModel[] {
    if (!shape.hasChildren) return shape.text.hasNonEmpty ? [textFieldOf(shape, total)] : [];
    if (isMap(shape)) return [this.#mapField(shape, owner.preferredNames[0], owner)];
    const groups = this.#groups.get(shape)!.map((group) => group.filter((child) => !isIrregular(child.shape)));
    const hasNodes = shape.entries !== undefined || groups.flat().length < shape.children.size;
    if (isMixed(shape)) {
      const alternatives = [...this.#unionOf(groups.flat(), owner), ...(hasNodes ? [WILDCARD] : [])];
      return [{ ...listField("content", alternatives), isMixed: true }];
    }
    const fields = groups.flatMap((group) => {
      if (group.length > 1) return listField("items", this.#unionOf(group, owner));
      return group.map((child) => this.#childField(child, total, owner));
    });
    return hasNodes ? [...fields, listField("elements", [WILDCARD])] : fields;
  }

  #unionOf(children: readonly SeenChild[], owner: ClassModel): FieldAlternative[] {
    return children.map(({ name, shape }) => ({ name, value: this.#classOf(shape, name, owner) }));
  }

  #childField(child: SeenChild, total: number, owner: ClassModel): FieldModel {
    const { name, shape, count } = child;
    if (isListIn(owner.preferredNames[0], child))
      return listField(plural(name.local), [this.#alternativeOf(child, owner)]);
    const basics = { preferredName: name.local, isRequired: count === total };
    const isBare = !shape.hasAttributes && shape.nulls === 0 && !isMixed(shape);
    if (isBare && isMap(shape)) return { ...this.#mapField(shape, name.local, owner), ...basics, wrapper: name };
    const [entry] = shape.children.values();
    const isWrapper = isBare && shape.children.size === 1 && !isIrregular(entry.shape) && isListIn(name.local, entry);
    if (isWrapper) return { ...listField("", [this.#alternativeOf(entry, owner)]), ...basics, wrapper: name };
    return { role: "elements", alternatives: [this.#alternativeOf(child, owner)], documentation: [], ...basics };
  }

  #alternativeOf({ name, shape }: SeenChild, owner: ClassModel): FieldAlternative {
    const value = shape.isPlain ? scalarOf(shape.text, name) : this.#classOf(shape, name, owner);
    return { name, value, isNillable: shape.nulls > 0 };
  }

  /** Another key may have any kind of text, so a plain value is a string. */
  #mapField({ entries }: ElementShape, local: string, owner: ClassModel): FieldModel {
    const name = { uri: owner.uri, local: `${local}-entry` };
    const value = entries!.isPlain ? builtinScalar("string") : this.#classOf(entries!, name);
    return { ...listField("entries", [{ name: undefined, value }]), isMap: true };
  }
}

function newClass(preferredNames: string[], uri: string): ClassModel {
  return {
    kind: "class",
    preferredNames,
    priority: NamePriority.local,
    uri,
    home: uri,
    identifier: "",
    documentation: [],
    base: undefined,
    isAbstract: false,
    alias: undefined,
    root: undefined,
    isRestriction: false,
    type: undefined,
    element: undefined,
    onlyAdds: false,
    members: [],
    fields: [],
  };
}

function baseOfRoots(): ClassModel {
  const documentation = ["Because the roots share it, `toJSON` names a root whose keys would fit another."];
  return { ...newClass(["any-root"], ""), priority: NamePriority.invented, isAbstract: true, documentation };
}

/** Its own name comes first, and the others serve where that is taken. */
function classNames(local: string, parent: string | undefined): string[] {
  // The types of fields may need TypeScript's InstanceType.
  const own = pascalCase(local) === "InstanceType" ? `${local}-element` : local;
  if (parent === undefined) return [own, `${local}-element`];
  return [own, parent === local ? `${local}-item` : `${parent}-${local}`, `${local}-element`];
}

/** The samples may hold just one `item` in `items`. */
function isListIn(parent: string, { isRepeated, name }: SeenChild): boolean {
  return isRepeated || isPluralOf(parent, name.local);
}

/** Only a node keeps its `xsi:nil`. */
function isIrregular({ traits }: ElementShape): boolean {
  return traits.has("irregularNil");
}

function listField(preferredName: string, alternatives: readonly FieldAlternative[]): FieldModel {
  return { role: "elements", preferredName, alternatives, isRequired: true, isList: true, documentation: [] };
}

function scalarOf({ type, hasEmpty }: SeenValues, { local }: ComponentName, takesEmpty = hasEmpty): ScalarModel {
  const isNumber = type === "safeInteger" || type === "decimal";
  const scalar = inferredScalar(isNumber && namesText(local) ? "string" : type);
  return takesEmpty ? orEmptyModel(scalar) : scalar;
}

function textFieldOf({ text, name, count, attributes }: ElementShape, total: number): FieldModel {
  const field = textField(scalarOf(text, name, false), !text.hasEmpty && count === total);
  return attributes.has("value") ? { ...field, preferredName: "text" } : field;
}

/** As a boolean, it would refuse content and respell `0`. */
function nilFieldOf(shape: ElementShape): FieldModel {
  const field = nilField();
  const isBoolean = !isIrregular(shape) && (shape.attributes.get(NIL)?.values.type ?? "boolean") === "boolean";
  return isBoolean ? field : { ...field, alternatives: [{ ...field.alternatives[0], value: builtinScalar("string") }] };
}

function attributeFields({ attributes, traits }: ElementShape, total: number): FieldModel[] {
  const seen = [...attributes.values()].filter(({ name }) => keyOfName(name) !== NIL);
  if (!traits.has("otherAttributes")) return seen.map((attribute) => attributeField(attribute, total));
  return [
    ...seen.filter(({ name }) => needsOwnField(name)).map((attribute) => attributeField(attribute, total)),
    { role: "anyAttribute", preferredName: "attributes", alternatives: [], isRequired: false, documentation: [] },
  ];
}

function attributeField({ name, count, values }: SeenAttribute, total: number): FieldModel {
  const isType = name.uri === XSI_NAMESPACE && name.local === "type";
  const value = isType ? builtinScalar(values.areQNames ? "QName" : "string") : scalarOf(values, name);
  return {
    role: "attribute",
    preferredName: isType ? "xsi-type" : name.local,
    alternatives: [{ name, value }],
    // These say something about the document, and are no part of its data.
    isRequired: count === total && name.uri !== XSI_NAMESPACE && name.uri !== XML_NAMESPACE,
    documentation: [],
  };
}
