import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { annotationState } from "../decorators/annotations.js";
import { isClass } from "../engine/user-code.js";
import type { RootType } from "../io/root-classes.js";
import { placeFor, plainModelOf, type Place } from "../plain/plain-model.js";
import { type Chosen } from "../plain/type-tags.js";
import { MARKUP_KEY } from "./json-markup.js";
import { memoOf, rootNamed, rootTagOf } from "./root-tags.js";

/** The classes that `fromJSON` was asked for. It is kept, since a program may read many small roots of thousands of classes. */
export class RootChoices {
  readonly place: Place;
  /** A copy, since the caller's list may change. */
  readonly #classes: readonly Class[];
  readonly #binding: Binding;
  readonly #namesSeen = annotationState.names;
  // Only what was found is kept, so that untrusted data cannot fill these.
  readonly #byTag = new Map<string, Chosen>();
  readonly #byKey = new Map<string, Place>();

  private constructor(classes: readonly Class[], binding: Binding) {
    if (classes.length === 0) throw new XMLError("class", "The list of classes is empty. Give the class of the data.");
    for (const given of classes as readonly unknown[]) {
      if (!isClass(given))
        throw new XMLError("class", `Cannot read ${describe(given)}. Give a class, or a list of classes.`);
    }
    this.place = placeFor("the root", classes);
    this.#classes = [...classes];
    this.#binding = binding;
  }

  static of(type: RootType, binding: Binding): RootChoices {
    const classes = (Array.isArray(type) ? type : [type]) as readonly Class[];
    const all = memoOf<RootChoices>(RootChoices, binding);
    let known = all.get(type);
    if (!known || !known.#isOf(classes)) all.set(type, (known = new RootChoices(classes, binding)));
    return known;
  }

  #isOf(classes: readonly Class[]): boolean {
    const own = this.#classes;
    let same = 0;
    while (same < own.length && own[same] === classes[same]) same++;
    return same === own.length && same === classes.length && this.#namesSeen === annotationState.names;
  }

  /** By a tag that has a root name. */
  named(tag: string): Chosen | undefined {
    let chosen = this.#byTag.get(tag);
    const type = chosen ? undefined : rootNamed(this.#classes, tag, this.#binding);
    if (type) chosen = { alternative: placeFor(this.place.label, [type]).alternatives[0], type };
    if (type && tag === rootTagOf(type, this.#binding)) this.#byTag.set(tag, chosen!);
    return chosen;
  }

  /** The place of just those classes that have a field for the first key of `data`. */
  candidatesFor(data: Record<string, unknown>): Place {
    const key = Object.keys(data).find((each) => data[each] !== undefined && each !== MARKUP_KEY);
    if (key === undefined) return this.place;
    const hasKey = (type: Class): unknown => plainModelOf(this.#binding.findFormat(type))?.fields.has(key);
    const place = this.#byKey.get(key) ?? placeFor(this.place.label, this.#classes.filter(hasKey));
    if (place.alternatives.length > 0) this.#byKey.set(key, place);
    return place;
  }
}
