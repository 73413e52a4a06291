import type { Limits } from "../../../base/limits.js";
import { XML_NAMESPACE, XSD_NAMESPACE, expandedName } from "../../../base/qname.js";
import { describe } from "../../../base/xml-error.js";
import type { ComponentName } from "../components.js";
import { isWSDL, readWSDL } from "../wsdl/read-wsdl.js";
import { checkGrammar } from "./check-grammar.js";
import type { LocalCopies } from "./local-copies.js";
import { isRemote } from "./locations.js";
import { missingSchemasError, type MissingLocation } from "./missing-locations.js";
import { readSchemaDocument, tryReading, type SchemaReader } from "./read-document.js";
import { attributeOf, childrenOf, readSchema, requiredAttribute, schemaError, type SchemaNode } from "./schema-node.js";
import {
  XLINK_NAMESPACE,
  XML_ATTRIBUTES_SCHEMA,
  builtinInPlaceOf,
  needsNoCopy,
  openDefinition,
  xlinkSchema,
} from "./well-known.js";

/** The kinds of definition that have names of their own. Simple and complex types share theirs. */
export type SymbolSpace = "type" | "element" | "attribute" | "group" | "attributeGroup";

/** The name that a `prefix:local` in an attribute of `node` stands for. */
export function resolveName(node: SchemaNode, text: string): ComponentName {
  const colon = text.indexOf(":");
  const prefix = text.slice(0, Math.max(colon, 0));
  const uri = prefix === "xml" ? XML_NAMESPACE : (node.prefixes.get(prefix) ?? (prefix ? undefined : ""));
  if (uri === undefined)
    throw schemaError(node, `The prefix of ${describe(text)} is not declared. Add an xmlns for it.`);
  const { isChameleon, targetNamespace } = node.document;
  return { uri: uri === "" && isChameleon ? targetNamespace : uri, local: text.slice(colon + 1) };
}

/** Some schemas with all that they include, import and redefine, and their global definitions by name. */
export class SchemaSet {
  /** The root of each document, in the order of reading. */
  readonly documents: SchemaNode[] = [];
  /** The root of each WSDL. The schemas in its `types` are among the `documents`. */
  readonly wsdls: SchemaNode[] = [];
  readonly #missing: MissingLocation[] = [];
  /** The target namespaces of the schemas that the user gives, and of those that stand in a WSDL. */
  readonly #givenNamespaces = new Set<string>();
  readonly #definitions = new Map<string, SchemaNode>();
  /** For each node inside a redefinition, the definition that it replaces. */
  readonly #replaced = new Map<SchemaNode, SchemaNode>();
  /** By file and namespace, as a chameleon may be included into several. */
  readonly #loaded = new Map<string, SchemaNode>();
  readonly #redefinitions: SchemaNode[] = [];
  /** What stands in for the definitions that `needsNoCopy`. They are not global, so only their use makes a class. */
  readonly #standIns = new Map<string, SchemaNode>();
  readonly #read: SchemaReader;
  readonly #copies: LocalCopies;
  readonly #limits: Partial<Limits> | undefined;

  constructor(locations: readonly string[], read: SchemaReader, copies: LocalCopies, limits?: Partial<Limits>) {
    this.#read = read;
    this.#copies = copies;
    this.#limits = limits;
    for (const location of locations) this.#loadInput(copies.ofInput(location));
    if (this.#unread().some((missing) => this.#isNeeded(missing))) throw missingSchemasError(this.#unread());
    for (const node of this.#redefinitions) this.#redefine(node);
    this.#supply("xml.xsd", XML_ATTRIBUTES_SCHEMA);
    const importsXLink = this.documents.some(({ children }) =>
      children.some((node) => importedBy(node) === XLINK_NAMESPACE),
    );
    if (importsXLink) this.#supplyXLink();
  }

  /** What was passed over. Ask once all is parsed, since an unread import is an error as soon as something needs it. */
  warnings(): string[] {
    const strays = this.documents.flatMap(({ document }) => document.strayText ?? []);
    return [
      ...strays.map(
        (stray) =>
          schemaError(stray, `The text ${describe(stray.text)} is outside any xs:documentation, so it is ignored.`)
            .message,
      ),
      ...this.#unread().map(
        (missing) => `${missingSchemasError([missing]).message} Nothing refers to it, so it is left out.`,
      ),
    ];
  }

  /** The global definitions of one kind, in the order of the documents. */
  definitions(kind: string): SchemaNode[] {
    return [...this.#definitions.values()].filter((node) => node.kind === kind);
  }

  isGlobal(node: SchemaNode): boolean {
    return node.attributes.has("name") && this.#definitions.get(keyOf(node)) === node;
  }

  /** Whether a global element is not defined, though all the schemas of its namespace have been read. */
  lacksElement({ uri, local }: ComponentName): boolean {
    if (this.#definitions.has(`element ${expandedName(uri, local)}`)) return false;
    return this.#hasSchemaOf(uri) && !this.#unread().some(({ directive }) => importedBy(directive) === uri);
  }

  /** The global element of this node's name. If there is none, the node becomes it. */
  elementLike(node: SchemaNode): SchemaNode {
    if (!this.#definitions.has(keyOf(node))) this.#define(node);
    return this.#definitions.get(keyOf(node))!;
  }

  /** The definition that `node` refers to as `text`. */
  find(space: SymbolSpace, node: SchemaNode, text: string): SchemaNode {
    const { uri, local } = resolveName(node, text);
    const key = `${space} ${expandedName(uri, local)}`;
    if (uri === XLINK_NAMESPACE) this.#supplyXLink();
    const replaced = this.#replaced.get(node);
    const found = replaced && keyOf(replaced) === key ? replaced : this.#definitions.get(key);
    if (found) return found;
    const standIn = this.#standIn(key, space, { uri, local });
    if (standIn) return standIn;
    const isKnown = this.#hasSchemaOf(uri);
    const suspects = (isKnown ? this.#unread() : this.#missing).filter(
      ({ directive }) => importedBy(directive) === uri,
    );
    if (suspects.length > 0) throw missingSchemasError([...suspects, ...this.#unread()]);
    const advice = isKnown ? "Check its name, or include its schema." : "Import its schema, with a schemaLocation.";
    throw schemaError(node, `The ${space} ${expandedName(uri, local)} is not defined. ${advice}`);
  }

  /** The name of the type that `node` refers to as `text`, or of the built-in one that serves for it. */
  typeName(node: SchemaNode, text: string): ComponentName {
    const name = resolveName(node, text);
    const builtin = builtinInPlaceOf(name);
    const isDefined = !builtin || this.#definitions.has(`type ${expandedName(name.uri, name.local)}`);
    return isDefined ? name : { uri: XSD_NAMESPACE, local: builtin };
  }

  #standIn(key: string, space: SymbolSpace, name: ComponentName): SchemaNode | undefined {
    const text = this.#standIns.has(key) ? undefined : openDefinition(space, name);
    if (text) this.#standIns.set(key, definitionsIn(name.uri, text)[0]);
    return this.#standIns.get(key);
  }

  #supply(file: string, text: string): void {
    for (const node of definitionsIn(file, text)) if (!this.#definitions.has(keyOf(node))) this.#define(node);
  }

  #supplyXLink(): void {
    const isThere = this.#definitions.has(`attribute {${XLINK_NAMESPACE}}href`) || this.#hasSchemaOf(XLINK_NAMESPACE);
    if (!isThere) this.#supply("xlink.xsd", xlinkSchema());
  }

  #hasSchemaOf(uri: string): boolean {
    return this.documents.some(({ document }) => document.targetNamespace === uri);
  }

  /** The missing locations, but for the imports of a namespace that is there in another way. */
  #unread(): MissingLocation[] {
    return this.#missing.filter(({ directive, location }) => {
      const uri = importedBy(directive);
      return (
        uri === undefined || this.#copies.isMapped(location) || !(needsNoCopy(uri) || this.#givenNamespaces.has(uri))
      );
    });
  }

  /** The schemas may turn out not to need an import. But one that defines nothing is there only for its imports. */
  #isNeeded({ directive, location }: MissingLocation): boolean {
    if (!isImport(directive) || this.#copies.isMapped(location)) return true;
    return this.documents.find(({ document }) => document === directive.document)!.children.every(isImport);
  }

  #loadInput(file: string): void {
    if (isRemote(file))
      throw schemaError(
        { file },
        "Only local files are read. Save a copy with xml-bindery download, and give its path.",
      );
    const root = this.#load(file, "", true);
    if (root instanceof Error) throw schemaError({ file }, `Cannot read the schema: ${root.message}`, root);
    if (root.kind === "schema") this.#givenNamespaces.add(root.document.targetNamespace);
  }

  /** Gives the error of a file that cannot be read. */
  #load(file: string, includingNamespace: string, isInput = false): SchemaNode | Error {
    const known = this.#loaded.get(`${file}\n${includingNamespace}`);
    if (known) return known;
    const content = tryReading(this.#read, file);
    if (content instanceof Error) return content;
    const root = readSchemaDocument(file, content, this.#limits, (reader) =>
      isWSDL(reader) ? readWSDL(reader, file) : readSchema(reader, file, includingNamespace),
    );
    const { targetNamespace } = root.document;
    const first = this.#loaded.get(`${file}\n${targetNamespace}`) ?? root;
    this.#loaded.set(`${file}\n${includingNamespace}`, first).set(`${file}\n${targetNamespace}`, first);
    if (first !== root) return first;
    if (root.kind !== "schema") return this.#addWSDL(root);

    try {
      checkGrammar(root);
    } catch (error) {
      if (!isInput && root.document.isForOtherVersion) return root;
      throw error;
    }
    this.#addSchema(root);
    return root;
  }

  #addSchema(root: SchemaNode): void {
    this.documents.push(root);
    for (const node of root.children) if (!isDirective(node)) this.#define(node);
    for (const node of root.children) if (isDirective(node)) this.#follow(node);
  }

  #addWSDL(root: SchemaNode): SchemaNode {
    this.wsdls.push(root);
    const schemas = childrenOf(root, "wsdl:types").flatMap((types) => childrenOf(types, "schema"));
    for (const { document } of schemas) this.#givenNamespaces.add(document.targetNamespace);
    for (const schema of schemas) {
      checkGrammar(schema);
      this.#addSchema(schema);
    }
    for (const node of childrenOf(root, "wsdl:import")) {
      const location = attributeOf(node, "location");
      if (location) this.#loadFrom(node, location, "");
    }
    return root;
  }

  #follow(node: SchemaNode): void {
    const expected = importedBy(node) ?? node.document.targetNamespace;
    const location = isImport(node) ? attributeOf(node, "schemaLocation") : requiredAttribute(node, "schemaLocation");
    const root = this.#loadFrom(node, location, isImport(node) ? "" : expected);
    const found = root?.kind === "schema" ? root.document.targetNamespace : expected;
    if (found !== expected) {
      const problem = `${root!.file} has the target namespace "${found}", but xs:${node.kind} expects "${expected}".`;
      throw schemaError(node, `${problem} Fix one of them.`);
    }
    this.#redefinitions.push(...node.children);
  }

  #loadFrom(directive: SchemaNode, location: string | undefined, includingNamespace: string): SchemaNode | undefined {
    let file = location === undefined ? undefined : this.#copies.of(location, directive.file);
    const uri = importedBy(directive);
    if ((file === undefined || isRemote(file)) && uri && !this.#hasSchemaOf(uri) && !this.#givenNamespaces.has(uri))
      file = this.#copies.ofNamespace(uri) ?? file;
    if (file === undefined) return undefined;
    const root = isRemote(file) ? undefined : this.#load(file, includingNamespace);
    if (root && !(root instanceof Error)) return root;
    this.#missing.push({ directive, location: location ?? uri!, file, cause: root });
    return undefined;
  }

  #define(node: SchemaNode): void {
    const first = this.#definitions.get(keyOf(node));
    if (!first) this.#definitions.set(keyOf(node), node);
    // Sets of schemas often hold several copies of one file.
    else if (first.document === node.document || !isSameDefinition(first, node))
      throw schemaError(node, `The ${keyOf(node)} is defined at ${first.file}:${first.line} already. Keep one.`);
  }

  #redefine(redefinition: SchemaNode): void {
    const original = this.#definitions.get(keyOf(redefinition));
    if (!original) throw schemaError(redefinition, `There is no ${keyOf(redefinition)} to redefine. Check its name.`);
    this.#definitions.set(keyOf(redefinition), redefinition);
    const mark = (node: SchemaNode): void => {
      this.#replaced.set(node, original);
      // An element that has the redefined type has the new one.
      for (const child of node.children) if (child.kind !== "element") mark(child);
    };
    mark(redefinition);
  }
}

function isImport({ kind }: SchemaNode): boolean {
  return kind === "import";
}

/** The namespace of an `xs:import`. */
function importedBy(node: SchemaNode): string | undefined {
  return isImport(node) ? (attributeOf(node, "namespace") ?? "") : undefined;
}

/** For a schema that the generator itself holds. */
function definitionsIn(file: string, text: string): SchemaNode[] {
  return readSchemaDocument(file, text, undefined, (reader) => readSchema(reader, file)).children;
}

function isDirective({ kind }: SchemaNode): boolean {
  return /^(include|import|redefine)$/.test(kind);
}

function keyOf(node: SchemaNode): string {
  const space = node.kind.endsWith("Type") ? "type" : node.kind;
  return `${space} ${expandedName(node.document.targetNamespace, requiredAttribute(node, "name"))}`;
}

function isSameDefinition(a: SchemaNode, b: SchemaNode): boolean {
  return (
    a.kind === b.kind &&
    JSON.stringify([...a.attributes]) === JSON.stringify([...b.attributes]) &&
    a.children.length === b.children.length &&
    a.children.every((child, index) => isSameDefinition(child, b.children[index]))
  );
}
