import { XSI_NIL } from "../engine/names.js";
import { isSameName } from "../structure/model-names.js";
import type { Section, Structure, TextMember } from "../structure/structure.js";

/** A class that maps xsi:nil as an attribute stands for nil elements too, so that their other attributes are kept. */
export interface NilForm {
  readonly flag: TextMember;
  /** The class's attributes alone. */
  readonly structure: Structure;
}

/** Undefined unless the class maps xsi:nil as a boolean. */
export function nilFormOf(structure: Structure): NilForm | undefined {
  const { attributes, required } = structure.section;
  const flag = attributes.find(({ name, scalar }) => isSameName(name, XSI_NIL) && scalar.kind === "boolean");
  if (!flag) return undefined;
  const section: Section = {
    ...structure.section,
    children: [],
    required: required.filter((index) => attributes.some((attribute) => attribute.index === index)),
    text: undefined,
    mixed: undefined,
    rules: undefined,
    readPlan: undefined,
    writePlan: undefined,
  };
  return { flag, structure: { ...structure, section } };
}
