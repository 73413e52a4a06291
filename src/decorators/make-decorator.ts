import type { Class } from "../base/classes.js";
import { describe, modelError } from "../base/xml-error.js";
import { isClass } from "../engine/user-code.js";
import { annotationState, recordOnClass, recordOnMember, type Annotation, type Behaviour } from "./annotations.js";
import type { SpellingCheck } from "./decorator-types.js";

export const SETUP_HINT = 'See "Setting up your toolchain" in docs/setup.md.';

type Place = "class" | "field" | "method" | "class or field";

const made = new WeakMap<Function, { annotation: Annotation; place: Place }>();
let serial = 0;

function checkPlace(label: string, { kind }: Annotation, place: Place, onClass: boolean): void {
  if (onClass ? !place.startsWith("class") : place === "class")
    throw modelError(label, `@${kind} belongs on a ${place}. Move it.`);
}

function checkArgument(kind: string, argument: unknown): void {
  const label = `@${kind}`;
  if (typeof argument === "function")
    throw modelError(label, `it was given a class or a function. Call it, as in ${label}(), with its options if any.`);
  if (["Alias", "Path", "Construct"].includes(kind)) return;
  if (kind === "NamespaceList" && !Array.isArray(argument)) throw modelError(label, "it takes a list. Put it in [].");
  for (const options of [argument].flat()) {
    if (typeof options !== "object" || options === null)
      throw modelError(label, `it was given ${describe(options)}. Give an object, such as { name: … }.`);
  }
}

/** A decorator that works in both styles. It takes the type that the public function declares. */
export function makeDecorator(kind: string, place: Place, argument: unknown = {}, behaviour?: Behaviour): any {
  checkArgument(kind, argument);
  const annotation = { kind, argument, serial: serial++, ...behaviour };

  function decorator(target: any, context?: string | symbol | DecoratorContext): void {
    if (context === undefined || (typeof context === "object" && context.kind === "class")) {
      checkPlace(target.name, annotation, place, true);
      return recordOnClass(target, annotation);
    }
    const isLegacy = typeof context !== "object";
    const key = isLegacy ? context : context.name!;
    const label = String(key);
    checkPlace(label, annotation, place, false);
    if (isLegacy ? typeof target === "function" : context.static) {
      throw modelError(label, `@${kind} cannot map a static member. Make it a member of instances.`);
    }
    if (isLegacy) return recordOnMember(target.constructor, { key, source: "legacy", isEarly: false }, annotation);
    if (!context.metadata)
      throw modelError(label, `the compiler gives decorators no metadata. Use TypeScript 5.2 or later. ${SETUP_HINT}`);
    const access = context.private ? (context.access as { get(object: unknown): unknown }) : undefined;
    const isEarly = context.kind !== "field";
    recordOnMember(context.metadata, { key, private: access, source: "standard", isEarly }, annotation);
  }

  made.set(decorator, { annotation, place });
  return decorator;
}

/** What {@link annotate} applies. */
export interface ClassAnnotations<T, Keys extends string = never, Instance = T> {
  readonly class?: readonly Function[];
  /** In the order of writing. Methods, for `Commit()` and the like, may stand here too. */
  readonly fields?: { readonly [Key in keyof T]?: readonly (Function & { readonly reads?: T[Key] })[] } & Readonly<
    Record<string, readonly Function[]>
  > & { readonly [Key in Keys]?: SpellingCheck<Instance, Key, Keys> };
}

/**
 * Applies decorators without their syntax: in plain JavaScript, or to a class that belongs to someone else.
 *
 * @example
 * annotate(Point, { class: [Root({ name: "point" })], fields: { x: [Attribute({ type: xs.int })] } });
 */
export function annotate<C extends Class, Keys extends string = never, Instance = unknown>(
  // Unlike C["prototype"], Instance is known even where C is a type parameter.
  type: C & { readonly prototype: Instance },
  annotations: ClassAnnotations<C["prototype"], Keys, NoInfer<Instance>>,
): C {
  recordAll(type, annotations, "annotate");
  annotationState.revision++;
  return type;
}

export function recordAll(type: Class, given: ClassAnnotations<any>, source: "annotate" | "generated"): void {
  const { ofClass, members } = unwrapDecorators(type, given);
  const holder = source === "generated" ? (type.prototype as object) : type;
  for (const annotation of ofClass) recordOnClass(type, annotation);
  for (const [key, annotations] of members) {
    for (const annotation of annotations) recordOnMember(holder, { key, source, isEarly: false }, annotation);
  }
}

/** Checks the arguments of `annotate`, and gives what its decorators stand for. */
export function unwrapDecorators(
  type: Class,
  given: ClassAnnotations<any>,
): { ofClass: Annotation[]; members: Map<string, Annotation[]> } {
  if (!isClass(type) || !given || Object.keys(given).some((key) => key !== "class" && key !== "fields"))
    throw modelError("annotate", "it takes a class, and then { class: […], fields: { … } }.");
  const fields = Object.entries<readonly Function[]>(given.fields ?? {});
  return {
    ofClass: annotationsOf(type.name, given.class ?? [], true),
    members: new Map(fields.map(([key, decorators]) => [key, annotationsOf(`${type.name}.${key}`, decorators, false)])),
  };
}

function annotationsOf(label: string, decorators: readonly Function[], onClass: boolean): Annotation[] {
  return [decorators].flat().map((decorator) => {
    const found = made.get(decorator);
    if (!found) throw modelError(label, "annotate takes lists of called decorators, such as [Attribute()].");
    checkPlace(label, found.annotation, found.place, onClass);
    return found.annotation;
  });
}
