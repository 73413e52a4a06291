// Follows SectionWriter and WriteWalk through the checked model, to list all that they can write.
import { isNCName } from "../../base/characters.js";
import type { Class } from "../../base/classes.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import type { Binding } from "../../binding/binding.js";
import type { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import type { Declarations, Placement } from "../../engine/write-walk.js";
import * as xs from "../../scalars/xs.js";
import { MarkupName } from "../../xml/write/markup-name.js";
import { apartFromRivals } from "../../codec/write/element-writer.js";
import { StructureFormat } from "../../codec/structure-format.js";
import type { Rule } from "../../structure/rule.js";
import { ONCE } from "../../structure/particle.js";
import {
  ENTRY_VALUE,
  type Choice,
  type ElementMember,
  type Section,
  type TextMember,
} from "../../structure/structure.js";
import { KnownClasses, type Candidate } from "./class-naming.js";
import { choiceOf } from "./content-model.js";
import {
  Content,
  EMPTY,
  OPEN,
  distinct,
  plainUse,
  signature,
  type DerivedAttribute,
  type ElementParticle,
  type ElementUse,
  type Layout,
  type DerivedLeaf,
  type DerivedParticle,
  type TextForms,
} from "./content.js";
import { withRules } from "./stated-rules.js";
import { afterDeclaring, afterQualifying, startTags, type PossibleStartTag } from "./start-tags.js";

export interface SurveySettings {
  readonly binding: Binding;
  readonly references: XMLReferenceResolver | undefined;
  readonly nullItems: boolean;
}

const LENGTH: DerivedAttribute = { name: { uri: "", local: "length" }, forms: [xs.nonNegativeInteger], required: true };

export class ModelSurvey {
  /** The namespaces that the model gives a prefix, with the first that it prefers. */
  readonly prefixes = new Map<string, string | undefined>();
  readonly #settings: SurveySettings;
  readonly #classes: KnownClasses;
  /** Whether values, such as qualified names and untyped nodes, can give any namespace a prefix. */
  #valuesBindPrefixes = false;
  /** Without bare names, a class is written alike under every default namespace. */
  #hasBareNames = false;
  readonly #contents = new Map<string, Content>();
  readonly #rulesOfSteps = new Map<Section, readonly Rule[]>();
  readonly #pending: (() => void)[] = [];

  constructor(settings: SurveySettings) {
    this.#settings = settings;
    this.#classes = new KnownClasses(settings.binding);
  }

  /** The root elements of these classes, and through them the whole model. */
  survey(roots: readonly Class[]): ElementParticle[] {
    // A class or a prefix that is met late bears on what was met before it.
    const learned = (): number =>
      this.#classes.size + this.prefixes.size + Number(this.#valuesBindPrefixes) + Number(this.#hasBareNames);
    for (;;) {
      const before = learned();
      this.#contents.clear();
      const elements = roots.flatMap((type) => this.#rootElements(type));
      while (this.#pending.length > 0) this.#pending.pop()!();
      if (learned() === before) return elements;
    }
  }

  /** A subclass whose alias is the name of a type is written under its base's root name, with `xsi:type`. */
  #rootElements(type: Class): ElementParticle[] {
    const { binding } = this.#settings;
    this.#classes.add(type);
    const declared = binding.rootClassOf(type);
    const name = binding.rootNameOf(declared);
    const placement = { name, naming: "field", declared } as const;
    this.#notePrefix(name.prefix, name.uri);
    const typed = this.#classes
      .candidatesFor(placement)
      .filter((each) => each.type !== declared && binding.rootClassOf(each.type) === declared);
    const format = declared === type ? binding.formatOf(type) : binding.findFormat(declared);
    const candidates = format ? [{ type: declared, format }, ...typed] : typed;
    return candidates.flatMap((candidate) =>
      this.#objectElements(name, startTags(name, "", false), candidate, placement),
    );
  }

  #layout(section: Section, inner: string): Layout {
    // A path's step has the rules of its owner.
    const rules = section.rules ?? this.#rulesOfSteps.get(section) ?? [];
    for (const { choices } of section.children)
      if (choices[0].kind === "path") this.#rulesOfSteps.set(choices[0].section, rules);
    const { attributes, anyAttribute, text, mixed, children } = section;
    for (const { name } of attributes) this.#notePrefix(name.prefix || undefined, name.uri);
    if (anyAttribute) this.#valuesBindPrefixes = true;
    return {
      attributes: attributes.map((member) => attributeUse(member.name, this.#formsOf(member), member.required)),
      anyAttribute: anyAttribute !== undefined,
      text: text && [...this.#formsOf(text), ...(text.required || text.empty !== undefined ? [] : [""])],
      mixed: mixed !== undefined,
      particles: withRules(
        children.map((member) => this.#particle(member, section, inner)),
        section,
        rules,
        (choice) => this.#leaves(choice, inner),
      ),
    };
  }

  #formsOf({ scalar, empty }: Pick<TextMember, "scalar" | "empty">): TextForms {
    this.#valuesBindPrefixes ||= scalar.usesNamespaces;
    if (scalar === xs.flag) return [""];
    return empty === undefined ? [scalar] : [scalar, empty];
  }

  #particle(member: ElementMember, owner: Section, outer: string): DerivedParticle {
    const [first] = member.choices;
    const isOptional = first.kind === "path" ? isDispensable(first, owner) : !member.required;
    const { min, max } = member.collection ? member : { min: isOptional ? 0 : 1, max: 1 };
    const leaves = member.choices.flatMap((choice) => this.#leaves(choice, outer));
    return { ...choiceOf(leaves), min, max };
  }

  #leaves(given: Choice, outer: string): DerivedLeaf[] {
    const choice = given.rivalUris ? apartFromRivals(given, outer) : given;
    const { name, member, kind, declarations = [] } = choice;
    if (!name) {
      this.#valuesBindPrefixes = true;
      if (!member.isKeyedByName || kind === "object") return [{ kind: "any", uris: undefined, ...ONCE }];
      const { uri, prefix = "" } = member.keyNamespace ?? {};
      const tags = this.#start(new MarkupName("key", uri, prefix), outer, declarations);
      return [{ kind: "any", uris: distinct(tags.map((tag) => tag.uri)), ...ONCE }];
    }
    const tags = this.#start(name, outer, declarations);
    const { references, nullItems } = this.#settings;
    const elements =
      kind === "object"
        ? this.#classes
            .candidatesFor(choice)
            .flatMap((candidate) => this.#objectElements(name, tags, candidate, choice))
        : tags.flatMap((tag) => this.#innerElements(name, tag, choice));
    // A nil element has no class of its own to move it to another namespace.
    if (choice.nillable) {
      const missing = tags.filter((tag) => !elements.some((other) => other.name.uri === tag.uri));
      elements.push(...missing.map((tag) => element(name, tag, plainUse([]))));
    }
    const isItem = member.collection !== undefined || typeof member.key === "number";
    const omitsContent = references !== undefined && (kind === "object" || kind === "wrapper");
    const omitsAttributes = omitsContent || (kind === "object" && choice.nillable && (nullItems || !isItem));
    const nillable = choice.nillable || (kind === "entry" && hasValueAsText(choice.section));
    return elements.map((each) => ({ ...each, use: { ...each.use, nillable, omitsAttributes, omitsContent } }));
  }

  #start(name: MarkupName, outer: string, declarations: Declarations): PossibleStartTag[] {
    this.#notePrefix(name.prefix, name.uri);
    this.#hasBareNames ||= name.uri === undefined;
    const tags = startTags(name, outer, this.#valuesBindPrefixes || this.prefixes.has(name.uri!));
    return tags.map((tag) => this.#declare(tag, declarations));
  }

  #declare(tag: PossibleStartTag, declarations: Declarations): PossibleStartTag {
    for (const [prefix, uri] of declarations) this.#notePrefix(prefix, uri);
    return afterDeclaring(tag, declarations);
  }

  #notePrefix(prefix: string | undefined, uri: string | undefined): void {
    if (uri && prefix !== "") this.prefixes.set(uri, this.prefixes.get(uri) ?? prefix);
  }

  /** For a scalar, a wrapper, a map's entry or a path's step. */
  #innerElements(name: MarkupName, start: PossibleStartTag, choice: Choice): ElementParticle[] {
    const { kind, section, scalar } = choice;
    const isCounted = kind === "wrapper" && choice.isCounted;
    const added = [...(isCounted ? [LENGTH] : []), ...(kind === "wrapper" ? this.#referenceAttributes() : [])];
    return afterAttributes(start, section).map((tag) => {
      const own = section
        ? this.#layout(section, tag.inner)
        : { ...EMPTY, text: this.#formsOf({ scalar: scalar!, empty: undefined }) };
      const layout = { ...own, attributes: [...own.attributes, ...added] };
      return element(name, tag, plainUse([this.#content([name.local, layout], () => new Content(name.local, layout))]));
    });
  }

  #objectElements(
    name: MarkupName,
    starts: PossibleStartTag[],
    candidate: Candidate,
    field: Placement,
  ): ElementParticle[] {
    const { type, format, xsiType, classAttribute } = candidate;
    this.#hasBareNames ||= xsiType !== undefined && xsiType.uri === undefined;
    this.#notePrefix(xsiType?.prefix, xsiType?.uri);
    this.#notePrefix(undefined, classAttribute?.name.uri);
    let tags = starts.flatMap((tag) => (xsiType?.uri === undefined ? tag : afterQualifying(tag, xsiType.uri)));
    if (format instanceof StructureFormat) {
      const { namespace, declarations, section } = format.structure;
      const all = namespace && name.uri !== namespace[1] ? [namespace, ...declarations] : declarations;
      const full = tags.flatMap((tag) => afterAttributes(this.#declare(tag, all), section));
      // A reference ends before its class declares anything.
      tags = this.#settings.references ? distinct([...full, ...tags]) : full;
    } else this.#valuesBindPrefixes = true;

    return tags.map((tag) => {
      const content = this.#objectContent(candidate, tag.inner);
      if (!xsiType || !isNCName(xsiType.local)) return element(name, tag, plainUse([content]));
      const typed = [{ name: { uri: xsiType.uri ?? tag.inner, local: xsiType.local }, type, content }];
      return element(name, tag, { ...plainUse([]), typed, declared: [field.declared ?? Object] });
    });
  }

  #objectContent({ type, format, classAttribute, anyAttribute = false }: Candidate, inner: string): Content {
    if (!(format instanceof StructureFormat)) return OPEN;
    return this.#content([format, this.#hasBareNames && inner, classAttribute, anyAttribute], () => {
      const content = new Content(type.name, EMPTY);
      // Put off, as classes refer to each other in cycles and in long chains.
      this.#pending.push(() => {
        const own = this.#layout(format.structure.section, inner);
        const attributes = [
          ...own.attributes,
          ...(classAttribute ? [classAttribute] : []),
          ...this.#referenceAttributes(),
        ];
        content.layout = { ...own, attributes, anyAttribute: own.anyAttribute || anyAttribute };
      });
      return content;
    });
  }

  #referenceAttributes(): DerivedAttribute[] {
    const { references } = this.#settings;
    const names = references ? [references.identifier, references.referenceNames[0]] : [];
    for (const { prefix, uri } of names) this.#notePrefix(prefix || undefined, uri);
    return names.map((name) => attributeUse(name, [xs.string], false));
  }

  #content(identity: unknown, make: () => Content): Content {
    const key = signature(identity);
    if (!this.#contents.has(key)) this.#contents.set(key, make());
    return this.#contents.get(key)!;
  }
}

function element({ local }: MarkupName, { uri }: PossibleStartTag, use: ElementUse): ElementParticle {
  return { kind: "element", name: { uri, local }, use, ...ONCE };
}

function attributeUse({ uri = "", local }: MarkupName, forms: TextForms, required: boolean): DerivedAttribute {
  return { name: { uri, local }, forms, required: required && uri !== XSI_NAMESPACE };
}

/** A qualified name in no namespace, as a value, ends the default namespace. */
function afterAttributes(tag: PossibleStartTag, section: Section | undefined): PossibleStartTag[] {
  return section?.attributes.some(({ scalar }) => scalar.usesNamespaces) ? [tag, ...afterQualifying(tag, "")] : [tag];
}

function hasValueAsText({ attributes, text }: Section): boolean {
  return [...attributes, text].some((member) => member?.key === ENTRY_VALUE);
}

/** A path's step is always written, but a document may lack one that holds nothing required, if that is unambiguous. */
function isDispensable(step: Choice, owner: Section): boolean {
  const isIndexed = owner.choicesByLocal.get(step.name!.local)!.some(({ following }) => following);
  return !isIndexed && !owner.wildcard && !requiresAnything(step.section!);
}

function requiresAnything({ attributes, text, children }: Section): boolean {
  if ([...attributes, text].some((member) => member?.required)) return true;
  return children.some(({ required, collection, min, choices: [{ kind, section }] }) =>
    kind === "path" ? requiresAnything(section) : collection ? min > 0 : required,
  );
}
