// Makes the instances of a class that has `@Construct`.
import { isBlank } from "../base/characters.js";
import { classOf, descriptorOf, type Class } from "../base/classes.js";
import { callbackError, describe, modelError } from "../base/xml-error.js";
import { refusePromise } from "../engine/user-code.js";
import type { Construction } from "../structure/description.js";
import type { Member } from "../structure/structure.js";
import { fieldName, getMember } from "./member-access.js";

type Factory = (fields: object) => unknown;

/** `given` is what the decorator was given: the names of fields, or a factory. */
export function construction(given: readonly unknown[], owner: Class, members: readonly Member[]): Construction {
  const factory = given.find((each): each is Factory => typeof each === "function");
  if (factory) {
    const construct = members.filter((member) => !member.isWriteOnly);
    return { construct, make: (type, values) => callFactory(factory, type, construct, values) };
  }
  const construct = (given as readonly string[]).map((key) => {
    const member = members.find((known) => known.key === key || known.key === `#${key}`);
    if (member && !member.isWriteOnly) return member;
    throw modelError(owner.name, `@Construct names ${describe(key)}, which is no mapped field. Decorate that field.`);
  });
  return { construct, make: (type, values) => callConstructor(type, construct, values) };
}

function callConstructor(type: Class, construct: readonly Member[], values: readonly unknown[]): unknown {
  let made: unknown;
  try {
    made = new (type as unknown as new (...given: readonly unknown[]) => unknown)(...values);
  } catch (error) {
    throw callbackError(`The constructor of ${type.name}`, error);
  }
  for (let at = 0; at < values.length; at++) {
    const member = construct[at];
    if (!isDropped(type, member, made, values[at])) continue;
    const problem = `the constructor was given its value as argument ${at + 1}, but left the field undefined.`;
    const advice = "Set it there; or for a constructor that takes one object, give @Construct a factory.";
    throw modelError(member.label, `${problem} ${advice}`);
  }
  return made;
}

/** A constructor may well turn an empty value into none. An accessor that cannot be asked, or not yet, proves nothing. */
function isDropped(type: Class, member: Member, made: unknown, given: unknown): boolean {
  if (!given) return false;
  try {
    if (getMember(member, made) !== undefined) return false;
  } catch {
    return false;
  }
  if (isEmpty(given)) return false;
  const descriptor = descriptorOf(type, member.key as string);
  return descriptor?.get !== undefined || descriptor?.set === undefined;
}

function isEmpty(value: {}): boolean {
  if (typeof value === "string") return isBlank(value);
  if (classOf(value) === Object) return Object.keys(value).length === 0;
  const { length, size = length } = value as { length?: number; size?: number };
  return Symbol.iterator in Object(value) && size === 0;
}

function callFactory(factory: Factory, type: Class, construct: readonly Member[], values: readonly unknown[]): unknown {
  const fields = construct.map((member, index) => [fieldName(member), values[index]]);
  let made: unknown;
  try {
    made = refusePromise(factory(Object.fromEntries(fields.filter(([, value]) => value !== undefined))));
  } catch (error) {
    throw callbackError(`The factory of ${type.name}`, error);
  }
  // A subclass inherits @Construct, and its base's factory would drop its fields.
  if (made instanceof type) return made;
  throw modelError(type.name, `its factory gave ${describe(made)}. Give it a @Construct that makes this class.`);
}
