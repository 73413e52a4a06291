import type { NamespaceAliases } from "../../engine/namespace-aliases.js";
import { WILDCARD_WORD, parseContent } from "../../structure/content-notation.js";
import { Automaton, type MatchedLeaf } from "../../structure/particle-automaton.js";
import { ONCE, isGroup, leavesOf, type Occurs, type Particle, type Wildcard } from "../../structure/particle.js";
import { modelNameOf } from "../../structure/renaming.js";
import type { Rule, RuledContent, RuledReader } from "../../structure/rule.js";
import type { ElementDetails, TypeDetails } from "../../structure/schema-details.js";
import type { Choice, ElementMember, Section, Structure } from "../../structure/structure.js";
import { ContentCheck } from "./content-check.js";
import { ContentWatch } from "./content-watch.js";

/** An element or a wildcard in the content model of a generated class. */
export interface ContentLeaf extends MatchedLeaf {
  readonly symbols: readonly Choice[];
  readonly details: ElementDetails;
  /** Kept here by validation, which makes it at first use. */
  declaration: object | undefined;
}

const NO_DETAILS = {};

/** The content model of a generated class, over the choices of its section. A binding may give these other names. */
export class ContentRule implements Rule {
  readonly section: Section;
  readonly label: string;
  readonly details: TypeDetails;
  /** Undefined where the type has no particle: its content is text, or empty. */
  readonly model: Particle<ContentLeaf> | undefined;
  readonly automaton: Automaton<ContentLeaf>;
  /** The members that the model is about. The others are those that a hand-written subclass adds. */
  readonly members = new Set<ElementMember>();
  #check: ContentCheck | undefined;

  constructor({ section, label, namespaceAliases }: Structure, notation: string, details: TypeDetails) {
    this.section = section;
    this.label = label;
    const { anyAttribute } = details;
    this.details = anyAttribute ? { ...details, anyAttribute: inDocuments(anyAttribute, namespaceAliases) } : details;
    const choicesOf = choiceFinder(section);
    const detailsByWord = new Map(Object.entries(details.elements ?? {}));

    const leafOf = (word: string, { min, max }: Occurs): ContentLeaf => {
      const given = detailsByWord.get(word) ?? NO_DETAILS;
      const name = word.replace(/~\d+$/, "");
      const isWildcard = name === WILDCARD_WORD;
      const symbols = isWildcard ? [] : choicesOf(name);
      return {
        kind: isWildcard ? "any" : "element",
        // A subclass may have dropped the field.
        min: (isWildcard ? section.wildcard : symbols[0]) ? min : 0,
        max,
        symbols,
        wildcard: isWildcard ? inDocuments(given, namespaceAliases) : undefined,
        details: given,
        declaration: undefined,
      };
    };

    this.model = notation ? parseContent(label, notation, leafOf) : undefined;
    this.automaton = new Automaton(this.model ?? { kind: "sequence", particles: [], ...ONCE });
    const leaves = this.model ? leavesOf(this.model) : [];
    const nillable = new Set(leaves.flatMap((leaf) => (leaf.details.nillable ? leaf.symbols : [])));
    for (const leaf of leaves) {
      if (leaf.wildcard && section.wildcard) this.members.add(section.wildcard.member);
      for (const choice of leaf.symbols) {
        this.members.add(choice.member);
        choice.forbidsNil = !nillable.has(choice);
      }
    }
  }

  get isUnordered(): boolean {
    const isAll = (particle: Particle<ContentLeaf>): boolean =>
      isGroup(particle) &&
      (particle.kind === "all" || (particle.particles.length < 3 && particle.particles.some(isAll)));
    return !!this.model && isAll(this.model);
  }

  get saysOnlyOrder(): boolean {
    return (this.#check ??= new ContentCheck(this)).members.length === 0;
  }

  check(content: RuledContent): void {
    (this.#check ??= new ContentCheck(this)).check(content);
  }

  checkRead(reader: RuledReader & RuledContent): void {
    this.#check!.checkRead(reader);
  }

  watch(reader: RuledReader): ContentWatch {
    return new ContentWatch(this, reader);
  }
}

function inDocuments<W extends Wildcard>(wildcard: W, aliases: NamespaceAliases | undefined): W {
  if (!aliases) return wildcard;
  const [only, except] = [wildcard.only, wildcard.except].map((uris) =>
    uris?.flatMap((uri) => aliases.inDocuments(uri)),
  );
  return { ...wildcard, only, except };
}

/** Gives the choices that a word of the notation stands for. */
function choiceFinder({ children }: Section): (word: string) => readonly Choice[] {
  const byWord = new Map<unknown, Choice[]>();
  const namesakes = new Map<string, number>();
  for (const { key, choices, isTypedWildcard } of children) {
    const named = isTypedWildcard ? [] : choices.filter(({ name }) => name);
    byWord.set(key, named);
    for (const choice of choices.length > 1 ? named : []) {
      const { local } = modelNameOf(choice)!;
      const count = (namesakes.get(local) ?? 0) + 1;
      namesakes.set(local, count);
      byWord.set(count > 1 ? `<${local}#${count}>` : `<${local}>`, [choice]);
    }
  }
  return (word) => byWord.get(word) ?? [];
}
