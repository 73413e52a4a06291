// Brings an element of an earlier revision up to date, as a tree of nodes that the walk then reads in its place.
import { XMLError, callbackError, modelError } from "../../base/xml-error.js";
import { expandedName } from "../../base/qname.js";
import { ReadWalk } from "../../engine/read-walk.js";
import { refusePromise } from "../../engine/user-code.js";
import { attributesAt } from "../../engine/skipped-content.js";
import { NodeCursor } from "../../formats/node-cursor.js";
import { XMLNode, XML_NODE_FORMAT } from "../../formats/xml-node.js";
import type { Structure } from "../../structure/structure.js";
import { END_ELEMENT, type Cursor } from "../../xml/read/cursor.js";

/** Step `n` changes an element from revision `n` to `n + 1`. */
export type MigrationSteps = Readonly<Record<number, (node: XMLNode) => unknown>>;

export function checkSteps(steps: MigrationSteps): void {
  const isStep = ([from, step]: [string, unknown]): boolean =>
    Number.isFinite(Number(from)) && typeof step === "function";
  if (typeof steps !== "object" || steps === null || !Object.entries(steps).every(isStep))
    throw modelError("@Version", "migrate takes a function for each earlier revision, as { 1: (node) => {…} }.");
}

/** Stands in for a walk's cursor, which is at an element's end tag, until it has shown a node in that element's place. */
export class StandInCursor extends NodeCursor {
  readonly #walk: ReadWalk;
  readonly #outer: Cursor;

  constructor(walk: ReadWalk, node: XMLNode) {
    const outer = walk.cursor;
    super(node, outer.limits, outer);
    this.#walk = walk;
    this.#outer = outer;
    // Events are known by their serials, so the two cursors keep one count.
    this.serial = outer.serial;
    this.next();
    walk.cursor = this;
  }

  override next(): number {
    const type = super.next();
    if (type !== END_ELEMENT || this.depth !== this.#outer.depth) return type;
    this.#walk.cursor = this.#outer;
    Reflect.set(this.#outer, "serial", this.serial);
    return type;
  }
}

/** Its nodes are its own, so an element inside is migrated where it is: nothing is copied twice, and nothing recurses. */
class MigratedCursor extends StandInCursor {}

/** Reads the element at the walk's cursor as it stands. */
export function readNode({ cursor, settings }: ReadWalk): XMLNode {
  const untyped = new ReadWalk(cursor, settings);
  return untyped.run(XML_NODE_FORMAT.beginRead(untyped, XMLNode)) as XMLNode;
}

/** At the start tag of an element of revision `found`. Leaves the walk at the start tag of the migrated one. */
export function migrate(walk: ReadWalk, structure: Structure, steps: MigrationSteps, found: number): void {
  const { member, revision } = structure.version!;
  const revisions = revisionsFrom(found, steps, structure, walk);
  // The attributes that gave the element's id and class have been used, wherever they stand afterwards.
  const claimed = attributeKeys(walk.cursor).filter((_key, index) => walk.isClaimed(index));
  const cursor = walk.cursor instanceof MigratedCursor ? walk.cursor : new MigratedCursor(walk, readNode(walk));
  cursor.revise((node) => {
    for (const from of revisions) {
      try {
        refusePromise(steps[from](node));
        for (const { expanded } of member.aliases) node.attributes.delete(expanded);
        node.attributes.set(member.name.expanded, String(Math.min(nextRevision(from), revision)));
      } catch (error) {
        throw callbackError(`The migration of ${structure.label} from revision ${from}`, error);
      }
    }
  });
  walk.forgetClaims();
  attributeKeys(cursor).forEach((key, index) => claimed.includes(key) && walk.claim(index));
}

/** 1.1 + 1 is not quite 2.1 for every such number. */
function nextRevision(revision: number): number {
  return Number((revision + 1).toPrecision(15));
}

/** The steps to run. None runs unless all are there. */
function revisionsFrom(found: number, steps: MigrationSteps, { version, label }: Structure, walk: ReadWalk): number[] {
  const { member, revision } = version!;
  const refusal = (problem: string, hint: string): XMLError =>
    new XMLError("value", `The element is of revision ${found}, ${problem}.`, {
      ...walk.cursor.location(member.name.local),
      hint,
    });
  if (!(found < revision)) throw refusal(`but the latest known is ${revision}`, `Read it with a later ${label}.`);
  const revisions: number[] = [];
  for (let from = found; from < revision; from = nextRevision(from)) {
    if (!Object.hasOwn(steps, from) || nextRevision(from) === from)
      throw refusal(`which cannot be brought up to ${revision}`, `Add step ${from} to migrate in ${member.label}.`);
    revisions.push(from);
  }
  if (!walk.settings.observer) return revisions;
  const hint = "editXML cannot migrate. Read the document with fromXML or load, and write it again.";
  throw refusal(`and has to be migrated to ${revision}`, hint);
}

function attributeKeys(cursor: Cursor): string[] {
  return attributesAt(cursor).map(({ uri, local }) => expandedName(uri, local));
}
