import { describe } from "../../../base/xml-error.js";
import { XML_NAMESPACE, XSI_NAMESPACE } from "../../../base/qname.js";
import type { ComponentName } from "../components.js";
import { RESERVED_WORDS, camelCase, claim } from "../identifiers.js";
import { NamePriority, type ModuleModel } from "../model.js";
import { generateOptionError, suggestion, type GenerateClassesOptions } from "../options.js";

/** An import would give way to a constant, but these names are part of those of the classes that have a prefix. */
const RESERVED = [...RESERVED_WORDS, ..."annotate namespace roots namedTypes xs xml xmlns xsi unqualified".split(" ")];

export interface NamespaceModel {
  /** The constant that makes its names. */
  readonly identifier: string;
  /** `""` writes it as the default namespace. */
  readonly prefix: string;
  /** For attributes in the default namespace, which cannot do without a prefix. */
  readonly ofAttributes?: NamespaceModel;
}

export interface Namespaces {
  readonly byURI: ReadonlyMap<string, NamespaceModel>;
  /** The namespace, if any, that is always the default, so that plain strings will do for the names of its elements. */
  readonly bareURI: string | undefined;
}

/** Chooses a constant and a prefix for each namespace, keeping the schemas' own prefixes where it can. `main` may be the default. */
export function nameNamespaces(
  { classes, roots, scalars }: ModuleModel,
  preferred: ReadonlyMap<string, string>,
  main: string,
  given: GenerateClassesOptions["prefixes"],
  otherExports: readonly string[] = [],
): Namespaces {
  const fields = classes.flatMap((model) => model.fields);
  const urisOf = (names: readonly (ComponentName | undefined)[]): Set<string> =>
    new Set(names.flatMap((name) => name?.uri ?? []));
  const namesIn = (role: string): (ComponentName | undefined)[] =>
    fields.flatMap((field) => (field.role === role ? field.alternatives.map(({ name }) => name) : []));
  const elementNames = [
    ...roots.map(({ root }) => root),
    ...namesIn("elements"),
    ...fields.flatMap(({ wrapper }) => wrapper ?? []),
  ];
  const ofElements = urisOf(elementNames);
  const ofAttributes = urisOf(namesIn("attribute"));
  const ofTypes = urisOf(classes.map(({ alias }) => alias));

  // A default namespace would capture the values that name something in no namespace.
  const hasBareSimpleTypes = scalars.some(
    (scalar) => scalar.export!.priority === NamePriority.namedType && scalar.export!.uri === "",
  );
  const hasQNames = fields.some(({ alternatives }) =>
    alternatives.some(
      ({ name, value }) =>
        value.kind === "scalar" && value.scalar.usesNamespaces && (name?.uri !== XSI_NAMESPACE || hasBareSimpleTypes),
    ),
  );
  // Each unqualified child would have to undo it.
  const hasUnqualifiedChildren = classes.some(
    ({ home, members }) =>
      home === main &&
      members.some(
        ({ role, alternatives }) => role === "elements" && alternatives.some(({ name }) => name?.uri === ""),
      ),
  );
  const isDefaultSafe = !hasQNames && !ofTypes.has("") && !hasUnqualifiedChildren;

  const byURI = new Map<string, NamespaceModel>([
    ["", { identifier: "unqualified", prefix: "" }],
    [XML_NAMESPACE, { identifier: "xml", prefix: "xml" }],
    [XSI_NAMESPACE, { identifier: "xsi", prefix: "xsi" }],
  ]);
  const identifiers = new Set([...RESERVED, ...otherExports]);
  const prefixes = new Set(["xml", "xmlns", "xsi"]);
  const ownPrefixes = new Map<string, string>();
  for (const uri of [...ofElements, ...ofAttributes, ...ofTypes]) {
    if (byURI.has(uri)) continue;
    const preferredNames = [preferred.get(uri), prefixFrom(uri)].filter((name) => name !== undefined);
    const prefix = claim(prefixes, preferredNames);
    // Exports start with a capital, unless their script has none.
    const word = /^[a-z]/i.test(prefix) ? camelCase(prefix) : "ns";
    const identifier = claim(identifiers, [word, `${word}Namespace`]);
    const isDefault = uri === main && isDefaultSafe && !(given === "schema" && preferred.has(uri));
    ownPrefixes.set(uri, prefix);
    byURI.set(uri, { identifier, prefix: isDefault ? "" : prefix });
  }
  if (typeof given === "object") givePrefixes(byURI, given, prefixes);
  for (const uri of ofAttributes) {
    const { identifier, prefix } = byURI.get(uri)!;
    const own = ownPrefixes.get(uri);
    if (prefix !== "" || own === undefined) continue;
    const isGivenAway = typeof given === "object" && Object.hasOwn(given, own);
    const named = {
      identifier: claim(identifiers, [`${identifier}Attribute`]),
      prefix: isGivenAway ? claim(prefixes, [own]) : own,
    };
    byURI.set(uri, { identifier, prefix, ofAttributes: named });
  }
  const isPlain = !elementNames.includes(undefined) && [...ofElements].every((uri) => uri === "");
  return { byURI, bareURI: isPlain ? "" : undefined };
}

/** A namespace that has one of the `given` prefixes by itself gives it up. `taken` are the others in use. */
function givePrefixes(byURI: Map<string, NamespaceModel>, given: Record<string, string>, taken: Set<string>): void {
  const wanted = new Map<string, string>();
  for (const [prefix, uri] of Object.entries(given)) {
    if (!byURI.has(uri) || uri === XML_NAMESPACE) {
      const known = [...byURI.keys()].filter((other) => other !== "" && other !== XML_NAMESPACE);
      throw generateOptionError(
        "prefixes",
        `${describe(uri)} is not a namespace of these classes. ${suggestion(uri, known)}`,
      );
    }
    if (wanted.has(uri)) throw generateOptionError("prefixes", `${describe(uri)} has two prefixes. Keep one.`);
    wanted.set(uri, prefix);
    taken.add(prefix);
  }
  for (const [uri, { identifier, prefix }] of byURI) {
    const givesWay = uri !== "" && Object.hasOwn(given, prefix);
    const chosen = wanted.get(uri) ?? (givesWay ? claim(taken, [identifier]) : prefix);
    byURI.set(uri, { identifier, prefix: chosen });
  }
}

/** The last word of a URI that says something: `gpx` for `http://www.topografix.com/GPX/1/1`. */
export function prefixFrom(uri: string): string {
  const words = uri.toLowerCase().match(/[a-z]{2,}/g) ?? [];
  return words.findLast((word) => !/^(xml.*|xsd|ns|schemas?|urn|https?|www|com|org|net)$/.test(word)) ?? "ns";
}
