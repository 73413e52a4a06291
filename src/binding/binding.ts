import { classOf, extendsClass, lineage, type Class } from "../base/classes.js";
import { QName, XSI_NAMESPACE } from "../base/qname.js";
import { XMLError, callbackError, describe } from "../base/xml-error.js";
import { StructureFormat } from "../codec/structure-format.js";
import { annotationState, namedDescendantsOf, type Annotations } from "../decorators/annotations.js";
import { ownFormat } from "../decorators/class-formats.js";
import { minifiedError } from "../decorators/class-scanner.js";
import type { Naming } from "../engine/format-source.js";
import { XSI_TYPE, markupName, toQName, xsiIndex } from "../engine/names.js";
import type { NamespaceAliases } from "../engine/namespace-aliases.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SteppedFormat } from "../engine/stepped-format.js";
import type { WriteWalk } from "../engine/write-walk.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { BUILT_IN_BY_CLASS, BUILT_IN_BY_NAME, Null } from "../formats/built-ins.js";
import { NODE_FORMAT, isNodeClass } from "../formats/node-class.js";
import { scalarOfClass } from "../scalars/class-scalars.js";
import type { Scalar } from "../scalars/scalar.js";
import type { GivenName } from "../structure/description.js";
import type { Cursor } from "../xml/read/cursor.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { ClassNames, type WantedName } from "./class-names.js";
import { rootNaming, type RootNaming } from "./root-names.js";

/** It is only a Uint8Array with more methods. */
const NODE_BUFFER = (globalThis as { Buffer?: unknown }).Buffer;

let stamps = 0;

/** How a class is named in a document, for as long as no further class gets a name. */
interface ClassName {
  readonly names: number;
  readonly name: GivenName | undefined;
  readonly qualified: QName | undefined;
  /** Whether the name is known to lead back to the class. */
  isChecked: boolean;
  element: MarkupName | undefined;
}

/**
 * The names and formats that classes give themselves. It serves where the option `binding` is not given, so that a
 * bundle has the code for renaming and overriding only if the program imports XMLBinding.
 */
export class Binding {
  /** @internal */
  classAttribute: MarkupName | undefined = markupName("class");
  #names = new ClassNames();
  #formats = new WeakMap<Class, XMLFormat>();
  #roots = new WeakMap<Class, RootNaming>();
  #classNames = new WeakMap<Class, ClassName>();
  #memos = new WeakMap<object, unknown>();
  #revision = annotationState.revision;
  #stamp = ++stamps;

  /** @internal */
  get stamp(): number {
    if (this.#revision !== annotationState.revision) this.#forget();
    return this.#stamp;
  }

  /** @internal */
  getFormat(type: Class): XMLFormat | undefined {
    if (this.#revision !== annotationState.revision) this.#forget();
    let format = this.#formats.get(type);
    if (!format && (format = this.#searchFormat(type))) this.#formats.set(type, format);
    return format;
  }

  /** @internal */
  get namespaces(): NamespaceAliases | undefined {
    return this.#names.namespaces;
  }

  /** @internal */
  get annotations(): Annotations {
    return this.#names.annotations;
  }

  /** @internal */
  findFormat(type: Class): XMLFormat | undefined {
    try {
      return this.getFormat(type) ?? undefined;
    } catch (error) {
      throw callbackError("getFormat", error);
    }
  }

  /** @internal */
  formatOf(type: Class): XMLFormat {
    const format = this.findFormat(type);
    if (format) return format;
    const message =
      type === Object || type === Function || type === Symbol
        ? `A ${type === Object ? "plain object" : type.name} has no format here. Use an instance of a decorated class, or a Map.`
        : `The class ${type.name} has no format. Decorate its fields, give it a static XML, or call setFormat.`;
    throw new XMLError("class", message, { forSender: "The element's type is not known, or cannot be read." });
  }

  /** @internal */
  classOfValue(value: unknown): Class {
    if (value === undefined || value === null) return Null;
    const type = classOf(value);
    return type === NODE_BUFFER ? Uint8Array : type;
  }

  /** @internal */
  scalarOf(type: Class): Scalar | undefined {
    return scalarOfClass(type);
  }

  /** @internal */
  isBuiltIn(type: Class): boolean {
    return BUILT_IN_BY_CLASS.has(type) || isNodeClass(type);
  }

  /** @internal */
  builtInName(type: Class): string | undefined {
    return BUILT_IN_BY_CLASS.get(type)?.[0];
  }

  /** @internal */
  builtInNamed(name: string): Class | undefined {
    return BUILT_IN_BY_NAME.get(name)?.[1];
  }

  /** @internal */
  nameOf(type: Class): GivenName | undefined {
    return this.#classNameOf(type).name;
  }

  /** @internal Whether its name is another than its element's. */
  hasAlias(type: Class): boolean {
    return this.#names.aliasOf(type) !== undefined;
  }

  /** @internal Whether its element's name was given, and is not a default. */
  hasRootName(type: Class): boolean {
    return this.annotations.rootName(type) !== undefined || this.#names.elementNames(type).length > 0;
  }

  /** @internal The classes given to the constructor or to `setAlias`. */
  knownClasses(): Iterable<Class> {
    return this.#names.classes();
  }

  /** @internal Those that a document can name. */
  subclassesOf(base: Class): Class[] {
    const memos = this.memos();
    let memo = memos.get(base) as [names: number, subclasses: Class[]] | undefined;
    if (memo?.[0] !== annotationState.names) {
      const named = [...namedDescendantsOf(base), ...this.knownClasses()];
      memos.set(base, (memo = [annotationState.names, named.filter((type) => type.prototype instanceof base)]));
    }
    return memo[1];
  }

  /** @internal */
  hasName(type: Class): boolean {
    return this.nameOf(type) !== undefined;
  }

  /** @internal Whether a class that is not built in has this name. */
  hasClassNamed(wanted: WantedName, declared: Class | undefined): boolean {
    return this.#names.find(wanted, declared) !== undefined;
  }

  /** @internal The class that fits `declared` and has this name, if any. */
  classNamed(wanted: WantedName, declared: Class | undefined): Class | undefined {
    const type = this.#names.find(wanted, declared) ?? this.builtInNamed(wanted.local);
    return type && (!declared || extendsClass(type, declared)) ? type : undefined;
  }

  /** @internal */
  rootNameOf(type: Class, mayBeMinified = false): MarkupName {
    const { names, isMinified } = this.#rootOf(type);
    if (isMinified && !mayBeMinified) throw minifiedError(type.name, type);
    return names[0];
  }

  /** @internal All that are read, but for a minified class's. The first is written. */
  rootNamesOf(type: Class): readonly MarkupName[] {
    const { names, isMinified } = this.#rootOf(type);
    return isMinified ? [] : names;
  }

  /** @internal A place for what is worked out from names and formats. It is emptied when they change. */
  memos(): WeakMap<object, unknown> {
    if (this.#revision !== annotationState.revision) this.#forget();
    return this.#memos;
  }

  /** @internal */
  checkPlainObject(value: object, declared: Class): void {
    const format = this.findFormat(declared);
    if (!(format instanceof StructureFormat)) return;
    for (const key of Object.keys(value)) {
      if (mapsKey(format, key) || (value as Record<string, unknown>)[key] === undefined) continue;
      if (
        !this.annotations.isMappedBelow(declared, key) &&
        !this.subclassesOf(declared).some((type) => mapsKey(this.findFormat(type), key))
      )
        continue;
      const message = `A plain object is written as ${declared.name}, which would lose its key ${describe(key)}: only a subclass maps that.`;
      throw new XMLError("class", `${message} Give an instance of the subclass, as from create(Subclass, fields).`);
    }
  }

  /** @internal */
  rootClassOf(type: Class): Class {
    return this.#rootOf(type).type;
  }

  /** @internal */
  mayNameClass(cursor: Cursor): boolean {
    const { classAttribute } = this;
    return (
      xsiIndex(cursor, "type") >= 0 ||
      (classAttribute !== undefined && cursor.attributeIndex(classAttribute.uri ?? "", classAttribute.local) >= 0)
    );
  }

  /** @internal */
  classOfElement(walk: ReadWalk, useAttributes: boolean, declared: Class | undefined): Class {
    return walk.settings.classOfElement(this, walk, useAttributes, declared);
  }

  /** @internal */
  nameClass({ markup }: WriteWalk, type: Class, naming: Naming): void {
    const attribute = this.classAttribute;
    if (naming === "attribute" && !attribute) return;
    const written = this.#classNameOf(type);
    const { name, qualified } = written;
    written.isChecked ||= this.#checkName(type);
    if (naming === "element") return markup.start((written.element ??= this.#elementNameOf(type, name!)));
    const needsType = !attribute || (naming === "field" && qualified) || this.ownsAttribute(type, attribute);
    const chosen = needsType ? XSI_TYPE : attribute;
    markup.attribute(chosen, qualified && chosen.uri === XSI_NAMESPACE ? markup.qualify(qualified) : String(name));
  }

  /** @internal After any change of names or formats. */
  protected startAfreshWith(names: ClassNames): void {
    this.#names = names;
    this.#forget();
  }

  /** @internal The format that `link` has by other means than its fields' decorators, for itself or its subclass `type`. */
  protected undecoratedFormatOf(link: Class, _type: Class): XMLFormat | undefined {
    return ownFormat(link, this.annotations) ?? BUILT_IN_BY_CLASS.get(link)?.[2];
  }

  #forget(): void {
    this.#formats = new WeakMap();
    this.#roots = new WeakMap();
    this.#classNames = new WeakMap();
    this.#memos = new WeakMap();
    this.#stamp = ++stamps;
    this.#revision = annotationState.revision;
  }

  #rootOf(type: Class): RootNaming {
    if (this.#revision !== annotationState.revision) this.#forget();
    let root = this.#roots.get(type);
    if (!root) this.#roots.set(type, (root = rootNaming(type, this.#names, this)));
    return root;
  }

  #searchFormat(type: Class): XMLFormat | undefined {
    const chain = lineage(type);
    for (const link of chain) {
      const format = this.undecoratedFormatOf(link, type);
      if (format) return format;
      if (isNodeClass(link)) return link[NODE_FORMAT];
      if (this.annotations.mapsMembers(link)) return this.#names.formatOf(type);
    }
    if (type === Object) return this.undecoratedFormatOf(type, type);
    const isAnnotated = (link: Class): boolean =>
      this.annotations.ofClass(link).length + this.annotations.members(link).length > 0;
    return chain.some(isAnnotated) ? this.#names.formatOf(type) : undefined;
  }

  /** @internal */
  ownsAttribute(type: Class | undefined, { uri = "", local }: MarkupName): boolean {
    const format = type && this.findFormat(type);
    if (!(format instanceof SteppedFormat)) return false;
    // A schema knows no class attribute, so its wildcard accepts one of that name like any other.
    const structure = format instanceof StructureFormat && uri === "" ? format.structure : undefined;
    return (
      (structure?.isGenerated && structure.section.anyAttribute !== undefined) || format.ownsAttribute(uri, local, true)
    );
  }

  #classNameOf(type: Class): ClassName {
    if (this.#revision !== annotationState.revision) this.#forget();
    let known = this.#classNames.get(type);
    if (known?.names === annotationState.names) return known;
    const own = this.#names.nameOf(type) ?? this.builtInName(type);
    const inModel = own instanceof QName || own?.startsWith("{") ? toQName(own) : undefined;
    const qualified = inModel && this.namespaces?.written(inModel);
    const { names } = annotationState;
    known = { names, name: qualified ?? own, qualified: qualified ?? inModel, isChecked: false, element: undefined };
    this.#classNames.set(type, known);
    return known;
  }

  #elementNameOf(type: Class, name: GivenName): MarkupName {
    const isAsRoot = this.hasAlias(type) ? this.#names.elementNames(type).length > 0 : this.hasRootName(type);
    return isAsRoot ? this.rootNameOf(type) : markupName(name);
  }

  #checkName(type: Class): true {
    if (this.#names.nameOf(type) !== undefined) return true;
    const builtIn = this.builtInName(type);
    const usurper = builtIn !== undefined && this.#names.find({ uri: "", local: builtIn }, undefined);
    if (builtIn !== undefined && !usurper) return true;
    const problem = usurper ? `its name belongs to ${usurper.name}` : "it has none, as bundlers rename classes";
    throw new XMLError("class", `${type.name} needs a name here, but ${problem}. Give it one by @Alias or setAlias.`);
  }
}

const mappedKeys = new WeakMap<XMLFormat, ReadonlySet<unknown>>();

function mapsKey(format: XMLFormat | undefined, key: string): boolean {
  if (!(format instanceof StructureFormat)) return false;
  if (!mappedKeys.has(format))
    mappedKeys.set(format, new Set(format.structure.section.members.map((member) => member.key)));
  return mappedKeys.get(format)!.has(key);
}
