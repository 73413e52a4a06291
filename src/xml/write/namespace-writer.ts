import { isNCName } from "../../base/characters.js";
import { LONGEST_NAMESPACE, longNamespaceError } from "../../base/limits.js";
import { declarationName, type QName } from "../../base/qname.js";
import { describe } from "../../base/xml-error.js";
import { declarationOf } from "./declarations.js";
import { checkLiteral, escapeAttribute } from "./escaping.js";
import type { MarkupName } from "./markup-name.js";
import type { MarkupWriter } from "./markup-writer.js";
import { PrefixScope, canBind } from "./prefix-scope.js";

export interface PrefixOptions {
  /** Each root declares these, and names take the first prefix that is given for their URI. */
  prefixes?: readonly (readonly [prefix: string, uri: string])[];
  /** Called with each namespace declaration, with the depth of the open element that gets it. */
  onDeclare?: (prefix: string, uri: string, depth: number) => void;
}

/** Tags that were found under one stamp hold from one document to the next, if it comes about in the same way. */
const KEEPING_BARE_NAMES = { before: 0, after: 0 };

/** Chooses the prefixes of a MarkupWriter's names, and declares them. */
export class NamespaceWriter {
  readonly scope = new PrefixScope();
  readonly #writer: MarkupWriter;
  readonly #options: PrefixOptions;
  /** By URI. While there is a Map, bare names go by `bareUri`. */
  #prefixes: Map<string, string> | undefined;

  // Of the latest start tag.
  #tagNumber = 0;
  #unprefixed = false;
  /** The prefix that its name needs, which a bare name does not. */
  #ownPrefix: string | undefined = undefined;
  #hasOwnBareUri = false;
  #declarations = "";

  constructor(writer: MarkupWriter, options: PrefixOptions) {
    this.#writer = writer;
    this.#options = options;
    // What other writers have found out about names does not hold for this one.
    if (writer.canEncode || options.prefixes) this.scope.restamp();
    for (const [prefix, uri] of options.prefixes ?? []) {
      this.#checkBinding(prefix, uri);
      if (!(this.#prefixes ??= new Map()).has(uri)) this.#prefixes.set(uri, prefix);
    }
  }

  beginTag(name: MarkupName): void {
    const prefix = name.tagPrefix;
    this.#tagNumber++;
    this.#unprefixed = !prefix;
    this.#ownPrefix = name.uri === undefined ? prefix || undefined : prefix;
    this.#hasOwnBareUri = name.uri === "" || (name.uri !== undefined && name.prefix === "");
  }

  /** Those that go at the end of the pending start tag. */
  takeDeclarations(): string {
    const text = this.#declarations;
    this.#declarations = "";
    return text;
  }

  /** Changes whenever the prefixes in scope do. */
  get stamp(): number {
    return this.scope.stamp;
  }

  /** The prefix to declare for names of this URI that prefer none. */
  setPrefix(prefix: string, uri: string): void {
    this.#checkBinding(prefix, uri);
    this.scope.prefer(prefix, uri);
  }

  findTags(name: MarkupName): boolean {
    const { local, uri, prefix, isExact } = name;
    if (this.#writer.canEncode) this.#writer.escape(checkLiteral, local, false, local);
    if (this.#prefixes) return false;
    const binding = uri === undefined ? uri : this.scope.find(uri, prefix, true);
    if (uri !== undefined && (!binding || (isExact && binding.prefix !== prefix))) return false;
    name.spellTags(binding?.prefix ?? "");
    name.stamp = this.scope.stamp;
    name.outerBareUri = name.bareUri = undefined;
    return true;
  }

  /** Starts an element that needs a declaration, or whose prefix the option `prefixes` may decide. */
  startUnresolved(name: MarkupName): void {
    const { depth, bareUri } = this.#writer.element;
    const prefixes = this.#prefixes;
    const uri = name.uri ?? bareUri ?? this.resolvePrefix("")!;
    const given = prefixes?.get(uri);
    let preferred = given ?? (name.uri === undefined ? "" : name.prefix);
    if (given === undefined && uri && this.#options.prefixes?.some(([taken]) => taken === preferred))
      preferred = undefined;
    let binding = prefixes && this.scope.find(uri, preferred, true);
    if (binding?.prefix !== preferred && (given !== undefined || (name.isExact && preferred !== undefined)))
      binding = undefined;
    const prefix = binding?.prefix ?? this.#choosePrefix(uri, preferred, name.local);
    // Other prefixes must not move bare names: they stay in what the default namespace would have been.
    const hasOwnBareUri = name.uri === "" || (name.uri !== undefined && name.prefix === "");
    // A prefix that the model itself has bound makes no default namespace.
    const isModelsPrefix = given === undefined && prefix && binding && this.#options.prefixes;
    name.spellTags(prefix);
    name.stamp = binding && depth > 0 ? this.scope.stamp : 0;
    name.outerBareUri = bareUri;
    name.bareUri = prefixes && hasOwnBareUri && !isModelsPrefix ? uri : bareUri;
    this.#writer.openTag(name);
    if (!binding) this.#bind(prefix, uri, name.hoisted && prefix === name.prefix);
    if (depth || !this.#options.prefixes) return;
    this.#writer.element.bareUri ??= "";
    for (const declaration of this.#options.prefixes) this.#declare(...declaration);
    if (name.uri === undefined) this.#writer.element.bareUri = this.resolvePrefix("")!;
  }

  keepBareNames(uri: string | undefined): void {
    if (!this.#prefixes) this.scope.restampAs(KEEPING_BARE_NAMES);
    this.#prefixes ??= new Map();
    this.#writer.element.bareUri = uri ?? this.#writer.element.bareUri;
    this.#hasOwnBareUri = false;
  }

  declare(prefix: string, uri: string, again = false): void {
    this.#writer.needTag();
    this.#declare(prefix, uri, again);
    if (!this.#prefixes || prefix || this.#hasOwnBareUri) return;
    // Only the option prefixes keeps a default namespace from being declared that would have been.
    if (!this.#options.prefixes && this.resolvePrefix("") !== uri) return;
    this.#writer.element.bareUri = uri;
    this.#hasOwnBareUri = true;
  }

  /** That it is bound here is not enough: the text may be that of a child, whose name takes the prefix back. */
  needPrefix(prefix: string, uri: string): void {
    const { prefixes } = this.#options;
    if (!prefixes) return;
    if (this.resolvePrefix(prefix) === uri && !prefixes.some(([given, its]) => given === prefix && its !== uri)) return;
    throw this.#writer.error(
      `A value uses the prefix ${describe(prefix)} for ${describe(uri)}, which the option prefixes would rebind. Choose another prefix there.`,
    );
  }

  qualify({ namespaceURI: uri, localName, prefix: preferred }: QName): string {
    if (!isNCName(localName) || (preferred && !isNCName(preferred))) {
      throw this.#writer.error(`${describe(preferred ? `${preferred}:${localName}` : localName)} is not an XML name.`);
    }
    const prefix = uri && this.prefixFor(uri, preferred, true);
    if (uri) return prefix ? `${prefix}:${localName}` : localName;
    if (this.#writer.pending && (!this.#unprefixed || !this.resolvePrefix(""))) this.#declare("", "");
    if (this.resolvePrefix("")) {
      throw this.#writer.error(
        `${localName} has no namespace, but would take the default one. Give the element a prefix.`,
      );
    }
    return localName;
  }

  resolvePrefix(prefix: string): string | undefined {
    return this.scope.get(prefix)?.uri;
  }

  /** The prefix for an attribute, whose local name is given, or for a name in a value. It is declared if need be. */
  prefixFor(uri: string, preferred: string | undefined, hoisted: boolean, attribute?: string): string {
    preferred = this.#prefixes?.get(uri) ?? preferred;
    const binding = this.scope.find(uri, preferred, attribute === undefined);
    if (binding) {
      binding.neededBy = this.#tagNumber;
      return binding.prefix;
    }
    const step = attribute && `@${attribute}`;
    this.#writer.needTag(step);
    const prefix = this.#choosePrefix(uri, preferred, step, true);
    this.#bind(prefix, uri, hoisted && prefix === preferred, step ? 2 : 1);
    return prefix;
  }

  #declare(prefix: string, uri: string, again = false): void {
    const bound = this.scope.get(prefix);
    if (bound?.uri === uri) {
      if (again && bound.depth < this.#writer.element.depth && prefix !== "xml") this.#bind(prefix, uri, false);
      else bound.neededBy = this.#tagNumber;
    } else {
      this.#checkBinding(prefix, uri);
      if (prefix !== this.#ownPrefix && bound?.neededBy !== this.#tagNumber) this.#bind(prefix, uri, false);
    }
  }

  /** A prefix to declare: for an element about to start, or else for use `inTag`. */
  #choosePrefix(uri: string, preferred: string | undefined, step?: string, inTag = false): string {
    if (inTag && this.#ownPrefix) this.scope.get(this.#ownPrefix)!.neededBy = this.#tagNumber;
    const prefix = this.scope.choose(uri, preferred, inTag ? this.#tagNumber : 0);
    this.#checkBinding(prefix, uri, step);
    if (this.#writer.limits.attributes < 1) this.#writer.needRoom(1);
    return prefix;
  }

  #checkBinding(prefix: string, uri: string, step?: string): void {
    if (declarationOf(prefix, uri).text !== undefined && !this.#writer.canEncode && uri.length <= this.#writer.longest)
      return;
    if (uri.length > LONGEST_NAMESPACE) throw longNamespaceError(uri, this.#writer.location(step));
    if (!canBind(prefix, uri)) {
      throw this.#writer.error(
        `XML forbids the prefix ${describe(prefix)} for ${describe(uri)}. Change one of them.`,
        step,
      );
    }
    if (this.#writer.canEncode) this.#writer.escape(checkLiteral, prefix, false, step);
    this.#writer.escape(escapeAttribute, uri, false, step);
  }

  /** `room` is how many attributes the pending tag must still be able to take. */
  #bind(prefix: string, uri: string, hoist: boolean, room = 1): void {
    const outer = this.#writer.patchable!;
    const hoisted = hoist && prefix && !this.scope.get(prefix) && outer.attributes < this.#writer.limits.attributes;
    const element = hoisted ? outer : this.#writer.element;
    const known = declarationOf(prefix, uri);
    const text = this.#writer.canEncode
      ? this.#spellDeclaration(prefix, uri)
      : (known.text ??= this.#spellDeclaration(prefix, uri));
    if (element === this.#writer.element) {
      this.#writer.needRoom(room);
      this.#declarations += text;
    } else this.#writer.buffer.insert(element.tagEnd, text);
    element.attributes++;
    element.binding = this.scope.bind(prefix, uri, element.binding, known);
    element.binding.depth = element.depth;
    element.binding.neededBy = this.#tagNumber;
    this.#options.onDeclare?.(prefix, uri, element.depth);
  }

  #spellDeclaration(prefix: string, uri: string): string {
    return [" ", declarationName(prefix), '="', escapeAttribute(uri, this.#writer.canEncode), '"'].join("");
  }
}
