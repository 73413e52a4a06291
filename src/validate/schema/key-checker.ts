// xs:key, xs:keyref and xs:unique, checked as the elements go by: each open element has the paths that may still match below it.
import { QName } from "../../base/qname.js";
import { XMLError, describe, modelError } from "../../base/xml-error.js";
import type { FoundName } from "../../engine/skipped-content.js";
import { advancePath, matchesName, parseIdentityPath, type PathStep } from "../../formats/node-path.js";
import { collapse } from "../../scalars/white-space.js";
import { modelNameOf } from "../../structure/renaming.js";
import type { KeyDetails } from "../../structure/schema-details.js";
import type { IssuePlace } from "../issue-list.js";
import type { ValidatingWalk } from "../validating-walk.js";
import type { CheckedElement } from "./checked-element.js";

interface Paths {
  readonly selector: PathStep[];
  readonly fields: PathStep[][];
}

/** One constraint on one element. */
interface Scope {
  readonly constraint: KeyDetails;
  readonly serial: number;
  /** For a keyref: the nearest scope of the same one around it. */
  readonly around: Scope | undefined;
  /** The line of each value of a key. */
  readonly lines: Map<string, number>;
  readonly references: KeyReference[];
  /** For a keyref: the scope that each key below it comes from. Null for one that two have, which then counts for neither. */
  readonly keysBelow: Map<string, Scope | null>;
}

interface KeyReference {
  readonly key: string;
  readonly texts: string[];
  readonly place: IssuePlace;
  isReported: boolean;
}

/** An element that a selector has picked, for one scope or for several that are nested. */
interface Target {
  readonly constraint: KeyDetails;
  readonly scopes: readonly Scope[];
  /** By field. Null for one that is there, but has no value. */
  readonly keys: (string | null | undefined)[];
  readonly texts: string[];
  isFaulty: boolean;
}

/** The steps that a selector has reached; or, with a `target`, one of its fields. Nested scopes that are as far share one. */
interface Progress {
  readonly steps: readonly PathStep[];
  readonly scopes: readonly Scope[];
  readonly target: Target | undefined;
  readonly field: number;
}

export interface KeyState {
  readonly progress: Progress[];
  readonly scopes: readonly Scope[];
  readonly targets: Target[];
  /** The innermost open scope of each keyref, on this element or around it. */
  readonly keyrefs: readonly Scope[];
}

/** A value as a field of a key. `key` is null if it is faulty, and undefined if its element is nil. */
export interface FieldValue {
  readonly text: string;
  readonly key: string | null | undefined;
}

const compiled = new WeakMap<KeyDetails, Paths>();

function pathsOf(constraint: KeyDetails): Paths {
  let paths = compiled.get(constraint);
  if (paths) return paths;
  const prefixes = new Map(Object.entries(constraint.prefixes ?? {}));
  const parse = (xpath: string): PathStep[] => parseIdentityPath(xpath, (prefix) => prefixes.get(prefix));
  try {
    if (constraint.kind === "keyref" && !constraint.refers) throw new Error("it refers to no key. Fix the schema.");
    paths = { selector: parse(constraint.selector), fields: constraint.fields.map(parse) };
  } catch (error) {
    throw modelError(`The xs:${constraint.kind} ${constraint.name}`, (error as Error).message);
  }
  compiled.set(constraint, paths);
  return paths;
}

/** Whether a scope of this key further out picks all that a new one would, and no keyref asks for the new one's values. */
function isCovered(constraint: KeyDetails, beside: readonly KeyDetails[], outer: KeyState | undefined): boolean {
  if (
    constraint.refers ||
    !outer?.progress.some(({ scopes, target }) => !target && scopes[0].constraint === constraint)
  )
    return false;
  const keyrefs = [...beside, ...outer.keyrefs.map((keyref) => keyref.constraint)];
  const isAtAnyDepth = pathsOf(constraint).selector.every(({ next }) => next?.axis === "." && next.next?.axis === "//");
  return isAtAnyDepth && !keyrefs.some(({ refers }) => refers === constraint.name);
}

const NONE: readonly never[] = [];
const isEnd = ({ axis }: PathStep): boolean => !axis;

function advance(
  all: Progress[],
  steps: readonly PathStep[],
  { scopes, target, field }: Omit<Progress, "steps">,
): void {
  if (steps.length === 0) return;
  const at = target || all.length === 0 ? -1 : indexOfAlike(all, steps);
  if (at < 0) all.push({ steps, scopes, target, field });
  else all[at] = { ...all[at], scopes: all[at].scopes.concat(scopes) };
}

function indexOfAlike(all: readonly Progress[], steps: readonly PathStep[]): number {
  return all.findIndex(
    (other) =>
      !other.target && other.steps.length === steps.length && other.steps.every((step) => steps.includes(step)),
  );
}

const showKey = (name: string): string => describe(QName.valueOf(name).localName);

function show({ kind, name }: KeyDetails): string {
  return `the ${kind === "unique" ? "uniqueness constraint" : kind === "key" ? "key" : "key reference"} ${showKey(name)}`;
}

function showValues(texts: readonly string[]): string {
  return texts.length === 1 ? describe(texts[0]) : `(${texts.map(describe).join(", ")})`;
}

export class KeyChecker {
  readonly #walk: ValidatingWalk;
  /** A global element states its constraints again wherever it is referred to. The first copy stands for all. */
  readonly #byName = new Map<string, KeyDetails>();

  constructor(walk: ValidatingWalk) {
    this.#walk = walk;
  }

  /** At a start tag. Undefined if no key can concern the element, or anything in it. */
  start(outer: KeyState | undefined, constraints: readonly KeyDetails[] | undefined): KeyState | undefined {
    const { cursor, findings } = this.#walk;
    const choice = findings.frame?.choice;
    const { uri = this.#walk.inModel(cursor.uri), local = cursor.local } = (choice && modelNameOf(choice)) ?? {};
    const outerKeyrefs = outer?.keyrefs ?? NONE;
    const scopes = constraints === undefined ? NONE : this.#open(constraints, outer);
    const progress: Progress[] = [];
    for (const each of outer?.progress ?? NONE) advance(progress, advancePath(each.steps, uri, local), each);
    for (const scope of scopes) {
      const steps = advancePath(pathsOf(scope.constraint).selector, uri, local);
      advance(progress, steps, { scopes: [scope], target: undefined, field: 0 });
    }

    const targets: Target[] = [];
    for (let at = 0, { length } = progress; at < length; at++) {
      const { scopes, steps } = progress[at];
      if (progress[at].target || !steps.some(isEnd)) continue;
      const target: Target = { constraint: scopes[0].constraint, scopes, keys: [], texts: [], isFaulty: false };
      targets.push(target);
      for (const [field, first] of pathsOf(target.constraint).fields.entries())
        advance(progress, advancePath(first, uri, local), { scopes, target, field });
    }

    const own = scopes.filter(({ constraint }) => constraint.refers);
    const keyrefs =
      own.length === 0
        ? outerKeyrefs
        : [...outerKeyrefs.filter((keyref) => !own.some(({ around }) => around === keyref)), ...own];
    return progress.length + keyrefs.length + scopes.length > 0 ? { progress, scopes, targets, keyrefs } : undefined;
  }

  #open(constraints: readonly KeyDetails[], outer: KeyState | undefined): Scope[] {
    const { serial } = this.#walk.cursor;
    return constraints
      .map((copy) => this.#byName.get(copy.name) ?? this.#byName.set(copy.name, copy).get(copy.name)!)
      .filter((constraint) => !isCovered(constraint, constraints, outer))
      .map((constraint) => {
        const around = outer?.keyrefs.find((keyref) => keyref.constraint === constraint);
        return { constraint, serial, around, lines: new Map(), references: [], keysBelow: new Map() };
      });
  }

  wantsAttributes({ progress }: KeyState): boolean {
    return progress.some(({ steps, target }) => target && steps.some(({ axis }) => axis === "@"));
  }

  /**
   * For the value of an attribute, or with no `name`, of the element at its end tag. `valueOf` is asked only if some field
   * picks it, and gives undefined for an element that has no simple type.
   */
  value(
    { keys, declaration }: CheckedElement,
    name: FoundName | undefined,
    valueOf: () => FieldValue | undefined,
  ): void {
    const picks = (step: PathStep): boolean =>
      name ? step.axis === "@" && matchesName(step, name.uri ?? "", name.local) : step.axis === undefined;
    for (const { steps, target, field } of keys!.progress) {
      if (!target || !steps.some(picks)) continue;
      const value = valueOf();
      const isNillableKey = !name && target.constraint.kind === "key" && declaration!.details.nillable;
      if (!value) this.#refuse(target, "value", `This element has no simple type, so it cannot be part of`);
      else if (isNillableKey) this.#refuse(target, "value", `This element is nillable, so it cannot be part of`);
      else this.#fill(target, field, value);
    }
  }

  /** For an element whose text is not checked against a type. */
  uncheckedText(element: CheckedElement, value: FieldValue | undefined): void {
    if (element.keys) this.value(element, undefined, () => value);
  }

  #fill(target: Target, field: number, { key, text }: FieldValue): void {
    const { findings, cursor } = this.#walk;
    if (target.keys[field] !== undefined) {
      // A child that is repeated against the content model has been reported.
      if (!findings.hasNoFaultSince(cursor.serial - 2)) target.isFaulty = true;
      const xpath = describe(target.constraint.fields[field]);
      return this.#refuse(target, "unexpected", `There is more than one value for ${xpath}, a part of`);
    }
    target.keys[field] = key ?? null;
    target.texts[field] = collapse(text);
    if (key === null) target.isFaulty = true;
  }

  #refuse(target: Target, code: "value" | "unexpected" | "missing", start: string): void {
    if (!target.isFaulty) this.#walk.fault(new XMLError(code, `${start} ${show(target.constraint)}.`));
    target.isFaulty = true;
  }

  /** At an end tag, after its value. */
  end(element: CheckedElement): void {
    const { targets, scopes, keyrefs } = element.keys!;
    for (const target of targets) this.#endTarget(target, element);
    for (const scope of scopes) {
      for (const { constraint, keysBelow, serial } of keyrefs) {
        if (constraint.refers !== scope.constraint.name) continue;
        for (const key of scope.lines.keys()) {
          const rival = keysBelow.get(key);
          // A key of an element comes before those of its descendants.
          const wins =
            rival === undefined || serial === scope.serial || (rival !== null && rival.serial > scope.serial);
          keysBelow.set(key, wins ? scope : null);
        }
      }
    }
    for (const scope of scopes) {
      this.#checkReferences(scope);
      const outer = scope.around?.keysBelow;
      if (outer) for (const [key, owner] of scope.keysBelow) outer.set(key, outer.has(key) ? null : owner);
    }
  }

  #endTarget(target: Target, { serial, line, isSurplus }: CheckedElement): void {
    const { constraint, scopes, keys, texts } = target;
    const { findings, cursor } = this.#walk;
    const lacking = constraint.fields.findIndex((_, field) => typeof keys[field] !== "string");
    if (target.isFaulty || lacking >= 0) {
      for (const text of texts) findings.unread.add(text);
      if (constraint.kind === "key" && lacking >= 0 && findings.hasNoFaultSince(serial))
        this.#refuse(target, "missing", `There is no value for ${describe(constraint.fields[lacking])}, a part of`);
      return;
    }
    const key = keys.length === 1 ? keys[0]! : JSON.stringify(keys);
    if (constraint.refers) {
      const reference = { key, texts, place: findings.placeOf(cursor), isReported: false };
      for (const { references } of scopes) references.push(reference);
      return;
    }
    let first: number | undefined;
    for (const { lines } of scopes) {
      if (lines.has(key)) first ??= lines.get(key);
      else lines.set(key, line);
    }
    if (first !== undefined && !isSurplus) {
      const message = `The value ${showValues(texts)} of ${show(constraint)} is taken${findings.onLine(first)} already.`;
      this.#walk.fault(new XMLError("reference", message));
    }
  }

  #checkReferences({ references, keysBelow, constraint }: Scope): void {
    const { findings, cursor } = this.#walk;
    for (const reference of references) {
      const { key, texts, place, isReported } = reference;
      if (isReported || keysBelow.get(key) || texts.some((text) => findings.unread.has(text))) continue;
      if (findings.issues.isFull) return;
      reference.isReported = true;
      const problem = `No element has the value ${showValues(texts)} of the key ${showKey(constraint.refers!)}`;
      findings.noteFault(cursor);
      findings.issues.add(new XMLError("reference", `${problem}, to which ${show(constraint)} points.`), place);
    }
  }
}
