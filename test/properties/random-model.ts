// Random decorated classes, with values for them. A seed decides both.
import * as bindery from "xml-bindery";
import { XMLBinding, XMLError, annotate, listOf, mapOf, namespace, xs, type QName } from "xml-bindery";
import { FastMap, FastTable } from "xml-bindery/collections";
import { FORMATTED } from "./random-formats.js";
import { SCALARS, STRING, randomNode, randomText } from "./random-scalars.js";
import type { Random } from "./random.js";

export interface RandomModel {
  readonly root: new () => object;
  /** Every class, subclasses too. */
  readonly classes: readonly (new () => object)[];
  /** The decorators as text, for the message of a failure. */
  readonly listing: string;
  /** The decorators of all the classes and fields, each as its name and its argument. */
  readonly decorators: readonly Applied[];
  /** An instance of `root`. With `shares`, it may hold an object twice, or itself. */
  value(shares?: boolean): object;
}

/** The state of making one value. */
interface Making {
  readonly depth: number;
  readonly shared: object[] | undefined;
  /** What `refersTo` may point to. The root holds them. */
  readonly targets: readonly object[];
}

type Maker = (making: Making) => unknown;
type Applied = [decorator: string, argument?: unknown];
type Field = { decorators: Applied[]; make: Maker };
type ValueChoice = { type: unknown; kind: unknown; make: Maker };
/** With the options that state its type. */
type Content = { typed: (option: string) => object; make: Maker };

interface ModelClass {
  readonly type: new () => object;
  readonly fields: [string, Maker][];
  readonly subclasses: ModelClass[];
  /** If so, a subclass can add no element. */
  hasText: boolean;
}

// Few names, namespaces and prefixes, so that they often clash.
const LOCALS = ["a", "b", "c", "item", "entry", "value", "é", "名前", "a-b.c", "constructor", "__proto__"];
const URIS = ["urn:a", "urn:b", "urn:c"];
const PREFIXES = [undefined, "", "p", "q", "ns1"];
const PATHS = ["w", "w", "w/x", "w[2]", "y"];
const NAMINGS = ["camelCase", "PascalCase", "kebab-case", "snake_case", "SCREAMING_SNAKE_CASE"];
/** As reading spells them. */
const MARKUP = [
  "x",
  " ",
  "\n",
  "&lt;&amp;",
  "'é'",
  "<b/>",
  '<a c="&quot;">x<b/></a>',
  '<p:b xmlns:p="urn:b" p:c="1"><a/></p:b>',
  '<a xmlns="urn:a"><b xmlns=""/></a>',
];
const DEEPEST = 3;

/**
 * Draws models until the library accepts one: a model whose names collide is refused, and rightly.
 * `marked` gives the same model, with one more attribute in each class: the field `mark`.
 * With `formats`, some fields have hand-written formats, or any built-in value.
 * With `newBinding`, the classes have no annotations but those of the binding that it gives.
 */
export function randomModel(
  random: Random,
  {
    asciiNames = false,
    marked = false,
    formats = false,
    newBinding = undefined as (() => XMLBinding) | undefined,
  } = {},
): RandomModel {
  for (let tried = 1; ; tried++) {
    const binding = newBinding?.();
    const model = new ModelMaker(
      random,
      asciiNames ? LOCALS.filter((name) => /^[ -~]+$/.test(name)) : LOCALS,
      marked,
      formats,
      binding,
    ).make();
    try {
      for (const type of model.classes) (binding ?? new XMLBinding()).getFormat(type);
      return model;
    } catch (error) {
      const collides = error instanceof XMLError && /is taken by|no earlier field/.test(error.message);
      if (!collides || tried === 1000) throw new Error(model.listing, { cause: error });
    }
  }
}

class ModelMaker {
  readonly #random: Random;
  readonly #classes: ModelClass[] = [];
  readonly #listing: [string, Applied[]][] = [];
  readonly #usesNamespaces: boolean;
  readonly #locals: string[];
  readonly #marked: boolean;
  readonly #formats: boolean;
  readonly #binding: XMLBinding | undefined;
  #Target: (new () => object) | undefined;
  /** How each `listOf` and `mapOf` was made, for the listing. */
  readonly #nested = new Map<unknown, Applied>();

  constructor(random: Random, locals: string[], marked: boolean, formats: boolean, binding?: XMLBinding) {
    this.#binding = binding;
    this.#formats = formats;
    this.#marked = marked;
    this.#random = random;
    this.#locals = locals;
    this.#usesNamespaces = !random.oneIn(4);
  }

  make(): RandomModel {
    if (this.#random.oneIn(4)) this.#Target = this.#targetClass();
    for (let left = this.#random.below(4); left > 0; left--) {
      const base = this.#addClass();
      base.subclasses.push(...this.#random.some(2, () => this.#addClass(base)));
    }
    const root = this.#addClass(undefined, true);
    const show = (applied: Applied) => showWith(this.#nested, applied);
    const listing = this.#listing;
    return {
      root: root.type,
      classes: [...(this.#Target ? [this.#Target] : []), ...this.#classes.map(({ type }) => type)],
      decorators: listing.flatMap(([, decorators]) => decorators),
      get listing() {
        return listing.map(([place, decorators]) => `${place} ${decorators.map(show).join(" ")}`).join("\n");
      },
      value: (shares = false) =>
        this.#instance(root, { depth: 0, shared: shares ? [] : undefined, targets: this.#targets() }),
    };
  }

  #targetClass(): new () => object {
    class Target {}
    this.#annotate(
      Target,
      [["Alias", "Target"]],
      [
        ["key", [[this.#random.pick(["Attribute", "Element"]), { type: xs.ID }]]],
        ["next", [["Attribute", { refersTo: () => Target }]]],
      ],
    );
    return Target;
  }

  #targets(): object[] {
    const Target = this.#Target;
    if (!Target) return [];
    const targets = [new Target(), ...this.#random.some(2, () => new Target())];
    return targets.map((target, index) =>
      Object.assign(target, { key: `t${index}`, next: this.#random.pick(targets) }),
    );
  }

  #annotate(type: new () => object, own: Applied[], fields: (readonly [string, Applied[]])[], base?: ModelClass): void {
    this.#listing.push([base ? `${type.name} extends ${base.type.name}` : type.name, own]);
    for (const [key, decorators] of fields) this.#listing.push([`  ${key}`, decorators]);
    if (this.#marked && !base) fields.push(["mark", [["Attribute", { required: false }]]]);
    const annotations = {
      class: own.map(call),
      fields: Object.fromEntries(fields.map(([key, decorators]) => [key, decorators.map(call)])),
    };
    if (this.#binding) this.#binding.annotate(type, annotations);
    else annotate(type, annotations);
  }

  #addClass(base?: ModelClass, isRoot = false): ModelClass {
    const random = this.#random;
    const name = `C${this.#classes.length}`;
    const type = Object.defineProperty(class extends (base?.type ?? class {}) {}, "name", { value: name });
    const made: ModelClass = {
      type,
      fields: [...(base?.fields ?? [])],
      subclasses: [],
      hasText: base?.hasText ?? false,
    };

    const qualifiedAlias = namespace(random.pick(URIS), random.pick(PREFIXES))(name);
    const own: Applied[] = [["Alias", this.#usesNamespaces && random.oneIn(2) ? qualifiedAlias : name]];
    const naming = random.oneIn(4) ? random.pick(NAMINGS) : undefined;
    if (random.oneIn(2)) own.push(["Root", { name: this.#name(), naming }]);
    else if (naming) own.push(["Root", { naming }]);
    if (this.#usesNamespaces && random.oneIn(2)) own.push(["Namespace", this.#namespace(random.oneIn(2))]);
    if (this.#usesNamespaces && random.oneIn(5)) own.push(["NamespaceList", [this.#namespace()]]);

    const content = base?.hasText
      ? []
      : base
        ? random.some(1, () => this.#element())
        : this.#content(made, isRoot && this.#Target !== undefined);
    made.hasText ||= content.some(({ decorators }) => decorators[0][0] === "Text");
    const fields = [...random.some(2, () => this.#attribute()), ...content].map((field, index) => {
      const key = `${name.toLowerCase()}F${index}`;
      made.fields.push([key, field.make]);
      return [key, field.decorators] as const;
    });
    this.#annotate(type, own, fields, base);
    this.#classes.push(made);
    return made;
  }

  #content(owner: ModelClass, holdsTargets: boolean): Field[] {
    const random = this.#random;
    if (!holdsTargets && random.oneIn(8)) return [this.#text()];
    if (!holdsTargets && random.oneIn(8)) return [this.#mixed()];
    const kinds = [
      () => this.#element(),
      () => this.#element(),
      () => this.#flag(),
      () => this.#recursion(owner),
      () => this.#union(),
      () => this.#list(),
      () => this.#array(),
      () => this.#listUnion(),
      () => this.#map(),
      () => this.#mapByName(),
      () => this.#mapUnion(),
      () => this.#withPath(random.oneIn(2) ? this.#attribute() : this.#element()),
      () => this.#withPath(this.#list()),
    ];
    const fields = random.some(5, () => this.#refined(random.pick(kinds)()));
    if (holdsTargets) {
      const decorators: Applied[] = [["ElementList", { type: this.#Target }]];
      fields.splice(random.below(fields.length + 1), 0, {
        decorators,
        make: ({ depth, targets }) => (depth === 1 ? [...targets] : []),
      });
    }
    if (random.oneIn(8))
      fields.push({ decorators: [["AnyElement"]], make: () => random.some(2, () => randomNode(random)) });
    if (random.oneIn(8)) {
      const make = () => new Map(random.some(2, (index) => [["extra", "{urn:other}a"][index], randomText(random)]));
      fields.push({ decorators: [["AnyAttribute"]], make });
    }
    return fields;
  }

  #attribute(): Field {
    const { typed, make } = this.#reference() ?? typedBy(this.#scalar());
    const required = this.#random.oneIn(2);
    return {
      decorators: [["Attribute", { name: this.#nameOrNone(), ...typed("type"), required }]],
      make: this.#unless(required, make),
    };
  }

  #text(): Field {
    const { type, make } = this.#scalar();
    return { decorators: [["Text", { type, data: this.#random.oneIn(3) }]], make };
  }

  #element(): Field {
    const random = this.#random;
    const { typed, make } = this.#anyContent();
    const [required, nillable, data, writeType] = [2, 3, 4, 5].map((odds) => random.oneIn(odds));
    const options = { name: this.#nameOrNone(), required, nillable, data, writeType, ...typed("type") };
    return { decorators: [["Element", options]], make: this.#unless(required, nillable ? this.#orNull(make) : make) };
  }

  #flag(): Field {
    return {
      decorators: [["Element", { name: this.#nameOrNone(), type: xs.flag }]],
      make: () => this.#random.oneIn(2),
    };
  }

  #recursion(owner: ModelClass): Field {
    const make: Maker = (making) => (making.depth < DEEPEST ? this.#anyInstance(owner, making) : undefined);
    const options = { name: this.#name(), type: () => owner.type, required: false };
    return { decorators: [["Element", options]], make: this.#unless(false, make) };
  }

  #union(): Field {
    const required = this.#random.oneIn(2);
    const { choices, make } = this.#alternatives();
    const members = choices.map(({ type }) => ({ name: this.#name(), type, required }));
    return { decorators: [["ElementUnion", members]], make: this.#unless(required, make) };
  }

  #list(isNested = false): Field {
    const random = this.#random;
    const { typed, make } = this.#anyContent();
    const [inline, required, data] = [!isNested && random.oneIn(2), isNested || random.oneIn(2), random.oneIn(4)];
    const collection = random.pick([Array, Array, Set, FastTable]);
    const entry = random.oneIn(4) ? undefined : this.#name();
    const options = { name: this.#nameOrNone(), entry, inline, required, data, collection, ...typed("type") };
    const makeList: Maker = (making) => {
      const items = this.#items(making, this.#orNull(make));
      return collection === Array ? items : new (collection as SetConstructor)(items);
    };
    return { decorators: [["ElementList", options]], make: this.#unless(required || inline, makeList) };
  }

  #array(): Field {
    const random = this.#random;
    const options = { name: this.#name(), entry: this.#name() };
    if (random.oneIn(3)) {
      const make = () => Int32Array.from(random.some(3, () => random.below(100) - 50));
      return { decorators: [["ElementArray", { ...options, type: xs.int, collection: Int32Array }]], make };
    }
    const { type, make } = this.#value();
    return {
      decorators: [["ElementArray", { ...options, type }]],
      make: (making) => this.#items(making, this.#orNull(make)),
    };
  }

  #listUnion(): Field {
    const { choices, make } = this.#alternatives();
    const shared = this.#random.oneIn(2) ? { inline: true } : { name: this.#name() };
    const members = choices.map(({ type }) => ({ ...shared, entry: this.#name(), type }));
    return { decorators: [["ElementListUnion", members]], make: (making) => this.#items(making, this.#orNull(make)) };
  }

  #mixed(): Field {
    const { choices, make } = this.#alternatives("string");
    const members = choices.map(({ type }) => ({ entry: this.#name(), type, inline: true }));
    // Adjacent strings would be read as one, and an empty one not at all.
    const makeContent: Maker = (making) =>
      [
        ...this.#items(making, make).flatMap((item) => [randomText(this.#random), item]),
        randomText(this.#random),
      ].filter((item) => item !== "");
    return { decorators: [["Text"], ["ElementListUnion", members]], make: makeContent };
  }

  #map(isNested = false): Field {
    const random = this.#random;
    const [attribute, inline, data] = [random.oneIn(2), !isNested && random.oneIn(2), random.oneIn(4)];
    const [keys, values] = [attribute ? this.#scalar() : this.#value(), this.#anyContent()];
    const [entry, key, value] = [3, 3, 2].map((odds) => (random.oneIn(odds) ? undefined : this.#name()));
    const collection = keys.type === xs.string && random.oneIn(2) ? random.pick([FastMap, Object]) : Map;
    const types = { keyType: keys.type, ...values.typed("valueType"), collection };
    return {
      decorators: [["ElementMap", { name: this.#name(), entry, key, value, attribute, inline, data, ...types }]],
      make: (making) => mapFrom(collection, this.#pairs(making, keys.make, this.#orNull(values.make))),
    };
  }

  #mapByName(): Field {
    const { typed, make } = this.#anyContent();
    const collection = this.#random.pick([Map, Object]);
    return {
      decorators: [["ElementMap", { name: this.#name(), ...typed("valueType"), keyFromName: true, collection }]],
      make: (making) =>
        mapFrom(
          collection,
          this.#pairs(making, () => this.#random.pick(this.#locals), this.#orNull(make)),
        ),
    };
  }

  /** A `listOf` or a `mapOf`, with the options of one of the fields above. */
  #collection(): ValueChoice {
    const isList = this.#random.oneIn(2);
    const { decorators, make } = isList
      ? this.#list(true)
      : this.#random.oneIn(2)
        ? this.#map(true)
        : this.#mapByName();
    const options: any = decorators[0][1];
    const type = isList ? listOf(options.type ?? options.refersTo ?? xs.string, options) : mapOf(options);
    this.#nested.set(type, [isList ? "listOf" : "mapOf", options]);
    const kind = options.collection === Array ? "array" : options.collection;
    return { type, kind, make: (making) => make({ ...making, depth: making.depth + 1 }) };
  }

  /** What an element may hold: any value, a string of markup, or the ID of a target. */
  #anyContent(): Content {
    const random = this.#random;
    const markup = {
      typed: () => ({ markup: true, data: false }),
      make: () => random.some(3, () => random.pick(MARKUP)).join(""),
    };
    return random.oneIn(12) ? markup : (this.#reference() ?? typedBy(this.#value()));
  }

  #reference(): Content | undefined {
    if (!this.#Target || !this.#random.oneIn(4)) return undefined;
    return { typed: () => ({ refersTo: this.#Target }), make: ({ targets }) => this.#random.pick(targets) };
  }

  #mapUnion(): Field {
    const { choices, make } = this.#alternatives();
    const shared = { key: "key", attribute: true, inline: true };
    return {
      decorators: [
        ["ElementMapUnion", choices.map(({ type }) => ({ ...shared, entry: this.#name(), valueType: type }))],
      ],
      make: (making) => new Map(this.#pairs(making, () => STRING.make(this.#random), make)),
    };
  }

  #withPath({ decorators, make }: Field): Field {
    return { decorators: [["Path", this.#random.pick(PATHS)], ...decorators], make };
  }

  #refined(field: Field): Field {
    if (!this.#usesNamespaces) return field;
    if (this.#random.oneIn(6)) field.decorators.push(["Namespace", this.#namespace(this.#random.oneIn(3))]);
    if (this.#random.oneIn(12)) field.decorators.push(["NamespaceList", [this.#namespace()]]);
    return field;
  }

  #scalar(): ValueChoice {
    const scalar = this.#random.pick(SCALARS);
    return { ...scalar, make: () => scalar.make(this.#random) };
  }

  /** A scalar, a list, a map, or a class that is complete already. */
  #value(isAlone = true): ValueChoice {
    if (this.#random.oneIn(10)) return this.#collection();
    if (this.#formats && this.#random.oneIn(3)) {
      // Any value would fit a member of a union that is an Object.
      const formatted = this.#random.pick(FORMATTED.filter(({ type }) => isAlone || type !== Object));
      return { type: formatted.type, kind: formatted.type, make: () => formatted.make(this.#random) };
    }
    if (this.#classes.length === 0 || this.#random.oneIn(2)) return this.#scalar();
    const chosen = this.#random.pick(this.#classes);
    return { type: chosen.type, kind: chosen.type, make: (making) => this.#anyInstance(chosen, making) };
  }

  /** The members of a union, and a maker of values for any of them. */
  #alternatives(excludedKind?: string): { choices: ValueChoice[]; make: Maker } {
    const byKind = new Map<unknown, ValueChoice>();
    while (byKind.size < 2 || (byKind.size < 4 && this.#random.oneIn(3))) {
      const choice = this.#value(false);
      if (choice.kind !== excludedKind) byKind.set(choice.kind, choice);
    }
    const choices = [...byKind.values()];
    return { choices, make: (making) => this.#random.pick(choices).make(making) };
  }

  #anyInstance(declared: ModelClass, making: Making): object {
    const earlier = making.shared?.filter((object) => object instanceof declared.type) ?? [];
    if (earlier.length > 0 && this.#random.oneIn(2)) return this.#random.pick(earlier);
    return this.#instance(this.#random.pick([declared, ...declared.subclasses]), making);
  }

  #instance({ type, fields }: ModelClass, { depth, shared, targets }: Making): object {
    const instance = new type();
    shared?.push(instance);
    for (const [key, make] of fields) instance[key] = make({ depth: depth + 1, shared, targets });
    return instance;
  }

  #items(making: Making, make: Maker): unknown[] {
    return this.#random.some(making.depth < DEEPEST ? 3 : 1, () => make(making));
  }

  #pairs(making: Making, makeKey: Maker, makeValue: Maker): [unknown, unknown][] {
    return this.#items(making, () => [makeKey(making), makeValue(making)]) as [unknown, unknown][];
  }

  #unless(required: boolean, make: Maker): Maker {
    return (making) => (required || !this.#random.oneIn(3) ? make(making) : undefined);
  }

  #orNull(make: Maker): Maker {
    return (making) => (this.#random.oneIn(5) ? null : make(making));
  }

  #name(): string | QName {
    const local = this.#random.pick(this.#locals);
    return this.#usesNamespaces && this.#random.oneIn(3) ? this.#qualified(local) : local;
  }

  #nameOrNone(): string | QName | undefined {
    return this.#random.oneIn(4) ? undefined : this.#name();
  }

  #qualified(local: string): QName {
    const { uri, prefix } = this.#namespace();
    return namespace(uri, prefix)(local);
  }

  #namespace(qualified?: boolean): { uri: string; prefix?: string; qualified?: boolean } {
    if (this.#random.oneIn(8)) return { uri: "", qualified };
    return { uri: this.#random.pick(URIS), prefix: this.#random.pick(PREFIXES), qualified };
  }
}

function typedBy({ type, make }: ValueChoice): Content {
  return { typed: (option) => ({ [option]: type }), make };
}

function mapFrom(collection: unknown, pairs: [unknown, unknown][]): unknown {
  if (collection !== Object) return new (collection as MapConstructor)(pairs);
  return Object.setPrototypeOf(Object.fromEntries(pairs), null);
}

function call([decorator, argument]: Applied): Function {
  return (bindery as Record<string, any>)[decorator](argument);
}

function showWith(nested: ReadonlyMap<unknown, Applied>, [decorator, argument]: Applied): string {
  const text = JSON.stringify(argument, function (this: object, key, value) {
    const own = this[key];
    if (nested.has(own)) return showWith(nested, nested.get(own)).replaceAll('"', "'");
    if (own instanceof bindery.QName) return `${own.prefix ?? "?"}:${own.toString()}`;
    if (typeof own === "function") return own.prototype ? own.name : own().name;
    return /type$/i.test(key) && typeof own === "object" ? `xs.${own.name}` : value;
  });
  return `@${decorator}(${text ?? ""})`;
}
