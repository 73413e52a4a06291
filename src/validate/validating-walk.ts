import type { Class } from "../base/classes.js";
import { namesOf, nearest } from "../codec/read/near-miss.js";
import { ReadWalk, type ReadSettings } from "../engine/read-walk.js";
import type { FoundName } from "../engine/skipped-content.js";
import type { PENDING, ReadFrame } from "../engine/stepped-format.js";
import type { XMLFormat } from "../engine/xml-format.js";
import type { Scalar } from "../scalars/scalar.js";
import { collapse } from "../scalars/white-space.js";
import type { Member } from "../structure/structure.js";
import type { Cursor } from "../xml/read/cursor.js";
import { CheckedFrame } from "./checked-frame.js";
import type { Findings } from "./findings.js";
import { isDocumentFault, isFatal } from "./issue-list.js";
import { SchemaChecker } from "./schema/schema-checker.js";
import type { XMLError } from "../base/xml-error.js";

/** The ordinary walk, which notes each fault in place of throwing it, and has a schema's rules checked on the way. */
export class ValidatingWalk extends ReadWalk {
  readonly findings: Findings;
  readonly schema: SchemaChecker = new SchemaChecker(this);
  /** Whether it reads only to check, while another makes the value. */
  readonly discards: boolean;
  /** The unknown names that have been reported, by the path of their element. Each may stand for one that is missing. */
  readonly #unknown = new Map<string, FoundName[]>();

  constructor(cursor: Cursor, settings: ReadSettings, findings: Findings, discards = false) {
    super(cursor, settings);
    this.findings = findings;
    this.discards = discards;
  }

  /** A walk that checks the element at a copy of this walk's cursor. */
  beside(cursor: Cursor): ValidatingWalk {
    const settings = { ...this.settings, references: undefined, onSkip: undefined };
    return new ValidatingWalk(cursor, settings, this.findings, true);
  }

  override push(inner: ReadFrame, id: string | undefined): typeof PENDING {
    const { findings } = this;
    const frame = new CheckedFrame(this, inner, findings.frame);
    frame.element = this.schema.begin(frame.reader);
    findings.frame = frame;
    return super.push(frame, id);
  }

  override open(useAttributes: boolean, declared?: Class, fieldFormat?: XMLFormat): unknown {
    const type = fieldFormat ? undefined : this.schema.takeOtherClass();
    if (!type) return super.open(useAttributes, declared, fieldFormat);
    return this.discards ? super.open(true, type) : this.schema.readTwice(type, declared!);
  }

  override parse<T>(scalar: Scalar<T>, text: string): T {
    this.findings.writing?.raiseAtText(text);
    return super.parse(scalar, text);
  }

  override readText(): string {
    return this.schema.noteText(super.readText());
  }

  override skip(reason: string, hint?: string): void {
    if (this.findings.isSoundSince(this.cursor.serial)) return super.skip(reason, hint);
    this.findings.passOver(this.cursor, this.cursor.depth);
  }

  override passAttribute(index: number, reason: string, hint?: string): void {
    if (this.findings.isSoundSince(this.cursor.serial)) super.passAttribute(index, reason, hint);
    else this.findings.unread.add(collapse(this.cursor.attributeValues[index]));
  }

  /** The namespace of the classes that one of the document stands for, under the binding. */
  inModel(uri: string): string {
    return this.settings.source.namespaces?.inModel(uri)[0] ?? uri;
  }

  canGoOn(error: unknown): error is XMLError {
    return isDocumentFault(error) && !isFatal(error) && !this.findings.issues.isFull;
  }

  override fault(error: unknown, about?: object): void {
    if (!this.canGoOn(error)) throw error;
    const { findings, cursor } = this;
    const members = ([about ?? []].flat() as object[]).filter((each): each is Member => "index" in each);
    const member = members.length === 1 ? members[0] : undefined;
    this.isFaulty = true;
    findings.noteFault(cursor);
    if (about && "local" in about) this.#noteUnknown(about as FoundName);
    if (error.code === "missing" && this.#isMisspelt(members)) return;
    if (about && "id" in about && findings.unread.has(about.id as string)) return;
    findings.issues.add(error, findings.placeOf(cursor, this.discards ? undefined : member));
  }

  /** After an error in the element that started at this depth and event: tells it, and passes over the rest. */
  recover(error: unknown, depth: number, serial: number): void {
    if (!this.canGoOn(error)) throw error;
    const { findings, cursor } = this;
    while (findings.frame && findings.frame.serial >= serial) findings.frame = findings.frame.parent;
    // A user's code fails on a child that a fault has left without a value.
    if (error.code !== "callback" || findings.isSoundSince(serial + 1)) this.fault(error);
    this.schema.abandon();
    findings.passOver(cursor, depth);
    findings.noteFault(cursor);
  }

  #noteUnknown(found: FoundName): void {
    const path = this.cursor.location().path!;
    const owner = found.isAttribute ? path : path.slice(0, path.lastIndexOf("/"));
    if (!this.#unknown.get(owner)?.push(found)) this.#unknown.set(owner, [found]);
  }

  /** Each unknown name excuses one member. */
  #isMisspelt(members: readonly Member[]): boolean {
    const unknown = this.#unknown.get(this.cursor.location().path!) ?? [];
    for (const { local } of members.flatMap(namesOf)) {
      const near = nearest(local, unknown) ?? unknown.find((found) => isPartOf(found.local, local));
      if (near) return unknown.splice(unknown.indexOf(near), 1).length > 0;
    }
    return false;
  }
}

/** Whether one name is the other with something added, as `customerName` is to `customer`. */
function isPartOf(a: string, b: string): boolean {
  const [short, long] = [a, b].map((name) => name.toLowerCase()).sort((x, y) => x.length - y.length);
  return short.length > 2 && long.includes(short);
}
