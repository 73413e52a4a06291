import { describe } from "../../../base/xml-error.js";
import { RESERVED_WORDS, camelCase, claim, isIdentifier, pascalCase } from "../identifiers.js";
import { NamePriority, type ClassModel, type FieldModel, type ModuleModel } from "../model.js";
import { generateOptionError } from "../options.js";
import type { ChosenNames } from "./choose-names.js";
import { InheritedNames } from "./inherited-names.js";
import type { Namespaces } from "./name-namespaces.js";

/** What the module declares itself, and the globals that it or a compiler's helpers rely on. */
export const UNAVAILABLE_TYPES =
  `SchemaLocations Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN Number
  Object Promise Reflect RegExp Set String Symbol TypeError Uint8Array WeakMap`.split(/\s+/);

/** No class gets one of these unless the user chooses it. The list never changes, since names would with it. */
const RESERVED_TYPES = `Alias AnyAttribute AnyElement Attribute Element ElementList ElementListUnion ElementUnion Root
  Text Transient XMLNode QName BigDecimal Later`.split(/\s+/);

const OTHER_NAMES = "roots namedTypes any bigint boolean never number object string symbol unknown".split(" ");

export const RESERVED_FIELDS =
  `constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf
  toJSON xsiSchemaLocation xsiNoNamespaceSchemaLocation`.split(/\s+/);

/** Gives each export and each field an identifier of its own. Prefixes tell namesakes of two namespaces apart. */
export function assignNames({ classes, scalars }: ModuleModel, { byURI }: Namespaces, chosen: ChosenNames): void {
  const prefixes = new Map([...byURI].flatMap(([uri, { identifier }]) => (uri ? [[uri, identifier]] : [])));
  const exports = [...classes, ...scalars.map((scalar) => scalar.export!)].sort((a, b) => a.priority - b.priority);
  const constants = [...byURI.values()].flatMap(({ identifier, ofAttributes }) => [
    identifier,
    ofAttributes?.identifier ?? identifier,
  ]);
  const unavailable = new Set([...UNAVAILABLE_TYPES, ...OTHER_NAMES, ...RESERVED_WORDS, ...constants]);
  for (const [model, identifier] of chosen.exports) model.identifier = claimChosen(unavailable, identifier);
  const taken = new Set([...UNAVAILABLE_TYPES, ...RESERVED_TYPES, ...chosen.exports.values()]);
  const holders = new Map<string, string>();
  const wanted = new Map<string, number>();
  for (const { preferredNames } of exports)
    wanted.set(pascalCase(preferredNames[0]), (wanted.get(pascalCase(preferredNames[0])) ?? 0) + 1);

  for (const model of exports) {
    if (chosen.exports.has(model)) continue;
    const { preferredNames, uri, priority } = model;
    const candidates = preferredNames.map(pascalCase);
    const [first] = candidates;
    const prefix = prefixes.get(uri);
    if (prefix && (holders.get(first) ?? uri) !== uri) candidates.splice(1, 0, pascalCase(prefix) + first);
    // Where several anonymous types want one name, none gets it: each is named after its parent.
    const isContested = priority >= NamePriority.local && uri === "" && wanted.get(first)! > 1 && candidates.length > 1;
    model.identifier = claim(taken, isContested ? candidates.slice(1) : candidates);
    holders.set(model.identifier, uri);
  }
  const inherited = new InheritedNames<ClassModel>(({ fields }) => fields.map(({ identifier }) => identifier!));
  for (const model of classes) nameFields(model, inherited.of(model), prefixes, chosen);
}

function claimChosen(taken: Set<string>, identifier: string): string {
  if (!isIdentifier(identifier))
    throw generateOptionError("names", `${describe(identifier)} is not an identifier. Choose another.`);
  if (taken.has(identifier) || identifier === "__proto__")
    throw generateOptionError("names", `${describe(identifier)} is taken. Give another.`);
  taken.add(identifier);
  return identifier;
}

function nameFields(
  model: ClassModel,
  taken: Set<string>,
  prefixes: ReadonlyMap<string, string>,
  chosen: ChosenNames,
): void {
  for (const name of RESERVED_FIELDS) taken.add(name);
  for (const field of model.fields) {
    const identifier = chosen.fields.get(field.alternatives);
    field.identifier =
      field.overrides?.identifier ?? (identifier === undefined ? undefined : claimChosen(taken, identifier));
  }
  // Content keeps its name, and an attribute of that name gives way.
  const isContent = ({ role }: FieldModel): boolean => role === "elements" || role === "text";
  const groups = [model.fields.filter(isContent), model.fields.filter((other) => !isContent(other))];
  // No field gets a name by which one would look for another. So exact spellings come first, and second choices last.
  for (const group of groups) {
    const exact = group.filter(
      ({ preferredName, alternatives }) => camelCase(preferredName) === alternatives[0]?.name?.local,
    );
    for (const field of [...exact, ...group]) {
      const name = camelCase(field.preferredName);
      if (field.identifier === undefined && !taken.has(name)) field.identifier = claim(taken, [name]);
    }
  }
  for (const field of groups.flat()) {
    if (field.identifier !== undefined) continue;
    const name = camelCase(field.preferredName);
    const prefix = prefixes.get(field.alternatives[0]?.name?.uri ?? "");
    const suffix = field.role === "attribute" ? "Attribute" : field.isList ? "List" : "Element";
    const isNamespaceTheDifference =
      prefix &&
      model.members.some(
        (other) => other !== field && other.preferredName === field.preferredName && other.role === field.role,
      );
    const second = isNamespaceTheDifference ? camelCase(prefix) + pascalCase(field.preferredName) : name + suffix;
    field.identifier = claim(taken, [name, field.role === "text" ? "text" : second]);
  }
}
