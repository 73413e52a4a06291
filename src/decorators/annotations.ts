// Where decorators of either style, and `annotate`, leave what they were given. Nothing is checked until it is scanned.
import "./metadata-support.js";
import { lineage, type Class } from "../base/classes.js";
import { toQName } from "../engine/names.js";
import type { XMLFormat } from "../engine/xml-format.js";
import {
  CALLBACKS,
  type Access,
  type ClassDescription,
  type FieldDescription,
  type Mapping,
  type GivenName,
} from "../structure/description.js";
import type { Cursor } from "../xml/read/cursor.js";

/** What the scanner knows of the field that a decorator is to map. */
export interface ScannedField {
  /** `Class.field`, for messages. */
  readonly label: string;
  /** Whether `@Text` stands beside the decorator. */
  readonly isMixed: boolean;
  /** The field's own `@Convert`. */
  readonly format: XMLFormat | undefined;
  /** What a legacy decorator with no `type` takes from its field. */
  readonly ownType: () => unknown;
  /** The class that the field is declared or initialized as, where the compiler has not checked the decorator. */
  readonly ownClass: () => Class | undefined;
  readonly annotations: Annotations;
}

/** Gives nothing for a field that is not to be mapped. */
export type MappingMaker = (options: any, field: ScannedField) => Mapping | undefined;

/** Throws if writing an object would lose something that it holds. */
export type StateCheck = (owner: object) => void;

/** The code that a decorator brings along, so that a bundle has it only where the decorator is used. */
export interface Behaviour {
  readonly mapping?: MappingMaker;
  readonly arrange?: (annotations: Annotations) => ClassDescription["arrange"];
  readonly construction?: ClassDescription["construction"];
  readonly enterPath?: FieldDescription["enterPath"];
  /** Adds to the fields of the decorated class. `sampleOf` gives a new instance, if one can be made. */
  readonly addFields?: (
    owner: Class,
    decorated: MemberAnnotations[],
    sampleOf: (type: Class) => Record<string | symbol, unknown> | undefined,
  ) => MemberAnnotations[];
  /** For the decorated class, or a subclass. */
  readonly stateCheck?: (type: Class, annotations: Annotations) => StateCheck | undefined;
}

export interface Annotation extends Behaviour {
  /** The decorator's name. */
  readonly kind: string;
  readonly argument: any;
  /** Counts the decorators as their expressions are evaluated, which is in the order of the source. */
  readonly serial: number;
}

export interface MemberAnnotations extends Access {
  /** Only a legacy decorator asks for the type of its field. */
  readonly source: "standard" | "legacy" | "annotate" | "generated";
  /** Standard decorators reach accessors before fields, whatever the order of the source. */
  readonly isEarly: boolean;
  readonly annotations: Annotation[];
}

export interface OwnAnnotations {
  readonly ofClass: Annotation[];
  readonly members: Map<string | symbol, MemberAnnotations>;
}

/**
 * By class. The members that standard decorators see are under the class's metadata object, and those of a generated
 * class under its prototype, so that `annotate` can remap either.
 */
const recorded = new WeakMap<object, OwnAnnotations>();
/** What records the annotations of a generated class that has not been used yet. It removes itself. */
export const postponed = new WeakMap<Class, () => void>();
/** The generated classes that a search among the descendants of a class must record first. */
export const postponedDescendants = new WeakMap<Class, Class[]>();

/** For the `roots` of each schema with no global element, what gives the class of the root at the cursor. */
export const emptyRoots = new WeakMap<object, (cursor: Cursor) => Class>();
const namedDescendants = new WeakMap<Class, Map<string, Set<Class>>>();

/** By the holder of a base's members: the keys that its subclasses have decorators for. */
const keysBelow = new WeakMap<object, Set<string | symbol>>();

export const annotationState = {
  /** Changes when `annotate` may have outdated what was scanned. */
  revision: 0,
  /** Changes when a class gets a name. */
  names: 0,
};

function recordOf(holder: object): OwnAnnotations {
  if (!recorded.has(holder)) recorded.set(holder, { ofClass: [], members: new Map() });
  return recorded.get(holder)!;
}

export function recordOnClass(type: Class, annotation: Annotation): void {
  postponed.get(type)?.();
  recordOf(type).ofClass.push(annotation);
  const name = ownName(type);
  if (name === undefined) return;
  annotationState.names++;
  const { localName } = toQName(name);
  for (const ancestor of lineage(type)) {
    const byName = namedDescendants.get(ancestor) ?? new Map<string, Set<Class>>();
    namedDescendants.set(ancestor, byName.set(localName, (byName.get(localName) ?? new Set<Class>()).add(type)));
  }
}

export function recordOnMember(
  holder: object,
  member: Omit<MemberAnnotations, "annotations">,
  annotation: Annotation,
): void {
  const { members } = recordOf(holder);
  if (!members.has(member.key)) members.set(member.key, { ...member, annotations: [] });
  members.get(member.key)!.annotations.push(annotation);
  if (!isMappingKind(annotation)) return;
  // Classes, prototypes and metadata objects all inherit from those of their bases.
  for (let base = Object.getPrototypeOf(holder); base && !ROOTS.includes(base); base = Object.getPrototypeOf(base))
    keysBelow.set(base, (keysBelow.get(base) ?? new Set<string | symbol>()).add(member.key));
}

const ROOTS: readonly unknown[] = [Object.prototype, Function.prototype];

/** Whether the decorator gives its member a place in a document. */
export function isMappingKind({ kind }: Annotation): boolean {
  return kind !== "Transient" && !(CALLBACKS as readonly string[]).includes(kind);
}

function holdersOf(type: Class): object[] {
  const metadata = Object.hasOwn(type, Symbol.metadata) ? type[Symbol.metadata] : undefined;
  return [...(metadata ? [metadata] : []), type.prototype as object, type];
}

/** The annotations of a class's own members, in the order of declaration. */
export function ownMembers(type: Class): MemberAnnotations[] {
  postponed.get(type)?.();
  const all = holdersOf(type).flatMap((holder) => [...(recorded.get(holder)?.members.values() ?? [])]);
  const ordered = all.filter(({ isEarly }) => !isEarly);
  for (const early of all.filter(({ isEarly }) => isEarly)) {
    const next = ordered.findIndex(({ annotations }) => annotations[0].serial > early.annotations[0].serial);
    ordered.splice(next < 0 ? ordered.length : next, 0, early);
  }
  return ordered;
}

export function ownClassAnnotations(type: Class): readonly Annotation[] {
  postponed.get(type)?.();
  return recorded.get(type)?.ofClass ?? [];
}

function namedDescendantsByLocal(base: Class): Map<string, Set<Class>> | undefined {
  for (const type of postponedDescendants.get(base)?.splice(0) ?? []) postponed.get(type)?.();
  return namedDescendants.get(base);
}

/** What the last decorator of a kind was given. */
export function argumentOf<T>(annotations: readonly Annotation[], kind: string): T | undefined {
  return annotations.findLast((annotation) => annotation.kind === kind)?.argument as T | undefined;
}

/** What the last decorator that has such code brings along. */
export function behaviourOf<Key extends keyof Behaviour>(annotations: readonly Annotation[], key: Key): Behaviour[Key] {
  return annotations.findLast((annotation) => annotation[key])?.[key];
}

/** The annotations of classes, without what they inherit. A binding that has its own extends this. */
export class Annotations {
  ofClass(type: Class): readonly Annotation[] {
    return ownClassAnnotations(type);
  }

  /** In the order of declaration. */
  members(type: Class): MemberAnnotations[] {
    return ownMembers(type);
  }

  /** Whether a decorator maps this key in a subclass, whether or not that has a name. */
  isMappedBelow(base: Class, key: string): boolean {
    namedDescendantsByLocal(base);
    return holdersOf(base).some((holder) => keysBelow.get(holder)?.has(key));
  }

  /** Whether the class itself maps members. Decorators that only name it, or leave fields out, leave it its base's format. */
  mapsMembers(type: Class): boolean {
    const isMapped = ({ annotations }: MemberAnnotations): boolean =>
      annotations.some(({ kind }) => kind !== "Transient");
    return this.members(type).some(isMapped) || argumentOf(this.ofClass(type), "Default") !== undefined;
  }

  rootName(type: Class): GivenName | undefined {
    return argumentOf<{ name?: GivenName }>(this.ofClass(type), "Root")?.name;
  }

  alias(type: Class): GivenName | undefined {
    return argumentOf<GivenName>(this.ofClass(type), "Alias");
  }

  /** The name by which a class identifies itself in a document. */
  name(type: Class): GivenName | undefined {
    return this.alias(type) ?? this.rootName(type);
  }
}

/** What the classes themselves say. */
export const OWN_ANNOTATIONS = new Annotations();

export function ownRootName(type: Class): GivenName | undefined {
  return OWN_ANNOTATIONS.rootName(type);
}

export function ownAlias(type: Class): GivenName | undefined {
  return OWN_ANNOTATIONS.alias(type);
}

export function ownName(type: Class): GivenName | undefined {
  return OWN_ANNOTATIONS.name(type);
}

/** The class and those of its subclasses that have an alias or a root name with this local part. */
export function descendantsNamed(base: Class, local: string): Iterable<Class> {
  return namedDescendantsByLocal(base)?.get(local) ?? [];
}

/** The class and those of its subclasses that have an alias or a root name. */
export function namedDescendantsOf(base: Class): Set<Class> {
  return new Set([...(namedDescendantsByLocal(base)?.values() ?? [])].flatMap((classes) => [...classes]));
}
