import { detach, isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XML_NAMESPACE, XSI_NAMESPACE } from "../base/qname.js";
import {
  NESTED_TOO_DEEP,
  XMLError,
  callbackError,
  describe,
  issueOf,
  locate,
  type XMLIssue,
  type XMLLocation,
} from "../base/xml-error.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Scan } from "../scalars/scanning.js";
import { START_ELEMENT, type Cursor } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { HAND_WRITTEN_DEPTH, TOO_DEEP_BY_HAND, type FormatSource } from "./format-source.js";
import { ForwardReference, ForwardReferences } from "./forward-references.js";
import { InputElement } from "./input-element.js";
import { MarkupKeeper } from "./markup-keeper.js";
import type { XMLReferenceResolver } from "./reference-resolver.js";
import { UNKNOWN, attributeAt, showName, showText, type FoundName } from "./skipped-content.js";
import { PENDING, SteppedFormat, stepThrough, type ReadFrame } from "./stepped-format.js";
import { blameUnclosedElement } from "./unclosed-elements.js";
import { refusePromise } from "./user-code.js";
import type { XMLFormat } from "./xml-format.js";

/** Tells an editor what became of each element. Both calls come with the cursor on that element's end tag. */
export interface ReadObserver {
  /** A later call for the same element corrects an earlier one: a map's entry is known by its key.
   * A reference that points ahead gives a ForwardReference, which `known` resolves once the document has been read. */
  read(value: unknown): void;
  skipped(givesText?: boolean): void;
}

export interface ReadSettings {
  readonly source: FormatSource;
  readonly references: XMLReferenceResolver | undefined;
  readonly skipsUnknown: boolean;
  readonly repeated: "error" | "first" | "last";
  readonly onSkip?: (issue: XMLIssue) => void;
  readonly observer?: ReadObserver;
  /** Undefined checks counts and choices, and `true` the order too. */
  readonly rules?: boolean;
  /** Undefined leaves it to the root's class. */
  readonly preserve?: boolean;
  /** The codec's reader. It comes with the settings, so that a program that only writes is bundled without it. */
  readonly beginObject: (walk: ReadWalk, format: any, type: Class, instance: unknown) => ReadFrame;
  /** The frames of the built-in formats, which come with the settings for the same reason. */
  readonly readers: BuiltInReaders;
}

export type BuiltInReaders = Record<
  `${"Collection" | "Map" | "FastMap" | "InnerXML"}Reader`,
  new (walk: ReadWalk, type: Class, instance?: any) => ReadFrame
>;

/** What `follow` gives for an element that is not a reference. */
export const NO_REFERENCE: unique symbol = Symbol("no reference");

/** Handed back and not run on the spot, so that each level of hand-written formats takes less of the call stack. */
class HandWrittenJob {
  constructor(
    readonly format: XMLFormat,
    readonly type: Class,
    readonly id: string | undefined,
    /** The error to throw unless the format turns out to own the class attribute. */
    readonly classError: unknown,
  ) {}
}

/** Turns the elements at a cursor into values. */
export class ReadWalk {
  /** Inside a migrated element, it is another one. */
  cursor: Cursor;
  settings: ReadSettings;
  /** While a hand-written format hands its element over: the attributes that the other format did not take. */
  leftAttributes: Set<number> | undefined;
  /** From the first reference that points ahead, until the outermost value has been read. */
  forwards: ForwardReferences | undefined;
  /** Kept here by the codec, from the first `xs.ID` or `refersTo` until the outermost value has been read. */
  ids: { readonly followed: number } | undefined;
  /** Whether the element that ends has had a fault. Only a walk whose `fault` returns can see that. */
  isFaulty = false;
  /** Whether the value is kept after a fault, with all that fits. */
  readonly keepsValues: boolean = false;
  /** Undefined where the option `preserve` is off. */
  keeper: MarkupKeeper | undefined;
  /** That of the source, while a field may rely on what it knows of its class. Otherwise 0. */
  stamp = 0;
  #session: Map<unknown, unknown> | undefined;
  readonly frames: ReadFrame[] = [];
  #handWrittenDepth = 0;
  readonly #claimed: number[] = [];
  #claims = 0;
  #claimedAt = -1;
  #isAtRoot = false;
  /** One more than the highest id that has been left unread. */
  #unreadIds = 0;

  constructor(cursor: Cursor, settings: ReadSettings) {
    this.cursor = cursor;
    this.settings = settings;
    this.keeper = settings.preserve === false ? undefined : new MarkupKeeper(this);
  }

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
      if (value instanceof HandWrittenJob) value = this.#readByHand(value);
      else if (value === PENDING) value = this.drain();
      return this.forwards ? this.#settle(value, this.forwards) : value;
    } catch (error) {
      locate(error, this.cursor.location());
      this.cursor = cursor;
      if (this.#handWrittenDepth > 0) throw error;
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
    return this.frames.length + this.#handWrittenDepth === 0;
  }

  /** Counts the references that have been read, of both kinds. */
  get followed(): number {
    return (this.settings.references?.followed ?? 0) + (this.ids?.followed ?? 0);
  }

  #settle(value: unknown, forwards: ForwardReferences): unknown {
    if (this.#handWrittenDepth > 0) return forwards.demand(value, "A hand-written format");
    this.forwards = undefined;
    forwards.close((error, id) => this.fault(error, { id }), this.keepsValues);
    return value;
  }

  /** For a fault after which the reader could go on. `about` is its member, members, unknown name or id. */
  fault(error: unknown, _about?: object): void {
    throw error;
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
    return value !== PENDING && value instanceof HandWrittenJob ? this.#readByHand(value) : value;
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
      if (this.#claimedAt === this.cursor.serial && !fieldFormat) keeper.keepClassName(type!, declared);
      if (!fieldFormat) source.keepBuiltInName?.(this, type!, useAttributes);
      keeper.expected = undefined;
    }
    this.#isAtRoot = false;
    const scalar = isStepped || classError ? undefined : format?.scalarAttribute();
    if (scalar !== undefined && this.#isBareValue()) return this.finish(this.#readBareValue(scalar), id);
    if (!isStepped) return new HandWrittenJob(format ?? source.formatOf(type!), type!, id, classError);
    const frame = format.beginRead(this, type!);
    // A node in a named field has not taken it.
    if (keeper?.tag !== undefined && frame.instance !== undefined)
      keeper.attach(frame.instance, { name: keeper.take()!.name }, type!);
    return this.push(frame, id);
  }

  /** Whether the tag is just `<name value="…"/>`, which needs no InputElement. */
  #isBareValue(): boolean {
    const { cursor } = this;
    if (cursor.attributeCount !== 1 || cursor.isEmptyTag !== true || this.keeper?.tag !== undefined) return false;
    return !cursor.hasPrefixedAttribute && cursor.attributeLocal(0) === "value";
  }

  #readBareValue(scalar: Scalar): unknown {
    const { cursor } = this;
    let value = cursor.attributeValue(0, scalar.scan);
    try {
      if (typeof value === "string") value = this.parse(scalar, value);
    } catch (error) {
      throw locate(error, cursor.location("value"));
    }
    cursor.next();
    return value;
  }

  protected readsReferences(format: XMLFormat): boolean {
    return format.readsReferences();
  }

  /** For an element that names no class that fits. If this returns, it is read as the `declared` one. */
  protected refuseClass(error: unknown, _declared: Class | undefined): void {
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

  #readByHand({ format, type, id, classError }: HandWrittenJob): unknown {
    if (this.#handWrittenDepth === HAND_WRITTEN_DEPTH)
      throw new XMLError("limit", TOO_DEEP_BY_HAND, { forSender: NESTED_TOO_DEEP });
    const xml = new InputElement(this, type);
    let value: unknown;
    this.#handWrittenDepth++;
    try {
      value = refusePromise(format.newInstance(type, xml));
      if (id !== undefined) this.settings.references!.define(id, value);
      refusePromise(format.read(xml, value));
    } catch (error) {
      xml.refuseReference();
      throw callbackError(`The format of ${type.name}`, error);
    } finally {
      this.#handWrittenDepth--;
    }
    if (classError && !xml.askedForClass) this.refuseClass(classError, type);
    xml.close(value, format.readsAllItWrites());
    return this.finish(value, id);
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

  /** The value of an attribute, which no longer counts as unknown. */
  take(name: MarkupName): string | undefined {
    const index = this.cursor.attributeIndex(name.uri ?? "", name.local);
    if (index < 0) return undefined;
    this.claim(index);
    return this.cursor.attributeValue(index);
  }

  claim(index: number): void {
    if (this.#claimedAt !== this.cursor.serial) this.#claims = 0;
    this.#claimedAt = this.cursor.serial;
    this.#claimed[this.#claims++] = index;
  }

  forgetClaims(): void {
    this.#claimedAt = -1;
  }

  releaseLastClaim(): void {
    this.#claims--;
  }

  isClaimed(index: number): boolean {
    if (this.#claimedAt !== this.cursor.serial) return false;
    for (let at = 0; at < this.#claims; at++) if (this.#claimed[at] === index) return true;
    return false;
  }

  /**
   * Everything that reading passes over is reported here, once. `thing` is from `showName` or `showText`, and `reason`
   * follows "as". The place is that of the innermost open element, unless one is given.
   */
  passOver(thing: string, reason: string, hint?: string, place?: XMLLocation): void {
    const { onSkip } = this.settings;
    if (!onSkip) return;
    const message = `The ${thing} was passed over, as ${reason}.`;
    try {
      onSkip(issueOf("unexpected", message, hint, place ?? this.cursor.location()));
    } catch (error) {
      throw locate(callbackError("onSkip", error), place ?? this.cursor.location());
    }
  }

  /** Whether an attribute has no meaning so far. Those of `xsi` are addressed to the reader, and are not data. */
  isSpare(index: number): boolean {
    return this.cursor.attributeUri(index) !== XSI_NAMESPACE && !this.isClaimed(index);
  }

  /** Passes over an attribute of the start tag at the cursor. */
  passAttribute(index: number, reason: string, hint?: string): void {
    if (this.leftAttributes) return void this.leftAttributes.add(index);
    if (!this.settings.onSkip) return;
    const name = attributeAt(this.cursor, index);
    this.passOver(showName(name), reason, hint, this.cursor.location(name.local));
  }

  /**
   * For an attribute of the start tag that its format has not taken: sees to those that any element may have, which are
   * those of `xsi` and `xml`. False if it is another.
   */
  keepCommonAttribute(index: number): boolean {
    if (this.isClaimed(index)) return true;
    const { cursor, keeper } = this;
    const uri = cursor.attributeUri(index);
    if (uri !== XSI_NAMESPACE && uri !== XML_NAMESPACE) return false;
    if (keeper === undefined || this.leftAttributes) {
      if (uri === XML_NAMESPACE || keeper) this.passAttribute(index, UNKNOWN);
      return true;
    }
    if (uri === XSI_NAMESPACE && cursor.attributeLocal(index) === "type") keeper.keepType(index);
    else keeper.keepAttribute(index);
    this.claim(index);
    return true;
  }

  /** At the start tag of a built-in value, whose format has taken its own attributes. `owner` starts a sentence. */
  refuseOtherAttributes(owner: string): void {
    const { cursor } = this;
    for (let index = 0; index < cursor.attributeCount; index++) {
      if (this.keepCommonAttribute(index)) continue;
      if (!this.leftAttributes) this.checkUnread(attributeAt(cursor, index), cursor.attributeValue(index), owner);
      this.passAttribute(index, UNKNOWN, `${owner} has no place for it.`);
    }
  }

  /** Refuses an attribute that `owner` has no place for, unless unknown content is skipped. */
  checkUnread(name: FoundName, value: string, owner: string): void {
    const { skipsUnknown } = this.settings;
    this.refuseReference(name, value, skipsUnknown);
    if (skipsUnknown) return;
    const hint = `${owner} has no place for it. To pass over it, set the option unknown: "skip".`;
    const place = this.cursor.location(name.local);
    this.fault(new XMLError("unexpected", `The ${showName(name)} is not expected here.`, { ...place, hint }), name);
  }

  /**
   * For an attribute that nothing reads, in case the document was written with references, whose ids count from 0.
   * If it `isAllowed`, only a reference to such an id is refused: its element would be read as an empty value.
   */
  refuseReference({ uri, local }: FoundName, value: string, isAllowed: boolean): void {
    // An editor keeps the attribute, so nothing is lost.
    if (isAllowed && this.settings.observer) return;
    if (uri !== "" || this.settings.references || !/^\d{1,15}$/.test(value)) return;
    if (local === "id") {
      if (this.#unreadIds === 0 && value !== "0") return;
      this.#unreadIds = Math.max(this.#unreadIds, Number(value) + 1);
      if (isAllowed) return;
    } else if ((local !== "ref" && local !== "reference") || (isAllowed && Number(value) >= this.#unreadIds)) return;
    throw new XMLError("reference", `The attribute "${local}" is not expected here.`, {
      ...this.cursor.location(local),
      hint: "The document seems to have been written with references: set the option references: true. If the attribute is data, add a field for it.",
    });
  }

  /** Passes over all the spare attributes of the start tag at the cursor. */
  passAttributes(reason: string, hint?: string): void {
    if (!this.settings.onSkip) return;
    for (let index = 0; index < this.cursor.attributeCount; index++) {
      if (this.isSpare(index)) this.passAttribute(index, reason, hint);
    }
  }

  /** Passes over the element at the cursor, which no value comes from. */
  skip(reason: string, hint?: string): void {
    if (this.settings.onSkip) this.passOver(showName(this.cursor), reason, hint);
    this.cursor.skipElement();
    this.settings.observer?.skipped();
  }

  /** For a child of an element that has no place for it. `advice` is a sentence. */
  skipOrRefuse(owner: string, advice: string): void {
    const { cursor } = this;
    const message = `${owner} has no place for the element <${cursor.local}>. ${advice}`;
    if (this.settings.skipsUnknown) return this.skip(UNKNOWN, message);
    throw new XMLError("unexpected", `${message} To pass over it, set the option unknown: "skip".`, {
      forSender: `The ${showName(cursor)} is not expected here.`,
    });
  }

  /** `member` is given for an attribute or a `@Text`. */
  parse<T>(scalar: Scalar<T>, text: string, _member?: object): T {
    const { kind } = scalar;
    const aliases = scalar.usesNamespaces ? this.settings.source.namespaces : undefined;
    if (aliases !== undefined) return scalar.parse(detach(text), aliases.parsing(this.cursor));
    const mayHoldText = kind === "string" || !scalar.needsNoEscape;
    return scalar.parse(mayHoldText ? detach(text) : text, this.cursor);
  }
}

function checkDeclared(shared: unknown, declared: Class | undefined, format: XMLFormat | undefined): unknown {
  if (format) return checkShared(shared, "a scalar of another type", (value) => format.accepts(value));
  return declared ? checkShared(shared, declared.name, (value) => Object(value) instanceof declared) : shared;
}

/** Passes on what `follow` gave, and throws, as soon as its value is known, unless that `fits`. */
export function checkShared(shared: unknown, expected: string, fits: (value: unknown) => boolean): unknown {
  if (shared instanceof ForwardReference)
    shared.whenKnown((value) => value === undefined || checkShared(value, expected, fits));
  else if (!fits(shared)) {
    const message = `The reference points to ${describe(shared)}, where ${expected} belongs. Fix its id.`;
    const forSender = "The reference points to an element of another type than belongs here.";
    throw new XMLError("reference", message, { forSender });
  }
  return shared;
}
