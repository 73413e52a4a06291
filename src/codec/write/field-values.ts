// A class from a real schema has up to a hundred fields, nearly all unset. So they are taken in one tight pass, which
// notes those that have something to write.
import { callbackError } from "../../base/xml-error.js";
import type { Member } from "../../structure/structure.js";
import { noValues } from "../read/gathered-values.js";
import type { MemberPlan, WritePlan } from "./write-plan.js";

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

type Field = MemberPlan<Member>;

/** Takes the values of all the fields of one class's instances. */
export class FieldValues {
  /** By how much places are shifted, so that there are enough bits. */
  readonly shift: number;
  readonly #fields: readonly Field[];
  /** Until an instance shows that most fields are not among its keys. */
  #byKey: Map<unknown, Field> | undefined;
  /** The keys of the last instance, in their order, and the field of each. */
  readonly #lastKeys: string[] = [];
  readonly #lastFields: (Field | undefined)[] = [];
  #keyCount = -1;
  #passes = 0;
  /** The fields that it lacked. They may come from a getter or a Proxy. */
  #lacked: readonly Field[] = [];
  /** The bits of those that have to be looked at even if they have no value. */
  #dueAttributes = 0;
  #dueChildren = 0;
  readonly #size: number;

  constructor(
    { section: { members }, attributes = [], children = [], text }: WritePlan,
    planOf: (member: Member) => Field,
  ) {
    const shift = (this.shift = Math.max(0, Math.ceil(Math.log2(Math.max(attributes.length, children.length) / 30))));
    attributes.forEach((plan, place) => (plan.attributeBit = 1 << (place >> shift)));
    children.forEach((plan, place) => (plan.childBit = 1 << (place >> shift)));
    const plans = new Map<Member, Field>();
    for (const plan of [...attributes, ...children, ...(text ? [text] : [])]) {
      plans.set(plan.member, plan);
      if (!plan.needsValue && plan.key !== undefined) continue;
      this.#dueAttributes |= plan.attributeBit;
      this.#dueChildren |= plan.childBit;
    }
    this.#fields = members.filter(({ key }) => key !== undefined).map((member) => plans.get(member) ?? planOf(member));
    if (this.#fields.length >= MANY_FIELDS) this.#byKey = new Map(this.#fields.map((field) => [field.key, field]));
    this.#size = members.length;
  }

  /** By their members' indices. It sets the bits of `due`. */
  of(instance: unknown, due: DueMembers): unknown[] {
    const owner = instance as Record<PropertyKey, unknown>;
    const values = noValues(this.#size);
    due.dueAttributes = this.#dueAttributes;
    due.dueChildren = this.#dueChildren;
    const rest = this.#byKey === undefined ? this.#fields : this.#takeByKeys(owner, values, due);
    let at = 0;
    try {
      for (; at < rest.length; at++) {
        const field = rest[at];
        const access = field.private;
        const value = access === undefined ? owner[field.key!] : access.get(owner);
        if (value !== undefined) take(field, value, values, due);
      }
    } catch (error) {
      throw callbackError(`Getting ${rest[at].label}`, error);
    }
    return values;
  }

  /** Gives the fields that it has not met. */
  #takeByKeys(owner: Record<string, unknown>, values: unknown[], due: DueMembers): readonly Field[] {
    const keys = this.#lastKeys;
    const fields = this.#lastFields;
    let count = 0;
    try {
      for (const key in owner) {
        if (count === keys.length || keys[count] !== key) this.#note(key, count);
        const field = fields[count++];
        if (field === undefined) continue;
        const value = owner[key];
        if (value !== undefined) take(field, value, values, due);
      }
    } catch (error) {
      throw callbackError(`Getting ${fields[count - 1]?.label ?? "a field"}`, error);
    }
    return count === this.#keyCount ? this.#lacked : this.#findLacked(owner, count);
  }

  #note(key: string, place: number): void {
    this.#lastKeys[place] = key;
    this.#lastFields[place] = this.#byKey?.get(key);
    this.#keyCount = -1;
  }

  #findLacked(owner: object, count: number): readonly Field[] {
    const all = this.#fields;
    const pass = (this.#passes = (this.#passes + 1) & 0x3fffffff);
    for (let at = 0; at < count; at++) if (this.#lastFields[at]) this.#lastFields[at]!.metIn = pass;
    const lacked = all.filter(({ metIn }) => metIn !== pass);
    if (lacked.length * 2 > all.length && owner.constructor !== Object) this.#byKey = undefined;
    this.#keyCount = count;
    return (this.#lacked = lacked);
  }
}

function take(field: Field, value: unknown, values: unknown[], due: DueMembers): void {
  values[field.index] = value;
  if (field.collection === Array && Array.isArray(value) && value.length === 0) return;
  due.dueAttributes |= field.attributeBit;
  due.dueChildren |= field.childBit;
}
