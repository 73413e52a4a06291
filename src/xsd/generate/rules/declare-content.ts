import { XSI_NAMESPACE } from "../../../base/qname.js";
import { INHERITED_WORD, WILDCARD_WORD, spellContent } from "../../../structure/content-notation.js";
import { isGroup } from "../../../structure/particle.js";
import { keyOfName, BUILTIN_ANY_TYPE, type AttributeUse, type ComplexType } from "../components.js";
import { libraryCall, type ClassDeclaration, type Expression } from "../declarations.js";
import type { FieldAlternative, ClassModel, FieldModel } from "../model.js";
import { wrap } from "../print/source-text.js";
import { notesOn } from "./content-notes.js";
import { compact, wildcardDetails, type DeclarationDetails, type Details } from "./declaration-details.js";
import { hasEmptyContent, particleOfFields, type FieldLeaf, type FieldParticle } from "./field-particles.js";

/** A longer content model is printed in pieces, one to a line. */
const LINE_LENGTH = 100;

interface Content {
  readonly notation: string;
  /** Those that a class with a leading `...` takes from its base. */
  readonly shared: Details;
  /** Those that each class says for itself. */
  readonly own: Details;
}

/** Gives each class its content model, unless its base's serves, and tells the choices and counts in its comments. */
export function declareContent(classes: ReadonlyMap<ClassModel, ClassDeclaration>, details: DeclarationDetails): void {
  const inForce = new Map<ClassModel | undefined, Content>();
  // Each class comes after its base.
  for (const [model, declaration] of classes) {
    const inherited = inForce.get(model.base);
    if (inherited && model.type === model.base!.type) {
      inForce.set(model, inherited);
      continue;
    }
    const { type } = model;
    const isComplex = type?.kind === "complex";
    const adds = model.onlyAdds && inherited !== undefined;
    const particle =
      isComplex && !hasEmptyContent(type)
        ? particleOfFields(adds ? type.ownParticle : type.particle, adds ? model.fields : model.members)
        : undefined;
    const content: Content = isComplex
      ? contentOf(model, type, particle, adds, details)
      : { notation: "", shared: {}, own: { holds: "simple" } };
    const addsNothing = adds && content.notation === INHERITED_WORD && !compact(content.shared);
    const isSame =
      inherited &&
      JSON.stringify(addsNothing ? { ...inherited, own: content.own } : content) === JSON.stringify(inherited);
    inForce.set(model, isSame ? inherited : content);
    // What extends its base says only what it adds, so two alike are not the same.
    if (isSame && (addsNothing || !adds)) continue;
    const given = compact({ ...content.shared, ...content.own });
    declaration.decorators.push(libraryCall("contentModel", inLines(content.notation), ...(given ? [given] : [])));
    if (particle) addNotes(model, declaration, particle);
  }
}

function contentOf(
  model: ClassModel,
  type: ComplexType,
  particle: FieldParticle | undefined,
  adds: boolean,
  details: DeclarationDetails,
): Content {
  const words = new Words(model, details);
  const spelled = particle ? spellContent(words.joinWholeFields(particle), (leaf) => words.of(leaf)) : "";
  const text = model.members.find(({ role }) => role === "text")?.alternatives[0].value;
  return {
    notation: adds ? `${INHERITED_WORD} ${spelled}`.trim() : spelled,
    shared: {
      elements: compact(Object.fromEntries(words.details)),
      attributes: adds
        ? attributeDetails(type.attributes.slice(type.base!.attributes.length), model.fields, details)
        : attributeDetails(type.attributes, model.members, details),
      anyAttribute: !adds && type.anyAttribute && wildcardDetails(type.anyAttribute),
      text: !adds && type.text && compact(details.ofSimpleType(type.text, text, !type.base)),
    },
    own: {
      holds: type === BUILTIN_ANY_TYPE && "any",
      mixed: type.isMixed && text !== undefined,
      abstract: type.isAbstract,
      block: type.blocks,
      restricts: details.hasBlocks && type.isRestriction,
    },
  };
}

function attributeDetails(
  attributes: readonly AttributeUse[],
  fields: readonly FieldModel[],
  details: DeclarationDetails,
): Details | undefined {
  const mapped = fields.filter(
    ({ role, alternatives }) => role === "attribute" && alternatives[0].name!.uri !== XSI_NAMESPACE,
  );
  const uses = new Map(mapped.length > 0 ? attributes.map((use) => [keyOfName(use.name), use]) : []);
  const entries = mapped.map(({ identifier, alternatives: [{ name, value }] }): [string, Expression] => {
    const use = uses.get(keyOfName(name!));
    return [identifier!, use ? details.ofAttribute(use, value) : { undeclared: true }];
  });
  return compact(Object.fromEntries(entries));
}

/** How the leaves of one class are spelled, and the details of each spelling. */
class Words {
  readonly details = new Map<string, Details | undefined>();
  readonly #model: ClassModel;
  readonly #source: DeclarationDetails;
  readonly #wholeFields = new Set<FieldLeaf>();
  readonly #variants = new Map<string, string[]>();
  #ofAlternatives: Map<FieldAlternative, string> | undefined;

  constructor(model: ClassModel, source: DeclarationDetails) {
    this.#model = model;
    this.#source = source;
  }

  /** A choice of all the elements of a field, as a substitution group is, becomes one leaf with the field's name. */
  joinWholeFields(particle: FieldParticle): FieldParticle {
    if (!isGroup(particle)) return particle;
    const { kind, min, max, particles } = particle;
    const [first] = particles as FieldLeaf[];
    const isPlain = (part: FieldParticle): boolean =>
      part.kind === "element" &&
      part.field === first.field &&
      part.min === 1 &&
      part.max === 1 &&
      !this.#detailsOf(part);
    const taken = new Set(particles.map((part) => part.kind === "element" && part.alternative));
    if (kind !== "choice" || !first || !particles.every(isPlain) || taken.size < first.field.alternatives.length)
      return { ...particle, particles: particles.map((part) => this.joinWholeFields(part)) };
    const whole = { ...first, min, max };
    this.#wholeFields.add(whole);
    return whole;
  }

  of(leaf: FieldLeaf): string {
    const name = this.#nameOf(leaf);
    const details = this.#detailsOf(leaf);
    const variants = this.#variants.get(name) ?? [];
    this.#variants.set(name, variants);
    const key = JSON.stringify(details ?? null);
    const count = variants.indexOf(key) + 1 || variants.push(key);
    const word = count > 1 ? `${name}~${count}` : name;
    this.details.set(word, details);
    return word;
  }

  #detailsOf(leaf: FieldLeaf): Details | undefined {
    if (leaf.kind === "element") return this.#source.ofElement(leaf.element, leaf.alternative.value);
    const details = wildcardDetails(leaf.wildcard);
    return Object.keys(details).length > 0 ? details : undefined;
  }

  #nameOf(leaf: FieldLeaf): string {
    if (leaf.kind === "any") return WILDCARD_WORD;
    if (leaf.field.alternatives.length === 1 || this.#wholeFields.has(leaf)) return leaf.field.identifier!;
    return (this.#ofAlternatives ??= nameAlternatives(this.#model.members)).get(leaf.alternative)!;
  }
}

function nameAlternatives(fields: readonly FieldModel[]): Map<FieldAlternative, string> {
  const words = new Map<FieldAlternative, string>();
  const namesakes = new Map<string, number>();
  for (const { role, alternatives } of fields) {
    for (const alternative of role === "elements" && alternatives.length > 1 ? alternatives : []) {
      const local = alternative.name?.local ?? "";
      const count = (namesakes.get(local) ?? 0) + 1;
      namesakes.set(local, count);
      words.set(alternative, count > 1 ? `<${local}#${count}>` : `<${local}>`);
    }
  }
  return words;
}

function inLines(notation: string): Expression {
  const lines = wrap(notation, LINE_LENGTH);
  return lines.length === 1 ? lines[0] : lines;
}

function addNotes(model: ClassModel, declaration: ClassDeclaration, particle: FieldParticle): void {
  const { ofClass, byField } = notesOn(particle, new Set(model.fields));
  Object.assign(declaration, { documentation: [...declaration.documentation, ...ofClass] });
  const notes = new Map([...byField].map(([{ identifier }, note]) => [identifier, note]));
  for (const field of declaration.fields) {
    const note = notes.get(field.identifier);
    if (note) Object.assign(field, { documentation: [...field.documentation, note] });
  }
}
