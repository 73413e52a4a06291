// Turns layouts into named components, each in the schema of a namespace.
import { NAME_REST, isNCName } from "../../base/characters.js";
import { XSI_NAMESPACE } from "../../base/qname.js";
import type { XMLNode } from "../../formats/xml-node.js";
import { ONCE, isGroup } from "../../structure/particle.js";
import { keyOfName } from "../generate/components.js";
import {
  OPEN,
  plainUse,
  signature,
  type DerivedAttribute,
  type Content,
  type ElementParticle,
  type ElementUse,
  type ExpandedName,
  type Layout,
  type Omissions,
  type DerivedParticle,
  type TextForms,
} from "./content.js";
import { allowOmissions, mergeContents } from "./merged-layout.js";
import { XSD, xsd, type SchemaAttributes, type SchemaFile, type SchemaFiles } from "./schema-file.js";
import { simpleTypeOf } from "./simple-types.js";
import type { FamilyType, TypeHierarchy } from "./type-hierarchy.js";

type Derivation = readonly [method: "extension" | "restriction", base: ExpandedName];

const NOT_IN_NAMES = new RegExp(`[^${NAME_REST}]`, "gu");

export class SchemaWriter {
  readonly #files: SchemaFiles;
  readonly #hierarchy: TypeHierarchy;
  /** The components that have a name, by their signature. */
  readonly #names = new Map<string, ExpandedName>();
  /** The signature of each global element and attribute. */
  readonly #globals = new Map<string, string>();
  readonly #pending: (() => void)[] = [];
  /** The types in a family that also serve where their class has no subclasses. */
  readonly #familyTypes = new Map<string, FamilyType>();

  constructor(files: SchemaFiles, hierarchy: TypeHierarchy) {
    this.#files = files;
    this.#hierarchy = hierarchy;
  }

  write(roots: readonly ElementParticle[]): void {
    for (const { name } of roots) this.#files.of(name.uri);
    for (const type of this.#hierarchy.types) {
      if (type.name) this.#files.of(type.name.uri).typeNames.reserve(type.name.local);
      if (type.contents.size > 0) this.#familyTypes.set(typeKey([...type.contents], type.family), type);
    }
    for (const root of roots) this.#declareGlobally(root);
    for (let next = 0; next < this.#pending.length; next++) this.#pending[next]();
  }

  /** Names a component at its first use, and defines it later, as it may refer to itself. */
  #once(
    identity: unknown,
    choose: () => ExpandedName,
    define: (name: string, file: SchemaFile) => XMLNode,
  ): ExpandedName {
    const key = signature(identity);
    if (!this.#names.has(key)) {
      const name = choose();
      const file = this.#files.of(name.uri);
      this.#names.set(key, name);
      this.#pending.push(() => file.add(define(name.local, file)));
    }
    return this.#names.get(key)!;
  }

  #typeOf(use: ElementUse, home: SchemaFile): ExpandedName {
    if (use.typed.length > 0) {
      const base = this.#hierarchy.baseOf(use);
      const name = base ? this.#familyType(base, home) : this.#typeOf(plainUse([OPEN]), home);
      // A validator that starts from this schema must find every type that `xsi:type` may name.
      for (const typed of use.typed) home.import(this.#familyType(this.#hierarchy.named(typed.name), home).uri);
      return name;
    }
    const contents = use.contents.includes(OPEN) ? [OPEN] : use.contents;
    const key = typeKey(contents, use);
    const relative = contents[0] === OPEN ? undefined : this.#familyTypes.get(key);
    if (relative) return this.#familyType(relative, home);
    if (this.#names.has(signature(key))) return this.#names.get(signature(key))!;
    const layout = allowOmissions(mergeContents(contents), use);
    const hint = contents[0]?.hint ?? "Nil";
    if (layout.text && layout.attributes.length === 0 && !layout.anyAttribute)
      return this.#simpleType(layout.text, hint, home);
    return this.#once(
      key,
      () => newTypeName(hint, home),
      (name, file) => this.#complexType({ name }, layout, file),
    );
  }

  #familyType(type: FamilyType, home: SchemaFile): ExpandedName {
    const choose = () => type.name ?? newTypeName([...type.classes][0].name, home);
    return this.#once(type, choose, (name, file) => {
      if (type.family.isOpen) {
        const derivation = ["restriction", this.#typeOf(plainUse([OPEN]), file)] as const;
        return this.#complexType({ name }, allowOmissions(type.layout, type.family), file, derivation);
      }
      const isAbstract = type.contents.size === 0 && !this.#hierarchy.mayBeNil(type);
      const derivation = type.base && (["extension", this.#familyType(type.base, file)] as const);
      return this.#complexType({ name, abstract: isAbstract ? "true" : undefined }, type.additions!, file, derivation);
    });
  }

  #simpleType(forms: TextForms, hint: string, home: SchemaFile): ExpandedName {
    const type = simpleTypeOf(forms, home);
    if (typeof type === "string") return { uri: XSD, local: type.slice("xs:".length) };
    const [first] = forms;
    const ownName = typeof first !== "string" && first.origin.form === "enum" && first.entry !== "enum" && first.entry;
    return this.#once(
      forms,
      () => newTypeName(ownName || hint, home),
      (name) => xsd("simpleType", { name }, type),
    );
  }

  #complexType(heading: SchemaAttributes, layout: Layout, file: SchemaFile, derivation?: Derivation): XMLNode {
    const { text, particles } = layout;
    // A validator knows the attributes of xsi without being told, and refuses to be.
    const own = layout.attributes.filter(({ name }) => name.uri !== XSI_NAMESPACE);
    const attributes = own.map((use) => this.#attribute(use, file));
    if (layout.anyAttribute) attributes.push(xsd("anyAttribute", { processContents: "skip" }));
    const derive = ([method, base]: Derivation, ...children: (XMLNode | undefined)[]) =>
      xsd(method, { base: file.refer(base) }, ...children, ...attributes);

    if (text) {
      const value = () => this.#simpleType(text, `${heading.name}Text`, file);
      const narrowed =
        derivation?.[0] === "restriction" ? xsd("restriction", { base: file.refer(value()) }) : undefined;
      const body = derive(derivation ?? ["extension", value()], narrowed && xsd("simpleType", {}, narrowed));
      return xsd("complexType", heading, xsd("simpleContent", {}, body));
    }
    const model = particles.length > 0 ? this.#particle({ kind: "sequence", particles, ...ONCE }, file) : undefined;
    const children = derivation ? [xsd("complexContent", {}, derive(derivation, model))] : [model, ...attributes];
    return xsd("complexType", { ...heading, mixed: layout.mixed ? "true" : undefined }, ...children);
  }

  #particle(particle: DerivedParticle, file: SchemaFile): XMLNode {
    const occurs = {
      minOccurs: particle.min === 1 ? undefined : `${BigInt(particle.min)}`,
      maxOccurs: particle.max === 1 ? undefined : particle.max === Infinity ? "unbounded" : `${BigInt(particle.max)}`,
    };
    if (isGroup(particle))
      return xsd(particle.kind, occurs, ...particle.particles.map((item) => this.#particle(item, file)));
    if (particle.kind === "any") {
      const namespace = particle.uris?.map((uri) => uri || "##local").join(" ");
      return xsd("any", { namespace, processContents: "skip", ...occurs });
    }
    const { uri, local } = particle.name;
    if (uri === file.uri || uri === "") {
      return xsd("element", {
        ...this.#declaration(particle, file),
        form: uri === file.uri ? undefined : "unqualified",
        ...occurs,
      });
    }
    if (this.#declareGlobally(particle)) return xsd("element", { ref: file.refer(particle.name), ...occurs });
    // Only the schema of its own namespace can declare it, and there a group holds what a global name cannot.
    const declaration = this.#declaration(particle, this.#files.of(uri));
    const group = this.#once(
      ["group", uri, declaration],
      () => this.#newGroupName(uri, local),
      (name) => xsd("group", { name }, xsd("sequence", {}, xsd("element", declaration))),
    );
    return xsd("group", { ref: file.refer(group), ...occurs });
  }

  #declaration({ name, use }: ElementParticle, file: SchemaFile): SchemaAttributes {
    const all = [...use.contents, ...use.typed.map(({ content }) => content)];
    const nillable = use.nillable || all.some(({ layout }) => layout.attributes.some(isNil));
    return { name: name.local, type: file.refer(this.#typeOf(use, file)), nillable: nillable ? "true" : undefined };
  }

  /** False if a global element of this name has another type. */
  #declareGlobally(element: ElementParticle): boolean {
    const file = this.#files.of(element.name.uri);
    return this.#isGlobal("element", element.name, this.#declaration(element, file));
  }

  #isGlobal(kind: "element" | "attribute", name: ExpandedName, declaration: SchemaAttributes): boolean {
    const key = `${kind} ${keyOfName(name)}`;
    if (!this.#globals.has(key)) {
      this.#globals.set(key, signature(declaration));
      this.#files.of(name.uri).add(xsd(kind, declaration));
    }
    return this.#globals.get(key) === signature(declaration);
  }

  #attribute({ name, forms, required }: DerivedAttribute, file: SchemaFile): XMLNode {
    const { uri, local } = name;
    const home = uri ? this.#files.of(uri) : file;
    const declaration = { name: local, type: home.refer(this.#simpleType(forms, local, home)) };
    const use = required ? "required" : undefined;
    const attribute = xsd("attribute", { ...declaration, form: uri ? "qualified" : undefined, use });
    if (home === file) return attribute;
    if (this.#isGlobal("attribute", name, declaration)) return xsd("attribute", { ref: file.refer(name), use });
    const group = this.#once(
      ["attributeGroup", uri, declaration, use],
      () => this.#newGroupName(uri, local),
      (name) => xsd("attributeGroup", { name }, attribute),
    );
    return xsd("attributeGroup", { ref: file.refer(group) });
  }

  #newGroupName(uri: string, local: string): ExpandedName {
    return { uri, local: this.#files.of(uri).groupNames.take(local) };
  }
}

function isNil({ name }: DerivedAttribute): boolean {
  return name.uri === XSI_NAMESPACE && name.local === "nil";
}

/** Omissions count only where they change something, so that one class mostly has one type. */
function typeKey(contents: readonly Content[], { omitsAttributes, omitsContent }: Omissions): string {
  const needsAttributes = contents.some(({ layout }) => layout.attributes.some(({ required }) => required));
  return signature([
    contents.map(signature).sort(),
    omitsAttributes && needsAttributes,
    omitsContent && contents[0] !== OPEN,
  ]);
}

function newTypeName(hint: string, { uri, typeNames }: SchemaFile): ExpandedName {
  const name = hint
    .replace(NOT_IN_NAMES, "")
    .replace(/^_+/, "")
    .replace(/^[a-z]/, (letter) => letter.toUpperCase());
  return { uri, local: typeNames.take(isNCName(name) ? name : `Type${name}`) };
}
