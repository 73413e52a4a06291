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

/** One with the index -1 stands for a key that is no field. */
type Field = MemberPlan<Member>;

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
  #dueAttributes = 0;
  #dueChildren = 0;
  readonly #size: number;
  readonly #planOf: (member: Member) => Field;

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
    this.#planOf = planOf;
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
    const byKey = this.#byKey!;
    const lastKeys = this.#lastKeys;
    const pass = (this.#passes = (this.#passes + 1) & 0x3fffffff);
    let count = 0;
    let unmet = byKey.size;
    let field: Field | undefined;
    try {
      for (const key in owner) {
        if (count === lastKeys.length || lastKeys[count].key !== key)
          lastKeys[count] = byKey.get(key) ?? this.#planOf({ key, index: -1 } as Member);
        field = lastKeys[count++];
        if (field.index < 0) continue;
        unmet--;
        field.metIn = pass;
        const value = owner[key];
        if (value !== undefined) take(field, value, values, due);
      }
    } catch (error) {
      throw callbackError(`Getting ${field?.label ?? "a field"}`, error);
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

function take(field: Field, value: unknown, values: unknown[], due: DueMembers): void {
  values[field.index] = value;
  if (field.collection === Array && Array.isArray(value) && value.length === 0) return;
  due.dueAttributes |= field.attributeBit;
  due.dueChildren |= field.childBit;
}
