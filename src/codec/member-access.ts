import { XMLError, callbackError, refusal, type XMLLocation } from "../base/xml-error.js";
import { refusePromise } from "../engine/user-code.js";
import type { Callback } from "../structure/description.js";
import type { Member, Structure } from "../structure/structure.js";

type Fields = Record<PropertyKey, unknown>;

/** What it takes to find a member's value. */
export type MemberPlace = Pick<Member, "key" | "private" | "index" | "label">;

export function getMember(member: MemberPlace, owner: unknown): unknown {
  if (member.key === undefined) return owner;
  try {
    return member.private ? member.private.get(owner) : (owner as Fields)[member.key];
  } catch (error) {
    throw callbackError(`Getting ${member.label}`, error);
  }
}

export function setMember(member: Member, owner: unknown, value: unknown): void {
  try {
    if (member.private) member.private.set!(owner, value);
    else (owner as Fields)[member.key!] = value;
  } catch (error) {
    throw callbackError(`Setting ${member.label}`, error);
  }
}

/** `values` are those of the members in `construct`, if there is one. */
export function instantiate({ type, make }: Structure, values?: readonly unknown[]): unknown {
  if (make && values) return make(type, values);
  try {
    return new (type as unknown as new () => unknown)();
  } catch (error) {
    const hint = type.length > 0 ? ", called with no arguments for want of @Construct," : "";
    throw callbackError(`The constructor of ${type.name}${hint}`, error);
  }
}

/** The name under which a factory, `build` and JSON know a field: that of a `#private` one has no mark. */
export function fieldName({ key }: Member): string {
  return String(key).replace(/^#/, "");
}

/** What has the Map that the callbacks of one reading or writing share. */
export interface Session {
  readonly session: Map<unknown, unknown>;
}

/** Calls the methods of one kind. For Replace and Resolve, gives the object that stands in for `owner`. */
export function runCallbacks({ type, callbacks }: Structure, kind: Callback, owner: unknown, walk: Session): unknown {
  const methods = callbacks[kind];
  const substitutes = kind === "Replace" || kind === "Resolve";
  // A subclass's choice of substitute overrides its base's.
  for (let at = substitutes && methods.length > 0 ? methods.length - 1 : 0; at < methods.length; at++) {
    const { key, private: access } = methods[at];
    let result: unknown;
    try {
      // A plain object that is written as this class has no methods of its own.
      const holder = (owner instanceof type ? owner : type.prototype) as Fields;
      result = ((access ? access.get(owner) : holder[key]) as (session: unknown) => unknown).call(owner, walk.session);
      refusePromise(result);
    } catch (error) {
      const who = `@${kind} ${type.name}.${String(key)}()`;
      // An XMLError that has a place already is about some other document.
      if (!(error instanceof XMLError) || (error.path ?? error.line) === undefined) throw callbackError(who, error);
      throw new XMLError("callback", `${who} threw: ${error.message}`, {
        cause: error,
        forSender: refusal(error.toJSON().message),
      });
    }
    if (substitutes) return result ?? owner;
  }
  return owner;
}

/** For a nil element that its schema does not declare nillable. */
export function nilError(local: string, { label }: Member, place: XMLLocation): XMLError {
  const hint = `${label} is not nillable.`;
  return new XMLError("value", `The element <${local}> may not have xsi:nil.`, { ...place, hint });
}
