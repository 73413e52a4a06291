import { detach, isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XMLError, locate } from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Scan } from "../scalars/scanning.js";
import { string } from "../scalars/strings.js";
import { START_ELEMENT } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { BaseReadWalk } from "./base-read-walk.js";
import { ForwardReferences, checkShared } from "./forward-references.js";
import { showName, showText } from "./skipped-content.js";
import { PENDING, SteppedFormat, stepThrough, type ReadFrame } from "./stepped-format.js";
import { blameUnclosedElement } from "./unclosed-elements.js";
import type { XMLFormat } from "./xml-format.js";

/** What `follow` gives for an element that is not a reference. */
export const NO_REFERENCE: unique symbol = Symbol("no reference");

/** One that its format reads at once. Handed back and not read on the spot, so that each level of hand-written formats takes less of the call stack. */
class WholeElement {
  constructor(
    readonly format: XMLFormat,
    readonly type: Class,
    readonly id: string | undefined,
    readonly classError: unknown,
  ) {}
}

/** Turns the elements at a cursor into values. */
export class ReadWalk extends BaseReadWalk {
  /** From the first reference that points ahead, until the outermost value has been read. */
  forwards: ForwardReferences | undefined;
  /** Kept here by the codec, from the first `xs.ID` or `refersTo` until the outermost value has been read. */
  ids: { readonly followed: number } | undefined;
  /** Kept here by the codec too: the frame of the last record, which serves the next. */
  spare: ReadFrame | undefined;
  /** Whether the element that ends has had a fault. Only a walk whose `fault` returns can see that. */
  isFaulty = false;
  /** Whether the value is kept after a fault, with all that fits. */
  readonly keepsValues: boolean = false;
  /** That of the source, while a field may rely on what it knows of its class. Otherwise 0. */
  stamp = 0;
  #session: Map<unknown, unknown> | undefined;
  readonly frames: ReadFrame[] = [];
  handWrittenDepth = 0;
  #isAtRoot = false;

  /** The Map that callbacks share. */
  get session(): Map<unknown, unknown> {
    return (this.#session ??= new Map());
  }

  endSession(): void {
    this.#session = undefined;
  }

  /** Reads the element at the cursor, through its end tag. The arguments are those of `open`. */
  read(useAttributes: boolean, declared?: Class, format?: XMLFormat): unknown {
    const { cursor, keeper } = this;
    const { depth } = cursor;
    this.stamp = this.settings.references === undefined ? this.settings.source.stamp : 0;
    try {
      keeper?.enterScope();
      let value = this.#start(useAttributes, declared, format);
      if (value instanceof WholeElement)
        value = this.finish(value.format.readElement(this, value.type, value.id, value.classError), value.id);
      else if (value === PENDING) value = this.drain();
      return this.forwards ? this.#settle(value, this.forwards) : value;
    } catch (error) {
      locate(error, this.cursor.location());
      this.cursor = cursor;
      if (this.handWrittenDepth > 0) throw error;
      this.forwards = undefined;
      throw blameUnclosedElement(error, cursor, depth);
    } finally {
      // What a root's class has turned off does not hold for the next object of a stream.
      this.keeper = keeper;
      if (this.isOutermost) this.ids = undefined;
      this.#isAtRoot = false;
    }
  }

  /** As `read`, for a document's root or a stream's record. With `Object`, its name decides its class. */
  readRoot(type: Class): unknown {
    this.#isAtRoot = true;
    return type === Object ? this.read(false) : this.read(true, type);
  }

  /** Whether the element that starts is a root or a record, and not a part of another value. */
  get isOutermost(): boolean {
    return this.frames.length + this.handWrittenDepth === 0;
  }

  /** Counts the references that have been read, of both kinds. */
  get followed(): number {
    return (this.settings.references?.followed ?? 0) + (this.ids?.followed ?? 0);
  }

  #settle(value: unknown, forwards: ForwardReferences): unknown {
    if (this.handWrittenDepth > 0) return forwards.demand(value, "A hand-written format");
    this.forwards = undefined;
    forwards.close((error, id) => this.fault(error, { id }), this.keepsValues);
    return value;
  }

  /** The cursor's `readText`, for an element that has no frame. Validation overrides this to see the text. */
  readText<T = never>(scan?: Scan<T>): string | NoInfer<T> {
    return this.cursor.readText(scan);
  }

  /** Reads the rest of the element for which `frame` was begun. */
  run(frame: ReadFrame): unknown {
    this.push(frame, undefined);
    return this.drain();
  }

  /**
   * Starts on the element at the cursor: gives its value, or PENDING after pushing its frame.
   * Its class is named by its own name or, with `useAttributes`, by an attribute, failing which it is `declared`.
   * With a `fieldFormat`, no class is looked for.
   */
  open(useAttributes: boolean, declared?: Class, fieldFormat?: XMLFormat): unknown {
    const value = this.#start(useAttributes, declared, fieldFormat);
    if (value === PENDING || !(value instanceof WholeElement)) return value;
    return this.finish(value.format.readElement(this, value.type, value.id, value.classError), value.id);
  }

  #start(useAttributes: boolean, declared: Class | undefined, fieldFormat: XMLFormat | undefined): unknown {
    const { source, references } = this.settings;
    const { keeper } = this;
    let type = declared;
    let classError: unknown;
    try {
      if (!fieldFormat) type = source.classOfElement(this, useAttributes, declared);
    } catch (error) {
      // A reference needs no class, and a hand-written format may yet turn out to own the class attribute.
      if (!(error instanceof XMLError) || error.code !== "class") throw error;
      classError = error;
    }

    const format = fieldFormat ?? (type && source.findFormat(type));
    let id: string | undefined;
    if (references && (!format || this.readsReferences(format))) {
      const shared = this.follow(format);
      if (shared !== NO_REFERENCE) return checkDeclared(shared, declared, fieldFormat);
      id = this.reserveId();
    }

    const isStepped = format instanceof SteppedFormat;
    if (classError && (!format || isStepped)) this.refuseClass(classError, format && declared);
    if (keeper !== undefined && format !== undefined) {
      const { expected } = keeper;
      if (isStepped && expected === undefined && format.holdsMarkup()) keeper.tag = undefined;
      else if (this.#isAtRoot) keeper.beginRoot(type!);
      else keeper.beginTag(expected ?? (useAttributes ? undefined : this.#nameOfClass(type!)));
      if (this.hasClaims && !fieldFormat) keeper.keepClassName(type!, declared);
      if (!fieldFormat) source.keepBuiltInName?.(this, type!, useAttributes);
      keeper.expected = undefined;
    }
    this.#isAtRoot = false;
    if (!isStepped) return new WholeElement(format ?? source.formatOf(type!), type!, id, classError);
    const frame = format.beginRead(this, type!);
    // A node in a named field has not taken it.
    if (keeper?.tag !== undefined && frame.instance !== undefined)
      keeper.attach(frame.instance, { name: keeper.take()!.name }, type!);
    return this.push(frame, id);
  }

  protected readsReferences(format: XMLFormat): boolean {
    return format.readsReferences();
  }

  /** For an element that names no class that fits. If this returns, it is read as the `declared` one. */
  refuseClass(error: unknown, _declared: Class | undefined): void {
    throw error;
  }

  /** The name that writing gives an element that its class names, where its namespace makes that matter. */
  #nameOfClass(type: Class): MarkupName | undefined {
    const { uri } = this.cursor;
    const { source } = this.settings;
    return uri !== "" && source.hasRootName(type)
      ? source.rootNamesOf(type).find((name) => name.uri === uri)
      : undefined;
  }

  push(frame: ReadFrame, id: string | undefined): typeof PENDING {
    if (id !== undefined) {
      frame.id = id;
      if (frame.instance !== undefined) this.settings.references!.define(id, frame.instance);
    }
    this.frames.push(frame);
    return PENDING;
  }

  /** Reads the rest of the element whose frame was pushed last, and gives its value. */
  drain(): unknown {
    const frames = this.frames;
    const base = frames.length - 1;
    try {
      for (;;) {
        const frame = frames[frames.length - 1];
        if (!(frame.step === undefined ? stepThrough(frame, this) : frame.step())) continue;
        const value = this.finish(frame.end(), frame.id);
        frames.pop();
        if (frames.length === base) return value;
        frames[frames.length - 1].accept(value);
      }
    } catch (error) {
      frames.length = base;
      throw error;
    }
  }

  /** At the end tag of an element that became `value`. */
  finish(value: unknown, id: string | undefined): unknown {
    if (id !== undefined) {
      this.settings.references!.define(id, value);
      this.forwards?.arrive(id, value);
    }
    this.settings.observer?.read(value);
    return value;
  }

  /** If the element at the cursor is a reference, passes over it and gives what it points to, or a ForwardReference. */
  follow(format?: XMLFormat): unknown {
    const { references } = this.settings;
    for (const name of references?.referenceNames ?? []) {
      if (format instanceof SteppedFormat && format.ownsAttribute(name.uri ?? "", name.local)) continue;
      const id = this.take(name);
      if (id === undefined) continue;
      const value = references!.has(id)
        ? references!.lookUp(id, this.cursor, name.local)
        : (this.forwards ??= new ForwardReferences()).expect(id, this.cursor.location(name.local));
      references!.followed++;
      if (this.keeper) this.keeper.expected = undefined;
      this.#skipReference();
      return this.finish(value, undefined);
    }
    return NO_REFERENCE;
  }

  #skipReference(): void {
    const { cursor } = this;
    if (!this.settings.onSkip) return cursor.skipElement();
    const reason = "its element is a reference";
    const place = cursor.location();
    this.passAttributes(reason);
    for (;;) {
      const text = cursor.readText();
      if (!isBlank(text)) this.passOver(showText(text), reason, undefined, place);
      if (cursor.type !== START_ELEMENT) return;
      this.passOver(showName(cursor), reason);
      cursor.skipElement();
    }
  }

  /** The id of the element at the cursor, if it has one and references are on. */
  reserveId(): string | undefined {
    const { references } = this.settings;
    const id = references && this.take(references.identifier);
    if (id !== undefined) references!.reserve(id);
    return id;
  }

  /** For an AttributeFormat. */
  getAttribute<T>(name: string, scalar: Scalar<T>): T | undefined {
    const { cursor } = this;
    const index = cursor.attributeIndex("", name);
    if (index < 0) return undefined;
    this.claim(index);
    const value = cursor.attributeValue(index, scalar.scan);
    try {
      return typeof value === "string" ? this.parse(scalar, value) : value;
    } catch (error) {
      throw locate(error, cursor.location(name));
    }
  }

  /** `member` is given for an attribute or a `@Text`. */
  parse<T>(scalar: Scalar<T>, text: string, _member?: object): T {
    if (scalar === (string as Scalar)) return detach(text) as T;
    const aliases = scalar.usesNamespaces ? this.settings.source.namespaces : undefined;
    if (aliases !== undefined) return scalar.parse(detach(text), aliases.parsing(this.cursor));
    const mayHoldText = scalar.kind === "string" || !scalar.needsNoEscape;
    return scalar.parse(mayHoldText ? detach(text) : text, this.cursor);
  }
}

function checkDeclared(shared: unknown, declared: Class | undefined, format: XMLFormat | undefined): unknown {
  if (format) return checkShared(shared, "a scalar of another type", (value) => format.accepts(value));
  return declared ? checkShared(shared, declared.name, (value) => Object(value) instanceof declared) : shared;
}
