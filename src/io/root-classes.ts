import { extendsClass, type Class } from "../base/classes.js";
import { QName, expandedName, spell } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { HTML_HINT, difference, nearest, nearestFew } from "../codec/read/near-miss.js";
import { annotationState, emptyRoots } from "../decorators/annotations.js";
import { minifiedError } from "../decorators/class-scanner.js";
import { remembering } from "../engine/names.js";
import { isClass } from "../engine/user-code.js";
import type { ValueOf } from "../engine/value-type.js";
import { isNodeClass } from "../formats/node-class.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";

/** A class, or several among which the element's name chooses. */
export type RootType = Class | readonly Class[];

/** The instances of a class, or of any in a list. */
export type RootValue<Type> = ValueOf<Type extends readonly (infer Member)[] ? Member : Type>;

/** A list of classes by name, made once, since a program may read many small documents with thousands of roots. */
class RootIndex {
  /** A copy, since the caller's list may change. */
  readonly classes: readonly Class[];
  /** The places in `classes`, by the local part of each root name. */
  readonly placesByLocal = new Map<string, number[]>();
  /** XMLNode, if it is among them: it takes any element. */
  readonly nodeClass: Class | undefined;
  /** The first class whose root name is unknown, as a minifier has changed it. */
  readonly minified: Class | undefined;
  readonly #binding: Binding;
  #namesSeen = -1;
  #aliased!: (name: string) => Class[];

  constructor(classes: readonly Class[], binding: Binding) {
    this.classes = [...classes];
    this.#binding = binding;
    if (classes.length === 0 && !emptyRoots.has(classes)) {
      const problem = "The list of classes is empty, as roots is for a schema with no global element.";
      throw new XMLError("class", `${problem} Give the class of the root's type, or XMLNode.`);
    }
    for (const given of classes) {
      if (isClass(given)) continue;
      throw new XMLError("class", `Cannot read ${describe(given)}. Give a class, or a list of classes.`);
    }
    this.nodeClass = classes.find(isNodeClass);
    for (const [place, type] of classes.entries()) {
      if (type === Object || isNodeClass(type)) continue;
      const names = binding.rootNamesOf(binding.rootClassOf(type));
      if (names.length === 0) this.minified ??= type;
      for (const { local } of names)
        if (!this.placesByLocal.get(local)?.push(place)) this.placesByLocal.set(local, [place]);
    }
  }

  /** The classes, or subclasses of them, that have this name as an alias or as a root name of their own. */
  aliased({ uri, local }: Cursor): Class[] {
    if (this.#namesSeen !== annotationState.names) {
      this.#namesSeen = annotationState.names;
      this.#aliased = remembering((name) => {
        const { namespaceURI, localName } = QName.valueOf(name);
        const wanted = { uri: namespaceURI, local: localName };
        return this.classes.flatMap(
          (type) => this.#binding.classNamed(wanted, type === Object ? undefined : type) ?? [],
        );
      });
    }
    return this.#aliased(expandedName(uri, local));
  }
}

/** The key of a single class's index among a binding's memos. */
const LISTS_OF_ONE = new WeakMap<object, readonly Class[]>();

/** The classes that a caller asked for, and how an element's name chooses among them. */
export class RootClasses {
  readonly binding: Binding;
  readonly #classes: readonly Class[];
  #index: RootIndex;
  /** Whether the index is known to be that of the classes as they are. */
  #isCurrent = false;

  constructor(type: RootType, binding: Binding) {
    this.binding = binding;
    if (isClass(type) && !LISTS_OF_ONE.has(type)) LISTS_OF_ONE.set(type, [type]);
    this.#classes = Array.isArray(type) ? type : (LISTS_OF_ONE.get(type) ?? [type as Class]);
    const index = binding.memos().get(this.#classes) as RootIndex | undefined;
    this.#index = index?.classes.length === this.#classes.length ? index : this.#newIndex();
  }

  /** The class whose root name, or failing that whose alias, the element at the cursor has. */
  named(cursor: Cursor): Class | undefined {
    const { binding } = this;
    // An exact name wins over a bare one, and the one that is written over those that are only read.
    const byRank: Class[] = [];
    // A root has no parent whose namespace it could share, so its prefix says nothing.
    const sharesNamespace = cursor.prefix === "" || cursor.uri === (cursor.parentUri ?? cursor.uri);
    for (const place of this.#index.placesByLocal.get(cursor.local) ?? []) {
      const type = this.#index.classes[place];
      if (type !== this.#classes[place] && this.#refresh()) return this.named(cursor);
      binding.rootNamesOf(binding.rootClassOf(type)).forEach(({ uri, local }, at) => {
        if (local !== cursor.local || (uri === undefined ? !sharesNamespace : uri !== cursor.uri)) return;
        const rank = (uri === undefined ? 2 : 0) + (at > 0 ? 1 : 0);
        byRank[rank] = this.#only(byRank[rank], type);
      });
    }
    if (byRank.length > 0) return byRank.find(Boolean);
    if (this.#refresh()) return this.named(cursor);
    return this.#index.aliased(cursor).find((type) => this.#isNamedAt(type, cursor));
  }

  /** That of the classes as they are now. */
  get index(): RootIndex {
    this.#refresh();
    return this.#index;
  }

  has(type: Class): boolean {
    return this.#classes.includes(type);
  }

  /** The class of an element that is known to be wanted: a document's root, or a record that a path has picked. */
  choose(cursor: Cursor, isPicked = false): Class {
    const classes = this.#classes;
    const type = this.named(cursor);
    if (type) return type;
    if (classes.length === 0) return emptyRoots.get(classes)!(cursor);
    if (classes.length === 1 && (isPicked || !this.binding.hasRootName(classes[0]))) return classes[0];
    const { minified, nodeClass } = this.#index;
    if (minified) throw minifiedError(minified.name, minified);
    if (nodeClass) return nodeClass;
    const names = classes.map((known) => this.binding.rootNameOf(known, true));
    const hint = "Check the document, or the name in @Root.";
    throw new XMLError("unexpected", wrongRootMessage(cursor, names), { ...cursor.location(), hint });
  }

  #newIndex(): RootIndex {
    const index = new RootIndex(this.#classes, this.binding);
    this.binding.memos().set(this.#classes, index);
    this.#isCurrent = true;
    return index;
  }

  /** True if the caller's list has changed since it was indexed. */
  #refresh(): boolean {
    if (this.#isCurrent) return false;
    this.#isCurrent = true;
    if (this.#index.classes.every((type, place) => type === this.#classes[place])) return false;
    this.#index = this.#newIndex();
    return true;
  }

  /** Classes may share a root name only where an attribute tells them apart. A base reads its subclasses too. */
  #only(first: Class | undefined, next: Class): Class {
    if (!first) return next;
    if (this.binding.rootClassOf(first) === this.binding.rootClassOf(next))
      return extendsClass(first, next) ? next : first;
    throw new XMLError("model", `${first.name} and ${next.name} have the same root name. Give only one of them.`);
  }

  /** A root name finds its class by the local part alone, so its namespace is still to be checked. */
  #isNamedAt(type: Class, cursor: Cursor): boolean {
    if (this.binding.hasAlias(type) || !this.binding.hasRootName(type)) return true;
    if (this.#classes.includes(type)) return false;
    return this.binding.rootNamesOf(type).some(({ uri = cursor.uri }) => uri === cursor.uri);
  }
}

const MOST_NAMES = 5;

function wrongRootMessage(cursor: Cursor, expected: readonly MarkupName[]): string {
  const near = nearest(cursor.local, expected);
  const hint = /^html$/i.test(cursor.local) ? ` ${HTML_HINT}` : near ? difference(cursor, near) : "";
  const others = expected.length - MOST_NAMES;
  const shown = others > 0 ? nearestFew(cursor, expected, MOST_NAMES) : expected;
  const names =
    shown.map((name) => `<${spell(name)}>`).join(" or ") + (others > 0 ? ` or one of ${others} others` : "");
  return `Found the element <${spell(cursor)}>, but expected ${names}.${hint}`;
}
