import { XML_NAMESPACE } from "../base/qname.js";
import { describe, modelError } from "../base/xml-error.js";
import { namespaceOf, toMarkupName, toQName } from "../engine/names.js";
import { MarkupName } from "../xml/write/markup-name.js";
import type { GivenName, NamespaceDescription } from "./description.js";
import { DefaultName, applyNaming, defaultNames, type NamingConvention } from "./naming.js";

/** Turns the names of a model into names in namespaces. */
export class NameScope {
  readonly #label: string;
  readonly #namespaces: readonly (NamespaceDescription | undefined)[];
  readonly #naming: NamingConvention | undefined | null;

  /** `namespaces` give meaning to the prefixes in names such as `"dc:title"`. With a `naming` of null, none applies. */
  constructor(
    label: string,
    namespaces: readonly (NamespaceDescription | undefined)[],
    naming?: NamingConvention | null,
  ) {
    this.#naming = naming;
    this.#label = label;
    this.#namespaces = [{ uri: XML_NAMESPACE, prefix: "xml" }, ...namespaces];
  }

  /** A name that has no namespace of its own goes into `namespace`. */
  resolve(name: GivenName | DefaultName, namespace?: NamespaceDescription): MarkupName {
    if (!(name instanceof DefaultName)) return this.#resolveGiven(name, namespace);
    // A key of `annotate` may be a qualified name, and then it was chosen for XML.
    if (this.#naming === null || /[:{]/.test(name.text)) return this.#resolveGiven(name.text, namespace);
    const resolved = this.#resolveGiven(applyNaming(this.#label, name.naming ?? this.#naming, name.text), namespace);
    defaultNames.set(resolved, name.text);
    return resolved;
  }

  #resolveGiven(name: GivenName, namespace?: NamespaceDescription): MarkupName {
    const colon = typeof name === "string" && !name.startsWith("{") ? name.indexOf(":") : -1;
    if (colon > 0) {
      const prefix = (name as string).slice(0, colon);
      namespace = this.#namespaces.find((known) => known?.prefix === prefix);
      if (!namespace) {
        throw modelError(this.#label, `the prefix of ${describe(name)} is unknown. Declare it in @NamespaceList.`);
      }
      name = (name as string).slice(colon + 1);
    }
    try {
      const own = toQName(name);
      if (!namespace || namespaceOf(own) !== undefined) return toMarkupName(own, "");
      return new MarkupName(own.localName, namespace.uri, namespace.prefix ?? "");
    } catch (error) {
      throw modelError(this.#label, (error as Error).message);
    }
  }
}

/** The option `aliases`. Each is resolved as `name` was, and is also read in the namespace of `name`. */
export function resolveAliases(
  label: string,
  aliases: readonly GivenName[] | undefined,
  name: MarkupName | undefined,
  resolve: (alias: GivenName) => MarkupName,
): MarkupName[] {
  if (aliases === undefined) return [];
  if (!Array.isArray(aliases) || !name)
    throw modelError(label, "aliases takes a list of names, for a field with a name.");
  return aliases
    .map(resolve)
    .flatMap((alias) => (alias.uri === undefined && name.uri ? [alias, new MarkupName(alias.local, name.uri)] : alias));
}

/** A bare name and one in no namespace count as the same. */
export function isSameName(a: MarkupName, b: MarkupName): boolean {
  return a.local === b.local && (a.uri ?? "") === (b.uri ?? "");
}

/** `WayPoint` gives `wayPoint`, but `GPSTrack` stays. */
export function defaultName(className: string): string {
  // Bundlers add these marks when they rename a class.
  const name = className.replace(/^_(?=\p{Lu})|\$\d*/gu, "") || "object";
  return /^\p{Lu}{2}/u.test(name) ? name : name[0].toLowerCase() + name.slice(1);
}
