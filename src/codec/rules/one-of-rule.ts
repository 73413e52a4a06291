import type { Class } from "../../base/classes.js";
import { XMLError, describe, modelError, type XMLLocation } from "../../base/xml-error.js";
import { flag } from "../../scalars/flag.js";
import type { Rule, RuleWatch, RuledContent, RuledReader } from "../../structure/rule.js";
import type { Choice, ElementMember, Member, Structure } from "../../structure/structure.js";
import { ABSENT, UNSET } from "../read/gathered-values.js";
import { showMember } from "../read/near-miss.js";
import { isNil } from "../read/nil-elements.js";
import { countItems } from "./count-rule.js";

/** Whether a member with this value is in the document. */
function isWritten(member: Member, value: unknown): boolean {
  const { collection, choices } = member as Partial<ElementMember>;
  if (collection) return countItems(member as ElementMember, value) !== 0;
  if (value === false && choices?.[0].scalar === flag) return false;
  return value === null ? (choices?.some(({ nillable }) => nillable) ?? false) : value !== undefined;
}

/** `@OneOf`: exactly one of some fields, or unless `required` none. */
export class OneOfRule implements Rule {
  readonly members: readonly Member[];
  readonly required: boolean;

  /** `owner` has the decorator. A subclass of it may drop some of the fields, or require one. */
  constructor({ section, type, label }: Structure, owner: Class, fields: readonly string[], required: boolean) {
    this.required = required;
    this.members = fields.flatMap((field) => {
      const member = section.members.find(({ key }) => key === field || key === `#${field}`);
      if (owner !== type) return member ?? [];
      if (!member || member === section.anyAttribute)
        throw modelError(label, `@OneOf names ${describe(field)}, which is not an attribute, text or element. Map it.`);
      const { collection, min } = member as Partial<ElementMember>;
      if (collection ? min === 0 : !member.required) return member;
      const advice = collection ? "Leave out minOccurs" : "Give it required: false";
      throw modelError(member.label, `it is required, so no other field of its @OneOf could be set. ${advice}.`);
    });
  }

  check(content: RuledContent): void {
    const given = this.members.filter((member) => isWritten(member, content.memberValue(member)));
    if (given.length > 1 || (given.length === 0 && this.required)) throw this.#error(given, content.location());
  }

  watch({ walk, values }: RuledReader): RuleWatch {
    const { members } = this;
    const seen: Member[] = [];
    let isBroken = false;
    const isGiven = (member: Member): boolean => {
      const value = values[member.index];
      return (member as ElementMember).collection || member.isWriteOnly
        ? seen.includes(member)
        : value !== undefined && value !== ABSENT && value !== UNSET;
    };
    const refuse = (given: readonly Member[], about: object): void => {
      isBroken = true;
      walk.fault(this.#error(given, walk.cursor.location()), about);
    };
    return {
      child: (choice: Choice | undefined) => {
        if (!choice || !members.includes(choice.member) || (isBroken && seen.includes(choice.member))) return;
        if (!choice.nillable && choice.kind !== "wrapper" && isNil(walk)) return;
        const rivals = members.filter((member) => member !== choice.member && isGiven(member));
        if (!seen.includes(choice.member)) seen.push(choice.member);
        if (rivals.length > 0) refuse([...rivals, choice.member], choice.member);
      },
      end: () => {
        const given = members.filter(isGiven);
        if (!isBroken && (given.length > 1 || (given.length === 0 && this.required)))
          refuse(given, given[1] ?? members);
      },
    };
  }

  #error(given: readonly Member[], place: XMLLocation): XMLError {
    const labels = this.members.map(({ label }) => label).join(", ");
    const hint = `${this.required ? "Exactly" : "At most"} one of ${labels} may be set, as @OneOf says.`;
    if (given.length === 0) {
      const names = this.members.map(showMember).join(" or the ");
      return new XMLError("missing", `The ${names} is required, but none is there.`, { ...place, hint });
    }
    const names = given.map(showMember).join(" and the ");
    return new XMLError("unexpected", `The ${names} exclude each other. Keep one.`, { ...place, hint });
  }
}
