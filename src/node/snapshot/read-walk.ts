import { changed } from "../../base/changed.js";
import { classOf, type Class } from "../../base/classes.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { bindingOf, readSettings, type XMLOptions } from "../../binding/options.js";
import { beginObject } from "../../codec/read/begin-object.js";
import { StandInCursor, readNode } from "../../codec/revisions/migration.js";
import type { StructureFormat } from "../../codec/structure-format.js";
import { ForwardReference, ForwardReferences, known, checkShared } from "../../engine/forward-references.js";
import { NO_REFERENCE, ReadWalk } from "../../engine/read-walk.js";
import { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import { PENDING, type ReadFrame } from "../../engine/stepped-format.js";
import type { XMLFormat } from "../../engine/xml-format.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { Definitions, ReferenceNames } from "./definitions.js";
import { ExactReader, type Marked } from "./exact-reader.js";
import { ESCAPED, EXTENDS, KEY, OWN, SNAPSHOT_NAMESPACE, splitMark, type Marks } from "./marks.js";
import { SnapshotSource } from "./source.js";
import { NO_PROTOTYPE, PLAIN, UNDEFINED, addHoles, asVariant } from "./variants.js";

export type ValueMarks = Partial<Marks<string>>;

/** The marks of one start tag. */
interface TagMarks extends ValueMarks {
  /** By the names of the fields. */
  fields: Map<string, ValueMarks> | undefined;
}

const newMarks = (): TagMarks => ({
  id: undefined,
  ref: undefined,
  is: undefined,
  holes: undefined,
  fields: undefined,
});
const NO_MARKS = newMarks();
const UNFINISHED = Symbol("unfinished");

/** The objects that have been read, by their ids. An object that is made after its content can be waited for. */
export class ObjectsById extends XMLReferenceResolver {
  /** Ids are mostly numbers in a row, which an object keeps as an array does, and in any number. */
  readonly #values: Record<string, unknown> = Object.create(null);
  #reserved: string[] | undefined;

  hasBegun(id: string): boolean {
    return this.#values[id] !== undefined;
  }

  override reserve(id: string): void {
    if (this.hasBegun(id)) throw new XMLError("reference", `The id ${describe(id)} is used twice. Make it unique.`);
    this.#values[id] = UNFINISHED;
    this.#reserved?.push(id);
  }

  /** If `read` throws, the objects that it has begun are forgotten. */
  allOrNothing<T>(read: () => T): T {
    const reserved: string[] = (this.#reserved = []);
    try {
      return read();
    } catch (error) {
      for (const id of reserved) this.#values[id] = undefined;
      throw error;
    }
  }

  override define(id: string, value: unknown): void {
    this.#values[id] = value;
  }

  override has(id: string): boolean {
    const value = this.#values[id];
    return value !== undefined && value !== UNFINISHED;
  }

  override lookUp(id: string): unknown {
    return this.#values[id];
  }

  override refuseClash(): void {}
}

export interface SnapshotReading {
  readonly source?: SnapshotSource;
  /** Those of earlier readings of the same file. */
  readonly objects?: ObjectsById;
  readonly names?: ReferenceNames;
  /** Where to find the object of a reference that no element has given. */
  readonly definitions?: Pick<Definitions, "elementOf" | "inPlaceOf">;
}

/** Reads a snapshot: a document, and the marks that say what a document cannot. */
export class SnapshotReadWalk extends ReadWalk {
  readonly objects: ObjectsById;
  readonly definitions: SnapshotReading["definitions"];
  /** For the step of a path that is being begun, whose members are its owner's. */
  marksOfOwner: Marked[] | undefined;
  readonly #hasNames: boolean;
  #marks = NO_MARKS;
  #marksAt = -1;
  /** Whether the element that is being opened may have an id under the names of the option `references`. */
  #isReferenceable = true;
  /** The objects whose last missing argument has come, while one of them is being made. */
  #makeable: (() => void)[] | undefined;
  #unnamed = 0;
  /** The serial of the last start tag whose class was looked for. */
  #openedAt = -1;
  /** That of the element which has ended last. */
  #lastId: string | undefined;

  constructor(cursor: Cursor, options: XMLOptions, reading: SnapshotReading = {}) {
    const { source = new SnapshotSource(bindingOf(options)), objects = new ObjectsById() } = reading;
    super(cursor, changed(readSettings(options), { source, references: objects, beginObject: beginDecorated }));
    this.objects = objects;
    this.definitions = reading.definitions;
    this.#hasNames = reading.names !== undefined;
    if (reading.names) Object.assign(objects, { ...reading.names });
  }

  /** Those of the start tag at the cursor, which no longer count as unknown attributes. */
  marks(): Readonly<TagMarks> {
    const { cursor } = this;
    if (!cursor.hasPrefixedAttribute) return NO_MARKS;
    if (this.#marksAt === cursor.serial) return this.#marks;
    const marks = newMarks();
    for (let index = 0; index < cursor.attributeCount; index++) {
      if (cursor.attributeUri(index) !== SNAPSHOT_NAMESPACE) continue;
      const local = cursor.attributeLocal(index);
      const value = cursor.attributeValue(index);
      if (local === "ref") marks.ref = value;
      else if (local === "id" && this.definitions === undefined) marks.id = value;
      else if (!this.#addMark(marks, local, value)) continue;
      this.claim(index);
    }
    this.#marksAt = cursor.serial;
    return (this.#marks = marks);
  }

  /** False for a mark that is not known. */
  #addMark(marks: TagMarks, local: string, value: string): boolean {
    const [kind, field] = splitMark(local);
    if (kind !== "id" && kind !== "ref" && kind !== "is" && kind !== "holes")
      return [KEY, ESCAPED, EXTENDS].some((name) => name.local === local);
    let target: ValueMarks | undefined = field === undefined ? marks : marks.fields?.get(field);
    if (!target) (marks.fields ??= new Map()).set(field, (target = {}));
    // A reference has had this object read before its own place came.
    target[kind === "id" && this.definitions && this.objects.hasBegun(value) ? "ref" : kind] = value;
    return true;
  }

  override readRoot(type: Class): unknown {
    const bases = this.take(EXTENDS)?.split(" ") ?? [];
    // The element of a built-in error names its kind.
    if (!bases.includes(type.name)) return known(super.readRoot(type === Error ? Object : type));
    const problem = `The snapshot holds a subclass of ${type.name} that has no name, and would load as ${type.name} itself.`;
    throw new XMLError(
      "class",
      `${problem} Load it as that subclass, or name it by @Root or @Alias.`,
      this.cursor.location(),
    );
  }

  override read(useAttributes: boolean, declared?: Class, format?: XMLFormat): unknown {
    const { is } = this.#marksOfValue();
    if (is === UNDEFINED) return this.#readUndefined();
    return this.#corrected(super.read(useAttributes, declared, format), is);
  }

  override open(useAttributes: boolean, declared?: Class, format?: XMLFormat): unknown {
    const { ref, is } = this.#marksOfValue();
    if (ref !== undefined) {
      const shared = this.#passReference(ref);
      if (declared === undefined || format !== undefined || shared instanceof declared) return shared;
      return checkShared(
        shared,
        declared.name,
        (value) => value instanceof declared || classOf(value as {}) === Object,
      );
    }
    if (is === UNDEFINED) return this.#readUndefined();
    const value = super.open(useAttributes, declared, format);
    return value === PENDING ? value : this.#corrected(value, is);
  }

  override push(frame: ReadFrame, id: string | undefined): typeof PENDING {
    const marks = frame instanceof ExactReader ? NO_MARKS : this.marks();
    const { holes } = marks;
    if (frame.instance instanceof XMLNode) {
      // Inside a node, as in a file that is loaded as one, marks are data.
      if (marks !== NO_MARKS && this.#openedAt === this.cursor.serial)
        for (const name of this.isOutermost ? [ESCAPED] : [KEY, OWN.id])
          frame.instance.attributes.delete(name.expanded);
    } else if (holes !== undefined) {
      const end = frame.end.bind(frame);
      frame.end = () => this.whenWhole(end(), (array) => addHoles(array, holes));
    }
    return super.push(frame, id);
  }

  /** Runs `action` when a collection has all its items, and gives the collection. */
  whenWhole(collection: unknown, action: (collection: unknown) => void): unknown {
    if (!this.forwards?.defer(collection, action)) action(collection);
    return collection;
  }

  /** After the end tag of a value that has no frame. */
  #corrected(value: unknown, is: string | undefined): unknown {
    return is === undefined || is === PLAIN || is === NO_PROTOTYPE ? value : this.variant(value, is);
  }

  /** After the end tag of the element that `value` was read from. */
  variant(value: unknown, is: string): unknown {
    const variant = asVariant(value, is);
    if (this.#lastId !== undefined) this.objects.define(this.#lastId, variant);
    return variant;
  }

  #readUndefined(): undefined {
    this.cursor.skipElement();
    if (this.keeper) this.keeper.expected = undefined;
    return undefined;
  }

  /** As `marks`. But where no element has given a reference's object, its first place is read here instead. */
  #marksOfValue(): Readonly<TagMarks> {
    const marks = this.marks();
    if (this.definitions === undefined || marks.ref === undefined) return marks;
    const definition = this.unreadDefinition(marks.ref);
    if (definition === undefined) return marks;
    this.standIn(this.definitions.inPlaceOf(readNode(this), definition));
    return this.marks();
  }

  /** The same for a wrapper or a scalar, whose entries `rename` gives the names of this place. Gives what `follow` does. */
  followPart(rename: (element: XMLNode) => XMLNode): unknown {
    const { ref } = this.marks();
    const definition = ref === undefined ? undefined : this.unreadDefinition(ref);
    if (definition) this.standIn(rename(this.definitions!.inPlaceOf(readNode(this), definition)));
    this.#isReferenceable = true;
    return this.follow();
  }

  unreadDefinition(id: string): XMLNode | undefined {
    return this.objects.hasBegun(id) ? undefined : this.definitions?.elementOf(id);
  }

  /** Shows a node in the place of the element that has just ended. */
  standIn(node: XMLNode): void {
    this.cursor = new StandInCursor(this, node);
  }

  protected override readsReferences(format: XMLFormat): boolean {
    this.#openedAt = this.cursor.serial;
    this.#isReferenceable = this.#hasNames && format.readsReferences();
    return true;
  }

  override follow(format?: XMLFormat): unknown {
    const { ref } = this.marks();
    if (ref !== undefined) return this.#passReference(ref);
    return this.#hasNames && this.#isReferenceable ? super.follow(format) : NO_REFERENCE;
  }

  override reserveId(): string | undefined {
    let { id } = this.marks();
    if (this.#hasNames && this.#isReferenceable) id ??= this.take(this.objects.identifier);
    this.#isReferenceable = true;
    if (id !== undefined) this.objects.reserve(id);
    return id;
  }

  #passReference(id: string): unknown {
    const value = this.sharedObject(id);
    this.#isReferenceable = true;
    this.#readUndefined();
    return value;
  }

  /** Or a ForwardReference to it. */
  sharedObject(id: string): unknown {
    const { objects } = this;
    objects.followed++;
    if (objects.has(id)) return objects.lookUp(id);
    return (this.forwards ??= new ForwardReferences()).expect(id, this.cursor.location());
  }

  override finish(value: unknown, id: string | undefined): unknown {
    this.#lastId = id;
    // An object that is made later is finished then.
    if (value instanceof ForwardReference) return value;
    return super.finish(value, id);
  }

  /**
   * For an object whose constructor needs one that is itself still being read. `whenReady` gets the function to call
   * when all arguments have come. Gives a ForwardReference.
   */
  makeLater(id: string | undefined, whenReady: (ready: () => void) => void, make: () => unknown): unknown {
    id ??= `#${this.#unnamed++}`;
    const later = this.forwards!.expect(id, this.cursor.location());
    whenReady(() => {
      // Each object may complete the next, up a chain of any length.
      if (this.#makeable?.push(() => this.finish(make(), id))) return;
      this.#makeable = [() => this.finish(make(), id)];
      for (const action of this.#makeable) action();
      this.#makeable = undefined;
    });
    return later;
  }

  override fault(error: unknown, about?: object): void {
    const { id } = (about ?? {}) as { id?: string };
    if (id === undefined || !(error instanceof XMLError) || !this.objects.hasBegun(id)) throw error;
    const problem =
      "A cycle runs only through the arguments of constructors, so none of its objects can be made first.";
    const { path, line, column } = error;
    throw new XMLError("reference", `${problem} Take one of its fields out of @Construct.`, { path, line, column });
  }
}

function beginDecorated(walk: ReadWalk, format: StructureFormat, type: Class, instance: unknown): ReadFrame {
  const { is } = (walk as SnapshotReadWalk).marks();
  if (is !== undefined)
    instance ??= is === PLAIN ? {} : is === NO_PROTOTYPE ? Object.create(null) : asVariant(undefined, is);
  return beginObject(walk, format, type, instance, ExactReader);
}
