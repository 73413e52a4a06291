import { changed } from "../../base/changed.js";
import { isBlank } from "../../base/characters.js";
import type { Class } from "../../base/classes.js";
import { XSI_NAMESPACE, expandedName, spell } from "../../base/qname.js";
import { XMLError, describe, locate } from "../../base/xml-error.js";
import { mayHaveNoValue } from "../../codec/read/gathered-values.js";
import { keepsNil, nilWithContent } from "../../codec/read/nil-elements.js";
import type { ElementReader } from "../../codec/read/element-reader.js";
import type { ContentWatch } from "../../codec/rules/content-watch.js";
import { StructureFormat } from "../../codec/structure-format.js";
import { ownAlias, ownRootName } from "../../decorators/annotations.js";
import { xsiIndex } from "../../engine/names.js";
import { showName } from "../../engine/skipped-content.js";
import { PENDING } from "../../engine/stepped-format.js";
import { NodeWalk } from "../../formats/node-cursor.js";
import { XMLNode } from "../../formats/xml-node.js";
import type { RootClasses } from "../../io/root-classes.js";
import { mismatch } from "../../scalars/mismatch.js";
import * as xs from "../../scalars/xs.js";
import type { GivenName } from "../../structure/description.js";
import type { Wildcard } from "../../structure/particle.js";
import type { Choice, ScalarChoice } from "../../structure/structure.js";
import type { CheckedFrame } from "../checked-frame.js";
import type { ValidatingWalk } from "../validating-walk.js";
import { CopyingCursor } from "./copying-cursor.js";
import { KeyChecker } from "./key-checker.js";
import { CheckedElement } from "./checked-element.js";
import { SchemaIndex, UNDECLARED, keyOf, typeDetailsOf, type DeclaredElement } from "./schema-index.js";
import { derivation, type TypeDefinition } from "./schema-types.js";
import { TypePlan } from "./type-plan.js";
import { LAX, ValueChecker } from "./value-checker.js";

/** Finds the declaration and the type of each element of a generated class, and has it checked against them. */
export class SchemaChecker {
  readonly #walk: ValidatingWalk;
  readonly #keys: KeyChecker;
  readonly values: ValueChecker;
  /** The element that the reader is about to read, until it has a frame or has ended. */
  #next: CheckedElement | undefined = undefined;

  constructor(walk: ValidatingWalk) {
    this.#walk = walk;
    this.#keys = new KeyChecker(walk);
    this.values = new ValueChecker(walk, this.#keys);
  }

  /** Reads a root or a record as this class. With `checksName`, an alias does not do for its name. */
  root(type: Class, checksName: boolean, asked: RootClasses): unknown {
    if (!typeDetailsOf(type)) return this.#walk.readRoot(type);
    const { cursor } = this.#walk;
    const names = ownRootName(type) === undefined ? [] : this.#walk.settings.source.rootNamesOf(type);
    const schema = SchemaIndex.of(type);
    // The class of a local element has a root name too, and may extend that of a global one.
    const isGlobal =
      names.some(({ local }) => local === cursor.local) && (schema.globalClassOf(type) ?? asked.has(type));
    if (checksName && names.length > 0 && !isGlobal)
      throw new XMLError("unexpected", `The schema declares no global element <${spell(cursor)}>.`);
    const element = this.#start(schema, schema.declarationOfRoot(type), undefined, false);
    this.#prepare(element, type, undefined);
    return element.otherClass ? this.readTwice(type) : this.#walk.readRoot(type);
  }

  /** Reads a root that has nothing but its `xsi:type` to go by: as that type's class, or else as an XMLNode. */
  undeclaredRoot(schema: SchemaIndex): unknown {
    const walk = this.#walk;
    const element = this.#start(schema, this.#declarationUnder(schema, {}), undefined, false);
    const type = element.type.class ?? XMLNode;
    this.#prepare(element, type, undefined);
    return walk.read(true, type);
  }

  /** At the start tag of a child, which the watches have seen. True if it has a frame. */
  child(frame: CheckedFrame, parent: CheckedElement, choice: Choice | undefined): boolean {
    const { schema, watch } = parent;
    const leaf = watch?.leaf;
    const isFirst = !parent.hasChild;
    parent.hasChild = true;
    if (!parent.declaration) return this.#read(frame, choice, this.#start(schema, undefined, parent, false));
    if (parent.isNil || parent.type.scalar || parent.hasAddedAttributes) return this.#refuseChild(parent, isFirst);
    if (frame.reader && !leaf) return this.#walk.isAtFault && choice ? this.#skip() : frame.readChild(choice);

    const isMisplaced = watch?.isMisplaced ?? false;
    const wildcard = leaf ? leaf.wildcard : LAX;
    if (wildcard && choice?.name && !choice.member.isTypedWildcard)
      choice = frame.choice = frame.reader!.section.wildcard;
    // The reader is to read a repeat too, and not to report it again.
    if (isMisplaced && !choice!.member.collection) frame.reader!.values[choice!.member.index] = undefined;
    const declaration = wildcard ? this.#declarationUnder(schema, wildcard) : schema.declarationOf(leaf!, choice!);
    const isBare = parent.keys === undefined && this.#walk.cursor.attributeCount === 0;
    if (isBare && declaration?.isLeftToScalar && !mayHaveNoValue(choice as ScalarChoice))
      return frame.readChild(choice);
    if (!wildcard && this.#walk.cursor.hasPrefixedAttribute && !declaration!.details.nillable && this.#isNil())
      return this.#skip();
    return this.#read(frame, choice, this.#start(schema, declaration, parent, isMisplaced, !wildcard));
  }

  #read(frame: CheckedFrame, choice: Choice | undefined, element: CheckedElement): boolean {
    this.#prepare(element, choice ? choice.declared : XMLNode, choice);
    if (!frame.reader && element.otherClass) {
      const value = this.#walk.open(true, XMLNode);
      if (value !== PENDING) frame.inner.accept(value);
      return value === PENDING;
    }
    const isFramed = choice === undefined || choice.kind === "object";
    if (!isFramed || (element.isNil && choice?.name && !keepsNil(this.#walk, choice))) this.#checkUnframed(element);
    if (frame.readChild(choice)) return true;
    if (this.#next === element) {
      this.#next = undefined;
      // A reference, or a hand-written format, has nothing that the schema describes.
      if (element.declaration && (!isFramed || element.isNil)) this.end(element, undefined);
    }
    return false;
  }

  /** The attributes of an element for which the reader makes no frame: a scalar, or `null`. */
  #checkUnframed(element: CheckedElement): void {
    if (element.hasAddedAttributes || !element.declaration) return;
    const { type } = element;
    if (!type.class) {
      if (this.#walk.cursor.attributeCount > 0) this.values.attributes(element, undefined, undefined);
    } else this.#readAddedAttributes(element, type.class);
  }

  #readAddedAttributes(element: CheckedElement, type: Class): void {
    const walk = this.#walk;
    const format = walk.settings.source.findFormat(type);
    if (!(format instanceof StructureFormat)) return;
    // What is to be preserved is kept by the element's own reader.
    const { settings, keeper } = walk;
    walk.settings = changed(settings, { onSkip: undefined });
    walk.keeper = undefined;
    let reader: ElementReader;
    try {
      reader = format.beginRead(walk, type) as ElementReader;
    } finally {
      walk.settings = settings;
      walk.keeper = keeper;
    }
    element.hasAddedAttributes = true;
    element.plan = TypePlan.of(reader);
    this.values.attributes(element, element.plan, reader);
    if (element.plan) this.values.requireAttributes(element.plan);
    // They are checked, so the element's own reader is not to refuse those that it does not keep.
    for (let index = 0; keeper === undefined && index < walk.cursor.attributeCount; index++)
      if (walk.cursor.attributeUri(index) !== XSI_NAMESPACE) walk.claim(index);
  }

  #skip(): false {
    this.#walk.findings.passOver(this.#walk.cursor);
    return false;
  }

  #refuseChild({ isNil }: CheckedElement, isFirst: boolean): false {
    const walk = this.#walk;
    const message = `The ${showName(walk.cursor)} is not expected here, where only text may stand.`;
    if (!this.#walk.isAtFault && (isFirst || !isNil))
      walk.fault(isNil ? nilWithContent() : new XMLError("unexpected", message));
    walk.findings.noteFault(walk.cursor);
    return this.#skip();
  }

  /** Undefined for an element that is not to be checked. */
  #declarationUnder(schema: SchemaIndex, { process }: Wildcard): DeclaredElement | undefined {
    if (process === "skip") return undefined;
    const { cursor } = this.#walk;
    const found = this.#lookUp(cursor, ownRootName, (key) => schema.element(key));
    if (found === "abstract")
      throw new XMLError("unexpected", `The ${showName(cursor)} is abstract. Use one of its substitutes.`);
    if (found || process === "lax" || xsiIndex(cursor, "type") >= 0) return found ?? UNDECLARED;
    throw new XMLError("unexpected", `The ${showName(cursor)} has to be declared here, but the schema lacks it.`);
  }

  /** Finds what the schema has under a document's name, or under the own name of the class that a binding names so. */
  #lookUp<T>(
    { uri, local }: { readonly uri: string; readonly local: string },
    ownName: (type: Class) => GivenName | undefined,
    find: (key: string) => T | undefined,
  ): T | undefined {
    const walk = this.#walk;
    const found = find(expandedName(walk.inModel(uri), local));
    const type = found === undefined ? walk.settings.source.classNamed({ uri, local }, undefined) : undefined;
    const own = type && ownName(type);
    return own === undefined ? found : find(keyOf(own));
  }

  /** `isNilReported` if a content model has refused an `xsi:nil` that may not be there. */
  #start(
    schema: SchemaIndex,
    declaration: DeclaredElement | undefined,
    parent: CheckedElement | undefined,
    isMisplaced: boolean,
    isNilReported = false,
  ): CheckedElement {
    const { cursor } = this.#walk;
    const isSurplus = isMisplaced || (parent?.isSurplus ?? false);
    const element = new CheckedElement(schema, declaration, cursor, isSurplus);
    if (!declaration) return element;
    const { details } = declaration;
    if (cursor.hasPrefixedAttribute) {
      const named = this.#namedType(schema, declaration);
      if (named === "omitted") element.hasOmittedType = true;
      else element.type = named ?? element.type;
      if (declaration !== UNDECLARED && xsiIndex(cursor, "nil") >= 0) {
        if (!details.nillable && !isNilReported)
          throw new XMLError("value", `The ${showName(cursor)} may not have xsi:nil.`);
        element.isNil = this.#isNil();
        if (element.isNil && details.fixed !== undefined)
          throw new XMLError("value", `The ${showName(cursor)} has a fixed value, so it may not be nil.`);
      }
    }
    if (element.type.isAbstract)
      throw new XMLError("class", `The type of the ${showName(cursor)} is abstract. Name a derived one in xsi:type.`);
    if (parent?.keys !== undefined || details.keys !== undefined)
      element.keys = this.#keys.start(parent?.keys, details.keys);
    return element;
  }

  #isNil(): boolean {
    return this.#xsiAttribute("nil", xs.boolean.parse) ?? false;
  }

  #xsiAttribute<T>(local: string, parse: (text: string, cursor: ValidatingWalk["cursor"]) => T): T | undefined {
    const { cursor } = this.#walk;
    const index = cursor.attributeIndex(XSI_NAMESPACE, local);
    try {
      return index < 0 ? undefined : parse(cursor.attributeValue(index), cursor);
    } catch (error) {
      throw locate(error, cursor.location(local));
    }
  }

  /** The type that `xsi:type` names. Throws unless it may stand for the declared one. */
  #namedType(
    schema: SchemaIndex,
    { type: declared, details }: DeclaredElement,
  ): TypeDefinition | "omitted" | undefined {
    const name = this.#xsiAttribute("type", xs.QName.parse);
    if (!name) return undefined;
    const key = expandedName(name.namespaceURI, name.localName);
    const type = this.#lookUp({ uri: name.namespaceURI, local: name.localName }, ownAlias, (own) => schema.type(own));
    if (type === "omitted") return type;
    const methods = type && derivation(type, declared);
    const blocked = methods?.find((method) => details.block?.includes(method) || declared.block.includes(method));
    if (methods && !blocked) return type.name === declared.name ? declared : type;
    const own = declared.name ? `the element's type ${describe(declared.name)}` : "the element's type";
    let problem = blocked ? `is derived by ${blocked}, which is blocked here` : `is not derived from ${own}`;
    if (!type) problem = "is not in the schema";
    throw new XMLError("class", `The type ${describe(key)}, which xsi:type names, ${problem}.`);
  }

  /** The reader is about to read the element as a scalar, or else as the class `readAs`. */
  #prepare(element: CheckedElement, readAs: Class | undefined, choice: Choice | undefined): void {
    this.#next = element;
    element.readAs = choice?.scalar;
    const type = element.type.class;
    if (type === undefined || type === readAs) return;
    const holds = readAs === XMLNode ? "any" : readAs ? typeDetailsOf(readAs)?.holds : "simple";
    if (holds === "simple" || (holds && element.isNil)) this.#readAddedAttributes(element, type);
    else if (holds) {
      element.otherClass = type;
      // Only the walk's `open` knows of that, so from here on every element has to go through it.
      this.#walk.stamp = 0;
    }
  }

  get needsTwoReadings(): boolean {
    return this.#next?.otherClass !== undefined;
  }

  /** Checks the element at the cursor as the class of its type, and gives it as the untyped class `readAs`. */
  readTwice(readAs: Class): unknown {
    const walk = this.#walk;
    const type = this.#next!.otherClass!;
    this.#next!.otherClass = undefined;
    if (walk.discards) return walk.open(true, type);
    const cursor = new CopyingCursor(walk);
    const checking = walk.beside(cursor);
    const { serial } = cursor;
    checking.schema.#next = this.#next;
    this.#next = undefined;
    checking.read(true, type);
    if (readAs === XMLNode || !walk.findings.hasNoFaultSince(serial)) return cursor.node;
    return new NodeWalk(cursor.node, walk).read(true, readAs);
  }

  /** When the reader has begun a frame. Undefined if no schema governs its element. */
  begin(reader: ElementReader | undefined): CheckedElement | undefined {
    const plan = reader && TypePlan.of(reader);
    const { cursor } = this.#walk;
    let element = this.#next;
    this.#next = undefined;
    if (element?.serial !== cursor.serial) {
      if (!plan) return undefined;
      // A generated class in a field of a hand-written one.
      const declaration = plan.schema.declare(reader.structure!.type, { nillable: true });
      element = this.#start(plan.schema, declaration, undefined, false);
    }
    const { declaration, type } = element;
    if (!declaration) return element;
    if (!plan && (reader || (type.class && !element.hasAddedAttributes))) return undefined;
    element.watch = plan && (reader.watches?.[plan.ruleIndex] as ContentWatch | undefined);
    element.readAs = reader?.section.text?.scalar;
    if (!element.hasAddedAttributes) {
      element.plan = plan;
      this.values.attributes(element, plan, reader);
    }
    element.keepsText =
      !plan ||
      plan.text !== undefined ||
      plan.isEmpty ||
      element.isNil ||
      type.scalar !== undefined ||
      declaration.details.fixed !== undefined;
    return element;
  }

  /** For the text that the reader takes from an element with no frame. Gives its argument. */
  noteText(text: string): string {
    if (this.#next !== undefined) this.#next.text += text;
    return text;
  }

  /** After the reader has given up on the element that it was about to read. */
  abandon(): void {
    const element = this.#next;
    this.#next = undefined;
    if (element) this.#keys.uncheckedText(element, { text: element.text, key: null });
  }

  /** At an end tag, after the reader's own checks. */
  end(element: CheckedElement, reader: ElementReader | undefined): void {
    const { declaration, plan, keys, text } = element;
    if (!declaration) return;
    const walk = this.#walk;
    const scalar = element.type.scalar ?? plan?.text;
    const member = reader?.section.text;
    const hasNoFaultInside = walk.findings.hasNoFaultSince(element.serial + 1);
    if (element.isNil) {
      if (text !== "" && hasNoFaultInside) walk.fault(nilWithContent());
      this.#keys.uncheckedText(element, scalar && { text, key: undefined });
    } else if (scalar) {
      const isRefused = member !== undefined && reader!.values[member.index] === null;
      this.values.text(element, scalar, isRefused || (!hasNoFaultInside && isBlank(text)), member);
    } else {
      if (element.keepsText && hasNoFaultInside) this.#checkUntypedText(element);
      this.#keys.uncheckedText(element, undefined);
    }
    if (keys !== undefined) this.#keys.end(element);
  }

  #checkUntypedText({ declaration, plan, text, hasChild }: CheckedElement): void {
    const { fixed } = declaration!.details;
    if (plan?.isEmpty && text !== "" && !hasChild && isBlank(text))
      this.#walk.fault(new XMLError("unexpected", "This element must be empty. Not even white space may stand in it."));
    else if (fixed !== undefined && hasChild)
      this.#walk.fault(
        new XMLError("value", `This element has the fixed value ${describe(fixed)}, so it may hold no elements.`),
      );
    else if (fixed !== undefined && text !== "" && text !== fixed)
      this.#walk.fault(mismatch(text, `the fixed value ${describe(fixed)}`));
  }
}
