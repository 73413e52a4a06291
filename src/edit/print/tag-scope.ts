import { qualifiedName, type QName } from "../../base/qname.js";
import { XMLError } from "../../base/xml-error.js";
import type { Declarations } from "../../engine/write-walk.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import type { PrefixBinding, PrefixScope } from "../../xml/write/prefix-scope.js";
import { spelled, type WrittenText } from "../diff/writing.js";
import type { ModelElement } from "../diff/model-element.js";
import type { SourceElement } from "../source/source-element.js";

/** The declarations that one start tag has or must gain. They hold in `prefixes` until `close`. */
export class TagScope {
  readonly added = new Map<string, string>();
  readonly #prefixes: PrefixScope;
  #last: PrefixBinding | undefined;

  constructor(prefixes: PrefixScope, declared: Declarations = []) {
    this.#prefixes = prefixes;
    for (const [prefix, uri] of declared) this.#last = prefixes.bind(prefix, uri, this.#last);
  }

  close(): void {
    this.#prefixes.release(this.#last);
  }

  uriOf(prefix: string): string | undefined {
    return this.#prefixes.get(prefix)?.uri;
  }

  declare(prefix: string, uri: string): string {
    if (this.uriOf(prefix) === uri) return prefix;
    this.#last = this.#prefixes.bind(prefix, uri, this.#last);
    this.added.set(prefix, uri);
    return prefix;
  }

  /** Makes the declarations that a model asks for on a new element, unless the document has a prefix of its own. */
  declareWanted(element: ModelElement, parentUri: string): void {
    for (const [prefix, uri] of element.parts.declarations) {
      const decidesName = prefix === "" && element.name.uri === undefined && uri !== parentUri;
      const isNeeded = decidesName || element.value instanceof XMLNode || element.mentions(prefix);
      if (isNeeded || !this.#prefixes.find(uri, prefix, true)) this.declare(prefix, uri);
    }
  }

  /** Declares on a moved element the prefixes that it used, where they mean something else in its new place. */
  carryPrefixes(element: SourceElement): void {
    const text = element.document.text.slice(element.start, element.end);
    // Any value may be a qualified name with no prefix, so the default namespace always counts as used.
    for (const prefix of new Set([...(text.match(/(?<![\w.\xB7-\uFFFF-])[\w.\xB7-\uFFFF-]+(?=:)/g) ?? []), ""])) {
      const uri = element.resolve(prefix);
      if (uri !== undefined) this.declare(prefix, uri);
    }
  }

  /**
   * The prefix for an element's name. `usual` is that of its like among the siblings, which a bare name takes
   * if that puts it in its parent's namespace. Only a new element may set the default namespace.
   */
  elementPrefix(element: ModelElement, usual: string | undefined, parentUri: string, isNew: boolean): string {
    const { name, choice } = element;
    const { uri } = name;
    if (uri === undefined) {
      const prefix = usual && this.uriOf(usual) === parentUri ? usual : "";
      return choice?.rivalUris?.includes(this.uriOf(prefix)!) ? this.declare("", "") : prefix;
    }
    if (usual !== undefined && this.uriOf(usual) === uri) return usual;
    const setsDefault = uri === "" || (isNew && name.prefix === "" && !this.#prefixes.find(uri, "", true));
    return setsDefault ? this.declare("", uri) : this.#prefixFor(uri, name.prefix, true);
  }

  attributeName({ uri, prefix, local }: MarkupName): string {
    return qualifiedName(uri ? this.#prefixFor(uri, prefix, false) : "", local);
  }

  /** The text, with the prefixes that its qualified names have here. */
  spell(written: WrittenText): string {
    return spelled(written, ({ namespaceURI: uri, localName, prefix }: QName) => {
      if (uri) return qualifiedName(this.#prefixFor(uri, prefix, true), localName);
      if (this.uriOf("") === "") return localName;
      const message = `${localName} has no namespace, but would take the default one. Give it a namespace.`;
      throw new XMLError("value", message);
    });
  }

  /** Declares one if need be. No prefix in use gets another meaning, since text that is kept may rely on it. */
  #prefixFor(uri: string, preferred: string | undefined, allowDefault: boolean): string {
    const found = this.#prefixes.find(uri, preferred, allowDefault);
    const free = preferred && !this.uriOf(preferred) ? preferred : undefined;
    return found?.prefix ?? this.declare(this.#prefixes.choose(uri, free, 0), uri);
  }
}
