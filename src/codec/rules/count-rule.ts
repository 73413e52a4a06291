import { XMLError, type XMLLocation } from "../../base/xml-error.js";
import { filledBy, recordEntries } from "../../formats/records.js";
import type { Rule, RuleWatch, RuledContent, RuledReader } from "../../structure/rule.js";
import type { Choice, ElementMember } from "../../structure/structure.js";
import { showMember } from "../read/near-miss.js";

/** How many elements a list is written as. NaN for an iterator, which counting would use up. */
export function countItems({ isMixed, collection }: ElementMember, list: any): number {
  if (collection === Object) return recordEntries(filledBy(list), false)?.length ?? 0;
  const items = isMixed && Array.isArray(list) ? list.filter((item) => typeof item !== "string") : (list ?? []);
  return items.length ?? items.size ?? NaN;
}

/** The `minOccurs` and `maxOccurs` of a list. */
export class CountRule implements Rule {
  readonly #list: ElementMember;

  constructor(list: ElementMember) {
    this.#list = list;
  }

  check(content: RuledContent): void {
    const list = this.#list;
    const count = countItems(list, content.memberValue(list));
    if (count < list.min || count > list.max) throw countError(list, count, content.location());
  }

  watch(reader: RuledReader): RuleWatch {
    return new CountWatch(this.#list, reader);
  }
}

class CountWatch implements RuleWatch {
  readonly #list: ElementMember;
  readonly #reader: RuledReader;
  #count = 0;

  constructor(list: ElementMember, reader: RuledReader) {
    this.#list = list;
    this.#reader = reader;
  }

  child(choice: Choice | undefined): void {
    if (choice?.member === this.#list && this.#count++ === this.#list.max) this.#refuse(this.#count);
  }

  end(): void {
    const list = this.#list;
    const { walk, values } = this.#reader;
    // A set drops its repeats, and could not be written with too few items.
    const isSet = list.collection !== Array && !walk.isFaulty && !walk.forwards;
    const count = isSet ? countItems(list, values[list.index]) : this.#count;
    if (count < list.min && !list.isWriteOnly) this.#refuse(count);
  }

  #refuse(count: number): void {
    const { walk } = this.#reader;
    walk.fault(countError(this.#list, count, walk.cursor.location()), this.#list);
  }
}

function countError(list: ElementMember, count: number, place: XMLLocation): XMLError {
  const { min, max, label, choices } = list;
  const isShort = count < min;
  const bound = isShort ? `at least ${min}` : `at most ${max}`;
  const message = `Expected ${bound} of the ${showMember(list)}, but found ${isShort ? count : "more"}.`;
  const path = isShort && choices[0].name ? `${place.path}/${choices[0].name.local}` : place.path;
  const hint = `${label} has ${isShort ? `minOccurs: ${min}` : `maxOccurs: ${max}`}.`;
  return new XMLError(isShort ? "missing" : "unexpected", message, { ...place, path, hint });
}
