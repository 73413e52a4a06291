import type { Class } from "../../base/classes.js";
import type { QName } from "../../base/qname.js";
import type { Binding } from "../../binding/binding.js";
import type { WantedName } from "../../binding/class-names.js";
import type { FormatSource, Naming } from "../../engine/format-source.js";
import { XSI_TYPE, markupName } from "../../engine/names.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import type { XMLFormat } from "../../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../../formats/built-ins.js";
import type { Scalar } from "../../scalars/scalar.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { ADDED_FORMATS, WIDER_FORMATS } from "./plain-formats.js";

/** A binding, with the formats that only snapshots have. The binding itself is left as it is. */
export class SnapshotSource implements FormatSource {
  readonly binding: Binding;
  readonly classAttribute: FormatSource["classAttribute"];
  readonly namespaces: FormatSource["namespaces"];
  /** No field is to remember these formats. */
  readonly stamp = NaN;
  readonly #formats = new Map<Class, XMLFormat | undefined>();
  readonly #added = new Map<Class, MarkupName>();
  /** Without those whose names the binding has given to other classes. */
  readonly #addedByName = new Map<string, Class>();

  constructor(binding: Binding) {
    this.binding = binding;
    this.classAttribute = binding.classAttribute;
    this.namespaces = binding.namespaces;
    for (const [type, format] of ADDED_FORMATS) {
      if (binding.findFormat(type)) continue;
      this.#formats.set(type, format);
      this.#added.set(type, markupName(type.name));
      if (!binding.classNamed({ uri: undefined, local: type.name }, undefined)) this.#addedByName.set(type.name, type);
    }
  }

  findFormat(type: Class): XMLFormat | undefined {
    let format = this.#formats.get(type);
    if (format !== undefined) return format;
    format = this.binding.findFormat(type);
    const [name, , builtIn] = BUILT_IN_BY_CLASS.get(type) ?? [];
    // Under another name, it is meant for another program.
    if (format === builtIn && this.binding.nameOf(type) === name) format = WIDER_FORMATS.get(type) ?? format;
    this.#formats.set(type, format);
    return format;
  }

  formatOf(type: Class): XMLFormat {
    return this.findFormat(type) ?? this.binding.formatOf(type);
  }

  /** Whether this is the library's own format for exactly this class. */
  isOwnFormat(type: Class, format: XMLFormat): boolean {
    return format === (ADDED_FORMATS.get(type) ?? WIDER_FORMATS.get(type) ?? BUILT_IN_BY_CLASS.get(type)?.[2]);
  }

  classOfValue(value: unknown): Class {
    return this.binding.classOfValue(value);
  }

  scalarOf(type: Class): Scalar | undefined {
    return this.binding.scalarOf(type);
  }

  isBuiltIn(type: Class): boolean {
    return this.#added.has(type) ? type !== Object : this.binding.isBuiltIn(type);
  }

  nameOf(type: Class): string | QName | undefined {
    return this.#added.has(type) ? type.name : this.binding.nameOf(type);
  }

  classNamed(wanted: WantedName, declared: Class | undefined): Class | undefined {
    return this.#addedNamed(wanted.local, declared) ?? this.binding.classNamed(wanted, declared);
  }

  hasName(type: Class): boolean {
    return this.#added.has(type) || this.binding.hasName(type);
  }

  hasRootName(type: Class): boolean {
    return this.binding.hasRootName(type);
  }

  rootNameOf(type: Class, mayBeMinified?: boolean): MarkupName {
    return this.#added.get(type) ?? this.binding.rootNameOf(type, mayBeMinified);
  }

  rootNamesOf(type: Class): readonly MarkupName[] {
    return this.#added.has(type) ? [this.rootNameOf(type)] : this.binding.rootNamesOf(type);
  }

  checkPlainObject(value: object, declared: Class): void {
    this.binding.checkPlainObject(value, declared);
  }

  rootClassOf(type: Class): Class {
    return this.#added.has(type) ? type : this.binding.rootClassOf(type);
  }

  mayNameClass(cursor: Cursor): boolean {
    return this.binding.mayNameClass(cursor);
  }

  classOfElement(walk: ReadWalk, useAttributes: boolean, declared: Class | undefined): Class {
    if (declared === undefined || declared === Error) {
      const { cursor } = walk;
      const { uri = "", local } = this.classAttribute ?? XSI_TYPE;
      const index = useAttributes ? cursor.attributeIndex(uri, local) : -1;
      const name = !useAttributes ? cursor.local : index < 0 ? "" : cursor.attributeValue(index);
      const type = this.#addedNamed(name, declared);
      if (type !== undefined && useAttributes) walk.claim(index);
      if (type !== undefined) return type;
    }
    return this.binding.classOfElement(walk, useAttributes, declared);
  }

  nameClass(walk: WriteWalk, type: Class, naming: Naming): void {
    const added = this.#added.get(type);
    if (added === undefined) this.binding.nameClass(walk, type, naming);
    else if (naming === "element") walk.markup.start(added);
    else walk.markup.attribute(this.classAttribute ?? XSI_TYPE, added.local, true);
  }

  #addedNamed(name: string, declared: Class | undefined): Class | undefined {
    const type = this.#addedByName.get(name);
    return declared === undefined || type?.prototype instanceof declared ? type : undefined;
  }
}
