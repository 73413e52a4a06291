import { XSI_NAMESPACE } from "../../../base/qname.js";
import {
  BUILTIN_ANY_TYPE,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type SchemaType,
} from "../components.js";
import { UNTYPED, type FieldAlternative, type ClassModel, type FieldModel, type ScalarModel } from "../model.js";
import { builtinScalar, orEmptyModel, type ScalarChooser } from "./choose-scalars.js";
import { groupContent, type ContentGroup } from "./group-content.js";

/** Where the planner gets the classes that fields hold. */
export interface ClassSource {
  ofType(type: ComplexType): ClassModel;
  /** Whether the element has a default for the text of a complex type, which only a class of its own can fill in. */
  needsOwnText(element: ElementDeclaration): boolean;
  /** A different class for each element, so that a value tells its element's name. */
  ofAlternatives(elements: readonly ElementDeclaration[], owner: ComplexType): ClassModel[];
}

/** The most names that are joined into that of a field, as in `lineOrArc`. */
const MOST_JOINED = 3;

function optionalAttribute(
  preferredName: string,
  uri: string,
  local: string,
  builtin: string,
  note: string,
): FieldModel {
  const alternatives = [{ name: { uri, local }, value: builtinScalar(builtin) }];
  return { role: "attribute", preferredName, alternatives, isRequired: false, documentation: [note] };
}

/** For a nil element that `null` would lose something of: its attributes, its type or its name. */
export function nilField(): FieldModel {
  return optionalAttribute("nil", XSI_NAMESPACE, "nil", "boolean", "`xsi:nil`: if true, the element has no content.");
}

/** For an element whose `xsi:type` names no class. */
export function typeField(): FieldModel {
  return optionalAttribute("xsi-type", XSI_NAMESPACE, "type", "QName", "`xsi:type`: the type of the content.");
}

function isAnySimpleType(type: SchemaType): boolean {
  return type.kind === "simple" && type.form === "builtin" && type.builtin === "anySimpleType";
}

export function textField(value: ScalarModel, isRequired: boolean): FieldModel {
  return {
    role: "text",
    preferredName: "value",
    alternatives: [{ name: undefined, value }],
    isRequired,
    documentation: [],
  };
}

/** Lays out all the attributes and content of a type as fields; or, with `onlyAdded`, those that it adds to its base. */
export function planFields(
  type: ComplexType,
  { mayBeEmpty, onlyAdded }: { readonly mayBeEmpty: boolean; readonly onlyAdded: boolean },
  scalars: ScalarChooser,
  classes: ClassSource,
): FieldModel[] {
  function attributeField({ name, type, constraint, source, isRequired, documentation }: AttributeUse): FieldModel {
    const alternatives = [{ name, value: scalars.constrained(type, constraint, source, false) }];
    const hasDefault = !isRequired && scalars.defaulted(alternatives[0].value, constraint) !== undefined;
    documentation = [...documentation, ...inlineNotes(type)];
    const preferredName = name.uri === XSI_NAMESPACE && name.local === "type" ? `xsi-${name.local}` : name.local;
    return { role: "attribute", preferredName, alternatives, isRequired, constraint, hasDefault, documentation };
  }

  function soleAlternative(element: ElementDeclaration, owner: ComplexType): FieldAlternative {
    const { name, type, constraint, source, isNillable } = element;
    if (isAnySimpleType(type) || classes.needsOwnText(element))
      return { name, isNillable, value: classes.ofAlternatives([element], owner)[0] };
    if (type.kind === "complex")
      return { name, isNillable, value: type === BUILTIN_ANY_TYPE ? UNTYPED : classes.ofType(type) };
    const value = scalars.constrained(type, constraint, source);
    return {
      name,
      isNillable,
      value: scalars.defaulted(value, constraint) ?? (constraint ? orEmptyModel(value) : value),
    };
  }

  function elementsField(group: ContentGroup): FieldModel {
    const { elements, wildcards } = group;
    const hasWildcard = wildcards.length > 0;
    const { isMixed } = type;
    const isSole = elements.length === 1 && !hasWildcard && !isMixed;
    const alternatives: FieldAlternative[] = isSole
      ? [soleAlternative(elements[0], type)]
      : classes.ofAlternatives(elements, type).map((value, index) => ({ name: elements[index].name, value }));
    if (hasWildcard) alternatives.push({ name: undefined, value: UNTYPED });
    return {
      role: "elements",
      preferredName: isMixed ? "content" : preferredNameOf(group),
      alternatives,
      isRequired: group.min > 0,
      isList: group.max > 1 || hasWildcard || isMixed,
      isMixed,
      isInOrder: group.overlaps,
      wildcards,
      constraint: isSole ? elements[0].constraint : undefined,
      documentation: [...group.documentation, ...(isSole ? inlineNotes(elements[0].type) : [])],
    };
  }

  if (onlyAdded) {
    const added = groupContent(type.ownParticle, false).map(elementsField);
    return [...type.attributes.slice(type.base!.attributes.length).map(attributeField), ...added];
  }
  const content = groupContent(type.particle, type.isMixed).map(elementsField);
  if (type.text) content.push(textField(scalars.of(type.text), !mayBeEmpty));
  else if (type.isMixed && content.length === 0) content.push(textField(builtinScalar("string"), false));
  return [...type.attributes.map(attributeField), ...wildcardAttributes(type), ...content];
}

/** An anonymous simple type may have no export to carry its documentation. */
function inlineNotes(type: SchemaType): readonly string[] {
  return type.kind === "simple" && !type.name ? type.documentation : [];
}

function wildcardAttributes(type: ComplexType): FieldModel[] {
  if (!type.anyAttribute) return [];
  return [
    ...(type === BUILTIN_ANY_TYPE ? [typeField()] : []),
    { role: "anyAttribute", preferredName: "other-attributes", alternatives: [], isRequired: false, documentation: [] },
  ];
}

function preferredNameOf({ head, elements, wildcards }: ContentGroup): string {
  if (head) return (elements.length === 1 ? elements[0] : head).name.local;
  if (elements.length === 0) return "any";
  return elements.length > MOST_JOINED || wildcards.length > 0
    ? "content"
    : elements.map(({ name }) => name.local).join("-or-");
}
