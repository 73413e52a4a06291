import type { Name } from "../components.js";
import type { ClassModel } from "../model.js";
import type { Namespaces } from "../passes/name-namespaces.js";
import { bracketed, quote } from "./source-text.js";

/** Notes what the printed code uses, so that the module imports and declares that and nothing more. */
export class ModuleScope {
  /** The classes that have been printed. */
  readonly declared = new Set<ClassModel>();
  readonly #namespaces: Namespaces;
  readonly #values = new Set<string>();
  readonly #types = new Set<string>();
  readonly #uris = new Set<string>();

  constructor(namespaces: Namespaces) {
    this.#namespaces = namespaces;
  }

  /** An export of the library, as a value. */
  value(name: string): string {
    this.#values.add(name);
    return name;
  }

  /** An export of the library, or `Later`, as a type. */
  type(name: string): string {
    this.#types.add(name);
    return name;
  }

  /** A name as a QName. */
  qualified({ uri, local }: Name): string {
    this.#uris.add(uri);
    return `${this.#namespaces.byURI.get(uri)!.identifier}(${quote(local)})`;
  }

  /** A bare name would match an element of any default namespace. */
  elementName(name: Name): string {
    return this.#namespaces.isPlain ? quote(name.local) : this.qualified(name);
  }

  attributeName(name: Name): string {
    return name.uri === "" ? quote(name.local) : this.qualified(name);
  }

  /** The imports and the private declarations, as blocks of lines. */
  preamble(): string[] {
    const constants = [...this.#namespaces.byURI]
      .filter(([uri]) => this.#uris.has(uri))
      .map(([uri, { identifier, prefix }]) =>
        bracketed(
          `const ${identifier} = ${this.value("namespace")}(`,
          uri ? [quote(uri), quote(prefix)] : ['""'],
          ");",
        ),
      );
    const types = ["QName", "XMLNode"].filter((name) => this.#types.has(name) && !this.#values.has(name));
    const names = [...[...this.#values].sort(), ...types.map((name) => `type ${name}`)];
    const imports = names.length > 0 ? [bracketed("import {", names, '} from "xml-bindery";')] : [];
    if (this.#types.has("BigDecimal")) imports.push('import type { BigDecimal } from "xml-bindery/math";');
    const later =
      "/** A class that is declared further down, hidden from `emitDecoratorMetadata`. */\ntype Later<T> = T;";
    return [imports.join("\n"), constants.join("\n"), this.#types.has("Later") ? later : ""].filter(Boolean);
  }
}
