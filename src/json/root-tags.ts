// A document names its root by an element, which JSON lacks. So a root of a subclass says in `$type` what a document
// would: its root name, its alias, or its base's root name and then its alias.
import { lineage, type Class } from "../base/classes.js";
import { QName, XSI_NAMESPACE } from "../base/qname.js";
import type { Binding } from "../binding/binding.js";
import { placeFor, plainModelOf } from "../plain/plain-model.js";
import { findTagged } from "../plain/type-tags.js";

/** The memo that a binding has for `owner`, until names or formats change. */
export function memoOf<T>(owner: object, binding: Binding): WeakMap<object, T> {
  const memos = binding.memos();
  if (!memos.has(owner)) memos.set(owner, new WeakMap());
  return memos.get(owner) as WeakMap<object, T>;
}

/** Undefined for a class that has no name, or that a reader can tell without one. */
export function rootTagOf(type: Class, binding: Binding): string | undefined {
  const known = memoOf<string | undefined>(rootTagOf, binding);
  if (!known.has(type)) known.set(type, findRootTag(type, binding));
  return known.get(type);
}

function findRootTag(type: Class, binding: Binding): string | undefined {
  const bases = lineage(type).slice(1);
  if (!binding.hasName(type) || bases.length === 0) return undefined;
  if (!bases.some((base) => canBeAskedFor(base, binding)) && !hasSimilarRoot(type, bases.at(-1)!, binding))
    return undefined;
  const { annotations } = binding;
  const rootClass = binding.rootClassOf(type);
  const names =
    rootClass === type
      ? [annotations.rootName(type) ?? binding.nameOf(type)]
      : [annotations.rootName(rootClass), binding.nameOf(type)];
  return names.join(" ");
}

/** The class that a tag of `rootTagOf` names by a root name, among `classes` and their relatives. */
export function rootNamed(classes: readonly Class[], tag: string, binding: Binding): Class | undefined {
  const [, rootName, alias] = /^((?:\{[^}]*\})?[^ ]*)(?: (.+))?/.exec(tag)!;
  const isNamed = (type: Class): boolean => {
    const name = binding.annotations.rootName(type);
    return name !== undefined && (String(name) === rootName || QName.valueOf(name).localName === rootName);
  };
  const only = (types: readonly Class[]): Class | undefined => (new Set(types).size === 1 ? types[0] : undefined);
  const root =
    only(classes.filter(isNamed)) ?? only(classes.flatMap((type) => binding.subclassesOf(type)).filter(isNamed));
  if (alias === undefined) return root;
  return findTagged(placeFor("the root", root ? [root] : classes), alias, binding)?.type;
}

/** The base that holds the schema locations of generated classes is no type of the schema. */
function canBeAskedFor(type: Class, binding: Binding): boolean {
  const format = binding.findFormat(type);
  const { members = [], attributes = [] } = plainModelOf(format)?.structure.section ?? {};
  const locations = attributes.filter(({ name }) => name.uri === XSI_NAMESPACE && name.local.endsWith("Location"));
  return format !== undefined && (members.length !== 2 || locations.length !== 2 || binding.hasName(type));
}

/** Whether the keys of a root may fit another root that has the same base, as all those of a generated module do. */
function hasSimilarRoot(type: Class, base: Class, binding: Binding): boolean {
  const demanded = requiredKeysOf(type, binding);
  const own = keysOf(type, binding);
  // The first test needs no model, which would take a second for the thousands of roots of a large module.
  const isAlike = (other: Class): boolean =>
    other !== type &&
    binding.annotations.rootName(other) !== undefined &&
    hasAll(keysOf(other, binding), demanded) &&
    hasAll(own, requiredKeysOf(other, binding));
  return [base, ...binding.subclassesOf(base)].some(isAlike);
}

function keysOf(type: Class, { annotations }: Binding): (string | symbol)[] {
  return lineage(type).flatMap((link) => annotations.members(link).map(({ key }) => key));
}

function hasAll(keys: readonly unknown[], wanted: readonly unknown[]): boolean {
  return wanted.every((key) => keys.includes(key));
}

function requiredKeysOf(type: Class, binding: Binding): unknown[] {
  const model = plainModelOf(binding.findFormat(type));
  // A nil element has none of its content.
  if (!model || model.nil) return [];
  return model.inOrder.flatMap(({ member, form }) => (form === "single" && member.required ? [member.key] : []));
}
