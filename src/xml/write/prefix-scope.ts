import { isNCName } from "../../base/characters.js";
import { XMLNS_NAMESPACE, XML_NAMESPACE } from "../../base/qname.js";
import { declarationOf } from "./declarations.js";

export interface PrefixBinding {
  readonly prefix: string;
  readonly uri: string;
  /** The binding of the same prefix that this one hides. */
  readonly hidden: PrefixBinding | undefined;
  /** The one declared before it on the same element. */
  readonly previous: PrefixBinding | undefined;
  /** Its place among the visible bindings of its URI. */
  index: number;
  /** The number of the last start tag that relied on it. */
  neededBy: number;
  /** That of the element that declares it, if the writer has noted it. */
  depth: number;
  /** The stamps of the scope before and after it was made. */
  readonly before: number;
  readonly after: number;
}

/** Whether Namespaces in XML 1.0 allows this declaration. */
export function canBind(prefix: string, uri: string): boolean {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) return false;
  return !prefix || (uri !== "" && isNCName(prefix));
}

const EMPTY_STAMP = 1;
let stamps = EMPTY_STAMP;

/** The prefixes in force while writing. Every operation takes constant time, averaged. */
export class PrefixScope {
  /** Where this is the same, in one scope or in two, so are the answers of `find`. */
  stamp = EMPTY_STAMP;
  #byPrefix = new Map<string, PrefixBinding | undefined>();
  /** Leaves out the default namespace, which attributes cannot use. */
  #byURI = new Map<string, PrefixBinding[]>();
  #sweepAt = 256;
  #preferred: Map<string, string> | undefined;
  #numbered = 0;

  constructor(inherited?: ReadonlyMap<string, string>) {
    this.#byPrefix.set("", fixedBinding("", ""));
    if (inherited) for (const [prefix, uri] of inherited) if (uri || !prefix) this.bind(prefix, uri);
  }

  get(prefix: string): PrefixBinding | undefined {
    return this.#byPrefix.get(prefix) ?? (prefix === "xml" ? XML_BINDING : undefined);
  }

  /** A visible binding of `uri`: the preferred prefix, else the default namespace, else any. */
  find(uri: string, preferred: string | undefined, allowDefault: boolean): PrefixBinding | undefined {
    let binding = preferred ? this.#byPrefix.get(preferred) : undefined;
    if (binding?.uri !== uri && allowDefault) binding = this.#byPrefix.get("");
    if (binding?.uri === uri) return binding;
    return uri === XML_NAMESPACE ? XML_BINDING : this.#byURI.get(uri)?.at(-1);
  }

  /** Outdates all that was remembered under the stamp. */
  restamp(): void {
    this.stamp = ++stamps;
  }

  /** The same for a change that remembers the stamp that it gave last time, and the one that it was made under. */
  restampAs(change: { before: number; after: number }): void {
    if (change.before !== this.stamp) [change.before, change.after] = [this.stamp, ++stamps];
    this.stamp = change.after;
  }

  prefer(prefix: string, uri: string): void {
    (this.#preferred ??= new Map()).set(uri, prefix);
  }

  /** A prefix to declare for use inside the start tag of that number, or with 0 for the name of a new element. */
  choose(uri: string, preferred: string | undefined, tag: number): string {
    let prefix = uri ? (preferred ?? this.#preferred?.get(uri)) : "";
    const taken = tag && (!prefix || this.get(prefix)?.neededBy === tag);
    if (prefix === undefined || prefix === "xml" || prefix === "xmlns" || taken) {
      do prefix = `ns${this.#numbered++}`;
      while (this.get(prefix));
    }
    return prefix;
  }

  bind(prefix: string, uri: string, previous?: PrefixBinding, known = declarationOf(prefix, uri)): PrefixBinding {
    const hidden = this.#byPrefix.get(prefix);
    const before = this.stamp;
    this.restampAs(known);
    const binding = { prefix, uri, hidden, previous, index: 0, neededBy: 0, depth: 0, before, after: known.after };
    this.#replace(prefix, hidden, binding);
    return binding;
  }

  /** Ends a binding and those declared before it on its element. */
  release(last: PrefixBinding | undefined): void {
    for (; last; last = last.previous) {
      this.#replace(last.prefix, last, last.hidden);
      // A prefix that comes back takes another place among those of its URI.
      this.stamp = this.stamp === last.after && !(last.prefix && last.hidden) ? last.before : ++stamps;
    }
    // Deleting at once would make a large Map slow for a key that comes and goes.
    if (this.#byPrefix.size + this.#byURI.size > this.#sweepAt) {
      for (const [prefix, binding] of this.#byPrefix) if (!binding) this.#byPrefix.delete(prefix);
      for (const [uri, visible] of this.#byURI) if (!visible.length) this.#byURI.delete(uri);
      this.#sweepAt = 2 * (this.#byPrefix.size + this.#byURI.size) + 256;
    }
  }

  #replace(prefix: string, old: PrefixBinding | undefined, next: PrefixBinding | undefined): void {
    this.#byPrefix.set(prefix, next);
    if (prefix && old) {
      const visible = this.#byURI.get(old.uri)!;
      const moved = visible.pop()!;
      if (moved !== old) visible[(moved.index = old.index)] = moved;
    }
    if (prefix && next) {
      const visible = this.#byURI.get(next.uri);
      next.index = visible ? visible.push(next) - 1 : 0;
      if (!visible) this.#byURI.set(next.uri, [next]);
    }
  }
}

function fixedBinding(prefix: string, uri: string): PrefixBinding {
  return { prefix, uri, hidden: undefined, previous: undefined, index: 0, neededBy: 0, depth: 0, before: 0, after: 0 };
}

const XML_BINDING = fixedBinding("xml", XML_NAMESPACE);
