import { isBlank } from "../../base/characters.js";
import { XML_NAMESPACE, XSI_NAMESPACE, expandedName } from "../../base/qname.js";
import { XMLError, describe, locate } from "../../base/xml-error.js";
import { missingError } from "../../codec/read/near-miss.js";
import type { ElementReader } from "../../codec/read/element-reader.js";
import { showWildcard } from "../../codec/rules/content-errors.js";
import { showName } from "../../engine/skipped-content.js";
import { mismatch } from "../../scalars/mismatch.js";
import { Scalar, type ParseContext } from "../../scalars/scalar.js";
import * as xs from "../../scalars/xs.js";
import { admits, type Wildcard } from "../../structure/particle.js";
import { modelNameOf } from "../../structure/renaming.js";
import type { ValueDetails } from "../../structure/schema-details.js";
import type { AttributeMember, Member } from "../../structure/structure.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { ExternalDeclaration } from "../../xml/read/doctype.js";
import type { ValidatingWalk } from "../validating-walk.js";
import type { FieldValue, KeyChecker } from "./key-checker.js";
import type { CheckedElement } from "./checked-element.js";
import { ANY_TYPE } from "./schema-types.js";
import type { TextContext } from "./text-checks.js";
import type { TypePlan } from "./type-plan.js";

const LAX: Wildcard = { process: "lax" };
const XSI_ATTRIBUTES = /^(type|nil|schemaLocation|noNamespaceSchemaLocation)$/;

/** Checks the attributes and the text of elements: exact spellings, fixed values, wildcards, and IDs. */
export class ValueChecker implements TextContext {
  readonly #walk: ValidatingWalk;
  readonly #keys: KeyChecker;
  /** Whose value is being checked. */
  #element!: CheckedElement;
  #member: Member | undefined;
  #attribute: string | undefined;
  #entities: ReadonlySet<string> | undefined;

  constructor(walk: ValidatingWalk, keys: KeyChecker) {
    this.#walk = walk;
    this.#keys = keys;
  }

  /** A migration changes it for the length of its element. */
  get cursor(): Cursor {
    return this.#walk.cursor;
  }

  /** Gives qualified names in the namespaces of the classes. */
  get parsing(): ParseContext {
    const { cursor, settings } = this.#walk;
    if (settings.source.namespaces === undefined) return cursor;
    const resolvePrefix = (prefix: string): string | undefined => {
      const uri = cursor.resolvePrefix(prefix);
      return uri && this.#walk.inModel(uri);
    };
    return { limits: cursor.limits, resolvePrefix };
  }

  name(kind: string, value: string): void {
    const { cursor } = this;
    const { findings } = this.#walk;
    const { line, isSurplus } = this.#element;
    if (kind === "ID") return findings.ids.define(value, line, isSurplus);
    if (kind === "IDREF")
      return findings.ids.refer(value, () => findings.placeOf(cursor, this.#member, this.#attribute));
    const declared = (cursor as { externalDeclarations?: readonly ExternalDeclaration[] }).externalDeclarations ?? [];
    this.#entities ??= new Set(declared.flatMap(({ name, notation }) => (notation === undefined ? [] : name)));
    if (!this.#entities.has(value)) throw mismatch(value, "the name of an unparsed entity that the DOCTYPE declares");
  }

  /** At a start tag, once `reader`, if there is one, has read the attributes that its `plan` is about. */
  attributes(element: CheckedElement, plan: TypePlan | undefined, reader: ElementReader | undefined): void {
    const { cursor } = this;
    const isWanted = element.keys !== undefined && this.#keys.wantsAttributes(element.keys);
    const declared = plan && (isWanted ? plan.attributes : plan.checked);
    for (let at = 0; declared !== undefined && at < declared.length; at++) {
      const { member, scalar, details } = declared[at];
      const index = indexOf(cursor, member);
      const local = cursor.attributeLocals[index] ?? member.name.local;
      const text = index < 0 ? (details.fixed ?? details.default) : cursor.attributeValues[index];
      if (text === undefined) continue;
      const isRead = reader !== undefined && index >= 0;
      const isValid =
        !(isRead && reader.values[member.index] === null) &&
        this.#check(element, scalar, text, index < 0, isRead && scalar === member.scalar, details, member, local);
      if (isWanted)
        this.#keys.attribute(element.keys!, modelNameOf(member)!, () =>
          this.#field(element, scalar, text, index < 0, isValid),
        );
    }
    if (cursor.attributeCount === 0) return;
    const { type, readAs, isNil } = element;
    const isToldByReader = reader
      ? !reader.section.anyAttribute
      : readAs !== undefined && !isNil && !cursor.hasPrefixedAttribute;
    const isOtherClass = reader !== undefined && reader.structure!.type !== type.class;
    if (isToldByReader && !cursor.hasPrefixedAttribute && !isOtherClass) return;
    const isOpen = type === ANY_TYPE || (element.hasOmittedType && !type.class);
    const wildcard = isOpen ? LAX : type.class && plan?.details.anyAttribute;
    this.#otherAttributes(element, type.class && plan, wildcard, isToldByReader, isWanted);
  }

  /** For an element whose reader will not come to its end. */
  requireAttributes({ attributes }: TypePlan): void {
    for (const { member } of attributes) {
      if (member.required && indexOf(this.cursor, member) < 0)
        this.#walk.fault(missingError(member, this.cursor.location(), "", []), member);
    }
  }

  #otherAttributes(
    element: CheckedElement,
    plan: TypePlan | undefined,
    wildcard: Wildcard | undefined,
    isToldByReader: boolean,
    isWanted: boolean,
  ): void {
    const { cursor } = this;
    const walk = this.#walk;
    const { schema, keys } = element;
    const declared = plan?.attributes.map(({ member }) => indexOf(cursor, member));
    let ids: number | undefined;
    for (let index = 0; index < cursor.attributeCount; index++) {
      const [uri, local, text] = [
        cursor.attributeUris[index],
        cursor.attributeLocals[index],
        cursor.attributeValues[index],
      ];
      if (declared?.includes(index)) continue;
      let scalar: Scalar = xs.anySimpleType;
      let isValid = true;
      let isTyped = true;
      if (uri !== XSI_NAMESPACE || !XSI_ATTRIBUTES.test(local)) {
        // The reader passes over these two namespaces, and claims what it keeps or takes for the name of a class.
        const isClaimed = walk.isClaimed(index) && (local === "class" || !walk.settings.references);
        const isPassed = uri === XSI_NAMESPACE || uri === XML_NAMESPACE || isClaimed;
        if (!wildcard || !admits(wildcard, uri)) {
          const allowed = wildcard ? ` Other attributes must be ${showWildcard(wildcard)}.` : "";
          if ((isPassed || !isToldByReader) && !walk.settings.skipsUnknown) this.#refuse(index, allowed);
          continue;
        }
        const details = wildcard.process === "skip" ? {} : schema.attribute(expandedName(walk.inModel(uri), local));
        if (!details && wildcard.process !== "lax") this.#refuse(index, " The schema does not declare it.");
        isTyped = wildcard.process !== "skip";
        if (details?.type instanceof Scalar) scalar = details.type;
        isValid = this.#check(element, scalar, text, false, false, details ?? {}, undefined, local);
        if (schema.texts.isID(scalar)) {
          ids = (ids ?? plan?.attributes.filter((own) => schema.texts.isID(own.scalar)).length ?? 0) + 1;
          if (ids > 1) this.#refuse(index, " An element may have only one attribute that is an ID.");
        }
      }
      if (isWanted)
        this.#keys.attribute(keys!, { uri: walk.inModel(uri), local }, () =>
          isTyped ? this.#field(element, scalar, text, false, isValid) : undefined,
        );
    }
  }

  #refuse(index: number, reason: string): void {
    const { cursor } = this;
    const found = { uri: cursor.attributeUris[index], local: cursor.attributeLocals[index], isAttribute: true };
    const message = `The ${showName(found)} is not allowed here.${reason}`;
    this.#walk.fault(new XMLError("unexpected", message, cursor.location(found.local)), found);
    this.#walk.claim(index);
    this.#walk.findings.unread.add(cursor.attributeValues[index].trim());
  }

  /** At the end tag of an element whose text has this type. `isRefused` if its reader has reported a fault in it. */
  text(element: CheckedElement, scalar: Scalar, isRefused: boolean, member: Member | undefined): void {
    const { details } = element.declaration!;
    const implied = element.text === "" ? (details.fixed ?? details.default) : undefined;
    const text = implied ?? element.text;
    const isImplied = implied !== undefined;
    // The reader takes blank text for the lack of a value, where its field is optional.
    const isRead = scalar === element.readAs && !isImplied && (scalar.readsEmpty || !isBlank(text));
    const isValid = !isRefused && this.#check(element, scalar, text, isImplied, isRead, details, member, undefined);
    if (element.keys !== undefined && this.#keys.wantsText(element.keys))
      this.#keys.text(element, this.#field(element, scalar, text, isImplied, isValid));
  }

  /** False if it has reported a fault. A text that `isImplied` comes from the schema, and one that `isRead` fits its scalar. */
  #check(
    element: CheckedElement,
    scalar: Scalar,
    text: string,
    isImplied: boolean,
    isRead: boolean,
    { fixed }: ValueDetails,
    member: Member | undefined,
    attribute: string | undefined,
  ): boolean {
    const { texts } = element.schema;
    const check = texts.of(scalar);
    if (isRead && check === undefined && fixed === undefined) return true;
    this.#element = element;
    this.#member = this.#walk.discards ? undefined : member;
    this.#attribute = attribute;
    try {
      if (isImplied && scalar.usesNamespaces) return true;
      if (!isRead) scalar.parse(text, this.parsing);
      if (
        fixed !== undefined &&
        (text !== fixed || scalar.usesNamespaces) &&
        !this.#isEqual(element, scalar, text, fixed)
      )
        throw mismatch(text, `the fixed value ${describe(fixed)}`);
      check?.(text, this);
      return true;
    } catch (error) {
      this.#walk.fault(locate(error, this.cursor.location(attribute)), member);
      // A repeated ID is still a value.
      return (error as XMLError).code === "reference";
    }
  }

  #isEqual({ schema: { texts } }: CheckedElement, scalar: Scalar, text: string, fixed: string): boolean {
    try {
      return texts.keyOf(scalar, text, this.parsing) === texts.keyOf(scalar, ...this.#fromSchema(scalar, fixed));
    } catch (error) {
      // With xsi:type, the fixed value need not be one of the element's type.
      if (error instanceof XMLError && error.code === "value") return false;
      throw error;
    }
  }

  /** A module spells a qualified name as `{uri}local`. This gives it a prefix, and a context that knows it. */
  #fromSchema(scalar: Scalar, text: string): [text: string, context: ParseContext] {
    if (!scalar.usesNamespaces) return [text, this.parsing];
    const uris = new Map([["", ""]]);
    const prefixed = text.replace(
      /\{([^}]*)\}/g,
      (_, uri: string) => `${[...uris.set(`p${uris.size}`, uri).keys()].at(-1)}:`,
    );
    return [
      prefixed,
      { limits: this.cursor.limits, resolvePrefix: (prefix) => uris.get(prefix) ?? this.cursor.resolvePrefix(prefix) },
    ];
  }

  #field({ schema }: CheckedElement, scalar: Scalar, text: string, isImplied: boolean, isValid: boolean): FieldValue {
    if (!isValid) return { text, key: null };
    const [spelled, context] = isImplied ? this.#fromSchema(scalar, text) : [text, this.parsing];
    return { text, key: schema.texts.keyOf(scalar, spelled, context) };
  }
}

/** Among the attributes at the cursor. -1 if it is not there. */
function indexOf(cursor: Cursor, { name, aliases }: AttributeMember): number {
  let index = cursor.attributeIndex(name.uri ?? "", name.local);
  for (let at = 0; index < 0 && at < aliases.length; at++)
    index = cursor.attributeIndex(aliases[at].uri ?? "", aliases[at].local);
  return index;
}
