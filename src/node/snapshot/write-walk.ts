import { isDeepStrictEqual } from "node:util";
import { changed } from "../../base/changed.js";
import { classOf, lineage, type Class } from "../../base/classes.js";
import { describe, locate } from "../../base/xml-error.js";
import type { Binding } from "../../binding/binding.js";
import { bindingOf, writeSettings, type XMLOptions } from "../../binding/options.js";
import { XMLBinding } from "../../binding/xml-binding.js";
import { StructureFormat } from "../../codec/structure-format.js";
import { beginWritingObject } from "../../codec/write/begin-object.js";
import { FastMap } from "../../collections/fast-map.js";
import { FastSet } from "../../collections/fast-set.js";
import type { KeptMarkup } from "../../engine/kept-markup.js";
import { toQName } from "../../engine/names.js";
import { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import type { WriteFrame } from "../../engine/stepped-format.js";
import { WriteWalk, type Placement } from "../../engine/write-walk.js";
import type { XMLFormat } from "../../engine/xml-format.js";
import { Index } from "../../formats/fast-collection-formats.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { Structure } from "../../structure/structure.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { ExactWriter } from "./exact-writer.js";
import { EXTENDS, OWN, type MarkNames } from "./marks.js";
import { Overlaps } from "./overlaps.js";
import { OwnState } from "./own-state.js";
import type { SnapshotMarkup } from "./snapshot-markup.js";
import { SnapshotSource } from "./source.js";
import { UNDEFINED, isImmutable, variantOf } from "./variants.js";

/** Turns the engine's references on, and notes whether a model has one of the option's names for an attribute. */
class ClashWatch extends XMLReferenceResolver {
  hasClashed = false;
  readonly #given: XMLReferenceResolver | undefined;

  constructor(given: XMLReferenceResolver | undefined) {
    super();
    this.#given = given;
  }

  override refuseClash(owner: string, name: MarkupName, count: number): void {
    try {
      this.#given?.refuseClash(owner, name, count);
    } catch (error) {
      this.hasClashed = true;
      throw error;
    }
  }
}

export function isJava(binding: Binding): boolean {
  return binding.builtInName(FastMap)!.startsWith("javolution.");
}

/** Writes a value with the marks that make it exact, and finds out whether that is certain. */
export class SnapshotWriteWalk extends WriteWalk {
  declare readonly markup: SnapshotMarkup;
  /** Whether something was met whose loading cannot be foreseen, such as a hand-written format. It has to be tried. */
  needsTrial = false;
  /** Whether fields with no value are marked where `@Construct` may leave them so by itself; and if any was not. */
  marksAll = false;
  hasSparedMarks = false;
  /** That of the option `references`, whose names other programs read. */
  readonly resolver: XMLReferenceResolver | undefined;
  readonly overlaps = new Overlaps();
  /** Whether a hand-written format has handed over the decorated object that is being begun, and may write more of it. */
  isHandedOver = false;
  /** Whether that is a plain object as the root, which is to load as the class of the option `type`. */
  standsForClass = false;
  /** The last key that could not name its element. */
  lastKey = "";
  readonly #source: SnapshotSource;
  /** Whether a reference repeats its content. While it does: the objects that are open, by their depths. */
  #open: unknown[] | undefined;
  /** For each class: the declared ones under which its name is known to lead back to it. */
  readonly #findable = new Map<Class, Set<Class | undefined>>();

  constructor(markup: SnapshotMarkup, options: XMLOptions) {
    const settings = writeSettings(options);
    const source = new SnapshotSource(bindingOf(options));
    super(markup, changed(settings, { source, references: new ClashWatch(settings.references), beginObject }));
    this.#source = source;
    this.resolver = settings.references;
    // Javolution knows no marks, so for it a shared object stays in each of its places.
    if (this.resolver?.expands ?? isJava(source.binding)) this.#open = [];
  }

  /** Whether the writing has failed for the names of the option `references`, which a snapshot can do without. */
  get hasClashed(): boolean {
    return (this.settings.references as ClashWatch).hasClashed;
  }

  override open(value: unknown, placement: Placement, kept?: KeptMarkup): boolean {
    const { markup } = this;
    const { depth } = markup;
    try {
      return super.open(value, placement, kept);
    } catch (error) {
      if (markup.depth !== depth) throw error;
      const isKeyed = markup.afterStart !== undefined;
      throw locate(error, markup.location(isKeyed ? `entry[@key=${describe(this.lastKey)}]` : placement.name?.local));
    }
  }

  protected override identify(value: unknown, type: Class, format: XMLFormat, placement: Placement): boolean {
    const isDecorated = format instanceof StructureFormat;
    if (placement.format !== undefined || !(isDecorated || this.#source.isOwnFormat(type, format)))
      this.needsTrial = true;
    if (typeof value !== "object" || value === null) {
      if (value === undefined) this.markup.attribute(OWN.is, UNDEFINED);
      return false;
    }
    if (type === Index) return false;
    if (value instanceof XMLNode) {
      this.markup.keepSpace();
      // A node would take a mark inside it for an attribute of its own.
      if (this.markup.depth === 1 || this.parentValue() instanceof XMLNode) return false;
    }
    const isOfType = Object.getPrototypeOf(value) === type.prototype;
    if (placement.naming === "root") this.#markBases(type);
    else if (type !== placement.declared) this.#checkName(type, placement.declared);
    if (this.link(value, OWN, isOfType && format.isReferenceable())) {
      this.markup.end();
      return true;
    }
    if (isDecorated) return false;
    const variant = variantOf(value);
    if (variant !== undefined) this.markup.attribute(OWN.is, variant);
    else if (!isOfType && Object.getPrototypeOf(value) !== null) this.needsTrial = true;
    if (type !== Object && type !== Array) this.checkBuiltIn(value, placement.name?.local ?? "an item");
    return false;
  }

  /** The engine's own ids are not used. */
  override refer(): boolean {
    return false;
  }

  /**
   * Gives the open tag the id of an object, or a reference to it. True if the object need not be written here.
   * `isReferenceable` tells whether the option `references` would cover it in a document.
   */
  link(value: object, names: MarkNames, isReferenceable: boolean): boolean {
    const { placeholders, depth } = this.markup;
    const resolver = isReferenceable ? this.resolver : undefined;
    const number = placeholders.numberOf(value);
    if (number === undefined) placeholders.addId(value, resolver?.identifier ?? names.id, resolver !== undefined);
    else
      placeholders.addReference(number, (placeholders.isNumbered(number) && resolver?.referenceNames[0]) || names.ref);
    const open = this.#open;
    if (open === undefined) return number !== undefined;
    if (names !== OWN) return false;
    open.length = depth;
    if (number === undefined || !open.includes(value)) return !open.push(value);
    // Javolution could never read a cycle without references, and the paths through one may be countless.
    if (this.resolver === undefined) this.#open = undefined;
    return true;
  }

  /** Whether `link` would give true for a list or a scalar. */
  isWritten(value: object): boolean {
    return this.#open === undefined && this.markup.placeholders.numberOf(value) !== undefined;
  }

  /** For a value that is written without its properties. */
  checkBuiltIn(value: object, label: string): void {
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) this.overlaps.add(value, label);
    if (this.needsTrial || isImmutable(value)) return;
    // Which of their keys are the same is for the keys' own methods to say.
    const keys = value instanceof FastMap ? value.keys() : value instanceof FastSet ? value : [];
    for (const key of keys as Iterable<unknown>) this.needsTrial ||= Object(key) === key && !isImmutable(key as object);
    // Listing the keys of a typed array would make a string of each index.
    const bare = ArrayBuffer.isView(value) ? (value as Partial<Uint8Array>).subarray?.() : undefined;
    if (bare ? !isDeepStrictEqual(value, bare) : Object.keys(value).length > 0) this.needsTrial = true;
  }

  #checkName(type: Class, declared: Class | undefined): void {
    if (this.needsTrial || this.#findable.get(type)?.has(declared)) return;
    const source = this.#source;
    const { namespaceURI, localName } = toQName(source.nameOf(type) ?? "none");
    const { binding } = source;
    const choosesItself = binding instanceof XMLBinding && binding.readClass !== XMLBinding.prototype.readClass;
    const isFound = source.classNamed({ uri: namespaceURI, local: localName }, declared) === type;
    if (!isFound || !source.classAttribute || choosesItself) this.needsTrial = true;
    else this.#findable.set(type, (this.#findable.get(type) ?? new Set<Class | undefined>()).add(declared));
  }

  #markBases(type: Class): void {
    const source = this.#source;
    const bases = lineage(type).filter((base) => base.name !== type.name && source.findFormat(base));
    if (bases.length > 0 && !source.hasName(type))
      this.markup.attribute(EXTENDS, bases.map(({ name }) => name).join(" "));
  }

  stateOf(structure: Structure): OwnState {
    return OwnState.of(structure, this.#source.binding);
  }

  /** With the start tag of a decorated object open. */
  beginDecorated(value: unknown, placement: Placement | undefined): void {
    this.standsForClass = placement?.naming === "root" && classOf(value as {}) === Object;
    this.isHandedOver = placement === undefined;
  }
}

function beginObject(
  walk: WriteWalk,
  format: StructureFormat,
  value: unknown,
  placement: Placement | undefined,
  kept: KeptMarkup | undefined,
): WriteFrame | undefined {
  (walk as SnapshotWriteWalk).beginDecorated(value, placement);
  // A nil element has no room for the other fields.
  if (format.nil !== undefined) (walk as SnapshotWriteWalk).needsTrial = true;
  return beginWritingObject(walk, format, value, placement, kept, ExactWriter);
}
