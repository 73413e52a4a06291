import { describe } from "../base/xml-error.js";
import { argumentError } from "../engine/user-code.js";
import { advancePath, matchesName, parsePath, type NamePattern, type PathStep } from "../formats/node-path.js";
import type { Cursor } from "../xml/read/cursor.js";

/** An open element, or the document. */
interface Level {
  readonly steps: readonly PathStep[];
  /** For each step with a position, how many children have come as far as each of its tests. */
  counts?: Map<PathStep, number[]>;
}

const ON_NO_PATH: Level = { steps: [] };

/** No namespace has this character. It marks a prefix that stands in the place of its URI. */
const UNDECLARED = "\0";

/** Follows a path of XMLNode's through a stream. It starts at the document, so its first step is the root. */
export class RecordPath {
  readonly text: string;
  /** The step that selects the records. */
  readonly last: PathStep;
  /** The one that selects their parents, unless those may be any element. */
  readonly parent: PathStep | undefined;
  readonly #levels: Level[];
  /** The names whose prefix the document has not declared so far. As in XMLNode, its first declaration counts. */
  #waiting: NamePattern[];

  constructor(path: string) {
    if (typeof path !== "string")
      throw argumentError("The option path", path, 'a path from the root down, as "feed/entry"');
    this.text = path;
    const relative = path.startsWith("//") ? `.${path}` : path.replace(/^\//, "");
    const [first] = parsePath(relative.replace(/\/$/, ""), (prefix) => (prefix ? UNDECLARED + prefix : undefined));
    const steps: PathStep[] = [];
    for (let step = first.next; step; step = step.next) steps.push(step);
    const named = steps.filter(({ axis }) => axis === "/");
    const tests = steps.flatMap((step) => step.tests);
    if (named.length === 0 || tests.some((test) => (typeof test === "number" ? test < 0 : !test.isAttribute))) {
      const expected = "one that selects an element by its start tag: a stream cannot wait for [last()] or [child]";
      throw argumentError("The option path", path, expected);
    }
    this.last = named.at(-1)!;
    this.parent = named.at(-2);
    this.#waiting = [...steps, ...tests.filter((test) => typeof test !== "number")].filter(isWaiting);
    this.#levels = [{ steps: advancePath([first], "", "", () => false) }];
  }

  /** At a start tag outside the records: whether the path selects it. */
  enter(cursor: Cursor): boolean {
    if (this.#waiting.length > 0) this.#declare(cursor);
    const level = this.#levels[cursor.depth - 1];
    const steps = advancePath(level.steps, cursor.uri, cursor.local, (step) => passes(cursor, step, level));
    this.#levels[cursor.depth] = steps.length > 0 ? { steps } : ON_NO_PATH;
    return steps.some(({ axis }) => !axis);
  }

  /** Whether `step` has selected the open element at a depth. */
  selects(step: PathStep, depth: number): boolean {
    return this.#levels[depth].steps.includes(step.next!);
  }

  /** Whether the children of the open element at a depth are tried against `step`. */
  expects(step: PathStep, depth: number): boolean {
    return this.#levels[depth].steps.includes(step);
  }

  /** Whether records may lie inside the open element at a depth. */
  goesOn(depth: number): boolean {
    return this.#levels[depth] !== ON_NO_PATH;
  }

  /** At the end of the document: what to do about a prefix that it has not declared. */
  prefixAdvice(): string | undefined {
    const prefix = this.#waiting[0]?.uri!.slice(1);
    return (
      prefix && `The prefix ${describe(prefix)} is not declared there. Write {uri}local in the path, or no prefix.`
    );
  }

  #declare(cursor: Cursor): void {
    for (const name of this.#waiting) {
      const uri = cursor.resolvePrefix(name.uri!.slice(1));
      if (uri) Object.assign(name, { uri });
    }
    this.#waiting = this.#waiting.filter(isWaiting);
  }
}

function isWaiting({ uri }: NamePattern): boolean {
  return uri?.[0] === UNDECLARED;
}

function passes(cursor: Cursor, step: PathStep, level: Level): boolean {
  return step.tests.every((test, at) => {
    if (typeof test !== "number") return hasAttribute(cursor, test, test.value);
    let counts = (level.counts ??= new Map()).get(step);
    if (!counts) level.counts.set(step, (counts = step.tests.map(() => 0)));
    return ++counts[at] === test;
  });
}

function hasAttribute(cursor: Cursor, name: NamePattern, value: string | undefined): boolean {
  for (let index = 0; index < cursor.attributeCount; index++) {
    const isNamed = matchesName(name, cursor.attributeUri(index), cursor.attributeLocal(index));
    if (isNamed && (value === undefined || value === cursor.attributeValue(index))) return true;
  }
  return false;
}
