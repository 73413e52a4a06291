import { XSI_NAMESPACE } from "../../../base/qname.js";
import {
  Reference,
  libraryCall,
  type ClassDeclaration,
  type ConstantDeclaration,
  type ModuleDeclaration,
  type FieldDeclaration,
} from "../declarations.js";
import { claim } from "../identifiers.js";
import { isNamedType, lineageOf, type ClassList, type ClassModel, type ModuleModel } from "../model.js";
import { prefixFrom, type Namespaces } from "../passes/name-namespaces.js";
import { declareField } from "./declare-field.js";
import { declareScalar } from "./declare-scalar.js";
import { NameExpressions } from "./name-expressions.js";

const LOCATIONS_CLASS = "SchemaLocations";
/** The file of the classes that no schema defines. */
const BASE_FILE = "base";

const ROOTS_NOTE =
  "The classes of the global elements: `fromXML(roots, input)` reads a document with any of them as its root.";

/** V8 turns an object into a slow dictionary when a reader adds more properties than this to it. */
const MOST_ADDED_FIELDS = 12;
/** V8 defines a field ten times more slowly once it has done so for more classes than this. */
const MOST_CLASSES_PER_FIELD = 4;

/** The module, with what a later pass needs to add a decorator or an export to it. */
export interface DeclaredModule {
  /** In the order of loading. */
  readonly declarations: ModuleDeclaration[];
  readonly classes: ReadonlyMap<ClassModel, ClassDeclaration>;
  readonly names: NameExpressions;
}

/** Decides which decorators, types and initial values stand for the classes and scalars, once these have names. */
export function declareModule({ scalars, classes, roots }: ModuleModel, namespaces: Namespaces): DeclaredModule {
  const names = new NameExpressions(namespaces);
  // A class with nothing to map has this base too.
  const isBlank = ({ base, alias, fields }: ClassModel): boolean => !base && !alias && fields.length === 0;
  const located = new Set([...roots.map((root) => lineageOf(root).at(-1)!), ...classes.filter(isBlank)]);
  const fileOf = fileNames(namespaces);
  const bases = basesOfMany(classes);

  function declareClass(model: ClassModel): ClassDeclaration {
    const { identifier, documentation, root, alias, isAbstract } = model;
    // A field that is only declared costs nothing until it is set, which is best for all but wide classes.
    const reservesFields =
      !bases.has(model) && model.members.filter(({ isList }) => !isList).length > MOST_ADDED_FIELDS;
    const base = located.has(model) ? LOCATIONS_CLASS : model.base?.identifier;
    return {
      kind: "class",
      identifier,
      documentation,
      file: fileOf(model.home),
      base: base === undefined ? undefined : new Reference(base),
      isAbstract,
      decorators: [
        ...(root ? [libraryCall("Root", { name: names.element(root) })] : []),
        ...(alias ? [libraryCall("Alias", names.qualified(alias))] : []),
      ],
      fields: model.fields.map((field) => declareField(field, names, reservesFields)),
      setsCollections: bases.has(model),
      typeMembers: [],
    };
  }

  const declared = new Map(classes.map((model) => [model, declareClass(model)]));
  const declarations = [
    ...names.constants(),
    ...scalars.map((scalar) => declareScalar(scalar, fileOf(scalar.export!.home))),
    ...(located.size > 0 ? [declareLocationsClass(names)] : []),
    ...declared.values(),
    declareList("roots", roots, ROOTS_NOTE),
    ...(classes.some(({ fields }) => fields.some(({ mayHold }) => mayHold?.has("namedTypes")))
      ? [
          declareList(
            "namedTypes",
            classes.filter((model) => !model.isAbstract && isNamedType(model)),
            "The classes that `xsi:type` may name on any element.",
          ),
        ]
      : []),
  ];
  return { declarations, classes: declared, names };
}

/** The same for classes that are printed with decorators, and inherit no fields. */
export function declareDecoratedModule({ classes, roots }: ModuleModel, namespaces: Namespaces): ModuleDeclaration[] {
  const names = new NameExpressions(namespaces);
  const later = new Set(classes);
  const declared = classes.map((model): ClassDeclaration => {
    const { identifier, documentation, root, isAbstract } = model;
    const fields = model.fields.map((field) => declareField(field, names, true, later));
    later.delete(model);
    // The root sets the default namespace for the bare names below it.
    const name = root && (root.uri === "" ? names.element(root) : names.qualified(root));
    const decorators = name ? [libraryCall("Root", { name })] : [];
    const basics = {
      identifier,
      documentation,
      base: model.base && new Reference(model.base.identifier),
      isAbstract,
      typeMembers: [],
    };
    return { kind: "class", ...basics, isDecorated: true, decorators, fields };
  });
  const note = "`fromXML(roots, input)` reads a document with any of these as its root.";
  return [...names.constants(), ...declared, declareList("roots", roots, note)];
}

/** The classes that have too many subclasses to define a field quickly. */
function basesOfMany(classes: readonly ClassModel[]): Set<ClassModel> {
  const descendants = new Map<ClassModel, number>();
  // Each class comes after its base.
  for (const model of classes.toReversed()) {
    if (model.base) descendants.set(model.base, (descendants.get(model.base) ?? 0) + (descendants.get(model) ?? 0) + 1);
  }
  return new Set(classes.filter((model) => (descendants.get(model) ?? 0) >= MOST_CLASSES_PER_FIELD));
}

function declareLocationsClass(names: NameExpressions): ClassDeclaration {
  const field = (identifier: string, local: string): FieldDeclaration => ({
    identifier,
    documentation: [],
    type: ["string"],
    isOptional: true,
    isOverride: false,
    initial: undefined,
    decorators: [libraryCall("Attribute", { name: names.qualified({ uri: XSI_NAMESPACE, local }), required: false })],
  });
  return {
    kind: "class",
    identifier: LOCATIONS_CLASS,
    file: BASE_FILE,
    documentation: ["Where a document says that its schemas are."],
    base: undefined,
    isAbstract: true,
    decorators: [],
    fields: [
      field("xsiSchemaLocation", "schemaLocation"),
      field("xsiNoNamespaceSchemaLocation", "noNamespaceSchemaLocation"),
    ],
    typeMembers: [],
  };
}

function declareList(identifier: ClassList, classes: readonly ClassModel[], note: string): ConstantDeclaration {
  const value = classes.map((model) => new Reference(model.identifier));
  return { kind: "constant", identifier, documentation: [note], value, assertion: [" as const"] };
}

/** Gives each namespace a file, whose name differs from the others on any file system. */
function fileNames({ byURI }: Namespaces): (uri: string | undefined) => string {
  const files = new Map<string | undefined, string>([[undefined, BASE_FILE]]);
  const taken = new Set(["index", BASE_FILE, "aux", "con", "nul", "prn"]);
  return (uri) => {
    if (!files.has(uri))
      files.set(uri, claim(taken, [(byURI.get(uri!)?.identifier ?? prefixFrom(uri!)).toLowerCase()]));
    return files.get(uri)!;
  };
}
