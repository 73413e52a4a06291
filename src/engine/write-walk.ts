import { classOf, extendsClass, type Class } from "../base/classes.js";
import { XMLError, describe, locate } from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";
import type { FormatSource, Naming } from "./format-source.js";
import { keptMarkupOf, type KeptMarkup } from "./kept-markup.js";
import { startKept, writeKeptAttributes, writeTyped } from "./kept-writing.js";
import { markupName } from "./names.js";
import { originalOf } from "./read-mark.js";
import type { XMLReferenceResolver } from "./reference-resolver.js";
import { SteppedFormat, type WriteFrame } from "./stepped-format.js";
import { writtenClass } from "./written-class.js";
import type { XMLFormat } from "./xml-format.js";

/** Tells an editor which value each element is written for. */
export interface WriteObserver {
  /** Whether a spread copy of an object that was read is written as that object's class. */
  readonly knowsCopies?: boolean;
  /** The next element to start stands for `value`, which a format writes as `type`. A map's entry stands for its key. */
  next(value: unknown, type?: Class): void;
  /** Whether a required field, named as `Class.field`, may stay unset. */
  toleratesMissing(owner: unknown, field: string): boolean;
  /** Whether the open element may break a rule, or hold as nil a choice that forbids it. */
  toleratesBreach?(rule: object): boolean;
}

export interface WriteSettings {
  readonly source: FormatSource;
  readonly references: XMLReferenceResolver | undefined;
  readonly observer?: WriteObserver;
  readonly rules?: boolean;
  /** `false` ignores what was kept on reading. */
  readonly preserve?: boolean;
  /** The codec's writer. It comes with the settings, so that a program that only reads is bundled without it. */
  readonly beginObject: (
    walk: WriteWalk,
    format: any,
    value: unknown,
    placement: Placement | undefined,
    kept: KeptMarkup | undefined,
  ) => WriteFrame | undefined;
}

export type Declarations = readonly (readonly [prefix: string, uri: string])[];

/** Where a value stands, which decides how its element and its class are named. */
export interface Placement {
  /** Without one, the class names the element. */
  readonly name: MarkupName | undefined;
  readonly naming: Naming | "root";
  /** What a reader will assume. Without it, a named element always names its class. */
  readonly declared?: Class;
  /** Used whatever the value's class is. */
  readonly format?: XMLFormat;
  readonly writeType?: boolean;
  readonly declarations?: Declarations;
}

/** Down to this depth, content is written by recursion, which is quicker than by frames. */
const NESTED_DEPTH = 16;

export const AS_ROOT: Placement = { name: undefined, naming: "root" };
export const UNNAMED: Placement = { name: undefined, naming: "element" };

/** Turns values into elements. */
export class WriteWalk {
  readonly markup: Markup;
  settings: WriteSettings;
  /** The name of the element that was started last, if the walk chose it. */
  startedName: MarkupName | undefined;
  /** Kept here by the codec, from the first `xs.ID` or `refersTo` until the outermost value has been written. */
  ids: { close(): void } | undefined;
  /** From this depth on, every element has a frame, and is among those in which a cycle is looked for. */
  framedDepth: number;
  /** That of the source, while a field may rely on what it knows of its class. Otherwise 0. */
  stamp = 0;
  /** The depth at which it will next look for a cycle. */
  #cycleCheckDepth = NESTED_DEPTH + 8;
  #session: Map<unknown, unknown> | undefined;
  #replacements: Map<unknown, unknown> | undefined;
  readonly #frames: WriteFrame[] = [];
  /** The value and the format of the open element at each depth; other elements leave gaps. */
  readonly #openValues: unknown[] = [];
  readonly #openFormats: (XMLFormat | undefined)[] = [];
  /** The depth at which each value with an id was written. */
  #depths: Map<unknown, number> | undefined;
  handWrittenDepth = 0;
  /** The calls of `write` that are under way. */
  #writing = 0;

  constructor(markup: Markup, settings: WriteSettings) {
    this.markup = markup;
    this.settings = settings;
    this.framedDepth = markup.limits.depth < 4 * NESTED_DEPTH ? 0 : NESTED_DEPTH;
  }

  /** The Map that callbacks share. */
  get session(): Map<unknown, unknown> {
    return (this.#session ??= new Map());
  }

  endSession(): void {
    this.#session = undefined;
  }

  /** Forgets the objects written so far, between records whose ids are their own. */
  forgetObjects(): void {
    this.settings.references?.reset();
    this.#replacements = this.#depths = undefined;
  }

  /** Writes one whole element. `keptOfPlace` is what was kept of the element that stood here, if its value could not carry it. */
  write(value: unknown, placement: Placement, keptOfPlace?: KeptMarkup): void {
    const { markup } = this;
    const { mayAddText } = markup;
    const isOutermost = this.#writing++ === 0;
    if (placement.naming === "root") markup.mayAddText = false;
    const { source, observer, references } = this.settings;
    this.stamp = observer === undefined && references === undefined ? source.stamp : 0;
    try {
      if (this.open(value, placement, keptOfPlace)) {
        this.#drain();
        this.#end();
      }
      if (isOutermost) this.ids?.close();
    } catch (error) {
      // A long cycle meets the limit on depth before it is looked for.
      const cycle = error instanceof XMLError && error.code === "limit" ? this.#findCycle() : undefined;
      throw locate(cycle ?? error, markup.location());
    } finally {
      if (--this.#writing === 0) this.ids = undefined;
      markup.mayAddText = mayAddText;
    }
  }

  /** Writes the content of the open element, and leaves it open. */
  run(frame: WriteFrame | undefined): void {
    if (!frame) return;
    this.push(frame);
    this.#drain();
  }

  /** Completes the open element, unless it pushes the frame for its content: then true. */
  writeContent(frame: WriteFrame | undefined): boolean {
    if (frame !== undefined) {
      if (this.markup.depth > this.framedDepth) return this.push(frame);
      try {
        while (!frame.step()) {
          this.#drain();
          this.#end();
        }
      } catch (error) {
        frame.abort?.();
        throw error;
      }
    }
    this.#end();
    return false;
  }

  /** Starts the element of a value. True if a frame was pushed for its content; false if it is complete. */
  open(original: unknown, placement: Placement, keptOfPlace?: KeptMarkup): boolean {
    const { source, observer, references } = this.settings;
    if (keptOfPlace?.scalar && writeTyped(this, original, placement, keptOfPlace)) return false;
    let value = original;
    let type = placement.format ? placement.declared! : this.#classOf(value, placement);
    observer?.next(original, type);
    let format = placement.format ?? source.formatOf(type);
    if (format instanceof SteppedFormat && (value = this.#replace(original, format)) !== original) {
      type = this.#classOf(value, placement);
      format = source.formatOf(type);
    }
    const isObject = typeof value === "object" && value !== null;
    let kept = isObject ? this.keptOf(value) : keptOfPlace;
    const asRead = kept?.builtInName === undefined ? undefined : source.classAsRead?.(kept, value);
    if (asRead) format = source.formatOf((type = asRead));
    else if (!isObject && kept?.class !== type) kept = undefined;
    this.#start(value, type, format, placement, kept);

    if (references !== undefined && this.identify(value, type, format, placement)) return false;
    if (isObject) this.#enter(value, format);
    if (!(format instanceof SteppedFormat)) {
      format.writeElement(this, value, type, kept);
      return this.writeContent(undefined);
    }
    // With a text, the type is not that of a class, and the format writes it.
    if (kept?.attributes && kept.text === undefined) writeKeptAttributes(this.markup, kept, false);
    return this.writeContent(format.beginWrite(this, value, placement, kept));
  }

  /** For an AttributeFormat. */
  setAttribute(name: string, value: unknown, scalar: Scalar): void {
    const { markup } = this;
    if (value === undefined || value === null) return;
    try {
      markup.attribute(markupName(name), this.format(scalar, value), scalar.needsNoEscape);
    } catch (error) {
      throw locate(error, markup.location(`@${name}`));
    }
  }

  /** What is to be written again of the element that an object was read from. */
  keptOf(value: unknown): KeptMarkup | undefined {
    const kept = keptMarkupOf(value);
    const { preserve, source } = this.settings;
    return kept === undefined || preserve === false || kept.namespaces !== source.namespaces?.key ? undefined : kept;
  }

  format<T>(scalar: Scalar<T>, value: T): string {
    const aliases = scalar.usesNamespaces ? this.settings.source.namespaces : undefined;
    return aliases === undefined ? scalar.format(value, this.markup) : aliases.format(scalar, value, this.markup);
  }

  /** The value of the open element's parent, if that stands for one. */
  parentValue(): unknown {
    return this.#openValues[this.markup.depth - 1];
  }

  push(frame: WriteFrame): true {
    this.#frames.push(frame);
    return true;
  }

  /** With the start tag of a value open, where references are on. The result is that of `refer`. */
  protected identify(value: unknown, type: Class, format: XMLFormat, placement: Placement): boolean {
    if (!format.isReferenceable()) return false;
    // A field's own format may make a value of any class.
    return this.refer(value, format, (isFirst) =>
      placement.format ? [] : [isFirst ? type : (placement.declared ?? Object)],
    );
  }

  /** Gives the open element an id; or, for a value seen before, makes it a reference. True if that completed it.
   * `readAs` gives the class that a reader will make of it or expect of it, and then those of any plain objects in it. */
  refer(value: unknown, format: XMLFormat | undefined, readAs: (isFirst: boolean) => readonly Class[]): boolean {
    const { markup } = this;
    const { references } = this.settings;
    if (!references || Object(value) !== value) return false;
    const id = references.idOf(value);
    references.checkSharing(value as object, readAs(id === undefined), id === undefined);
    const depth = this.#depths?.get(value);
    const isCycle = depth !== undefined && this.#openValues[depth] === value;
    const builtLast = format instanceof SteppedFormat && format.isBuiltLast();
    if (!isCycle && (builtLast || references.expands)) (this.#depths ??= new Map()).set(value, markup.depth);
    if (id === undefined) {
      markup.attribute(references.identifier, references.assignId(value));
      return false;
    }
    if (isCycle && builtLast) {
      const message = `A cycle runs through ${describe(value)}, which @Construct makes only after its content.`;
      throw new XMLError("reference", `${message} Break the cycle, or let the class be made with no arguments.`);
    }
    markup.attribute(references.referenceNames[0], id);
    if (references.expands && !isCycle) return false;
    markup.end();
    return true;
  }

  #drain(): void {
    const frames = this.#frames;
    const base = frames.length - 1;
    try {
      for (;;) {
        if (!frames[frames.length - 1].step()) continue;
        frames.pop();
        if (frames.length === base) return;
        this.#end();
      }
    } catch (error) {
      while (frames.length > base) frames.pop()!.abort?.();
      throw error;
    }
  }

  #classOf(value: unknown, { declared, naming, name }: Placement): Class {
    if (naming === "field" && declared && (value as object).constructor === declared) return declared;
    const { source } = this.settings;
    if (this.settings.observer?.knowsCopies && source.classOfValue(value) === Object) {
      const copied = classOf(originalOf(value)!);
      if (copied !== Object && extendsClass(copied, declared ?? Object)) declared = copied;
    }
    let type: Class;
    try {
      type = writtenClass(source, value, declared);
    } catch (error) {
      throw locate(error, this.markup.location(name?.local));
    }
    if (type === declared || !declared) return type;
    // As in Javolution, a hand-written format's declared class serves for a subclass that it writes in full.
    const unnamed = naming === "attribute" && !source.hasName(type);
    return unnamed && source.findFormat(type) === source.findFormat(declared) ? declared : type;
  }

  #replace(original: unknown, format: SteppedFormat): unknown {
    if (this.#replacements?.has(original)) return this.#replacements.get(original);
    const value = format.replace(this, original);
    // One replacement for each object, or its sharing would be lost.
    if (value !== original && this.settings.references) (this.#replacements ??= new Map()).set(original, value);
    return value;
  }

  #start(value: unknown, type: Class, format: XMLFormat, placement: Placement, kept?: KeptMarkup): void {
    const { markup } = this;
    const { source } = this.settings;
    const { declared, declarations } = placement;
    let name = placement.name ?? (format instanceof SteppedFormat ? format.nameOf(value) : undefined);
    const namesClass = placement.name && !placement.format && (type !== declared || placement.writeType);
    const root = !name && placement.naming === "root" ? source.rootClassOf(type) : undefined;
    if (root) name = source.rootNameOf(root, this.settings.observer !== undefined);
    this.startedName = name;
    const naming = namesClass ? (placement.naming as Naming) : root && root !== type ? "field" : undefined;
    if (kept !== undefined) return startKept(this, name, type, placement, naming, kept);
    if (name) markup.start(name);
    else source.nameClass(this, type, "element");
    if (declarations) for (const [prefix, uri] of declarations) markup.declare(prefix, uri);
    if (naming) source.nameClass(this, type, naming);
  }

  #enter(value: unknown, format: XMLFormat): void {
    const { depth } = this.markup;
    while (this.#openValues.length < depth) {
      this.#openValues.push(undefined);
      this.#openFormats.push(undefined);
    }
    this.#openValues[depth] = value;
    this.#openFormats[depth] = format;
    // A cycle deepens without end, so a look each time that the depth has doubled finds it at no cost to the rest.
    if (depth < this.#cycleCheckDepth) return;
    this.#cycleCheckDepth *= 2;
    const cycle = this.#findCycle();
    if (cycle) throw cycle;
  }

  #end(): void {
    const { depth } = this.markup;
    if (depth < this.#openValues.length) this.#openValues[depth] = undefined;
    this.markup.end();
  }

  #findCycle(): XMLError | undefined {
    // A format may hand its value on to another one, which is no cycle.
    const formatsByValue = new Map<unknown, unknown[]>();
    for (const [depth, value] of this.#openValues.entries()) {
      if (typeof value !== "object" || value === null) continue;
      const formats = formatsByValue.get(value) ?? [];
      if (formats.includes(this.#openFormats[depth])) {
        const advice = this.settings.references ? "make its format referenceable" : "set the option references: true";
        return new XMLError(
          "reference",
          `Found ${describe(value)} that contains itself. Break the cycle, or ${advice}.`,
        );
      }
      formatsByValue.set(value, [...formats, this.#openFormats[depth]]);
    }
    return undefined;
  }
}
