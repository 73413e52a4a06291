import { extendsClass, lineage, type Class } from "../base/classes.js";
import { Annotations, isMappingKind, type Annotation, type MemberAnnotations } from "../decorators/annotations.js";
import { unwrapDecorators, type ClassAnnotations } from "../decorators/make-decorator.js";

/** The annotations of classes as one binding sees them: its own on top of those that the classes have. */
export class BindingAnnotations extends Annotations {
  readonly #ofClasses = new Map<Class, Annotation[]>();
  readonly #ofMembers = new Map<Class, Map<string | symbol, Annotation[]>>();

  get isEmpty(): boolean {
    return this.#ofClasses.size === 0;
  }

  add(type: Class, given: ClassAnnotations<any>): void {
    const { ofClass, members } = unwrapDecorators(type, given);
    for (const [key, annotations] of members) if (annotations.length === 0) members.delete(key);
    this.#ofClasses.set(type, [...(this.#ofClasses.get(type) ?? []), ...ofClass]);
    this.#ofMembers.set(type, new Map([...(this.#ofMembers.get(type) ?? []), ...members]));
  }

  /** Whether the binding gives the class a layout, which then takes the place of the class's own `@Convert`. */
  #laysOut(type: Class): boolean {
    const hasDefaults = this.#ofClasses.get(type)?.some(({ kind }) => kind === "Default");
    return Boolean(hasDefaults || this.#ofMembers.get(type)?.size);
  }

  override ofClass(type: Class): readonly Annotation[] {
    const own = super.ofClass(type).filter(({ kind }) => kind !== "Convert" || !this.#laysOut(type));
    return [...own, ...(this.#ofClasses.get(type) ?? [])];
  }

  /** A member that the binding maps again keeps its place. */
  override members(type: Class): MemberAnnotations[] {
    const own = super.members(type);
    const given = this.#ofMembers.get(type);
    if (!given) return own;
    const members = new Map(own.map((member) => [member.key, member]));
    const inherited = lineage(type).flatMap((link) => super.members(link));
    for (const [key, annotations] of given) {
      const access = inherited.find((member) => member.key === key)?.private;
      members.set(key, { key, private: access, source: "annotate", isEarly: false, annotations });
    }
    return [...members.values()];
  }

  override isMappedBelow(base: Class, key: string): boolean {
    for (const [type, members] of this.#ofMembers) {
      if (type !== base && extendsClass(type, base) && members.get(key)?.some(isMappingKind)) return true;
    }
    return super.isMappedBelow(base, key);
  }
}
