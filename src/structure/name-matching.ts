// The one rule by which an element's name finds its member, for reading and for editing.
import type { KeptMarkup } from "../engine/kept-markup.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { AttributeMember, Choice, Section } from "./structure.js";

/** Whether a bare name in a model may match an element: it has no prefix, or is in its parent's namespace. */
export function takesBareName(prefix: string, uri: string, parentUri: string | undefined): boolean {
  return prefix === "" || uri === parentUri;
}

/** An exact match wins, then a bare name if `takesBare`, then the wildcard. Among equals, a name wins over an alias. */
export function choiceNamed(
  section: Section,
  local: string,
  uri: string | undefined,
  takesBare: boolean,
): Choice | undefined {
  const choice = bestMatch(section.choicesByLocal.get(local), uri, takesBare);
  if (section.aliasesByLocal === undefined || (choice && choice.name.uri === uri)) return choice ?? section.wildcard;
  return bestMatch(section.aliasesByLocal.get(local), uri, takesBare && !choice)?.choice ?? choice ?? section.wildcard;
}

function bestMatch<T extends { readonly name: MarkupName }>(
  namesakes: readonly T[] | undefined,
  uri: string | undefined,
  takesBare: boolean,
): T | undefined {
  if (namesakes === undefined) return undefined;
  let bare: T | undefined;
  for (const named of namesakes) {
    if (named.name.uri === uri) return named;
    if (takesBare && named.name.uri === undefined) bare = named;
  }
  return bare;
}

/** Whether an attribute of this name is read as the member under one of its aliases. */
export function hasAlias({ aliases }: AttributeMember, uri: string, local: string): boolean {
  return aliases.some((alias) => alias.local === local && (alias.uri ?? "") === uri);
}

/** Whether `choice` has taken an element by a bare name, in a namespace that the section's class does not state. */
export function isInOtherNamespace(
  section: Section,
  choice: Choice,
  uri: string,
  parentUri: string | undefined,
): boolean {
  if (section.bareUris === undefined || uri === "" || uri === parentUri || section.bareUris.includes(uri)) return false;
  return choice.name !== undefined && ![choice.name, ...choice.aliases].some((name) => name.uri === uri);
}

/** The default namespace that a root declared, if the bare names of its class do not match there. */
export function foreignDefault({ bareUris }: Section, kept: KeptMarkup | undefined): string | undefined {
  const uri = bareUris && kept?.declarations?.find(([prefix]) => prefix === "")?.[1];
  return uri && uri !== kept!.name?.uri && !bareUris.includes(uri) ? uri : undefined;
}
