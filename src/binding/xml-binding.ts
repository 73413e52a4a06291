import { isNCName } from "../base/characters.js";
import { extendsClass, type Class } from "../base/classes.js";
import { QName, XMLNS_NAMESPACE, XML_NAMESPACE, XSI_NAMESPACE } from "../base/qname.js";
import { XMLError, callbackError, describe } from "../base/xml-error.js";
import { StructureFormat } from "../codec/structure-format.js";
import type { ClassAnnotations } from "../decorators/make-decorator.js";
import { BaseFormat } from "../engine/base-format.js";
import type { Naming } from "../engine/format-source.js";
import { markupName, toQName } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { ScalarFormat } from "../engine/scalar-format.js";
import { argumentError, isClass } from "../engine/user-code.js";
import type { WriteWalk } from "../engine/write-walk.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../formats/built-ins.js";
import { XMLStreamReader } from "../stream/xml-stream-reader.js";
import { XMLStreamWriter } from "../stream/xml-stream-writer.js";
import type { GivenName } from "../structure/description.js";
import { checkedNaming, type NamingConvention } from "../structure/naming.js";
import { unmappedFieldError } from "../structure/renaming.js";
import { includeAllClasses } from "./all-classes.js";
import { Binding } from "./binding.js";
import { BindingVocabulary } from "./vocabulary.js";

includeAllClasses();

/**
 * The names and formats of classes. A document can only name a class that its binding knows, a built-in one,
 * or a subclass of the declared type. Subclass it to override `getFormat`, `readClass` or `writeClass`.
 */
export class XMLBinding extends Binding {
  #vocabulary = this.#newVocabulary();
  readonly #givenFormats = new Map<Class, XMLFormat>();
  /** What `readClass` and `writeClass` need to know, but their overrides do not pass on. */
  #reading: [ReadWalk, Class | undefined] | undefined;
  #writing: [WriteWalk, Naming] | undefined;

  /** Each of `classes` can be read by the name in its `@Alias` or `@Root`. */
  constructor(classes: Iterable<Class> = []) {
    super();
    for (const type of Symbol.iterator in Object(classes) ? classes : [undefined]) {
      if (!isClass(type)) throw argumentError("The classes of a binding", type ?? classes, "a list of classes");
      this.#vocabulary.addClass(type);
    }
    this.#changed();
  }

  /** Names a class in documents. A name that it had before is still read. */
  setAlias(type: Class, name: string | QName): this {
    if (!isClass(type) || !toQName(name).localName) {
      throw new XMLError("model", `setAlias takes a class and a name, not ${describe(type)} and ${describe(name)}.`);
    }
    this.#vocabulary.addAlias(type, name);
    return this.#changed();
  }

  /** Names a class's element, as a root and as a default entry. A name that it had before is still read. */
  setName(type: Class, name: string | QName): this {
    checkName("setName", type, name);
    this.#vocabulary.addElementName(type, name);
    return this.#changed();
  }

  /**
   * Names the attribute or element of a decorated field, in a class and its subclasses; for an inline list or map,
   * its entries. A name that it had before is still read.
   */
  setFieldName<C extends Class>(
    type: C,
    field: (keyof C["prototype"] & string) | `#${string}`,
    name: string | QName,
  ): this {
    checkName("setFieldName", type, name);
    this.#vocabulary.addFieldName(type, field, name);
    return this.#changed();
  }

  /** Spells the names that are not given, in all classes, whatever naming they have. Their own names are still read. */
  setNaming(naming: NamingConvention): this {
    this.#vocabulary.naming = checkedNaming("setNaming", naming);
    return this.#changed();
  }

  /**
   * As the function `annotate`, for this binding alone. It replaces the mappings of the fields that it names.
   *
   * @example
   * binding.annotate(Disc, { fields: { radius: [Path("size"), Element({ name: "r", type: xs.int })] } });
   */
  annotate<C extends Class, Keys extends string = never, Instance = unknown>(
    type: C & { readonly prototype: Instance },
    annotations: ClassAnnotations<C["prototype"], Keys, NoInfer<Instance>>,
  ): this {
    this.#vocabulary.annotations.add(type, annotations);
    this.#vocabulary.addClass(type);
    return this.#changed();
  }

  /** Documents use the second namespace where the classes say the first, which is still read. `""` is no namespace. */
  setNamespaceAlias(modelUri: string, documentUri: string): this {
    for (const uri of [modelUri, documentUri]) {
      if (typeof uri === "string" && ![XML_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE].includes(uri)) continue;
      throw new XMLError("model", `setNamespaceAlias takes two URIs that XML does not reserve, not ${describe(uri)}.`);
    }
    this.#vocabulary.addNamespace(modelUri, documentUri);
    return this.#changed();
  }

  /** Renames the attribute that names a class, `class` by default. With `null`, hand-written formats write none. */
  setClassAttribute(name: string | QName | null): this {
    this.classAttribute = name === null ? undefined : markupName(name);
    return this;
  }

  /** Gives a format to a class and to its subclasses, in place of their own. */
  setFormat<T>(type: Class<T>, format: XMLFormat<T>): this {
    if (!isClass(type) || !(format instanceof BaseFormat)) {
      const found = `${describe(type)} and ${describe(format)}`;
      throw new XMLError("model", `setFormat takes a class and an XMLFormat, not ${found}.`);
    }
    this.#givenFormats.set(type, format);
    return this.#changed();
  }

  /** Forgets all classes, names, annotations and formats, and restores the class attribute. */
  reset(): this {
    this.#vocabulary = this.#newVocabulary();
    this.#givenFormats.clear();
    return this.#changed().setClassAttribute("class");
  }

  /** The format of a class, or `undefined` if it has none. */
  override getFormat(type: Class): XMLFormat | undefined {
    return super.getFormat(type);
  }

  /** The class of the element at which `reader` stands: from its attributes, or else from its name. */
  readClass(reader: XMLStreamReader, useAttributes: boolean): Class;
  readClass(_reader: XMLStreamReader, useAttributes: boolean): Class {
    if (!this.#reading) throw outsideCall("readClass");
    return super.classOfElement(this.#reading[0], useAttributes, this.#reading[1]);
  }

  /** Names a class: in an attribute of the open element, or else by starting an element. */
  writeClass(type: Class, writer: XMLStreamWriter, useAttributes: boolean): void;
  writeClass(type: Class, _writer: XMLStreamWriter, useAttributes: boolean): void {
    if (!this.#writing) throw outsideCall("writeClass");
    const [walk, naming] = this.#writing;
    super.nameClass(walk, type, !useAttributes ? "element" : naming === "element" ? "attribute" : naming);
  }

  /** @internal */
  override get stamp(): number {
    const { getFormat, readClass } = XMLBinding.prototype as Record<"getFormat" | "readClass", unknown>;
    return this.getFormat === getFormat && this.readClass === readClass ? super.stamp : 0;
  }

  /** @internal */
  override classOfElement(walk: ReadWalk, useAttributes: boolean, declared: Class | undefined): Class {
    if (this.readClass === XMLBinding.prototype.readClass) return super.classOfElement(walk, useAttributes, declared);
    const reader = XMLStreamReader.over(walk.cursor);
    reader.onAttribute = (index) => walk.claim(index);
    this.#reading = [walk, declared];
    let type: Class;
    try {
      type = this.readClass(reader, useAttributes);
    } catch (error) {
      throw callbackError("readClass", error);
    } finally {
      this.#reading = undefined;
    }
    if (typeof type === "function" && (!declared || extendsClass(type, declared))) return type;
    throw new XMLError("class", `readClass gave ${describe(type)}, where ${declared?.name ?? "a class"} belongs.`, {
      forSender: "The element's type is not allowed here.",
    });
  }

  /** @internal */
  override nameClass(walk: WriteWalk, type: Class, naming: Naming): void {
    if (this.writeClass === XMLBinding.prototype.writeClass) return super.nameClass(walk, type, naming);
    this.#writing = [walk, naming];
    try {
      this.writeClass(type, XMLStreamWriter.over(walk.markup), naming !== "element");
    } catch (error) {
      throw callbackError("writeClass", error);
    } finally {
      this.#writing = undefined;
    }
  }

  /** @internal */
  protected override undecoratedFormatOf(link: Class, type: Class): XMLFormat | undefined {
    const format = this.#givenFormats.get(link) ?? super.undecoratedFormatOf(link, type);
    const [field] = this.#vocabulary.fieldNames(type)?.keys() ?? [];
    if (format && field !== undefined && !(format instanceof StructureFormat)) throw unmappedFieldError(type, field);
    return format;
  }

  #newVocabulary(): BindingVocabulary {
    return new BindingVocabulary((type) => {
      const format = this.findFormat(type);
      // The library's own formats, and so Java's, are for the values under a hand-written format.
      return format !== undefined && format !== BUILT_IN_BY_CLASS.get(type)?.[2] && !(format instanceof ScalarFormat);
    });
  }

  #changed(): this {
    this.startAfreshWith(this.#vocabulary);
    return this;
  }
}

function checkName(method: string, type: Class, name: GivenName): void {
  if (isClass(type) && (name instanceof QName || typeof name === "string") && isNCName(toQName(name).localName)) return;
  throw new XMLError("model", `${method} takes a class and an XML name, not ${describe(type)} and ${describe(name)}.`);
}

function outsideCall(method: string): XMLError {
  return new XMLError(
    "callback",
    `${method} works only while a document is read or written. Call it from its override.`,
  );
}
