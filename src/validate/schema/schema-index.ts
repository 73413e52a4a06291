// The types and global declarations of a generated module, looked up by name or by class.
import { lineage, type Class } from "../../base/classes.js";
import { XSD_NAMESPACE, expandedName } from "../../base/qname.js";
import type { ContentLeaf } from "../../codec/rules/content-rule.js";
import { argumentOf, ownAlias, ownClassAnnotations, ownRootName } from "../../decorators/annotations.js";
import { structureFormatOf } from "../../decorators/class-formats.js";
import { schemaDetailsOf } from "../../decorators/declare-schema.js";
import { toQName } from "../../engine/names.js";
import { XMLNode } from "../../formats/xml-node.js";
import { Scalar } from "../../scalars/scalar.js";
import type { GivenName } from "../../structure/description.js";
import type { ElementDetails, SchemaDetails, TypeDetails, ValueDetails } from "../../structure/schema-details.js";
import type { Choice } from "../../structure/structure.js";
import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILT_IN_TYPES, simpleType, type TypeDefinition } from "./schema-types.js";
import { TextChecks } from "./text-checks.js";

/** An element's declaration. */
export interface DeclaredElement {
  readonly type: TypeDefinition;
  readonly details: ElementDetails;
  /** Whether its field's scalar checks all that there is to check in its text. */
  readonly isLeftToScalar?: boolean;
}

/** For an element that a lax wildcard takes, and that the schema does not declare. */
export const UNDECLARED: DeclaredElement = { type: ANY_TYPE, details: {} };

const indices = new WeakMap<object, SchemaIndex>();

/** Where only part of a split module has been loaded. */
const UNKNOWN_SCHEMA = (): SchemaDetails => ({ elements: [] });

export function keyOf(name: GivenName): string {
  const { namespaceURI, localName } = toQName(name);
  return expandedName(namespaceURI, localName);
}

/** What the nearest content model of a class says of its type. */
export function typeDetailsOf(type: Class): TypeDetails | undefined {
  for (const link of lineage(type)) {
    const stated = argumentOf<{ details: TypeDetails }>(ownClassAnnotations(link), "contentModel");
    if (stated) return stated.details;
  }
  return undefined;
}

function isGenerated(type: Class): boolean {
  return argumentOf(ownClassAnnotations(type), "Generated") === true;
}

/** Each table is made at first use, since it loads every class in it. */
export class SchemaIndex {
  readonly texts: TextChecks;
  readonly #details: SchemaDetails;
  readonly #isKnown: boolean;
  readonly #omitted: ReadonlySet<string>;
  readonly #abstract: ReadonlySet<string>;
  readonly #attributes: ReadonlyMap<string, ValueDetails>;
  readonly #globals: ReadonlySet<Class>;
  readonly #elementDetails: ReadonlyMap<Class, ElementDetails>;
  readonly #simpleTypes = new Map(BUILT_IN_TYPES);
  readonly #byScalar = new Map<Scalar, TypeDefinition>();
  readonly #byClass = new WeakMap<Class, TypeDefinition>();
  readonly #roots = new WeakMap<Class, DeclaredElement>();
  #elementClasses: Map<string, Class> | undefined;
  #typeClasses: Map<string, Class> | undefined;

  private constructor(details: SchemaDetails, isKnown: boolean) {
    this.#details = details;
    this.#isKnown = isKnown;
    this.texts = new TextChecks(details.enumerations ?? {});
    const { omittedElements = [], omittedTypes = [] } = details;
    this.#omitted = new Set([...omittedElements.map((name) => `<${name}`), ...omittedTypes]);
    this.#abstract = new Set(details.abstractElements);
    this.#attributes = new Map(Object.entries(details.attributes ?? {}));
    this.#globals = new Set(details.elements);
    this.#elementDetails = new Map(details.elementDetails);
    const named = Object.entries(details.simpleTypes ?? {});
    for (const [name, [scalar]] of named) this.#simpleTypes.set(name, simpleType(name, scalar, ANY_SIMPLE_TYPE));
    for (const [name, [, base, ...members]] of named) {
      Object.assign(this.#simpleTypes.get(name)!, {
        base: this.#simpleTypes.get(base) ?? ANY_SIMPLE_TYPE,
        members: members.flatMap((member) => this.#simpleTypes.get(member) ?? []),
      });
    }
    for (const type of this.#simpleTypes.values()) {
      if (type.scalar && type.scalar !== type.base?.scalar && !this.#byScalar.has(type.scalar))
        this.#byScalar.set(type.scalar, type);
    }
  }

  static of(type: Class | readonly Class[]): SchemaIndex {
    const details = schemaDetailsOf(type) ?? UNKNOWN_SCHEMA;
    let index = indices.get(details);
    if (!index) indices.set(details, (index = new SchemaIndex(details(), details !== UNKNOWN_SCHEMA)));
    return index;
  }

  /** `"abstract"` for one that only its substitutes may stand for, and undefined for one that is not declared. */
  element(name: string): DeclaredElement | "abstract" | undefined {
    this.#elementClasses ??= new Map(this.#details.elements.map((type) => [keyOf(ownRootName(type)!), type]));
    const type = this.#elementClasses.get(name);
    if (type) return this.declarationOfRoot(type);
    if (this.#abstract.has(name)) return "abstract";
    return !this.#isKnown || this.#omitted.has(`<${name}`) ? UNDECLARED : undefined;
  }

  attribute(name: string): ValueDetails | undefined {
    return this.#attributes.get(name) ?? (this.#isKnown ? undefined : {});
  }

  /** `"omitted"` for one that the schema has, or may have, but the module does not. */
  type(name: string): TypeDefinition | "omitted" | undefined {
    const simple = this.#simpleTypes.get(name);
    if (simple) return simple;
    this.#typeClasses ??= new Map(this.#details.complexTypes?.map((type) => [keyOf(ownAlias(type)!), type]));
    const type = this.#typeClasses.get(name);
    if (type) return this.#typeOfClass(type);
    const isOmitted = this.#isKnown ? this.#omitted.has(name) : !name.startsWith(`{${XSD_NAMESPACE}}`);
    return isOmitted ? "omitted" : undefined;
  }

  /** The class of a global element, if this is one or extends one by hand. */
  globalClassOf(type: Class): Class | undefined {
    const generated = lineage(type).find(isGenerated);
    return generated && this.#globals.has(generated) ? generated : undefined;
  }

  declarationOfRoot(type: Class): DeclaredElement {
    let declaration = this.#roots.get(type);
    if (declaration) return declaration;
    declaration = this.declare(type, this.#elementDetails.get(this.globalClassOf(type)!) ?? {});
    this.#roots.set(type, declaration);
    return declaration;
  }

  /** A leaf that stands for several elements, as a whole field may, has a declaration for each. */
  declarationOf(leaf: ContentLeaf, choice: Choice): DeclaredElement {
    const readAs = choice.scalar ?? choice.declared;
    if (leaf.symbols.length === 1) return (leaf.declaration ??= this.declare(readAs, leaf.details)) as DeclaredElement;
    const byChoice = (leaf.declaration ??= new Map()) as Map<Choice, DeclaredElement>;
    let declaration = byChoice.get(choice);
    if (!declaration) byChoice.set(choice, (declaration = this.declare(readAs, leaf.details)));
    return declaration;
  }

  /** For an element that its field reads as `readAs`. */
  declare(readAs: Scalar | Class | undefined, details: ElementDetails): DeclaredElement {
    const given = details.type ?? readAs ?? XMLNode;
    if (given instanceof Scalar) {
      const isLeftToScalar =
        given === readAs && (details.fixed ?? details.default ?? details.keys ?? this.texts.of(given)) === undefined;
      return { type: this.#typeOfScalar(given, details), details, isLeftToScalar };
    }
    const holds = given === XMLNode ? "any" : typeDetailsOf(given)?.holds;
    if (holds !== "simple") return { type: holds ? ANY_TYPE : this.#typeOfClass(given), details };
    return { type: this.#typeOfScalar(structureFormatOf(given).structure.section.text!.scalar, details), details };
  }

  #typeOfScalar(scalar: Scalar, { typeName }: ValueDetails = {}): TypeDefinition {
    const named = typeName === undefined ? this.#byScalar.get(scalar) : this.#simpleTypes.get(typeName);
    // The option `types` gives a built-in type another scalar.
    if (named) return named.scalar === scalar ? named : { ...named, scalar };
    const { origin } = scalar;
    const members = origin.form === "union" ? origin.members.map((member) => this.#typeOfScalar(member)) : [];
    return { ...simpleType(undefined, scalar, ANY_SIMPLE_TYPE), members };
  }

  #typeOfClass(type: Class): TypeDefinition {
    let known = this.#byClass.get(type);
    if (known) return known;
    const details = typeDetailsOf(type) ?? {};
    const [own, base] = lineage(type).filter(isGenerated);
    const alias = own && ownAlias(own);
    const baseOf = (): TypeDefinition => {
      if (base && typeDetailsOf(base)) return this.#typeOfClass(base);
      const { text } = structureFormatOf(type).structure.section;
      const scalar = details.text?.type ?? text?.scalar;
      return scalar instanceof Scalar && !details.mixed ? this.#typeOfScalar(scalar, details.text) : ANY_TYPE;
    };
    known = {
      name: alias === undefined ? undefined : keyOf(alias),
      scalar: undefined,
      class: type,
      isAbstract: details.abstract ?? false,
      block: details.block ?? [],
      method: details.restricts ? "restriction" : "extension",
      members: [],
      get base() {
        return baseOf();
      },
    };
    this.#byClass.set(type, known);
    return known;
  }
}
