import { namesOf, nearest } from "../codec/read/near-miss.js";
import type { XMLError } from "../base/xml-error.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { ReadWalk } from "../engine/read-walk.js";
import type { FoundName } from "../engine/skipped-content.js";
import type { Member } from "../structure/structure.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { Findings } from "./findings.js";
import { isDocumentFault, isFatal } from "./issue-list.js";

/** Unwinds the reader. */
const ENOUGH = new Error("There are enough issues.");

/** The members among what a fault is about. */
export function membersIn(about: object | undefined): Member[] {
  return ([about ?? []].flat() as object[]).filter((each): each is Member => "index" in each);
}

/** The ordinary walk, which notes each fault in place of throwing it. Validation and recovery stand on it. */
export class TolerantWalk extends ReadWalk {
  findings: Findings;
  /** Whether it reads only to check, while another makes the value. */
  readonly discards: boolean;
  /** The unknown names that have been reported, by the path of their element. Each may stand for one that is missing. */
  protected readonly unknown = new Map<string, FoundName[]>();

  constructor(cursor: Cursor, settings: ReadSettings, findings: Findings, discards = false) {
    super(cursor, settings);
    this.findings = findings;
    this.discards = discards;
  }

  /** Whether the event at the cursor has been reported. */
  get isAtFault(): boolean {
    return !this.findings.hasNoFaultSince(this.cursor.serial);
  }

  override skip(reason: string, hint?: string): void {
    if (this.isAtFault) this.findings.passOver(this.cursor);
    else super.skip(reason, hint);
  }

  override passAttribute(index: number, reason: string, hint?: string): void {
    if (this.isAtFault) this.findings.noteUnread(this.cursor.attributeValue(index));
    else super.passAttribute(index, reason, hint);
  }

  canGoOn(error: unknown): error is XMLError {
    return isDocumentFault(error) && !isFatal(error) && !this.findings.issues.isFull;
  }

  override fault(error: unknown, about?: object): void {
    if (!this.canGoOn(error)) throw error;
    const { findings, cursor } = this;
    const members = membersIn(about);
    const member = members.length === 1 ? members[0] : undefined;
    findings.noteFault(cursor);
    if (findings.issues.hasMore) return;
    if (about && "local" in about) this.#noteUnknown(about as FoundName);
    if (error.code === "missing" && this.#isMisspelt(members)) return;
    if (about && "id" in about && findings.unread.has(about.id as string)) return;
    findings.issues.add(error, findings.placeOf(cursor, this.discards ? undefined : member));
    if (findings.issues.isFull) throw ENOUGH;
  }

  /** After an error in the element that started at this depth and event: reports it, and passes over the rest. */
  recover(error: unknown, depth: number, serial: number): void {
    if (!this.canGoOn(error)) throw error;
    const { findings, cursor } = this;
    while (findings.frame && findings.frame.serial >= serial) findings.frame = findings.frame.parent;
    this.abandon(error, serial);
    findings.passOver(cursor, depth);
    findings.noteFault(cursor);
  }

  /** The element that started at this event has no value, for this error. */
  protected abandon(error: XMLError, _serial: number): void {
    this.fault(error);
  }

  #noteUnknown(found: FoundName): void {
    const path = this.cursor.location().path!;
    const owner = found.isAttribute ? path : path.slice(0, path.lastIndexOf("/"));
    if (!this.unknown.get(owner)?.push(found)) this.unknown.set(owner, [found]);
  }

  /** Each unknown name excuses one member. */
  #isMisspelt(members: readonly Member[]): boolean {
    const unknown = this.unknown.get(this.cursor.location().path!) ?? [];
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
