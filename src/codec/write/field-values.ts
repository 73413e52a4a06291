// A class from a real schema has up to a hundred fields, nearly all unset. So they are taken in one tight pass, which
// notes those that have something to write.
import { callbackError } from "../../base/xml-error.js";
import type { ElementMember, Member, Section } from "../../structure/structure.js";
import { noValuesLike } from "../read/gathered-values.js";

/** From this many fields on, a step of `for…in` for each key costs less than a get for each field. */
const MANY_FIELDS = 8;

/** The attributes and the children that may have something to write. Each has the bit of its place, shifted right. */
export interface DueMembers {
  dueAttributes: number;
  dueChildren: number;
}

/** The first place from `at` on whose bit is set, if there is one, and otherwise one beyond all. */
export function nextDue(bits: number, at: number, shift: number): number {
  const rest = bits >> (at >> shift);
  return (rest & 1) === 1 ? at : ((at >> shift) + 31 - Math.clz32(rest & -rest || 1 << 31)) << shift;
}

interface Field {
  readonly key: PropertyKey;
  /** Undefined for a key that is no field. */
  readonly member: Member | undefined;
  readonly index: number;
  readonly attributeBit: number;
  readonly childBit: number;
  readonly isArray: boolean;
  /** The last pass in which it was among the instance's keys. */
  metIn: number;
}

/** Takes the values of all the fields of one class's instances. */
export class FieldValues {
  /** By how much places are shifted, so that there are enough bits. */
  readonly shift: number;
  readonly #fields: readonly Field[];
  /** Until an instance shows that most fields are not among its keys. */
  #byKey: Map<unknown, Field> | undefined;
  /** The keys of the last instance, in their order. */
  readonly #lastKeys: Field[] = [];
  /** The fields that it lacked. They may come from a getter or a Proxy. */
  #lacked: readonly Field[] = [];
  #passes = 0;
  /** The bits of those that have to be looked at even if they have no value. */
  readonly #alwaysDue: DueMembers = { dueAttributes: 0, dueChildren: 0 };
  readonly #noValues: readonly unknown[];

  constructor({ attributes, children, members }: Section) {
    this.shift = Math.max(0, Math.ceil(Math.log2(Math.max(attributes.length, children.length) / 30)));
    const bitsOf = (all: readonly Member[]): Map<Member, number> =>
      new Map(all.map((member, place) => [member, 1 << (place >> this.shift)]));
    const [attributeBits, childBits] = [bitsOf(attributes), bitsOf(children)];
    for (const member of attributes)
      if (member.required || member.empty !== undefined) this.#alwaysDue.dueAttributes |= attributeBits.get(member)!;
    for (const member of children)
      if (member.required || member.key === undefined) this.#alwaysDue.dueChildren |= childBits.get(member)!;
    this.#fields = members
      .filter(({ key }) => key !== undefined)
      .map((member) => newField(member.key!, member, attributeBits.get(member), childBits.get(member)));
    if (this.#fields.length >= MANY_FIELDS) this.#byKey = new Map(this.#fields.map((field) => [field.key, field]));
    this.#noValues = members.map(() => undefined);
  }

  /** By their members' indices. It sets the bits of `due`. */
  of(instance: unknown, due: DueMembers): unknown[] {
    const owner = instance as Record<PropertyKey, unknown>;
    const values = noValuesLike(this.#noValues);
    due.dueAttributes = this.#alwaysDue.dueAttributes;
    due.dueChildren = this.#alwaysDue.dueChildren;
    const rest = this.#byKey === undefined ? this.#fields : this.#takeByKeys(owner, values, due);
    let at = 0;
    try {
      for (; at < rest.length; at++) {
        const field = rest[at];
        const access = field.member!.private;
        const value = access === undefined ? owner[field.key] : access.get(owner);
        if (value !== undefined) take(field, value, values, due);
      }
    } catch (error) {
      throw callbackError(`Getting ${rest[at].member!.label}`, error);
    }
    return values;
  }

  /** Gives the fields that it has not met. */
  #takeByKeys(owner: Record<string, unknown>, values: unknown[], due: DueMembers): readonly Field[] {
    const byKey = this.#byKey!;
    const lastKeys = this.#lastKeys;
    const pass = (this.#passes = (this.#passes + 1) & 0x3fffffff);
    let count = 0;
    let unmet = byKey.size;
    let field: Field | undefined;
    try {
      for (const key in owner) {
        if (count === lastKeys.length || lastKeys[count].key !== key) lastKeys[count] = byKey.get(key) ?? newField(key);
        field = lastKeys[count++];
        if (field.index < 0) continue;
        unmet--;
        field.metIn = pass;
        const value = owner[key];
        if (value !== undefined) take(field, value, values, due);
      }
    } catch (error) {
      throw callbackError(`Getting ${field?.member?.label ?? "a field"}`, error);
    }
    if (unmet === 0) return NO_FIELDS;
    if (unmet * 2 > byKey.size && owner.constructor !== Object) this.#byKey = undefined;
    const lacked = this.#lacked;
    let isSame = lacked.length === unmet;
    for (let at = 0; isSame && at < unmet; at++) isSame = lacked[at].metIn !== pass;
    return isSame ? lacked : (this.#lacked = unmetIn(this.#fields, pass));
  }
}

const NO_FIELDS: readonly Field[] = [];

/** Apart from its caller, which would otherwise make a context for this closure at each call. */
function unmetIn(fields: readonly Field[], pass: number): Field[] {
  return fields.filter(({ metIn }) => metIn !== pass);
}

function newField(key: PropertyKey, member?: Member, attributeBit = 0, childBit = 0): Field {
  const isArray = (member as ElementMember | undefined)?.collection === Array;
  return { key, member, index: member?.index ?? -1, attributeBit, childBit, isArray, metIn: 0 };
}

function take(field: Field, value: unknown, values: unknown[], due: DueMembers): void {
  values[field.index] = value;
  if (field.isArray && Array.isArray(value) && value.length === 0) return;
  due.dueAttributes |= field.attributeBit;
  due.dueChildren |= field.childBit;
}
