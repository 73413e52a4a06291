import { extendsClass, lineage, type Class } from "../base/classes.js";
import type { FormatSource } from "../engine/format-source.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import type { ReadWalk } from "../engine/read-walk.js";
import type { XMLReferenceResolver } from "../engine/reference-resolver.js";
import { SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import type { Placement, WriteWalk } from "../engine/write-walk.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { sectionsIn, settleNames, type Vocabulary } from "../structure/aliases.js";
import { hasAlias } from "../structure/name-matching.js";
import type { Rule } from "../structure/rule.js";
import type { Choice, ElementMember, Section, Structure } from "../structure/structure.js";
import { findComparingLists } from "./initial-values.js";
import { runCallbacks } from "./member-access.js";
import { nilFormOf, type NilForm } from "./nil-form.js";
import { CountRule } from "./rules/count-rule.js";

/** Gives a section these rules and those of its lists, and the wrappers in it theirs. */
function addRules(section: Section, rules: Rule[]): void {
  for (const list of section.lists) if (list.min > 0 || list.max < Infinity) rules.push(new CountRule(list));
  if (rules.length > 0) section.rules = rules;
  for (const member of section.members) {
    for (const choice of (member as ElementMember).choices ?? [])
      if (choice.kind === "wrapper" || choice.kind === "entry") addRules(choice.section, []);
  }
}

/** In a class that states its namespace, bare names match only where that class could have written them. */
function confineBareNames({
  section,
  namespace,
  declarations,
  rootUri,
  namespaceAliases,
  isGenerated,
}: Structure): void {
  const ofRoot = rootUri && !isGenerated ? (namespaceAliases?.inDocuments(rootUri) ?? [rootUri]) : [];
  if (!namespace && ofRoot.length === 0) return;
  const bareUris = [
    ...ofRoot,
    ...(namespace?.slice(1) ?? []),
    ...declarations.flatMap(([prefix, uri]) => (prefix ? [] : uri)),
  ];
  for (const each of sectionsIn(section)) each.bareUris = bareUris;
}

/** The class of a field, if its instances need nothing but their fields: no nil form, version or declarations. */
export function routineStructureOf(
  { name, declared, format, declarations }: Choice,
  source: FormatSource,
): Structure | undefined {
  const found = name && !format && !declarations && declared && source.findFormat(declared);
  if (!(found instanceof StructureFormat) || found.nil) return undefined;
  const { structure } = found;
  const declaresNothing = structure.declarations.length === 0 && (structure.namespace?.[1] ?? name!.uri) === name!.uri;
  return structure.type === declared && declaresNothing && !structure.version ? structure : undefined;
}

/** The format of a decorated class. */
export class StructureFormat extends SteppedFormat {
  readonly structure: Structure;
  readonly nil: NilForm | undefined;

  constructor(structure: Structure, vocabulary: Vocabulary) {
    super(structure.type);
    this.structure = structure;
    addRules(
      structure.section,
      structure.ruleMakers.map((make) => make(structure)),
    );
    structure.section.keepsOrder =
      !structure.isGenerated || !!structure.section.rules?.some((rule) => rule.isUnordered);
    // Rules find their elements by the names of the model.
    settleNames(structure, vocabulary);
    confineBareNames(structure);
    findComparingLists(structure);
    this.nil = nilFormOf(structure);
  }

  beginRead(walk: ReadWalk, type: Class, instance?: unknown): ReadFrame {
    return walk.settings.beginObject(walk, this, type, instance);
  }

  beginWrite(walk: WriteWalk, value: unknown, placement?: Placement, kept?: KeptMarkup): WriteFrame | undefined {
    return walk.settings.beginObject(walk, this, value, placement, kept);
  }

  /** The elements of one type are empty subclasses of its class, which the compiler lets stand for each other. */
  override writesAll(other: XMLFormat | undefined): boolean {
    if (!(other instanceof StructureFormat)) return false;
    const [ours, theirs] = [this.structure, other.structure];
    const labels = ({ section }: Structure): string => section.members.map(({ label }) => label).join();
    const isKin = lineage(ours.type).some((base) => extendsClass(theirs.type, base));
    return ours.isGenerated && isKin && !theirs.hasCallbacks && labels(ours) === labels(theirs);
  }

  override replace(walk: WriteWalk, value: unknown): unknown {
    return this.structure.hasCallbacks ? runCallbacks(this.structure, "Replace", value, walk) : value;
  }

  override isBuiltLast(): boolean {
    return this.structure.construct !== undefined;
  }

  override ownsAttribute(uri: string, local: string, countsAliases = false): boolean {
    return this.structure.section.attributes.some(
      (member) =>
        (member.name.local === local && (member.name.uri ?? "") === uri) ||
        (countsAliases && hasAlias(member, uri, local)),
    );
  }

  refuseClash(references: XMLReferenceResolver): void {
    for (const { name, label } of this.structure.section.attributes) references.refuseClash(label, name, 1);
  }
}
