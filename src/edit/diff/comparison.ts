import { XSI_NAMESPACE } from "../../base/qname.js";
import { firstWhere } from "../../base/sequences.js";
import { ABSENT } from "../../codec/read/gathered-values.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { SourceElement } from "../source/source-element.js";
import type { BaselineElement } from "./baseline.js";
import { losesContent, replacementError } from "./lost-content.js";
import { SharedObjects } from "./references.js";
import { ATTRIBUTE, sameName, type Writing } from "./writing.js";
import { attributeKey, type ModelElement } from "./model-element.js";

/** An element of the source, how it was written at first, and how it is written now. */
export interface Revision {
  readonly element: SourceElement;
  readonly before: BaselineElement;
  readonly after: ModelElement;
}

/** The baseline against the value as it is written now: what is unchanged, and where each object has gone. */
export class Comparison {
  readonly #sharedBefore: SharedObjects;
  readonly #sharedAfter: SharedObjects;
  /** The elements of the baseline that hold the content of another row, by that row. */
  readonly #relocated = new Map<number, BaselineElement>();
  readonly #objectRows = new Map<Writing, Map<unknown, number>>();

  /** `referenceKeys` are the attribute that holds an id, and then those that make an element a reference. */
  constructor(
    readonly before: BaselineElement,
    readonly after: ModelElement,
    readonly referenceKeys: readonly string[],
    readonly discarded: ReadonlySet<unknown>,
  ) {
    this.#sharedAfter = new SharedObjects(after.writing);
    const shared = (this.#sharedBefore = new SharedObjects(before.writing));
    for (let element, unvisited = shared.occurIn(0) ? [before] : []; (element = unvisited.pop());) {
      const isReference = this.referenceKeyOf(element) !== undefined;
      element.pointsAhead = isReference && !shared.isPlaced(element);
      shared.visit(element, isReference);
      if (element.body !== element.row && !element.isReference) this.#relocated.set(element.body, element);
      const parent: BaselineElement = element;
      const { positions } = parent.links;
      const sharing = [...positions.keys()].filter(
        (at) => positions[at] >= 0 && shared.occurIn(parent.parts.children[at]),
      );
      for (const at of sharing.sort((a, b) => positions[b] - positions[a])) unvisited.push(parent.keep(at));
    }
  }

  /** To be called for each element in the order of the result, which decides where shared content goes. */
  visit(after: ModelElement, before: BaselineElement | undefined): void {
    this.#sharedAfter.visit(after, before?.pointsAhead === true && before.value === after.value);
  }

  /** Whether nothing has changed from one row to another, no object has come or gone, and no reference needs a look. */
  isSettled(old: number, now: number): boolean {
    if (this.#sharedBefore.occurIn(old) || this.#sharedAfter.occurIn(now)) return false;
    return this.before.writing.matches(old, this.after.writing, now, true);
  }

  /** Whether it is written as it was, and needs no id. */
  isUnchanged(before: ModelElement, after: ModelElement): boolean {
    if (before.isReference && after.isReference) return attributeKey(before.id!) === attributeKey(after.id!);
    return before.equals(after) && !this.gainsReferences(after);
  }

  /** Whether the text of `before` should become that of `after`, with all that the model does not name. */
  continues(before: BaselineElement, after: ModelElement): boolean {
    if (!this.isFaithful(before) || before.isReference !== after.isReference) return false;
    if (Object.is(before.value, after.value)) return !before.hasIdentity || before.type === after.type;
    if (!sameName(before.name, after.name) || this.originOf(after) || this.survives(before)) return false;
    if (after.value === null) return !before.hasIdentity && before.source!.childCount === 0;
    if (before.value === null || !before.hasParts || before.isReference) return true;
    // What has no identity of its own, as a list or a getter's result, belongs to the field that holds it.
    if (before.isReadObject || (before.hasIdentity && before.type !== after.type && !before.choice?.section))
      return false;
    return !before.isEntry || before.equals(after);
  }

  /** Whether the object that stood here, or a copy of it, is still somewhere in the document. */
  survives({ hasIdentity, isReference, value }: ModelElement): boolean {
    return hasIdentity && !isReference && this.rowsOf(this.after.writing).has(value);
  }

  /** Where the source has the content of this object. */
  originOf(after: ModelElement): BaselineElement | undefined {
    const row = after.hasIdentity && !after.isReference && this.rowsOf(this.before.writing).get(after.value);
    if (typeof row !== "number") return undefined;
    // The way leads through the rows as they were written, and goes on from wherever the source has one's content.
    let element = this.before;
    while (element.body !== row) {
      const at = firstWhere(element.parts.children, (child) => child > row) - 1;
      if (at < 0 || row >= element.writing.after(element.body)) return undefined;
      element = this.#relocated.get(element.parts.children[at]) ?? element.keep(at);
    }
    if (!element.hasIdentity || !this.isFaithful(element)) return undefined;
    if (element.type === after.type) return element;
    const message = `<${element.name.local}> has content that is not modelled, and a copy of it is of another class.`;
    if (losesContent(this, element, true)) throw replacementError(message, element);
    return undefined;
  }

  /** Whether the source spells out what the baseline holds, as an empty element or an unexpected reference does not. */
  isFaithful(before: BaselineElement): boolean {
    if (!before.source || (before.source.value === ABSENT && before.choice?.kind !== "path")) return false;
    // A scalar that xsi:type names stands as text, where the formats have attributes.
    const lacksValue = !before.section && before.attribute("value") && before.source.attribute("value") === undefined;
    if (lacksValue && before.source.attribute(`{${XSI_NAMESPACE}}type`)) return false;
    return before.isReference === (this.referenceKeyOf(before) !== undefined);
  }

  /** The name under which the source has an element as a reference. */
  referenceKeyOf(before: BaselineElement): string | undefined {
    if (before.value instanceof XMLNode) return undefined;
    const isData = (key: string): boolean =>
      before.parts.attributes.some(({ kind, name }) => kind === ATTRIBUTE && name.expanded === key);
    return this.referenceKeys.find((key, at) => at > 0 && before.source?.attribute(key) !== undefined && !isData(key));
  }

  gainsReferences({ id, isReference }: ModelElement): boolean {
    if (!id || isReference) return false;
    return this.#sharedAfter.referencesTo(id.text) > this.#sharedBefore.referencesTo(id.text);
  }

  /** The first row of each object. Only an edit that adds or moves objects pays for this. */
  rowsOf(writing: Writing): Map<unknown, number> {
    let rows = this.#objectRows.get(writing);
    if (rows) return rows;
    this.#objectRows.set(writing, (rows = new Map<unknown, number>()));
    const { kinds, items } = writing;
    for (let row = items.length; row-- > 0;)
      if (kinds[row] > 0 && typeof items[row] === "object") rows.set(items[row], row);
    return rows;
  }
}
