import { classOf } from "../../base/classes.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { getMember, setMember } from "../../codec/member-access.js";
import { parseText } from "../../codec/read/attributes.js";
import { ElementReader } from "../../codec/read/element-reader.js";
import { ALREADY_SET, UNSET, closeCollections, newCollection } from "../../codec/read/gathered-values.js";
import { toQName } from "../../engine/names.js";
import { checkShared } from "../../engine/forward-references.js";
import { NO_REFERENCE } from "../../engine/read-walk.js";
import { PENDING } from "../../engine/stepped-format.js";
import { NodeCursor } from "../../formats/node-cursor.js";
import { filledBy } from "../../formats/records.js";
import { TYPED_ARRAY_ITEMS } from "../../formats/typed-arrays.js";
import { XMLNode } from "../../formats/xml-node.js";
import { isOfKind } from "../../scalars/class-scalars.js";
import { CALLBACKS } from "../../structure/description.js";
import type { Choice, ElementMember, Member, Structure, TextMember } from "../../structure/structure.js";
import { OWN, markedFields } from "./marks.js";
import { noValueOf } from "./own-state.js";
import type { SnapshotReadWalk, ValueMarks } from "./read-walk.js";
import { NO_FIELD, PLAIN, UNDEFINED, addHoles, applySettings, asVariant } from "./variants.js";

/** A member that has marks. */
export interface Marked extends ValueMarks {
  readonly member: Member;
  /** What `ref` stands for. */
  shared?: unknown;
}

const hasNoValue = ({ is }: Marked): boolean => is === UNDEFINED || is === NO_FIELD || is === "null";
const noValue = ({ is }: Marked): null | undefined => (is === "null" ? null : undefined);

/** Reads an element as in a document, and then makes its values what their marks say. */
export class ExactReader extends ElementReader {
  declare readonly walk: SnapshotReadWalk;
  /** With those of the steps of its paths. */
  private marked: Marked[] | undefined = undefined;

  override begin(): this {
    const { is, holes, fields } = this.walk.marks();
    if (this.role === "path") this.marked = this.walk.marksOfOwner;
    else if (this.role === "wrapper") {
      if ((is ?? holes) !== undefined) this.beginField({ member: this.section.children[0], is, holes });
    } else if (is !== undefined && this.role === "object") this.structure = plainStructure(this.structure!);
    super.begin();
    if (fields !== undefined) for (const [name, marks] of fields) this.meetMarks(name, marks);
    return this;
  }

  private meetMarks(name: string, marks: ValueMarks): void {
    const member = markedFields(this.section).byName.get(name);
    if (member) return this.beginField({ ...marks, member });
    const { walk, revision } = this;
    const named = [true, false].map((isAttribute) => ({ uri: "", local: name, isAttribute }));
    if (this.skipsUnknown || named.some((found) => revision?.hasRemoved(found))) return;
    // The value itself is met, and refused, in its turn. After a migration, a field that had none is simply gone.
    if (marks.ref === undefined && (marks.id !== undefined || walk.cursor instanceof NodeCursor)) return;
    if (revision) throw revision.unknownError(named[1]);
    const problem = `The marks of ${describe(name)} are not expected here, as ${this.owner} has no field of that name.`;
    const advice = "Give the field that name in aliases, or let a step of migrate rename or delete the marks.";
    throw new XMLError("unexpected", `${problem} ${advice}`, walk.cursor.location());
  }

  /** At the start tag. */
  private beginField(marked: Marked): void {
    const { walk, values } = this;
    const { member, id, ref, is } = marked;
    const { index, collection } = member as ElementMember;
    (this.marked ??= []).push(marked);
    if (ref !== undefined) marked.shared = checked(member, this.sharedValue(member, ref));
    if (ref !== undefined || hasNoValue(marked)) {
      // Otherwise the lack of a text would be parsed.
      if (member === this.section.text && !this.isNil) values[index] = ALREADY_SET;
      return;
    }
    if (id !== undefined) walk.objects.reserve(id);
    if (collection !== undefined) {
      const items = filledBy((values[index] ??= newCollection(member as ElementMember))) as object;
      if (is?.includes(":")) applySettings(items, is);
      // An item may point back to its list.
      if (id === undefined || TYPED_ARRAY_ITEMS.has(collection)) return;
      walk.objects.define(id, items);
    } else if (values[index] !== undefined) this.endField(this.marked.pop()!);
  }

  /** For a field that has no element of its own. */
  private sharedValue(member: Member, id: string): unknown {
    const { walk } = this;
    const definition = walk.unreadDefinition(id);
    if (definition === undefined) return walk.sharedObject(id);
    const markOf = (kind: keyof ValueMarks): string | undefined => definition.attribute(OWN[kind].expanded);
    const marked = { member, id, is: markOf("is"), holes: markOf("holes") };
    const { cursor } = walk;
    // As the step of a path, it reads whatever members it finds, and asks for no others.
    const reader = new ExactReader(walk).prepare(this.plan, "path", this.owner, this.skipsUnknown);
    reader.values.length = this.values.length;
    reader.beginField(marked);
    if ("scalar" in member) reader.values[member.index] = parseText(walk, member as TextMember, definition.text);
    else {
      walk.cursor = new NodeCursor(
        renamed(new XMLNode("value", undefined, definition.elements), member),
        cursor.limits,
      );
      walk.cursor.next();
      walk.run(reader);
      walk.cursor = cursor;
      closeCollections({ ...this.section, lists: [member as ElementMember] }, reader.values);
    }
    reader.endField(marked);
    return reader.values[member.index];
  }

  protected override openChild(choice: Choice): unknown {
    const { walk } = this;
    const { kind } = choice;
    if (kind === "path") walk.marksOfOwner = this.marked ??= [];
    if (walk.cursor.attributeCount === 0 || kind === "entry" || kind === "path") return super.openChild(choice);
    if (walk.marks().is === UNDEFINED) return walk.open(true);
    if (kind === "object") return super.openChild(choice);
    const inner = choice.section?.children[0];
    const shared = walk.followPart((element) => (inner ? renamed(element, inner) : element));
    if (shared !== NO_REFERENCE) return checked(inner ?? choice.member, shared, choice);
    const { is } = walk.marks();
    const value = super.openChild(choice);
    return is === undefined || value === PENDING ? value : walk.variant(value, is);
  }

  override closeValues(): void {
    super.closeValues();
    if (this.marked === undefined) return;
    for (const marked of this.marked) this.endField(marked);
    const cleared = this.marked.filter(hasNoValue);
    if (cleared.length > 0 && this.role === "object") this.clear(cleared);
  }

  private endField(marked: Marked): void {
    const { walk, values } = this;
    const { member, id, ref, is, holes } = marked;
    const { index } = member;
    if (ref !== undefined) values[index] = marked.shared;
    else if (hasNoValue(marked)) {
      const isArgument = this.structure?.construct?.includes(member);
      values[index] = !isArgument ? ALREADY_SET : is === "null" ? null : UNSET;
    } else {
      if (holes !== undefined) walk.whenWhole(values[index], (array) => addHoles(array, holes));
      else if (is === PLAIN) walk.whenWhole(values[index], (record) => Object.setPrototypeOf(record, Object.prototype));
      else if (is !== undefined && !/^(keys|values):/.test(is)) values[index] = asVariant(values[index], is);
      if (id !== undefined) walk.finish(values[index], id);
    }
  }

  private clear(cleared: readonly Marked[]): void {
    const clear = (instance: unknown): unknown => {
      for (const marked of cleared) {
        const { member, is } = marked;
        if (is === NO_FIELD) Reflect.deleteProperty(instance as object, member.key!);
        else if (noValueOf(member, instance, getMember(member, instance)) !== is)
          setMember(member, instance, noValue(marked));
      }
      return instance;
    };
    const structure = this.structure!;
    if (this.instance !== undefined) clear(this.instance);
    else this.structure = { ...structure, make: (type, values) => clear(structure.make!(type, values)) };
  }

  override end(): unknown {
    const { walk, marked } = this;
    if (walk.forwards !== undefined && this.structure?.construct && this.awaitedArgument() !== undefined)
      return walk.makeLater(
        this.id,
        (ready) => this.whenArgumentsAreWhole(ready),
        () => super.end(),
      );
    const value = super.end();
    if (marked !== undefined && this.role === "entry")
      for (const part of marked.filter(hasNoValue)) this.values[part.member.index] = noValue(part);
    return value;
  }

  private whenArgumentsAreWhole(ready: () => void): void {
    const awaited = this.awaitedArgument();
    if (awaited === undefined) ready();
    else this.walk.forwards!.defer(awaited, () => this.whenArgumentsAreWhole(ready));
  }

  /** One that has not come yet, or lacks an item. */
  private awaitedArgument(): unknown {
    for (const member of this.structure!.construct!) {
      const value =
        this.marked?.find((marked) => marked.member === member)?.shared ?? filledBy(this.values[member.index]);
      if (this.walk.forwards!.awaited(value)) return value;
    }
    return undefined;
  }
}

/** Passes on what a reference gave, which may no longer fit a class that has changed. */
function checked(member: Member, shared: unknown, choice?: Choice): unknown {
  const { scalar } = choice ?? (member as TextMember);
  const { collection = Map } = member as ElementMember;
  const fits = (value: unknown): boolean =>
    scalar ? isOfKind(value, scalar.kind) : classOf(value as {}) === collection || value instanceof collection;
  return checkShared(shared, `the value of ${member.label}`, fits);
}

/** Another field may have had other names for the entries of the same list. */
function renamed(element: XMLNode, list: Member): XMLNode {
  const [{ name }, other] = (list as ElementMember).choices;
  if (other || !name) return element;
  element.children = element.elements.map((entry) => {
    const copy = new XMLNode(toQName(name.expanded), undefined, entry.children);
    copy.attributes = entry.attributes;
    return copy;
  });
  return element;
}

const NO_CALLBACKS = Object.fromEntries(CALLBACKS.map((kind) => [kind, []])) as unknown as Structure["callbacks"];
const plainStructures = new WeakMap<Structure, Structure>();

/** For a plain object that has the layout of a class, and nothing else of it. */
function plainStructure(structure: Structure): Structure {
  let plain = plainStructures.get(structure);
  if (plain) return plain;
  const fields = structure.section.members.filter(({ key, isWriteOnly }) => key !== undefined && !isWriteOnly);
  plain = {
    ...structure,
    fields,
    fieldIndices: fields.map(({ index }) => index),
    construct: undefined,
    startsWithEmptyLists: false,
    callbacks: NO_CALLBACKS,
    hasCallbacks: false,
  };
  plainStructures.set(structure, plain);
  return plain;
}
