import { XMLError, locate } from "../base/xml-error.js";
import { XMLNode } from "../formats/xml-node.js";
import { ABSENT } from "../structure/gathered-values.js";
import { attributeEdits, type AttributeEdits } from "./attribute-edits.js";
import type { Baseline } from "./baseline.js";
import type { ChildLayout } from "./child-layout.js";
import type { PlanSettings, Step } from "./child-plan.js";
import { editContent } from "./content-edit.js";
import { blankStart } from "./lines.js";
import { XML_SPACE, preservesSpace, shifted, type Place, type Slot } from "./places.js";
import { printElement } from "./printer.js";
import { SharedObjects } from "./references.js";
import { shiftTag } from "./reindent.js";
import type { SourceDocument } from "./source-document.js";
import { qualifiedName, resolveIn, type SourceElement } from "./source-tree.js";
import { Splices } from "./splices.js";
import { StartTag } from "./start-tag.js";
import { TagScope } from "./tag-scope.js";
import { WrittenElement, sameName, sameTree } from "./written-tree.js";

export interface PatchSettings {
  readonly lastCounts: boolean;
  /** The attributes that make an element a reference. */
  readonly referenceKeys: readonly string[];
}

/** Applies to the source the differences between the baseline and the value as it is written now. */
export class Patcher {
  readonly source: SourceDocument;
  readonly #baseline: Baseline;
  readonly #settings: PatchSettings;
  readonly #root: WrittenElement;
  readonly #shared: SharedObjects;
  readonly #values = new Set<unknown>();

  constructor(source: SourceDocument, baseline: Baseline, elements: WrittenElement[], settings: PatchSettings) {
    this.source = source;
    this.#baseline = baseline;
    this.#settings = settings;
    this.#root = elements[0];
    this.#shared = new SharedObjects(elements);
    for (const element of elements) if (element.hasIdentity) this.#values.add(element.value);
  }

  /** Whether the whole document is a tree of nodes. */
  get isUntyped(): boolean {
    return this.#root.value instanceof XMLNode;
  }

  planSettings(isOrdered: boolean): PlanSettings {
    return { isOrdered, lastCounts: this.#settings.lastCounts, isNeeded: (element) => this.#gainsReferences(element) };
  }

  /** The text of the edited document. */
  run(): string {
    const { source } = this;
    const before = this.#baseline.root;
    const after = this.#root;
    const element = before.source!;
    const out = new Splices(source);
    const place: Place = { scope: new Map(), parentUri: "", keepsSpace: false, isDisturbed: false, shift: undefined };
    this.#shared.visit(after);
    const isMoved = after.value !== before.value && this.#originOf(after) !== undefined;
    if (!isMoved && isOfSameClass(before, after)) this.#patch(out, element, before, after, place);
    else {
      const slot = { place, margin: "", indent: source.indent, like: undefined, barePrefix: "" };
      out.replace(element.start, element.end, this.render(after, undefined, slot));
    }
    return out.apply(0, source.text.length);
  }

  /** Brings up to date a child that keeps its place: by patching its text if it can, or else by replacing it. */
  update(out: Splices, { source, before, after }: Step, layout: ChildLayout): void {
    const element = source!;
    const place = layout.childPlace;
    this.#shared.visit(after);
    const isFaithful = before !== undefined && this.#isFaithful(before);
    if (before && !isFaithful && sameTree(before, after) && !this.#gainsReferences(after)) return;
    if (isFaithful && this.#continues(before, after)) return this.#patch(out, element, before, after, place);
    const isVacant = element.value === ABSENT && !isFaithful && element.local === after.name.local;
    if (isVacant && !this.#originOf(after)) {
      return this.#patch(out, element, new WrittenElement(after.name, undefined, undefined), after, place);
    }
    const margin = shifted(this.source.marginOf(element), place.shift);
    out.replace(element.start, element.end, this.render(after, undefined, layout.slotFor(after, margin)));
  }

  /** The text of an element for a new place: from the source if it stood there, and otherwise printed. */
  render(after: WrittenElement, before: WrittenElement | undefined, slot: Slot): string {
    this.#shared.visit(after);
    const isOwn = before?.source && this.#isFaithful(before) && this.#continues(before, after);
    const origin = isOwn ? before : this.#originOf(after);
    if (!origin) {
      const defaults = before && !before.source && after.choice?.kind === "path" ? before : undefined;
      return printElement(this, after, slot, defaults);
    }
    const element = origin.source!;
    const from = this.source.marginOf(element);
    const to = slot.margin;
    const shift = from === undefined || to === undefined || from === to ? undefined : ([from, to] as const);
    const out = new Splices(this.source);
    this.#patch(out, element, origin, after, { ...slot.place, isDisturbed: true, shift }, true);
    return out.apply(element.start, element.end);
  }

  #originOf(after: WrittenElement): WrittenElement | undefined {
    const origin = after.hasIdentity && !after.isReference ? this.#baseline.origins.get(after.value) : undefined;
    return origin && this.#isFaithful(origin) ? origin : undefined;
  }

  /** Whether the source spells out what the baseline holds, as an empty element or an unexpected reference does not. */
  #isFaithful(before: WrittenElement): boolean {
    if (before.source!.value === ABSENT && before.choice?.kind !== "path") return false;
    return before.isReference === (this.#referenceKeyOf(before) !== undefined);
  }

  #referenceKeyOf({ source, attributes, idIndex, value }: WrittenElement): string | undefined {
    if (!source?.attributes || value instanceof XMLNode) return undefined;
    return this.#settings.referenceKeys.find(
      (key) =>
        source.attributes!.has(key) && !attributes.some(({ name }, at) => at !== idIndex && name.expanded === key),
    );
  }

  /** Whether the text of `before` should become that of `after`, with all that the model does not name. */
  #continues(before: WrittenElement, after: WrittenElement): boolean {
    if (before.isReference !== after.isReference) return false;
    if (Object.is(before.value, after.value)) return true;
    if (!sameName(before.name, after.name) || this.#originOf(after)) return false;
    if (before.hasIdentity && !before.isReference && this.#values.has(before.value)) return false;
    if (after.value === null) return !before.hasIdentity && before.source!.children.length === 0;
    return before.value === null || isOfSameClass(before, after);
  }

  #gainsReferences({ id, isReference }: WrittenElement): boolean {
    return id !== undefined && !isReference && this.#shared.referencesTo(id) > this.#baseline.shared.referencesTo(id);
  }

  #patch(
    out: Splices,
    element: SourceElement,
    before: WrittenElement,
    after: WrittenElement,
    outer: Place,
    hasMoved = false,
  ): void {
    try {
      const { name, runs, place } = this.#patchTags(out, element, before, after, outer, hasMoved);
      const content = { element, before, after, runs, place };
      if (element.contentStart < element.end) return editContent(this, out, content);
      if (after.children.length + after.pieces.length === 0) return;
      const inner = new Splices(this.source);
      editContent(this, inner, content);
      const text = inner.apply(element.end, element.end);
      if (text) out.replace(blankStart(this.source.text, element.end - 2), element.end, `>${text}</${name}>`);
    } catch (error) {
      throw error instanceof XMLError && error.path === undefined ? locate(error, after.location()) : error;
    }
  }

  /** Gives the element's name as it now stands, its text, and the place of its children. */
  #patchTags(
    out: Splices,
    element: SourceElement,
    before: WrittenElement,
    after: WrittenElement,
    outer: Place,
    hasMoved: boolean,
  ): { name: string; runs: string[]; place: Place } {
    const { source } = this;
    const scope = new TagScope(outer.scope, element.declarations);
    if (hasMoved) carryPrefixes(source, element, scope);
    const keepsName = sameName(before.name, after.name);
    let { prefix, local } = element;
    if (!keepsName || (outer.isDisturbed && !stillMatches(element, after, scope, outer))) {
      const isNode = after.value instanceof XMLNode;
      prefix = scope.elementPrefix(after, isNode && after.name.uri === undefined ? "" : prefix, outer.parentUri, false);
      if (!keepsName) local = after.name.local;
    }
    const oldName = qualifiedName(element.prefix, element.local);
    const name = qualifiedName(prefix, local);
    if (name !== oldName) {
      const offsets =
        element.contentStart < element.end ? [element.start + 1, element.contentEnd + 2] : [element.start + 1];
      for (const at of offsets) out.replace(at, at + oldName.length, source.spelling.literal(name));
    }

    const runs = new Array<string>(after.children.length + 1).fill("");
    for (const piece of after.pieces) {
      if (piece.kind !== "markup") runs[piece.gap] += scope.spell(piece);
    }
    const edits = attributeEdits(element, before, after, this.#referenceKeyOf(before), this.#gainsReferences(after));
    declareMentioned(scope, before, after);
    if (edits.size + scope.added.size > 0) editAttributes(out, new StartTag(source, element), edits, scope, outer);
    if (outer.shift) shiftTag(source, out, element, outer.shift);

    const keepsSpace = outer.keepsSpace || preservesSpace(after) || element.attributes?.get(XML_SPACE) === "preserve";
    const place = {
      scope: scope.bindings,
      parentUri: scope.uriOf(prefix)!,
      keepsSpace,
      isDisturbed: outer.isDisturbed || name !== oldName || scope.added.has(""),
      shift: keepsSpace ? undefined : outer.shift,
    };
    return { name, runs, place };
  }
}

function isOfSameClass(before: WrittenElement, after: WrittenElement): boolean {
  if (before.section || after.section) return before.section === after.section;
  if (after.choice?.kind === "scalar") return true;
  return (Object(before.value) as object).constructor === (Object(after.value) as object).constructor;
}

/** Whether the tag of an element, unchanged, would be read as the same field in its new surroundings. */
function stillMatches(element: SourceElement, { name }: WrittenElement, scope: TagScope, place: Place): boolean {
  const uri = scope.uriOf(element.prefix);
  if (name.uri !== undefined) return uri === name.uri;
  return element.prefix === "" || uri === place.parentUri || element.uri !== element.parent?.uri;
}

/** Declares on a moved element the prefixes that it used, where they mean something else in its new place. */
function carryPrefixes(source: SourceDocument, element: SourceElement, scope: TagScope): void {
  const text = source.text.slice(element.start, element.end);
  const prefixes = new Set<string>();
  for (let at = element.parent; at; at = at.parent) for (const [prefix] of at.declarations) prefixes.add(prefix);
  for (const prefix of prefixes.add("")) {
    const uri = resolveIn(element, prefix)!;
    if (scope.uriOf(prefix) === uri) continue;
    if (prefix ? text.includes(`${prefix}:`) : /<[^\s:!?/>]+[\s/>]|:type\s*=/.test(text)) scope.declare(prefix, uri);
  }
}

/** Untyped text such as `xsi:type="k:Cat"` may come with a prefix of its own. */
function declareMentioned(scope: TagScope, before: WrittenElement, after: WrittenElement): void {
  if (before.value === after.value) return;
  for (const [prefix, uri] of after.declarations ?? []) {
    if (!prefix || scope.uriOf(prefix) !== undefined) continue;
    const texts = [...after.attributes, ...after.pieces];
    if (texts.some(({ text, names }) => !names && text.includes(`${prefix}:`))) scope.declare(prefix, uri);
  }
}

function editAttributes(out: Splices, tag: StartTag, edits: AttributeEdits, scope: TagScope, { shift }: Place): void {
  const separator = tag.separator.replace(/(?<=[\r\n])[ \t]*$/, (margin) => shifted(margin, shift));
  for (const [key, attribute] of edits) {
    if (!attribute) tag.remove(out, key);
    else if (tag.has(key)) tag.set(out, key, scope.spell(attribute));
    else tag.add(out, scope.attributeName(attribute.name), scope.spell(attribute), separator);
  }
  for (const [prefix, uri] of scope.added) {
    const name = prefix ? `xmlns:${prefix}` : "xmlns";
    if (tag.has(name)) tag.set(out, name, uri);
    else tag.add(out, name, uri, separator);
  }
}
