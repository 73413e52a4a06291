import { limitError, type Limits } from "../base/limits.js";
import { XMLError, describe, locate, type XMLLocation } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { plainModelOf, type Alternative, type PlainModel } from "./plain-model.js";
import type { PlainContext } from "./plain-scalars.js";

/** The conversion of one object or collection, which can be left at a part and taken up again. */
export interface Frame {
  /** What it converts. */
  readonly source: unknown;
  /** Gives its result, or PUSHED as soon as a part does. It is then called again, with the result of that part. */
  step(this: PlainWalk, frame: Frame, part: unknown): unknown;
  /** Called instead of further steps after an error. */
  abort?(this: PlainWalk, frame: Frame): void;
}

/** The slower and simpler form of a frame. It yields what it gets for a part, and is given that part's result. */
export type Steps = Generator<unknown, unknown, unknown>;

/** What a part gives whose frame is still on the stack. Any other result is final. */
export const PUSHED = {};

/** Down to this depth, frames run on the call stack, and a search of them for a cycle is quicker than a Set. */
const SHALLOW = 48;

function stepGenerator({ steps }: Frame & { readonly steps: Steps }, part: unknown): unknown {
  for (let step = steps.next(part); ; step = steps.next(step.value))
    if (step.done || step.value === PUSHED) return step.value;
}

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
  readonly #stamp: number;
  readonly #frames: Frame[] = [];
  /** What each of those converts. */
  readonly #sources: unknown[] = [];
  #deepSources: Set<unknown> | undefined;
  #session: Map<unknown, unknown> | undefined;

  constructor(binding: Binding, limits: Limits) {
    this.binding = binding;
    this.#stamp = binding.stamp;
    this.limits = limits;
    this.context = { limits, qualify: String, resolvePrefix: noPrefix };
  }

  /** The Map that callbacks share. */
  get session(): Map<unknown, unknown> {
    return (this.#session ??= new Map());
  }

  /** Undefined unless the alternative declares a class that decorators describe. */
  protected declaredModel(alternative: Alternative): PlainModel | undefined {
    if (alternative.stamp !== this.#stamp) {
      alternative.model = alternative.declared && plainModelOf(this.binding.findFormat(alternative.declared));
      alternative.stamp = this.#stamp;
    }
    return alternative.model;
  }

  /** Gives the frame's result, or PUSHED. That is to be passed on at once, until it reaches `run`. */
  protected enter<F extends Frame>(frame: F): unknown {
    const sources = this.#sources;
    const { source } = frame;
    const isDeep = sources.length >= SHALLOW;
    let isOpen = false;
    for (let at = Math.min(sources.length, SHALLOW); at-- > 0;) isOpen ||= sources[at] === source;
    if (isOpen || (isDeep && this.#deepSources?.has(source))) {
      const message = `Found ${describe(source)} that contains itself, which plain data cannot hold. Break the cycle.`;
      throw new XMLError("reference", message, { forSender: "The data contains itself." });
    }
    sources.push(source);
    this.#frames.push(frame);
    if (!isDeep) return this.#step(frame, undefined);
    (this.#deepSources ??= new Set()).add(source);
    return PUSHED;
  }

  protected nest(source: unknown, steps: Steps): unknown {
    return this.enter({ source, steps, step: stepGenerator });
  }

  #step(frame: Frame, part: unknown): unknown {
    const result = frame.step.call(this, frame, part);
    if (result === PUSHED) return result;
    this.#frames.pop();
    const source = this.#sources.pop();
    if (this.#frames.length >= SHALLOW) this.#deepSources!.delete(source);
    return result;
  }

  protected run(start: () => unknown): unknown {
    const frames = this.#frames;
    try {
      let result = start();
      while (frames.length > 0) result = this.#step(frames[frames.length - 1], result);
      return result;
    } catch (error) {
      locate(error, this.location());
      for (const frame of frames.reverse()) frame.abort?.call(this, frame);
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
