import type { Class } from "../base/classes.js";
import { resolveLimits } from "../base/limits.js";
import { QName, XML_NAMESPACE } from "../base/qname.js";
import { XMLError, callbackError, describe, issueOf } from "../base/xml-error.js";
import { bindingOf, readSettings, type XMLOptions } from "../binding/options.js";
import { commit } from "../codec/life-cycle.js";
import { fieldName } from "../codec/member-access.js";
import { UNSET, given } from "../codec/read/gathered-values.js";
import { keepMarkup, type KeptMarkup } from "../engine/kept-markup.js";
import { toMarkupName, toQName } from "../engine/names.js";
import type { ReadSettings } from "../engine/read-settings.js";
import { REPEATED, REPLACED, UNKNOWN } from "../engine/skipped-content.js";
import { repeatedKeyError } from "../formats/collection-filler.js";
import { XMLNode, XML_NODE_FORMAT } from "../formats/xml-node.js";
import type { RootType, RootValue } from "../io/root-classes.js";
import { InstanceMaker, emptyCollection, tagIn, type Data, type InstanceFrame } from "../plain/instance-maker.js";
import {
  plainModelOf,
  type Alternative,
  type Place,
  type PlainCollection,
  type PlainField,
} from "../plain/plain-model.js";
import { isRecord, type Steps } from "../plain/plain-walk.js";
import { TYPE_KEY, listTags, resolveTag, type Chosen } from "../plain/type-tags.js";
import { mismatch } from "../scalars/mismatch.js";
import { IDREF } from "../scalars/strings.js";
import type { Rule, RuledContent } from "../structure/rule.js";
import type { Section, TextMember } from "../structure/structure.js";
import { chooseByValue } from "../structure/union-choice.js";
import { canBind } from "../xml/write/prefix-scope.js";
import { MARKUP_KEY, MarkupReader } from "./json-markup.js";
import { checkedMarkup, checkedText, format, scalarFromJSON, withoutPath } from "./json-scalars.js";
import { ANY_ARRAY, XML_KEY, builtInForm, readEmbedded } from "./other-values.js";
import { RootChoices } from "./root-choices.js";
import { addAttribute, declaredNameIn } from "./untyped-content.js";

/**
 * Makes instances from parsed JSON, which may be untrusted: it is checked as `fromXML` checks a document.
 * An error's `path` is a JSON pointer.
 *
 * @example
 * fromJSON(Order, JSON.parse(text));
 */
export function fromJSON<const Type extends RootType>(
  type: Type,
  data: unknown,
  options: XMLOptions = {},
): RootValue<Type> {
  return new JSONReader(options).read(RootChoices.of(type, bindingOf(options)), data) as RootValue<Type>;
}

class JSONReader extends InstanceMaker {
  readonly #options: XMLOptions;
  readonly #settings: ReadSettings;
  #root: { readonly place: Place; readonly chosen: Chosen | undefined } | undefined;

  constructor(options: XMLOptions) {
    super(bindingOf(options), resolveLimits(options.limits));
    this.#options = options;
    this.#settings = readSettings(options);
  }

  read(roots: RootChoices, data: unknown): unknown {
    const { place } = roots;
    return this.run(() => {
      this.#root = { place, chosen: this.#chooseRoot(roots, data) };
      return this.valueFor(place, data, 0);
    });
  }

  #chooseRoot(roots: RootChoices, data: unknown): Chosen | undefined {
    const { place } = roots;
    const tag = tagIn(data);
    const named = typeof tag === "string" && roots.named(tag);
    if (named) return named;
    if (tag !== undefined || place.alternatives.length === 1 || !isRecord(data)) return this.#choose(place, data);
    const fitting = this.fitting(roots.candidatesFor(data), data);
    if (fitting.length === 1) return fitting[0];
    const problem = fitting.length > 1 ? "fit several" : "fit none";
    throw new XMLError("class", `The keys ${problem} of the types that may stand here. Name one in ${TYPE_KEY}.`);
  }

  protected valueFor(place: Place, data: unknown, outer: number): unknown {
    const { limits, context } = this;
    if (place.isMixed && typeof data === "string") return checkedText(data, limits);
    const depth = outer + place.levels;
    this.checkDepth(depth);
    if (data === undefined || data === null) {
      if (data === null && place.acceptsNull && !(place.forbidsNull && this.#options.rules !== false)) return null;
      throw mismatch(data, "a value");
    }
    const chosen = place === this.#root?.place ? this.#root.chosen : this.#choose(place, data);
    const alternative = chosen?.alternative ?? place.alternatives[0];
    const type = chosen ? chosen.type : alternative.declared;
    const { scalar, nested } = alternative;
    const content = place.union && (scalar ?? nested) && isRecord(data) ? this.#only("value", data) : data;
    if (nested) return this.#nested(nested, content, depth);
    if (alternative.isMarkup) return checkedMarkup(content, place.label, limits);
    if (scalar?.refersTo)
      return this.findTarget(scalarFromJSON(IDREF, content, context) as string, scalar.refersTo, place);
    if (scalar) return scalarFromJSON(scalar, content, context);
    if (alternative.format) return this.#embedded(data, type, alternative, depth);
    if (type) return this.#instance(type, alternative, data, depth);
    if (alternative.known) throw this.#untagged(place);
    if (Array.isArray(data)) return this.collectionFor(ANY_ARRAY, data, depth);
    if (typeof data === "number" || typeof data === "boolean") return data;
    if (!isRecord(data)) return checkedText(data, limits);
    if (Object.hasOwn(data, XML_KEY)) return this.#embedded(data, type, alternative, depth);
    throw this.#untagged(place);
  }

  /** Undefined where there is nothing to choose. */
  #choose(place: Place, data: unknown): Chosen | undefined {
    const { union, alternatives } = place;
    const tag = union || !(alternatives[0].scalar ?? alternatives[0].nested) ? tagIn(data) : undefined;
    if (tag !== undefined) {
      this.keys.push(TYPE_KEY);
      const chosen = resolveTag(place, tag, this.binding);
      this.keys.pop();
      return chosen;
    }
    if (!union) return undefined;
    if (isRecord(data)) throw this.#untagged(place);
    try {
      const alternative = alternatives[union.choices.indexOf(chooseByValue(union, data))];
      return { alternative, type: alternative.declared };
    } catch {
      throw this.#untagged(place);
    }
  }

  #untagged(place: Place): XMLError {
    return new XMLError("class", `Expected an object with the key ${TYPE_KEY}.${listTags(place)}`);
  }

  #instance(type: Class, alternative: Alternative, data: unknown, depth: number): unknown {
    const declared = type === alternative.declared ? this.declaredModel(alternative) : undefined;
    if (declared) return this.objectFor(declared, type, record(data), depth);
    const format = this.binding.formatOf(type);
    const model = plainModelOf(format);
    if (model) return this.objectFor(model, type, record(data), depth);
    if (format === XML_NODE_FORMAT) return this.nest(data, this.#node(record(data), depth));
    const builtIn = builtInForm(type, this.binding);
    if (!builtIn || (isRecord(data) && Object.hasOwn(data, XML_KEY)))
      return this.#embedded(data, type, alternative, depth);
    const content = tagIn(data) === undefined ? data : this.#only("value", data as Data);
    return "form" in builtIn
      ? this.#collection(builtIn, content, depth)
      : scalarFromJSON(builtIn, content, this.context);
  }

  #embedded(data: unknown, declared: Class | undefined, { format }: Alternative, depth: number): unknown {
    if (!isRecord(data)) throw mismatch(data, `an object with the key ${XML_KEY}`);
    const text = this.#only(XML_KEY, data);
    this.keys.push(XML_KEY);
    const value = readEmbedded(text, { declared, format, depth }, this.#options);
    this.keys.pop();
    return value;
  }

  #collection(items: PlainCollection, data: unknown, depth: number): unknown {
    if (Array.isArray(data) || (items.form === "map" && isRecord(data))) return this.collectionFor(items, data, depth);
    throw mismatch(data, items.form === "list" ? "an array" : "an array of pairs, or an object");
  }

  #nested(items: PlainCollection, data: unknown, depth: number): unknown {
    const isCounted = items.rules && this.#settings.rules !== false;
    return isCounted ? this.nest({}, this.#counted(items, data, depth)) : this.#collection(items, data, depth);
  }

  *#counted(items: PlainCollection, data: unknown, depth: number): Steps {
    const collection = yield this.#collection(items, data, depth);
    this.#whenWhole(() => this.#check(items.rules!, () => collection));
    return collection;
  }

  /** A list lacks the items that `refersTo` still waits for. */
  #whenWhole(action: () => void): void {
    if (this.forwards) this.forwards.postpone(this.location(), action);
    else action();
  }

  protected fieldFor({ member, form, place, items, hasEmptyText }: PlainField, data: unknown, depth: number): unknown {
    // Wherever null cannot be the value, it counts as absent.
    if (data === null && (items || !place.acceptsNull)) return hasEmptyText ? UNSET : undefined;
    if (items) return form === "attributes" ? this.#attributes(data, new Map()) : this.#collection(items, data, depth);
    const value = this.valueFor(place, data, depth);
    if (!hasEmptyText) return value;
    const { scalar, empty } = member as TextMember;
    if ((scalar.refersTo ? data : format(scalar, value, this.context)) !== empty) return value;
    throw mismatch(data, "another value than the one that stands for none", " Give null.");
  }

  protected alternativeFor(place: Place, data: unknown): Alternative {
    return (
      (data === undefined || data === null ? undefined : this.#choose(place, data)?.alternative) ??
      place.alternatives[0]
    );
  }

  protected override repeatedItem(): void {
    this.#passOver("item", REPEATED);
  }

  protected override replaces(key: unknown, label: string): boolean {
    const { repeated } = this.#settings;
    if (repeated === "error") throw repeatedKeyError(key, label);
    if (repeated === "first") this.#passOver("entry", REPEATED);
    else this.#passOver("earlier entry for this key", REPLACED);
    return repeated === "last";
  }

  protected override begin(frame: InstanceFrame): void {
    const { model, data, otherKeys } = frame;
    const skips = !model.structure.strict || this.#settings.skipsUnknown;
    if (model.structure.version) this.#checkRevision(frame);
    for (const key of otherKeys) {
      if (key === MARKUP_KEY) continue;
      if (!skips) throw this.unknownKey(frame, key);
      this.#passOver(`key ${describe(key)}`, UNKNOWN, key);
    }
    if (!this.#settings.onSkip) return;
    for (const { name, member } of model.inOrder) {
      if (member.isWriteOnly && Object.hasOwn(data, name))
        this.#passOver(`key ${describe(name)}`, "its value is computed", name);
    }
  }

  protected finish(frame: InstanceFrame): unknown {
    const { model, values } = frame;
    const { structure, nil } = model;
    const isNil = nil && values[nil.flag.index] === true;
    for (const field of isNil ? model.inOrder : model.toComplete) {
      const { member } = field;
      const value = values[member.index];
      if (isNil && isContent(field, value)) throw this.at(field.name, mismatch(value, "no content in a nil object"));
      if (value !== undefined) {
        const taken = field.wildcardOf && declaredNameIn(field, field.wildcardOf, value);
        if (taken) throw this.at(field.name, mismatch(taken, "a name that has no key of its own"));
      } else if (field.isInline) values[member.index] = emptyCollection(field.items!);
      else if (field.isFlag) values[member.index] = false;
      else if ((isNil ? nil.structure : structure).section.required.includes(member.index))
        throw this.missingKey(field);
      else if (member === structure.version?.member) values[member.index] = structure.version.revision;
    }
    const mayBeIncomplete = this.ids !== undefined && this.ids.followed > frame.referencesBefore;
    if (model.hasRules && this.#settings.rules !== false && !isNil) {
      if (mayBeIncomplete) this.#whenWhole(this.#checkRules.bind(this, frame));
      else this.#checkRules(frame);
    }
    const kept = frame.otherKeys.length > 0 ? this.#markupOf(frame) : undefined;
    const instance = this.assemble(frame);
    if (kept) keepMarkup(instance as object, kept);
    if (!structure.hasCallbacks) return instance;
    return commit(structure, instance, this, mayBeIncomplete ? this.#whenWhole.bind(this) : undefined);
  }

  /** Migrations, and the guesses about an earlier revision, are about XML. Data that states none is of the present one. */
  #checkRevision({ model, data }: InstanceFrame): void {
    const { version } = model.structure;
    const key = version && fieldName(version.member);
    if (!key || typeof data[key] !== "number" || data[key] === version.revision) return;
    throw this.at(key, mismatch(data[key], `the revision ${version.revision}`, "", "JSON is not migrated."));
  }

  #checkRules({ model, values }: InstanceFrame): void {
    this.#check(model.rules, ({ index }) => given(values[index]));
    for (const { items, member } of model.toComplete) {
      const value = items?.rules && given(values[member.index]);
      if (value !== undefined) this.#check(items!.rules!, () => value);
    }
  }

  /** The rules tell of members as elements. */
  #check(rules: readonly Rule[], memberValue: RuledContent["memberValue"]): void {
    try {
      for (const rule of rules) rule.check({ source: this.binding, defaultUri: "", memberValue, location: () => ({}) });
    } catch (error) {
      throw withoutPath(error);
    }
  }

  #markupOf({ model, type, data, values }: InstanceFrame): KeptMarkup | undefined {
    if (!Object.hasOwn(data, MARKUP_KEY) || this.#settings.preserve === false) return undefined;
    const { section } = model.structure;
    const isRoot = this.keys.push(MARKUP_KEY) === 1;
    const kept = new MarkupReader(this.binding, this.context).ofObject(data[MARKUP_KEY], type, section, isRoot);
    this.keys.pop();
    unsetNilFields(kept, section, values);
    return kept;
  }

  *#node(data: Data, depth: number): Steps {
    const { keys, limits } = this;
    this.checkDepth(depth);
    this.#allow(["name", "prefix", "attributes", "children"], data);
    const { prefix, attributes = {}, children = [] } = data;
    const top = keys.push("name") - 1;
    const { namespaceURI, localName, prefix: implied } = toQName(checkedText(data.name, limits));
    const name = new QName(namespaceURI, localName, prefix === undefined ? implied : checkedText(prefix, limits));
    const { uri = "" } = toMarkupName(name);
    if (!canBind(name.prefix ?? (uri === XML_NAMESPACE ? "xml" : ""), uri))
      throw mismatch(name.prefix ?? uri, "a prefix and a namespace that go together");
    const node = new XMLNode(name);
    keys[top] = "attributes";
    // A node makes its Map only when asked for it.
    if (!isRecord(attributes) || Object.keys(attributes).length > 0) this.#attributes(attributes, node.attributes);
    keys[top] = "children";
    if (!Array.isArray(children)) throw mismatch(children, "an array");
    for (const child of children as unknown[]) {
      keys[top + 1] = node.children.length;
      const made = isRecord(child) ? yield this.nest(child, this.#node(child, depth + 1)) : checkedText(child, limits);
      node.children.push(made as XMLNode | string);
    }
    keys.length = top;
    return node;
  }

  #attributes(data: unknown, attributes: Map<string, string>): Map<string, string> {
    const hasPairs = Array.isArray(data);
    if (hasPairs && data.length === 0) return attributes;
    for (const [index, pair] of (hasPairs ? (data as unknown[]) : Object.entries(record(data))).entries()) {
      this.keys.push(hasPairs ? index : (pair as string[])[0]);
      if (!Array.isArray(pair) || pair.length !== 2) throw mismatch(pair, "a pair of a name and a text");
      addAttribute(attributes, pair[0], pair[1], this.limits);
      this.keys.pop();
    }
    return attributes;
  }

  /** The value of the one key that an object has beside `$type`. */
  #only(key: string, data: Data): unknown {
    this.#allow([key], data);
    if (Object.hasOwn(data, key)) return data[key];
    throw this.at(key, new XMLError("missing", `The required key ${describe(key)} is missing.`));
  }

  #allow(known: readonly string[], data: Data): void {
    for (const key of Object.keys(data)) {
      if (key === TYPE_KEY || known.includes(key)) continue;
      if (this.#settings.skipsUnknown) this.#passOver(`key ${describe(key)}`, UNKNOWN, key);
      else
        throw this.at(
          key,
          new XMLError("unexpected", `Unknown key ${describe(key)}. Expected are ${known.join(", ")}.`),
        );
    }
  }

  #passOver(thing: string, reason: string, key?: string): void {
    try {
      this.#settings.onSkip?.(
        issueOf("unexpected", `The ${thing} was passed over, as ${reason}.`, undefined, this.location(key)),
      );
    } catch (error) {
      throw callbackError("onSkip", error);
    }
  }
}

function record(data: unknown): Data {
  if (isRecord(data)) return data;
  throw mismatch(data, "an object");
}

/** Whether a field's value would be written inside its object's element. */
function isContent({ member, form }: PlainField, value: unknown): boolean {
  if (value === undefined || form === "attributes" || (member as TextMember).name) return false;
  return form === "single" || !(value as Iterable<unknown>)[Symbol.iterator]().next().done;
}

/** A field that was nil has no key, and must not get its initial value. */
function unsetNilFields({ children }: KeptMarkup, section: Section, values: unknown[]): void {
  for (const { index, choices } of section.children) {
    const kept = children?.get(index)?.get(0);
    if (kept && choices[0].kind === "path") unsetNilFields(kept, choices[0].section, values);
    else if (kept?.isNil && values[index] === undefined) values[index] = UNSET;
  }
}
