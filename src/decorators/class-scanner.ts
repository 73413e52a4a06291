import { descriptorOf, lineage, type Class } from "../base/classes.js";
import { XMLError, describe, modelError } from "../base/xml-error.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import { isNodeClass } from "../formats/node-class.js";
import {
  CALLBACKS,
  type Access,
  type Callback,
  type ClassDescription,
  type GivenName,
  type NamespaceDescription,
} from "../structure/description.js";
import { NameScope, defaultName } from "../structure/model-names.js";
import { DefaultName, checkedNaming, type NamingConvention } from "../structure/naming.js";
import type { RuleMaker } from "../structure/rule.js";
import { MarkupName } from "../xml/write/markup-name.js";
import { argumentOf, behaviourOf, type Annotation, type Annotations } from "./annotations.js";
import type { RootOptions } from "./options.js";

/** Reads the decorators on a class and on its methods, with what it inherits. */
export class ClassScanner {
  readonly #type: Class;
  /** The class first. */
  readonly #lineage: readonly Class[];
  readonly #annotations: Annotations;

  constructor(type: Class, annotations: Annotations) {
    this.#annotations = annotations;
    this.#type = type;
    this.#lineage = lineage(type);
  }

  describe(): ClassDescription {
    const type = this.#type;
    return {
      type,
      strict: argumentOf<RootOptions>(this.#annotations.ofClass(type), "Root")?.strict ?? true,
      preservesDocument: argumentOf<RootOptions>(this.#annotations.ofClass(type), "Root")?.preserve !== false,
      isGenerated: this.#nearest("Generated") === true,
      startsWithEmptyLists: this.#lineage.every((link) => argumentOf(this.#annotations.ofClass(link), "Generated")),
      namespace: this.namespace(),
      rootUri: this.#annotations.rootName(type) === undefined ? undefined : this.rootName().uri,
      namespaceList: this.#namespaceList(),
      naming: this.#naming(),
      arrange: behaviourOf(this.#inherited(), "arrange")?.(this.#annotations),
      construction: behaviourOf(this.#inherited(), "construction"),
      ruleMakers: this.#ruleMakers(),
      callbacks: Object.fromEntries(CALLBACKS.map((kind) => [kind, this.#methods(kind)])) as Record<Callback, Access[]>,
    };
  }

  namespace(): NamespaceDescription | undefined {
    return checkedNamespace(this.#type.name, this.#nearest("Namespace"));
  }

  /** The name of the class's element as a root. It is not inherited. */
  rootName(): MarkupName {
    const names = new NameScope(this.#type.name, [this.namespace(), ...this.#namespaceList()]);
    return names.resolve(this.#annotations.rootName(this.#type) ?? this.#defaultName(), this.namespace());
  }

  /** The name of the class's element as an entry of the field `label`, which a base class's root name gives too. */
  entryName(label: string, mayBeMinified = false): GivenName | DefaultName {
    const name = this.#nearest<RootOptions>("Root")?.name;
    if (name === undefined && !mayBeMinified && isMinified(this.#type))
      throw minifiedError(label, this.#type, "Name the entry, or give");
    return name ?? this.#defaultName();
  }

  /** The class whose name `entryName` gives. */
  entryNamer(): Class {
    if (!this.#nearest<RootOptions>("Root")?.name) return this.#type;
    return this.#lineage.find((link) => this.#annotations.rootName(link))!;
  }

  #defaultName(): DefaultName {
    return new DefaultName(defaultName(fixedName(this.#type) ?? this.#type.name), this.#naming());
  }

  /** A subclass's `@Root` that gives none leaves it its base's. */
  #naming(): NamingConvention | undefined {
    const root = this.#inherited().findLast(({ kind, argument }) => kind === "Root" && argument.naming !== undefined);
    return root && checkedNaming(this.#type.name, root.argument.naming);
  }

  #nearest<T>(kind: string): T | undefined {
    return argumentOf<T>(this.#inherited(), kind);
  }

  /** Those of bases first. */
  #inherited(): Annotation[] {
    return this.#lineage.toReversed().flatMap((link) => this.#annotations.ofClass(link));
  }

  /** Rules add up, but for those of a kind that `overrides`, of which the nearest counts. */
  #ruleMakers(): RuleMaker[] {
    return this.#lineage.flatMap((owner) =>
      this.#annotations
        .ofClass(owner)
        .filter(({ kind, argument }) => argument?.makeRule && (!argument.overrides || argument === this.#nearest(kind)))
        .map(
          ({ argument }): RuleMaker =>
            (structure) =>
              argument.makeRule(structure, owner),
        ),
    );
  }

  #namespaceList(): NamespaceDescription[] {
    return this.#lineage
      .flatMap((type) => argumentOf<NamespaceDescription[]>(this.#annotations.ofClass(type), "NamespaceList") ?? [])
      .map((namespace) => checkedNamespace(this.#type.name, namespace));
  }

  #methods(kind: Callback): Access[] {
    const methods = this.#lineage
      .toReversed()
      .flatMap((link) => this.#annotations.members(link))
      .filter(({ annotations }) => annotations.some((annotation) => annotation.kind === kind));
    for (const { key, private: access } of methods) {
      if (access || typeof descriptorOf(this.#type, key)?.value === "function") continue;
      throw modelError(`${this.#type.name}.${String(key)}`, `@${kind} belongs on a method. Move it.`);
    }
    // An override that is decorated again runs once.
    return methods.filter(
      (method, index) => method.private || methods.findIndex(({ key }) => key === method.key) === index,
    );
  }
}

function fixedName(type: Class): string | undefined {
  return isNodeClass(type) ? "XMLNode" : BUILT_IN_BY_CLASS.get(type)?.[0];
}

/** Whether a class's name is one that a minifier gave it, to judge by what became of the library's own. */
export function isMinified(type: Class): boolean {
  const longest = Math.max(2, ...[ClassScanner, NameScope, XMLError, MarkupName].map(({ name }) => name.length));
  return longest <= 3 && type.name.length <= longest && !fixedName(type);
}

/** `advice` is followed by "the class @Root({ name })". */
export function minifiedError(label: string, type: Class, advice = "Give"): XMLError {
  const problem = `an element would be named after the class ${describe(type.name)}, whose name is minified.`;
  return modelError(label, `${problem} ${advice} the class @Root({ name }), or have the minifier keep names.`);
}

export function checkedNamespace<T extends NamespaceDescription | undefined>(label: string, namespace: T): T {
  if (namespace === undefined || typeof namespace?.uri === "string") return namespace;
  throw modelError(label, `a namespace needs a uri, but it is ${describe(namespace?.uri)}. Give { uri, prefix }.`);
}
