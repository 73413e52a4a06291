import { detach, isNCName, trimSpace } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { QName, XSI_NAMESPACE } from "../base/qname.js";
import type { Cursor, NamespaceScope } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { BaseReadWalk } from "./base-read-walk.js";
import { keepMarkup, likeness, type KeptMarkup } from "./kept-markup.js";
import { spelledName, toQName, xsiIndex } from "./names.js";
import { prefixesIn } from "./prefixes-in-values.js";

/** How far to look for an outer declaration that makes an element's own one needless. Beyond that, it is kept. */
const MOST_OUTER_DECLARATIONS = 32;
/** Each node that is read from a tree has all the tree's declarations around it, so they cannot all be looked at. */
const MOST_NOTED_DECLARATIONS = 256;

/** Finds what writing would not give back by itself in the tags of one document. An ordinary tag costs no memory. */
export class MarkupKeeper {
  /** Whether the document has declared a prefix that a value or a bare name could have. */
  hasPrefixes = false;
  /** The model's name for the element that is about to be opened, if a decorated class has one for it. */
  expected: MarkupName | undefined = undefined;
  /** What has been found in the start tag at the cursor. */
  tag: KeptMarkup | undefined = undefined;
  /** Of the element that ended last, if its value cannot carry it. The parent takes it. */
  unattached: KeptMarkup | undefined = undefined;
  #ambiguous: Set<string> | undefined = undefined;
  #hasManyPrefixes = false;
  readonly #walk: BaseReadWalk;
  /** Whether an element has had a prefix where its model makes its namespace the default one. */
  #hasAddedPrefix = false;
  /** Whether the model has declared a default namespace where the document has another. */
  #hasOtherDefault = false;
  #lastPrefixes: Map<string, string> | undefined = undefined;
  /** The outer scopes whose declarations have been looked at. */
  #seen: WeakSet<NamespaceScope> | undefined = undefined;
  #scope: NamespaceScope | undefined = undefined;

  constructor(walk: BaseReadWalk) {
    this.#walk = walk;
  }

  /** At a start tag, whose name in the model is `name`. Undefined counts as a bare name. */
  beginTag(name: MarkupName | undefined): void {
    const { cursor } = this.#walk;
    this.tag = undefined;
    if (cursor.hasDeclarations) this.#keepDeclarations(name);
    else if (!this.isUsual(name, cursor.prefix, cursor.uri, cursor.parentUri)) this.keepName();
  }

  /** The same for a root or a record, which is written with nothing around it. */
  beginRoot(type: Class): void {
    const { cursor, settings } = this.#walk;
    const { source } = settings;
    const names = source.rootNamesOf(source.rootClassOf(type));
    const name = nameAt(cursor, names);
    this.beginTag(name);
    if (name === undefined) {
      if (source.hasRootName(type)) {
        if (cursor.depth === 1 && xsiIndex(cursor, "type") >= 0) this.keepName().isNamedByType = true;
      } else if (names.length > 0 || source.classNamed(cursor, type) !== type) this.keepName().isRootName = true;
    }
    if (name?.uri === undefined && cursor.uri !== "") this.keepName();
  }

  /**
   * At a start tag on which the model makes these declarations. A default namespace that the document does not have
   * there would take in the bare names, so from now on all of those are kept. True if that is so.
   */
  meetDeclarations(declarations: readonly (readonly [prefix: string, uri: string])[]): boolean {
    const declared = declarations.find(([prefix]) => prefix === "");
    if (declared === undefined || declared[1] === this.#current(this.#walk.cursor.resolvePrefix("")!, "")) return false;
    return (this.#hasAddedPrefix = this.#hasOtherDefault = true);
  }

  /** Gives `tag`, and forgets it. */
  take(): KeptMarkup | undefined {
    const { tag } = this;
    this.tag = undefined;
    return tag;
  }

  keepName(): KeptMarkup {
    const { local, uri, prefix } = this.#walk.cursor;
    const kept = (this.tag ??= {});
    kept.name = spelledName(local, uri, prefix);
    return kept;
  }

  /** After an attribute has named the class `type`: keeps it, unless writing would name the class in the same way. */
  keepClassName(type: Class, declared: Class | undefined): void {
    const walk = this.#walk;
    const { cursor } = walk;
    const { source } = walk.settings;
    const { uri = "", local = "" } = source.classAttribute ?? {};
    const typeAt = xsiIndex(cursor, "type");
    const isType = typeAt >= 0 && walk.isClaimed(typeAt);
    const at = isType ? typeAt : cursor.attributeIndex(uri, local);
    if (at < 0 || !walk.isClaimed(at)) return;
    const name = source.nameOf(type);
    const isQualified = name instanceof QName || name?.startsWith("{") === true;
    const writesType = uri === XSI_NAMESPACE || local === "" || (isQualified && this.expected !== undefined);
    if (type !== declared && name !== undefined && isType === writesType) return;
    const text = trimSpace(cursor.attributeValue(at));
    // An alias is written as the class's present name.
    if (type !== declared && name !== undefined && !text.endsWith(isQualified ? toQName(name).localName : name)) return;
    if (isType) this.keepType(at);
    else (this.tag ??= {}).classText = detach(text);
  }

  /** For the `xsi:type` at this index. */
  keepType(index: number): void {
    const { cursor } = this.#walk;
    const text = detach(cursor.attributeValue(index));
    const [, prefix = "", local = ""] = /^(?:([^:]+):)?([^:]+)$/.exec(trimSpace(text)) ?? [];
    const uri = cursor.resolvePrefix(prefix);
    if (uri !== undefined && isNCName(local))
      (this.tag ??= {}).type = new QName(this.#current(uri, prefix), local, prefix);
    else if (!this.#walk.isClaimed(index)) this.keepAttribute(index);
  }

  /** For an attribute of the start tag at the cursor that nothing takes. */
  keepAttribute(index: number): void {
    const { cursor } = this.#walk;
    this.tag = this.withAttribute(this.tag, this.attributeName(index), cursor.attributeValue(index));
  }

  withAttribute(kept: KeptMarkup | undefined, name: MarkupName, value: string): KeptMarkup {
    ((kept ??= {}).attributes ??= []).push([name, detach(value)]);
    return this.withPrefixesIn(kept, value, name.local)!;
  }

  attributeName(index: number): MarkupName {
    const { cursor } = this.#walk;
    return spelledName(cursor.attributeLocal(index), cursor.attributeUri(index), cursor.attributePrefix(index));
  }

  /** Adds the prefixes that a text seems to use, so that it keeps its meaning where its object is moved. */
  withPrefixesIn(kept: KeptMarkup | undefined, text: string, attribute?: string): KeptMarkup | undefined {
    const prefixes = prefixesIn(text, attribute);
    for (let at = 0; at < prefixes.length; at++) {
      const uri = this.#walk.cursor.resolvePrefix(prefixes[at]);
      if (uri && prefixes[at] !== "xml") ((kept ??= {}).prefixes ??= new Map()).set(detach(prefixes[at]), uri);
    }
    return kept;
  }

  /** At the end of an element that was read as the class `type`. */
  attach(value: unknown, kept: KeptMarkup, type: Class): void {
    const { source } = this.#walk.settings;
    kept.class = type;
    kept.className = String(source.nameOf(type));
    kept.namespaces = source.namespaces?.key;
    if (Object(value) === value) keepMarkup(value as object, kept);
    else
      this.unattached = kept.builtInName ? { ...kept, likeness: likeness(undefined, value, this.#walk.cursor) } : kept;
  }

  /** Takes note of the declarations in force at the cursor. */
  enterScope(): void {
    const innermost = this.#walk.cursor.namespaces;
    if (innermost === this.#scope || innermost.outer === undefined) return;
    this.#scope = innermost;
    let left = MOST_NOTED_DECLARATIONS;
    for (let scope = innermost; scope.outer && !this.#seen?.has(scope); scope = scope.outer) {
      if (scope !== innermost) (this.#seen ??= new WeakSet()).add(scope);
      if ((left -= scope.declarations.length) < 0) return void (this.hasPrefixes = this.#hasManyPrefixes = true);
      this.#note(scope);
    }
  }

  /** Whether a namespace may have had two prefixes at once. */
  isAmbiguous(uri: string): boolean {
    return this.#hasManyPrefixes ? uri !== "" : this.#ambiguous !== undefined && this.#ambiguous.has(uri);
  }

  #note({ declarations }: NamespaceScope): void {
    const lastPrefixes = (this.#lastPrefixes ??= new Map<string, string>());
    for (const [prefix, uri] of declarations) {
      const last = lastPrefixes.get(uri);
      this.hasPrefixes ||= prefix !== "" && uri !== XSI_NAMESPACE;
      if (last === prefix) continue;
      if (last !== undefined && this.#walk.cursor.resolvePrefix(last) === uri) (this.#ambiguous ??= new Set()).add(uri);
      else lastPrefixes.set(uri, prefix);
    }
  }

  /** Whether writing would spell the model's `name` as a tag has it that declares nothing. */
  isUsual(name: MarkupName | undefined, prefix: string, uri: string, parentUri: string | undefined): boolean {
    if (prefix !== "" && !name?.prefix) this.#hasAddedPrefix = true;
    if (name?.uri === undefined)
      return prefix === "" && (!this.#hasAddedPrefix || (uri === parentUri && !this.#hasOtherDefault));
    // The key of a map may be in any namespace. One that a binding reads in place of another is not written again.
    if (name.uri !== uri) return this.#walk.settings.source.namespaces?.current(uri) === name.uri;
    // Its bare children count on its namespace being the default one.
    if (prefix === "" && name.prefix !== "" && this.#hasAddedPrefix) return false;
    if (!this.isAmbiguous(uri)) return true;
    return prefix === (name.prefix && this.#walk.cursor.resolvePrefix(name.prefix) === uri ? name.prefix : "");
  }

  #keepDeclarations(name: MarkupName | undefined): void {
    const { cursor } = this.#walk;
    const declarations = cursor.declarations();
    this.enterScope();
    if (cursor.prefix !== "" && !name?.prefix) this.#hasAddedPrefix = true;
    if (name !== undefined && declarations.length === 1 && this.#declaresOnly(name, declarations[0])) return;
    const hasAliases = this.#walk.settings.source.namespaces !== undefined;
    this.keepName().declarations = hasAliases
      ? declarations.map(([prefix, uri]) => [prefix, this.#current(uri, prefix)])
      : declarations;
  }

  /** Whether the element's one declaration is the one that writing its name makes. */
  #declaresOnly(name: MarkupName, [prefix, uri]: readonly [string, string]): boolean {
    const { cursor } = this.#walk;
    if (name.uri !== uri || name.prefix !== prefix || cursor.prefix !== prefix || name.hoisted || !uri) return false;
    let left = MOST_OUTER_DECLARATIONS;
    for (let scope = cursor.namespaces.outer; scope; scope = scope.outer) {
      if ((left -= scope.declarations.length) < 0) return false;
      for (const outer of scope.declarations) if (outer[1] === uri) return false;
    }
    return true;
  }

  /** The namespace that the binding writes for this one, if the prefix can stand for it. */
  #current(uri: string, prefix: string): string {
    const current = this.#walk.settings.source.namespaces?.current(uri) ?? uri;
    return current || (prefix && uri);
  }
}

function nameAt({ local, uri }: Cursor, names: readonly MarkupName[]): MarkupName | undefined {
  for (const name of names) if (name.local === local && (name.uri ?? uri) === uri) return name;
  return undefined;
}
