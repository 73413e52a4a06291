// Writes again what the option `preserve` has kept of an element's tags.
import type { Class } from "../base/classes.js";
import type { Scalar } from "../scalars/scalar.js";
import { MarkupName } from "../xml/write/markup-name.js";
import type { Markup } from "../xml/write/markup.js";
import type { Naming } from "./format-source.js";
import { likeness, type KeptMarkup } from "./kept-markup.js";
import { XSI_TYPE } from "./names.js";
import type { Placement, WriteWalk } from "./write-walk.js";

/** `name` as it was spelled, unless the value now stands under a name in another namespace. */
export function keptName({ name: old }: KeptMarkup, name: MarkupName): MarkupName {
  if (!old || (name.uri === undefined ? old.local !== name.local : old.uri !== name.uri)) return name;
  return old.local === name.local ? old : new MarkupName(name.local, old.uri, old.prefix, false, true);
}

/** With the start tag open. `name` is the one that the model gave it. */
export function writeKeptDeclarations(markup: Markup, kept: KeptMarkup, name?: MarkupName): void {
  const { declarations, prefixes } = kept;
  if (kept.mayMoveBareNames) markup.keepBareNames?.(name?.prefix ? undefined : (name?.uri ?? kept.name?.uri));
  if (declarations) for (const [prefix, uri] of declarations) markup.declare(prefix, uri, true);
  for (const [prefix, uri] of prefixes ?? []) {
    markup.declare(prefix, uri);
    markup.needPrefix?.(prefix, uri);
  }
}

/** With the start tag open. `typeFits` tells whether the value is still one of the kept type. */
export function writeKeptAttributes(markup: Markup, kept: KeptMarkup, typeFits: boolean, except?: MarkupName): void {
  const { type, attributes = [] } = kept;
  // The attributes of a complex type are data, and only that type allows them.
  const needsType = kept.text !== undefined && attributes.some(([name]) => name.uri !== XSI_TYPE.uri);
  if (type && (typeFits || needsType)) markup.attribute(XSI_TYPE, markup.qualify(type));
  for (const [name, value] of attributes) if (name.expanded !== except?.expanded) markup.attribute(name, value);
}

/** Ends the start tag, and writes `text`; or the old text of the same value, as the kept type may demand its spelling. */
export function writeKeptText(
  markup: Markup,
  kept: KeptMarkup,
  scalar: Scalar,
  value: unknown,
  text: string,
  isCData: boolean,
): void {
  const isSame = kept.likeness === likeness(scalar, value, markup);
  writeKeptAttributes(markup, kept, isSame);
  if (isSame && !scalar.usesNamespaces) text = kept.text ?? text;
  if (isCData) markup.cdata(text);
  else if (text !== "") markup.text(text);
}

/** Starts the element of an object. `naming` says how the model would name the class in an attribute, if it would. */
export function startKept(
  walk: WriteWalk,
  name: MarkupName | undefined,
  type: Class,
  placement: Placement,
  naming: Naming | undefined,
  kept: KeptMarkup,
): void {
  const { markup } = walk;
  const { source } = walk.settings;
  const isRoot = placement.naming === "root";
  // Another binding may have other names.
  const className = String(source.nameOf(type));
  const isSameClass = kept.class === type && kept.className === className;
  const hasOwnName = isRoot && (kept.isNamedByType || (kept.isRootName && isSameClass && !source.hasRootName(type)));
  if (kept.name && (name ? hasOwnName : kept.name.local === className)) markup.start(kept.name);
  else if (name) markup.start(keptName(kept, name));
  else source.nameClass(walk, type, "element");
  for (const [prefix, uri] of placement.declarations ?? []) markup.declare(prefix, uri);
  writeKeptDeclarations(markup, kept, hasOwnName ? kept.name : name);
  // An element that its class names has no need of an attribute too.
  const mayName = isSameClass && kept.text === undefined && (name !== undefined || !kept.classText);
  if (mayName && kept.type) markup.attribute(XSI_TYPE, markup.qualify(kept.type));
  else if (mayName && kept.classText && source.classAttribute) markup.attribute(source.classAttribute, kept.classText);
  else if (naming) source.nameClass(walk, type, naming);
}

/** A value of an open type is written under the `xsi:type` that it was read with, while it is unchanged. */
export function writeTyped(walk: WriteWalk, value: unknown, { name }: Placement, kept: KeptMarkup): boolean {
  const { markup } = walk;
  const scalar = kept.scalar!;
  if (!name || kept.likeness !== likeness(scalar, value, markup)) return false;
  if (walk.settings.references && typeof value === "object") return false;
  markup.start(keptName(kept, name));
  writeKeptDeclarations(markup, kept);
  writeKeptText(markup, kept, scalar, value, walk.format(scalar, value), false);
  markup.end();
  return true;
}
