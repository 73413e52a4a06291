import { modelError } from "../base/xml-error.js";
import * as xs from "../scalars/xs.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Vocabulary } from "./aliases.js";
import type { ClassDescription, FieldDescription } from "./description.js";
import { ElementBuilder } from "./element-builder.js";
import { NameScope, resolveAliases } from "./model-names.js";
import { DefaultName } from "./naming.js";
import { SectionBuilder } from "./section-builder.js";
import { scalarOf, type Member, type Structure, type VersionField } from "./structure.js";

/** Checks what the scanners found in a class, and turns it into a Structure. A contradiction is a `model` error. */
export class StructureBuilder {
  readonly #class: ClassDescription;
  readonly #vocabulary: Vocabulary;
  readonly #root = new SectionBuilder();
  readonly #members = new Map<FieldDescription, Member>();
  #version: VersionField | undefined;

  /** The names stay the model's. `settleNames` gives it those of the vocabulary. */
  constructor(description: ClassDescription, vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
    this.#class = description;
  }

  /** Fields are written in the order of adding, unless `@Order` says otherwise. */
  add(field: FieldDescription): this {
    const { namespace, namespaceList } = this.#class;
    const known = [field.namespace, ...field.namespaceList, field.classNamespace, namespace, ...namespaceList];
    const names = new NameScope(field.label, known, field.isGenerated ? null : this.#class.naming);
    const qualifying = field.classNamespace?.qualified ? field.classNamespace : undefined;
    const section = field.enterPath?.(field, this.#root, (name) => names.resolve(name, qualifying)) ?? this.#root;
    this.#members.set(field, this.#addMember(field, section, names));
    return this;
  }

  build(): Structure {
    const { type, strict, namespace, namespaceList, callbacks } = this.#class;
    const { section } = this.#root;
    this.#class.arrange?.(type, section, new NameScope(type.name, [namespace, ...namespaceList], this.#class.naming));
    const version = this.#version;
    if (version)
      section.attributes.unshift(...section.attributes.splice(section.attributes.indexOf(version.member), 1));
    const { construct, make } = this.#class.construction?.(type, [...this.#members.values()]) ?? {};
    const fields = this.#settableFields(construct ?? []);
    return {
      type,
      label: type.name,
      section,
      strict,
      preservesDocument: this.#class.preservesDocument,
      isGenerated: this.#class.isGenerated,
      startsWithEmptyLists: this.#class.startsWithEmptyLists,
      fields,
      fieldIndices: fields.map(({ index }) => index),
      construct,
      make,
      ruleMakers: this.#class.ruleMakers,
      version,
      id: section.members.find((member) => scalarOf(member)?.name === "ID"),
      namespaceAliases: this.#vocabulary.namespaces,
      namespace: namespace && !namespace.qualified ? [namespace.prefix ?? "", namespace.uri] : undefined,
      rootUri: this.#class.rootUri,
      declarations: namespaceList.map(({ prefix = "", uri }) => [prefix, uri]),
      callbacks,
      hasCallbacks: Object.values(callbacks).some((methods) => methods.length > 0),
    };
  }

  #addMember(field: FieldDescription, section: SectionBuilder, names: NameScope): Member {
    const { mapping, label } = field;
    if (mapping.role === "elements") {
      const { Builder = ElementBuilder } = mapping;
      const builder = new Builder(field, mapping, names, this.#vocabulary, this.#class.isGenerated);
      return builder.addTo(section, () => nameOf(field));
    }
    if (field.format)
      throw modelError(label, "@Convert writes a whole element. Use @Element, or type: xs.custom({…}).");
    if (mapping.role === "anyAttribute") return section.addAnyAttribute({ ...field, required: false }, mapping);

    const attributeName = (): MarkupName => names.resolve(mapping.name ?? nameOf(field), field.namespace);
    if (mapping.role === "version") {
      const { revision = 1, required = false, meet } = mapping;
      if (this.#version || section !== this.#root || !Number.isFinite(revision)) {
        throw modelError(label, "a class has one @Version at most, with no @Path and with a number as its revision.");
      }
      this.#version = {
        member: section.addText({ ...field, required }, attributeName(), xs.double),
        revision,
        meet,
      };
      return this.#version.member;
    }
    const { type, required = true, data, empty } = mapping;
    const name = mapping.role === "text" ? undefined : attributeName();
    const isWriteOnly = name && mapping.writeOnly;
    const aliases = resolveAliases(label, mapping.aliases, name, (alias) => names.resolve(alias, field.namespace));
    if (type.scalar)
      return section.addText({ ...field, required, isWriteOnly, aliases }, name, type.scalar, data, empty);
    throw modelError(
      label,
      `${type.type ? `the class ${type.type.name}` : "a list or a map"} is not text. Use @Element, or give an xs scalar as the type.`,
    );
  }

  #settableFields(constructorArguments: readonly Member[]): Member[] {
    return [...this.#members].flatMap(([field, member]) => {
      if (member.isWriteOnly || constructorArguments.includes(member)) return [];
      if (!field.isReadOnly) return [member];
      throw modelError(
        field.label,
        "it has no setter, so it cannot be read. Add one, name the field in @Construct, or give writeOnly: true.",
      );
    });
  }
}

function nameOf({ key, label }: FieldDescription): DefaultName {
  if (typeof key === "string") return new DefaultName(key.replace(/^#/, ""));
  throw modelError(label, "a symbol is no XML name. Set the option name.");
}
