// The key `$markup`, in which an object carries what the option `preserve` has kept of its element.
import { extendsClass, lineage, type Class } from "../base/classes.js";
import { limitError, type Limits } from "../base/limits.js";
import { QName, XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import { likeness, type KeptMarkup } from "../engine/kept-markup.js";
import { XSI_TYPE } from "../engine/names.js";
import { simpleTypeNamed } from "../formats/schema-values.js";
import { nameText, parsePlainText, type PlainContext } from "../plain/plain-scalars.js";
import { isRecord } from "../plain/plain-walk.js";
import { mismatch } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import type { ElementMember, Section } from "../structure/structure.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { checkedText } from "./json-scalars.js";
import { checkDeclaration, parseSpelledName } from "./untyped-content.js";

export const MARKUP_KEY = "$markup";

/** The classes of the values that cannot carry what was kept of their elements. */
const PRIMITIVES = [String, Number, Boolean, BigInt] as readonly unknown[] as readonly Class[];

type Data = Record<string, unknown>;

/** A child is known by its field, which outlasts a change of the class; or if it has none, by its place. */
function referenceTo(index: number, { children }: Section): string | number {
  const place = children.findIndex((member) => member.index === index);
  const { key } = children[place];
  return typeof key === "string" ? key : place;
}

function spelled({ uri = "", local, prefix }: MarkupName): string {
  return nameText(new QName(uri, local, prefix));
}

/** Whether all that was kept of a root is the declaration that writing gives it anyway. */
export function isPlainRoot(kept: KeptMarkup, { uri, local, prefix }: MarkupName): boolean {
  const { name, declarations = [], class: _class, className: _name, namespaces: _key, ...others } = kept;
  const isUsual =
    name?.local === local &&
    name.uri === uri &&
    name.prefix === prefix &&
    declarations.join(" ") === `${prefix},${uri}`;
  return isUsual && !Object.values(others).some((part) => part !== undefined && part !== false);
}

export function markupToJSON(kept: KeptMarkup, section: Section | undefined): Data {
  const { name, type, attributes, attributeNames, children, order } = kept;
  const data = {
    name: name && spelled(name),
    isNamedByType: kept.isNamedByType || undefined,
    isRootName: kept.isRootName,
    isNil: kept.isNil,
    primitive: PRIMITIVES.find((type) => type === kept.class)?.name,
    classText: kept.classText,
    builtInName: kept.builtInName,
    declarations: kept.declarations?.map((pair) => [...pair]),
    mayMoveBareNames: kept.mayMoveBareNames || undefined,
    prefixes: kept.prefixes && [...kept.prefixes],
    type: type && nameText(type),
    text: kept.text,
    likeness: kept.likeness,
    key: kept.key,
    listLength: kept.listLength,
    attributes: attributes?.map(([attribute, value]) => [spelled(attribute), value]),
    attributeNames: attributeNames && [...attributeNames.values()].map(spelled),
    children:
      children &&
      section!.children.flatMap(({ index, choices }) =>
        [...(children.get(index) ?? [])].map(([place, child]) => {
          const at = choices.findIndex((choice) => choice.section === child.section);
          const entry = [referenceTo(index, section!), place, markupToJSON(child, choices[Math.max(at, 0)].section)];
          return child.section && at > 0 ? [...entry, at] : entry;
        }),
      ),
    order: order?.map((index) => referenceTo(index, section!)),
  };
  return Object.fromEntries(Object.entries(data).filter(([, part]) => part !== undefined));
}

/** Takes only what reading a document could have kept, so that nothing gets into the XML past a field's checks. */
export class MarkupReader {
  readonly #binding: Binding;
  readonly #context: PlainContext;
  readonly #limits: Limits;

  constructor(binding: Binding, context: PlainContext) {
    this.#binding = binding;
    this.#context = context;
    this.#limits = context.limits;
  }

  ofObject(data: unknown, type: Class, section: Section, isRoot: boolean): KeptMarkup {
    const kept = this.#read(data, section, section.text ? [section.text.scalar] : [], isRoot);
    return this.#ofClass(kept, type, true);
  }

  #ofClass(kept: KeptMarkup, type: Class, isNamed: boolean): KeptMarkup {
    if (isNamed && kept.text === undefined) {
      if (kept.type && !this.#names(kept.type, type))
        throw mismatch(String(kept.type), "the name of the object's own type");
      if (kept.attributes?.some(([name]) => name.expanded === XSI_TYPE.expanded))
        throw mismatch(XSI_TYPE.expanded, "an attribute that reading keeps");
    }
    if (kept.classText !== undefined && !this.#names(QName.valueOf(kept.classText), type, true))
      throw mismatch(kept.classText, "the name of the object's own class");
    kept.isNamedByType &&= kept.type !== undefined && kept.text === undefined;
    const binding = this.#binding;
    return { ...kept, class: type, className: String(binding.nameOf(type)), namespaces: binding.namespaces?.key };
  }

  #names({ namespaceURI, localName: local }: QName, type: Class, isBare = false): boolean {
    const uri = isBare && !namespaceURI ? undefined : namespaceURI;
    return lineage(type).some((link) => {
      const named = this.#binding.classNamed({ uri, local }, link);
      return named && extendsClass(type, named);
    });
  }

  /**
   * `scalars` are those that the element's text may be a value of. If its type `isOpen`, any simple type may be.
   * A root or a path's step `ignoresNil`: it is read whatever xsi:nil says.
   */
  #read(
    data: unknown,
    section: Section | undefined,
    scalars: readonly Scalar[],
    ignoresNil: boolean,
    isOpen = false,
  ): KeptMarkup {
    if (!isRecord(data)) throw mismatch(data, "an object");
    const kept: KeptMarkup = {};
    for (const [key, part] of Object.entries(data)) Object.assign(kept, this.#part(key, part, section));
    if (isOpen && kept.type?.namespaceURI === XSD_NAMESPACE) kept.scalar = simpleTypeNamed(kept.type.localName);
    this.#checkText(kept, kept.scalar ? [kept.scalar] : scalars);
    const taken = new Set(section?.attributes.map(({ name }) => name.expanded));
    const isTyped = kept.text !== undefined && (kept.type !== undefined || taken.has(XSI_TYPE.expanded));
    if (kept.type) taken.add(XSI_TYPE.expanded);
    for (const [{ uri, local, expanded }, value] of kept.attributes ?? []) {
      const isNil = uri === XSI_NAMESPACE && local === "nil" && !/false|0/.test(value);
      const isJavaClass = expanded === "class" && value.startsWith("java") && section?.children[0]?.key === undefined;
      const hasPlace = isTyped || kept.isNil || isJavaClass || uri === XSI_NAMESPACE || uri === XML_NAMESPACE;
      if ((isNil && !ignoresNil) || !hasPlace || taken.has(expanded))
        throw mismatch(expanded, "an attribute that reading keeps");
      taken.add(expanded);
    }
    return kept;
  }

  #part(key: string, part: unknown, section: Section | undefined): KeptMarkup {
    const text = (given: unknown): string => checkedText(given, this.#limits);
    const name = (given: unknown): MarkupName => parseSpelledName(text(given));
    switch (key) {
      case "name":
        return { name: name(part) };
      case "isNamedByType":
      case "isRootName":
      case "isNil":
      case "mayMoveBareNames":
        return { [key]: part === true };
      case "declarations":
      case "prefixes": {
        const pairs = this.#pairs(part).map(([prefix, uri]) => checkDeclaration(text(prefix), text(uri)));
        return key === "prefixes" ? { prefixes: new Map(pairs) } : { declarations: [...new Map(pairs)] };
      }
      case "type": {
        const { uri, local, prefix } = name(part);
        return { type: new QName(uri!, local, prefix) };
      }
      case "text":
      case "classText":
      case "builtInName":
      case "likeness":
      case "key":
        return { [key]: text(part) };
      case "primitive": {
        const type = PRIMITIVES.find((known) => known.name === part);
        if (type) return { class: type };
        throw mismatch(part, "the name of a primitive's class");
      }
      case "listLength":
        return { listLength: count(part) };
      case "attributes":
        return { attributes: this.#pairs(part).map(([given, value]) => [name(given), text(value)]) };
      case "attributeNames":
        return { attributeNames: new Map(list(part).map((given) => [name(given).expanded, name(given)])) };
      case "children":
        return { children: this.#children(part, section) };
      case "order":
        return { order: list(part).map((reference) => childOf(reference, section).index) };
    }
    throw mismatch(key, `a key that ${MARKUP_KEY} has`);
  }

  #children(part: unknown, section: Section | undefined): KeptMarkup["children"] {
    const children = new Map<number, Map<number, KeptMarkup>>();
    for (const entry of list(part)) {
      const [reference, place, data, at = 0] = list(entry);
      const { index, choices } = childOf(reference, section);
      const choice = choices[count(at)];
      if (!choice) throw mismatch(at, "the place of a member in its union");
      const isOpen = choices.some(({ kind, declared }) => kind === "object" && !declared);
      let child = this.#read(
        data,
        choice.section,
        choices.flatMap(({ scalar }) => scalar ?? []),
        choice.kind === "path",
        isOpen,
      );
      if (child.class) child = this.#ofClass(child, child.class, isOpen);
      child.section = choice.section;
      if (child.listLength !== undefined && count(place) >= child.listLength)
        throw mismatch(place, "a place in its list");
      children.set(index, (children.get(index) ?? new Map<number, KeptMarkup>()).set(count(place), child));
    }
    return children;
  }

  /** The kept text is written for the value whose likeness it has, and so must spell that value. */
  #checkText(kept: KeptMarkup, scalars: readonly Scalar[]): void {
    const { text, likeness: stated } = kept;
    if (text === undefined || !stated) return;
    const limits = this.#limits;
    const spells = (scalar: Scalar): boolean => {
      try {
        return likeness(scalar, parsePlainText(scalar, text, this.#context), { limits }) === stated;
      } catch {
        return false;
      }
    };
    if (scalars.some(spells)) return;
    if (!scalars.some(({ usesNamespaces }) => usesNamespaces))
      throw mismatch(text, "a spelling of the element's value");
    // A qualified name is always respelled, but another member of a union could take this text.
    kept.text = stated.slice(1);
  }

  #pairs(part: unknown): unknown[][] {
    const pairs = list(part).map(list);
    if (pairs.length > this.#limits.attributes)
      throw limitError(this.#limits, "attributes", "The number of attributes");
    const odd = pairs.find((pair) => pair.length !== 2);
    if (odd) throw mismatch(odd, "a pair");
    return pairs;
  }
}

function list(part: unknown): unknown[] {
  if (Array.isArray(part)) return Array.from(part);
  throw mismatch(part, "an array");
}

function count(part: unknown): number {
  if (Number.isSafeInteger(part) && (part as number) >= 0) return part as number;
  throw mismatch(part, "a whole number from 0");
}

function childOf(reference: unknown, section: Section | undefined): ElementMember {
  const children = section?.children ?? [];
  const member =
    typeof reference === "string" ? children.find(({ key }) => key === reference) : children[count(reference)];
  if (member) return member;
  throw mismatch(reference, "the key of a child element");
}
