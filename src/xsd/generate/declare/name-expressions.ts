import type { ComponentName } from "../components.js";
import { Call, Reference, libraryCall, type ConstantDeclaration, type Expression } from "../declarations.js";
import type { Namespaces } from "../passes/name-namespaces.js";

/** The expressions that stand for XML names. */
export class NameExpressions {
  readonly #namespaces: Namespaces;

  constructor(namespaces: Namespaces) {
    this.#namespaces = namespaces;
  }

  /** The constant of each namespace, which makes its names. */
  constants(): ConstantDeclaration[] {
    const all = [...this.#namespaces.byURI].flatMap(([uri, model]) =>
      [model, model.ofAttributes ?? []].flat().map(({ identifier, prefix }) => ({ uri, identifier, prefix })),
    );
    return all.map(({ uri, identifier, prefix }) => ({
      kind: "constant",
      identifier,
      documentation: [],
      isPrivate: true,
      value: uri ? libraryCall("namespace", uri, prefix) : libraryCall("namespace", ""),
    }));
  }

  /** A name as a QName. */
  qualified({ uri, local }: ComponentName): Expression {
    const known = this.#namespaces.byURI.get(uri);
    return new Call(known ? new Reference(known.identifier) : libraryCall("namespace", uri), local);
  }

  /** A bare name would match an element of any default namespace. */
  element(name: ComponentName): Expression {
    return name.uri === this.#namespaces.bareURI ? name.local : this.qualified(name);
  }

  attribute(name: ComponentName): Expression {
    const prefixed = this.#namespaces.byURI.get(name.uri)?.ofAttributes;
    if (prefixed) return new Call(new Reference(prefixed.identifier), name.local);
    return name.uri === "" ? name.local : this.qualified(name);
  }
}
