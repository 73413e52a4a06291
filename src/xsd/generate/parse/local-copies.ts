import type { Catalogs } from "./catalogs.js";
import { addressOf, isRemote, normalizePath, resolveLocation } from "./locations.js";

/** Finds the file for a `schemaLocation`: by the option `map`, then by the catalogs, and else beside its schema. */
export class LocalCopies {
  readonly #map: ReadonlyMap<string, string>;
  /** The keys of the map that end in a slash, the longest first. */
  readonly #prefixes: readonly string[];
  readonly #catalogs: Catalogs;
  /** Where each file came from, which is the first name that a catalog has for it. */
  readonly #addresses = new Map<string, string>();

  constructor(map: ReadonlyMap<string, string>, catalogs: Catalogs) {
    this.#map = map;
    this.#prefixes = [...map.keys()].filter((key) => key.endsWith("/")).sort((a, b) => b.length - a.length);
    this.#catalogs = catalogs;
    for (const [name, file] of catalogs.listed.flatMap(({ copies }) => [...copies]))
      if (!this.#addresses.has(file)) this.#addresses.set(file, name);
  }

  /** Whether the user has named a file for this very location. */
  isMapped(location: string): boolean {
    return this.#map.has(location);
  }

  /** The file for a schema that the user gives. It is a remote location if there is no copy. */
  ofInput(location: string): string {
    const file = this.#map.get(location) ?? (isRemote(location) ? this.of(location, "") : location);
    return isRemote(file) ? file : normalizePath(file);
  }

  /** The same for a location in the file `base`. */
  of(location: string, base: string): string {
    const copy = this.#mapped(location) ?? this.#catalogued(location, base);
    return copy ?? (isRemote(location) ? location : resolveLocation(base, location));
  }

  /** For an import that has no location, or none with a copy. */
  ofNamespace(uri: string): string | undefined {
    const mapped = this.#map.get(uri);
    if (mapped !== undefined && !uri.endsWith("/")) return normalizePath(mapped);
    return this.#catalogs.ofNamespace(uri);
  }

  #mapped(location: string): string | undefined {
    if (this.#map.has(location)) return normalizePath(this.#map.get(location)!);
    const prefix = this.#prefixes.find((key) => location.startsWith(key));
    if (prefix === undefined) return undefined;
    const directory = (this.#map.get(prefix) || ".").replace(/[/\\]?$/, "/");
    return resolveLocation(directory, `./${location.slice(prefix.length)}`);
  }

  #catalogued(location: string, base: string): string | undefined {
    // A copy is byte for byte, so a location such as ?xsd=1 in it starts from where the original was.
    const address = addressOf(location, this.#addresses.get(base)) ?? location;
    return this.#catalogs.ofLocation(location, address);
  }
}
