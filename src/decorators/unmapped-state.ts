// Checks, before an object is written, that it holds nothing which its class seems to map and does not.
import { descriptorOf, lineage } from "../base/classes.js";
import { XMLError } from "../base/xml-error.js";
import { getMember, instantiate } from "../codec/member-access.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import type { Access } from "../structure/description.js";
import type { Structure } from "../structure/structure.js";
import { behaviourOf, type Annotations, type StateCheck } from "./annotations.js";

/** The checks run as `@Persist` methods do, so that a class which needs none pays nothing. */
export function withStateChecks(structure: Structure, annotations: Annotations): Structure {
  const { type } = structure;
  const stateCheck = behaviourOf(
    lineage(type).flatMap((link) => annotations.ofClass(link)),
    "stateCheck",
  );
  const checks = [itemsCheck(structure), stateCheck?.(type, annotations)].filter((check) => check !== undefined);
  if (checks.length === 0) return structure;
  const methods = checks.map((check): Access => ({
    key: "check",
    private: { get: (owner) => () => check(owner as object) },
  }));
  const { callbacks } = structure;
  return { ...structure, hasCallbacks: true, callbacks: { ...callbacks, Persist: [...callbacks.Persist, ...methods] } };
}

/** For a class that extends a collection. Its items are written only if they stand in its fields too. */
function itemsCheck(structure: Structure): StateCheck | undefined {
  const { type, section, callbacks } = structure;
  const base = lineage(type).find((link) => BUILT_IN_BY_CLASS.has(link));
  if (!base || !isIterable(type.prototype)) return undefined;
  const members = section.members.filter(({ key }) => key !== undefined);
  // These may move the items to and from a field in any form.
  const hasSetter = members.some(({ key }) => descriptorOf(type, key as string)?.set !== undefined);
  const hasView = structure.construct?.some(({ key }) => descriptorOf(type, key as string)?.get !== undefined);
  if (hasSetter || hasView || callbacks.Persist.length + callbacks.Commit.length > 0) return undefined;
  return (owner) => {
    if (!(owner instanceof type)) return;
    const values = members.map((member) => getMember(member, owner));
    // A field's number or text may equal an item by chance.
    const mapped = new Set([...values.filter((value) => Object(value) === value), ...values.flatMap(itemsOf)]);
    if (itemsOf(owner).every((item) => mapped.has(item)) || constructorGivesItems(structure, owner)) return;
    const message = `${type.name} extends ${BUILT_IN_BY_CLASS.get(base)![0]}, and has items that no field maps.`;
    throw new XMLError("value", `${message} Keep them in a field, or map them by a getter and a setter.`);
  };
}

/** Whether reading would bring the items back. */
function constructorGivesItems(structure: Structure, owner: object): boolean {
  const given = structure.construct?.map((member) => getMember(member, owner));
  let made: unknown;
  try {
    made = instantiate(structure, given);
  } catch {
    return false;
  }
  const [held, remade] = [owner, made].map((collection) => [...(collection as Iterable<unknown>)].flat());
  return held.length === remade.length && held.every((item, index) => Object.is(item, remade[index]));
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** Those of a map are its values. */
function itemsOf(value: unknown): unknown[] {
  return isIterable(value) ? [...((value as Partial<Set<unknown>>).values?.() ?? value)] : [];
}
