import { XSD_NAMESPACE } from "../../base/qname.js";
import { describe } from "../../base/xml-error.js";
import { keyOfName, type ComponentName } from "./components.js";
import { generateOptionError, suggestion } from "./options.js";

/** Finds what an option means by `{uri}local`, `prefix:local` or `local`. */
export class ComponentNames {
  readonly #uris: ReadonlyMap<string, string>;

  /** `prefixes` are the schemas' own, by namespace. */
  constructor(prefixes: ReadonlyMap<string, string>) {
    const own = [...prefixes].map(([uri, prefix]) => [prefix, uri] as const).reverse();
    this.#uris = new Map([["xsd", XSD_NAMESPACE], ...own, ["xs", XSD_NAMESPACE]]);
  }

  matches(text: string, { uri, local }: ComponentName): boolean {
    if (!text.endsWith(local)) return false;
    const start = text.slice(0, -local.length);
    return start === "" || start === `{${uri}}` || (start.endsWith(":") && this.#uris.get(start.slice(0, -1)) === uri);
  }

  /** At least one of `candidates`. `what` says what they are, for the error. */
  all<T extends { readonly name: ComponentName }>(
    option: string,
    text: string,
    what: string,
    candidates: readonly T[],
  ): T[] {
    const found = candidates.filter(({ name }) => this.matches(text, name));
    if (found.length > 0) return found;
    const local = text.replace(/^.*[}:]/s, "");
    const namesake = candidates.find(({ name }) => name.local === local);
    const known = candidates.map(({ name }) => name.local);
    const advice = namesake ? `Did you mean ${keyOfName(namesake.name)}?` : suggestion(local, known);
    throw generateOptionError(option, `${describe(text)} names no ${what}. ${advice}`);
  }

  /** As `all`, but these are in one namespace. */
  ofOneName<T extends { readonly name: ComponentName }>(
    option: string,
    text: string,
    what: string,
    candidates: readonly T[],
  ): T[] {
    const found = this.all(option, text, what, candidates);
    const keys = new Set(found.map(({ name }) => keyOfName(name)));
    if (keys.size === 1) return found;
    if (keys.has(text)) return found.filter(({ name }) => name.uri === "");
    throw generateOptionError(option, `${describe(text)} may be ${[...keys].join(" or ")}. Give one of these.`);
  }
}
