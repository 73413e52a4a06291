import { descriptorOf, lineage, type Class } from "../base/classes.js";
import { modelError } from "../base/xml-error.js";
import { nearest } from "../codec/read/near-miss.js";
import { BaseFormat } from "../engine/base-format.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { CALLBACKS, type FieldDescription, type Mapping, type NamespaceDescription } from "../structure/description.js";
import {
  argumentOf,
  behaviourOf,
  type Annotation,
  type Annotations,
  type MemberAnnotations,
  type ScannedField,
} from "./annotations.js";
import { ClassScanner, checkedNamespace } from "./class-scanner.js";
import { elementMapping } from "./field-mappings.js";
import { askField, classOfField, sampleOf } from "./field-types.js";

/** Decorators that refine a mapping without being one. */
const MODIFIERS = ["Path", "Namespace", "NamespaceList", "Convert"];

const OPTIONS = (
  "name type required empty data nillable writeType entry inline collection keyType valueType key value attribute " +
  "keyFromName revision inOrder minOccurs maxOccurs writeOnly aliases markup refersTo migrate removed"
)
  .split(" ")
  .map((local) => ({ local }));

/** No compiler does this for plain JavaScript, nor for a class that is still undefined in a cycle of imports. */
export function checkOptions(label: string, options: object): void {
  for (const [option, value] of Object.entries(options)) {
    if (/^(key|value)Type$|^(type|refersTo)$/.test(option) && (value === undefined || value === null)) {
      const advice = "Check its spelling; for a class that is imported in a cycle, give () => Class.";
      throw modelError(label, `the option ${option} is given, but is ${value}. ${advice}`);
    }
    const near = nearest(option, OPTIONS)?.local;
    if (near && near !== option) throw modelError(label, `there is no option ${option}. Did you mean ${near}?`);
  }
}

export function isMapping({ kind }: Annotation): boolean {
  return !MODIFIERS.includes(kind);
}

function isField({ annotations }: MemberAnnotations): boolean {
  return annotations.some(({ kind }) => !(CALLBACKS as readonly string[]).includes(kind));
}

/** Reads the decorators on the fields of a class and of its bases. */
export class FieldScanner {
  readonly #type: Class;
  readonly #samples = new Map<Class, ReturnType<typeof sampleOf>>();
  readonly #annotations: Annotations;

  constructor(type: Class, annotations: Annotations) {
    this.#annotations = annotations;
    this.#type = type;
  }

  /** Those of bases first. A field that a subclass maps again keeps its place. */
  scan(): FieldDescription[] {
    const fields = new Map<unknown, FieldDescription | undefined>();
    for (const owner of lineage(this.#type).reverse()) {
      const classNamespace = new ClassScanner(owner, this.#annotations).namespace();
      for (const member of this.#fieldsOf(owner)) {
        fields.set(member.private ?? member.key, this.#describe(owner, member, classNamespace));
      }
    }
    return [...fields.values()].filter((field) => field !== undefined);
  }

  #sample(type: Class): ReturnType<typeof sampleOf> {
    if (!this.#samples.has(type)) this.#samples.set(type, sampleOf(type));
    return this.#samples.get(type);
  }

  #fieldsOf(owner: Class): MemberAnnotations[] {
    const decorated = this.#annotations.members(owner).filter(isField);
    const addFields = behaviourOf(this.#annotations.ofClass(owner), "addFields");
    return addFields ? addFields(owner, decorated, (type) => this.#sample(type)) : decorated;
  }

  #describe(
    owner: Class,
    member: MemberAnnotations,
    classNamespace?: NamespaceDescription,
  ): FieldDescription | undefined {
    const { key, source, annotations } = member;
    const label = `${owner.name}.${String(key)}`;
    const format = argumentOf<XMLFormat>(annotations, "Convert");
    if (format && !(format instanceof BaseFormat))
      throw modelError(label, "@Convert takes an XMLFormat, as from XMLFormat.of.");
    const initial = (): unknown =>
      member.private ? undefined : (this.#sample(owner) ?? this.#sample(this.#type))?.[key];
    const mapping = toMapping(annotations.filter(isMapping), {
      label,
      format,
      annotations: this.#annotations,
      ownType: () => (source === "legacy" ? askField(label, owner, key, initial) : undefined),
      ownClass: () => (source === "legacy" || source === "annotate" ? classOfField(owner, key, initial) : undefined),
    });
    if (!mapping) return undefined;

    const descriptor = descriptorOf(this.#type, key);
    if (typeof descriptor?.value === "function") throw modelError(label, "it is a method. Map a field or an accessor.");
    const namespaceList = argumentOf<NamespaceDescription[]>(annotations, "NamespaceList") ?? [];
    return {
      key,
      private: member.private,
      label,
      isGenerated: source === "generated",
      isReadOnly: member.private ? !member.private.set : Boolean(descriptor?.get && !descriptor.set),
      mapping,
      path: argumentOf(annotations, "Path"),
      enterPath: behaviourOf(annotations, "enterPath"),
      format,
      namespace: checkedNamespace(label, argumentOf<NamespaceDescription>(annotations, "Namespace")),
      namespaceList: namespaceList.map((namespace) => checkedNamespace(label, namespace)),
      classNamespace,
    };
  }
}

/** Undefined for a transient field. */
function toMapping(given: readonly Annotation[], field: Omit<ScannedField, "isMixed">): Mapping | undefined {
  const { label } = field;
  const isMixed =
    given.length === 2 &&
    /^(AnyElement|ElementList(Union)?),Text$/.test(
      given
        .map(({ kind }) => kind)
        .sort()
        .join(),
    );
  const mappings = isMixed ? given.filter(({ kind }) => kind !== "Text") : given;
  if (mappings.length > 1)
    throw modelError(label, `it has both @${mappings[0].kind} and @${mappings[1].kind}. Keep one.`);
  if (mappings.length === 0 && !field.format)
    throw modelError(label, "nothing maps it. Add @Element, @Attribute or another mapping.");
  const { kind, argument: options, mapping } = mappings[0] ?? { argument: {}, mapping: elementMapping };
  for (const each of [options].flat() as object[]) checkOptions(label, each);
  if (!mapping) throw modelError(label, `@${kind} belongs on a method. Move it.`);
  return mapping(options, { ...field, isMixed });
}
