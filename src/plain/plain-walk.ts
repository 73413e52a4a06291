import { limitError, type Limits } from "../base/limits.js";
import { XMLError, describe, locate, type XMLLocation } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import type { PlainContext } from "./plain-scalars.js";

/** The conversion of one object or collection. It yields what it gets for a part, and is given that part's result. */
export type Steps = Generator<unknown, unknown, unknown>;

/** What a part gives whose steps have been pushed. Any other result is final, and need not be yielded. */
export const PUSHED = {};

/** Down to this depth, a search of the stack for a cycle is quicker than a Set. */
const SHALLOW = 32;

/** Whether a value is an object with keys, as opposed to an array, a Map, a Date and their like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && Object.prototype.toString.call(value) === "[object Object]";
}

const noPrefix = (): undefined => undefined;

/** What converting to and from plain data share: a stack of their own, so that depth is no matter, and the path. */
export abstract class PlainWalk {
  protected readonly binding: Binding;
  protected readonly limits: Limits;
  /** For the scalars. */
  protected readonly context: PlainContext;
  /** The keys and indices down to the value in hand. */
  protected readonly keys: (string | number)[] = [];
  readonly #stack: Steps[] = [];
  /** What each of those converts. */
  readonly #sources: unknown[] = [];
  #deepSources: Set<unknown> | undefined;
  #session: Map<unknown, unknown> | undefined;

  constructor(binding: Binding, limits: Limits) {
    this.binding = binding;
    this.limits = limits;
    this.context = { limits, qualify: String, resolvePrefix: noPrefix };
  }

  /** The Map that callbacks share. */
  get session(): Map<unknown, unknown> {
    return (this.#session ??= new Map());
  }

  /** Pushes the steps that convert `source`. The result is to be yielded at once, or returned to `run`. */
  protected nest(source: unknown, steps: Steps): unknown {
    const sources = this.#sources;
    let isOpen = false;
    for (let at = Math.min(sources.length, SHALLOW); at-- > 0;) isOpen ||= sources[at] === source;
    if (sources.length >= SHALLOW)
      isOpen ||= (this.#deepSources ??= new Set()).size === this.#deepSources.add(source).size;
    if (isOpen) {
      const message = `Found ${describe(source)} that contains itself, which plain data cannot hold. Break the cycle.`;
      throw new XMLError("reference", message, { forSender: "The data contains itself." });
    }
    sources.push(source);
    this.#stack.push(steps);
    return PUSHED;
  }

  protected run(start: () => unknown): unknown {
    const stack = this.#stack;
    try {
      let result = start();
      while (stack.length > 0) {
        const step = stack[stack.length - 1].next(result);
        result = step.value;
        if (!step.done) continue;
        stack.pop();
        const source = this.#sources.pop();
        if (stack.length >= SHALLOW) this.#deepSources!.delete(source);
      }
      return result;
    } catch (error) {
      locate(error, this.location());
      for (const steps of stack.reverse()) steps.return(undefined);
      throw error;
    }
  }

  /** The JSON pointer of the value in hand, or of one of its keys. */
  protected location(key?: string): XMLLocation & { field: (string | number)[] } {
    const field = key === undefined ? [...this.keys] : [...this.keys, key];
    return { path: field.map((step) => `/${String(step).replace(/~/g, "~0").replace(/\//g, "~1")}`).join(""), field };
  }

  /** An error about a key of the object in hand. */
  protected at(key: string, error: XMLError): unknown {
    return locate(error, this.location(key));
  }

  /** `depth` counts the elements that a document would have open. */
  protected checkDepth(depth: number): void {
    if (depth > this.limits.depth) throw limitError(this.limits, "depth", "The nesting of the data");
  }
}
