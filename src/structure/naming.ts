import { isNCName } from "../base/characters.js";
import { describe, modelError } from "../base/xml-error.js";
import type { MarkupName } from "../xml/write/markup-name.js";

/** How the names that a model does not give are spelled. A function receives the default name, such as `firstName`. */
export type NamingConvention =
  "camelCase" | "PascalCase" | "kebab-case" | "snake_case" | "SCREAMING_SNAKE_CASE" | ((name: string) => string);

/** A name that comes from a field, a class or a scalar, and so follows a naming. */
export class DefaultName {
  readonly text: string;
  /** That of the class which it comes from. It wins over that of the class which holds the field. */
  readonly naming: NamingConvention | undefined;

  constructor(text: string, naming?: NamingConvention) {
    this.text = text;
    this.naming = naming;
  }
}

/** The default name that each of these was made from, for a binding's naming to start from. */
export const defaultNames = new WeakMap<MarkupName, string>();

/** Between `first` and `Name`, and between `GPS` and `Track`, but not within `IDs`. */
const WORD_BOUNDARY = /[-_]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!.s(?!\p{Ll}))/u;

function capitalize(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

const CONVENTIONS = new Map<unknown, (words: string[]) => string>([
  ["camelCase", ([first = "", ...rest]) => first.toLowerCase() + rest.map(capitalize).join("")],
  ["PascalCase", (words) => words.map(capitalize).join("")],
  ["kebab-case", (words) => words.join("-").toLowerCase()],
  ["snake_case", (words) => words.join("_").toLowerCase()],
  ["SCREAMING_SNAKE_CASE", (words) => words.join("_").toUpperCase()],
]);

export function checkedNaming(label: string, naming: NamingConvention): NamingConvention {
  if (typeof naming === "function" || CONVENTIONS.has(naming)) return naming;
  const known = [...CONVENTIONS.keys()].map(describe).join(", ");
  throw modelError(label, `${describe(naming)} is no naming. Give ${known} or a function.`);
}

export function applyNaming(label: string, naming: NamingConvention | undefined, name: string): string {
  if (naming === undefined) return name;
  let spelled: unknown;
  try {
    spelled = typeof naming === "function" ? naming(name) : CONVENTIONS.get(naming)!(wordsOf(name));
  } catch (error) {
    throw modelError(label, `the naming threw for ${describe(name)}: ${String(error)}`);
  }
  if (typeof spelled === "string" && isNCName(spelled)) return spelled;
  throw modelError(label, `the naming turns ${describe(name)} into ${describe(spelled)}. It must give an XML name.`);
}

function wordsOf(name: string): string[] {
  // The capitals of MAX_SIZE are no abbreviations.
  const isScreaming = name.includes("_") && name === name.toUpperCase();
  return (isScreaming ? name.toLowerCase() : name).split(WORD_BOUNDARY).filter(Boolean);
}
