import { isNCName } from "../../base/characters.js";
import type { Limits } from "../../base/limits.js";
import { XMLError, describe } from "../../base/xml-error.js";
import { nearest } from "../../codec/read/near-miss.js";
import { Scalar } from "../../scalars/scalar.js";
import { isIdentifier } from "./identifiers.js";

/** A scalar that a module of the user's exports. `from` is printed as it is, so it starts from the generated files. */
export interface ImportedScalar {
  readonly from: string;
  readonly scalar: string;
}

/**
 * The options of {@link generateClasses}. A component of a schema is named as `{uri}local`, as `prefix:local` with the
 * schemas' own prefix, or as `local` if that is enough.
 */
export interface GenerateClassesOptions {
  /** `false` leaves out `xs.restrict`. Enumerations of strings stay. */
  readonly facets?: boolean;
  /** The path of a local copy, by the `schemaLocation` that it stands for. A key that ends in `/` gives a directory. */
  readonly map?: ReadonlyMap<string, string> | Readonly<Record<string, string>>;
  /** The paths of OASIS XML catalogs, which are read like the schemas, and are asked after `map`. */
  readonly catalogs?: readonly string[];
  /** The global elements for `roots`. Only what they need is generated. */
  readonly roots?: readonly string[];
  /** Identifiers, by a component's name or by a path such as `order/item/@sku`. Two name a class and its field. */
  readonly names?: Readonly<Record<string, string | readonly string[]>>;
  /** Scalars of the user's, by the name of a simple type, such as `xs:date`. */
  readonly types?: Readonly<Record<string, ImportedScalar>>;
  /** The prefixes to write, each with its namespace. `"schema"` takes the schemas' own. */
  readonly prefixes?: Readonly<Record<string, string>> | "schema";
  /** Absent attributes and empty elements read as their default or fixed value. */
  readonly defaults?: boolean;
  /** With `"typed"`, `xs:any` and `xs:anyType` hold known classes, and `XMLNode` for the rest. */
  readonly wildcards?: "typed";
  /** A file for each namespace, as far as cycles allow. `index.ts` exports them all. */
  readonly split?: boolean;
  /** Bounds on each schema document. */
  readonly limits?: Partial<Limits>;
  /** Called with what is left out without an error, such as an unused import that cannot be read. `console.warn` by default. */
  readonly onWarning?: (message: string) => void;
}

/** The options of {@link classesFromSchema}. `split` has no effect there. */
export interface ClassesFromSchemaOptions extends Omit<GenerateClassesOptions, "types"> {
  /** Scalars of the user's, by the name of a simple type, such as `xs:date`. */
  readonly types?: Readonly<Record<string, Scalar>>;
}

type Check = readonly [isRight: (value: unknown) => boolean, expected: string];

const isText = (value: unknown): value is string => typeof value === "string";
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isText);
const FLAG: Check = [(value) => typeof value === "boolean", "true or false"];

function isRecord(value: unknown, isRight: (item: unknown, key: string) => boolean = () => true): boolean {
  const isPlain = Object.prototype.toString.call(value) === "[object Object]";
  return isPlain && Object.entries(value as object).every(([key, item]) => isRight(item, key));
}

function isImportedScalar(value: unknown): boolean {
  if (!isRecord(value) || Object.keys(value as object).length !== 2) return false;
  const { from, scalar } = value as ImportedScalar;
  return isText(from) && from !== "" && isText(scalar) && isIdentifier(scalar);
}

function isPrefix(uri: unknown, prefix: string): boolean {
  return isText(uri) && uri !== "" && (prefix === "" || (isNCName(prefix) && !/^xml(ns)?$/.test(prefix)));
}

const CHECKS: Record<keyof GenerateClassesOptions, Check> = {
  facets: FLAG,
  map: [
    (value) =>
      isRecord(value, isText) ||
      (typeof (value as Map<string, string> | null)?.keys === "function" && !Array.isArray(value)),
    "a path for each location",
  ],
  catalogs: [(value) => Array.isArray(value) && value.every(isText), "a list of paths"],
  roots: [isTexts, "a list of the names of global elements, not empty"],
  names: [(value) => isRecord(value, (item) => isText(item) || isTexts(item)), "an identifier for each name"],
  types: [(value) => isRecord(value, isImportedScalar), '{ from: "./module.js", scalar: "identifier" } for each type'],
  prefixes: [(value) => value === "schema" || isRecord(value, isPrefix), '"schema", or a namespace for each prefix'],
  defaults: FLAG,
  wildcards: [(value) => value === "typed", '"typed"'],
  split: FLAG,
  limits: [isRecord, "an object"],
  onWarning: [(value) => typeof value === "function", "a function"],
};

const SCALARS: Check = [(value) => isRecord(value, (item) => item instanceof Scalar), "a scalar for each type"];

const INFERRING_CHECKS: Record<string, Check> = { encoding: [isText, "its name"], limits: CHECKS.limits };

/** Options may come from JSON, so nothing about them is taken for granted. */
export function checkGenerateOptions(options: unknown, target: "printed" | "run" | "inferred"): void {
  if (!isRecord(options)) throw new XMLError("model", `The options are ${describe(options)}. Give an object.`);
  const checks: Record<string, Check> = target === "inferred" ? INFERRING_CHECKS : CHECKS;
  for (const [name, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(checks, name))
      throw new XMLError("model", `There is no option ${describe(name)}. ${suggestion(name, Object.keys(checks))}`);
    const [isRight, expected] = name === "types" && target === "run" ? SCALARS : checks[name];
    if (value !== undefined && !isRight(value))
      throw generateOptionError(name, `it cannot be ${describe(value)}. Give ${expected}.`);
  }
}

export function generateOptionError(option: string, problem: string): XMLError {
  return new XMLError("model", `The option ${option}: ${problem}`);
}

const MOST_LISTED = 15;

/** A sentence that helps to correct a name that matches nothing. */
export function suggestion(given: string, known: readonly string[]): string {
  const near = nearest(
    given,
    known.map((local) => ({ local })),
  );
  if (near && near.local !== given) return `Did you mean ${near.local}?`;
  const distinct = [...new Set(known)];
  return distinct.length > 0 && distinct.length <= MOST_LISTED
    ? `There are ${distinct.join(", ")}.`
    : "Check its spelling.";
}
