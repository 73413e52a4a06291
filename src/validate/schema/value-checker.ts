import { isBlank } from "../../base/characters.js";
import { XML_NAMESPACE, XSI_NAMESPACE, expandedName } from "../../base/qname.js";
import { XMLError, describe, locate } from "../../base/xml-error.js";
import { missingError } from "../../codec/read/near-miss.js";
import type { ElementReader } from "../../codec/read/element-reader.js";
import { showWildcard } from "../../codec/rules/content-errors.js";
import { attributeAt, showName, type FoundName } from "../../engine/skipped-content.js";
import { isValueError, mismatch } from "../../scalars/mismatch.js";
import { Scalar, type ParseContext } from "../../scalars/scalar.js";
import * as xs from "../../scalars/xs.js";
import { admits, type Wildcard } from "../../structure/particle.js";
import { modelNameOf } from "../../structure/renaming.js";
import type { AttributeMember, Member } from "../../structure/structure.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { ValidatingWalk } from "../validating-walk.js";
import type { KeyChecker } from "./key-checker.js";
import type { CheckedElement } from "./checked-element.js";
import { ANY_TYPE } from "./schema-types.js";
import type { TextContext } from "./text-checks.js";
import type { TypePlan } from "./type-plan.js";

export const LAX: Wildcard = { process: "lax" };
const XSI_ATTRIBUTES = /^(type|nil|schemaLocation|noNamespaceSchemaLocation)$/;

/** An attribute's value, or an element's text. */
interface Value {
  readonly element: CheckedElement;
  readonly scalar: Scalar;
  readonly text: string;
  /** Whether the reader has accepted it as this scalar, refused it, or not tried. An implied one comes from the schema. */
  readonly state: "read" | "refused" | "unread" | "implied";
  readonly fixed: string | undefined;
  readonly member: Member | undefined;
  /** Its local name in the document. */
  readonly attribute: string | undefined;
}

/** Checks the attributes and the text of elements: exact spellings, fixed values, wildcards, and IDs. */
export class ValueChecker implements TextContext {
  readonly #walk: ValidatingWalk;
  readonly #keys: KeyChecker;
  /** The one that is being checked. */
  #value!: Value;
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
    return settings.source.namespaces?.parsing(cursor) ?? cursor;
  }

  name(kind: string, value: string): void {
    const { cursor, findings, discards } = this.#walk;
    const { element, member, attribute } = this.#value;
    if (kind === "ID") return findings.defineID(value, element.line, element.isSurplus);
    if (kind === "IDREF")
      return findings.referToID(value, () => findings.placeOf(cursor, discards ? undefined : member, attribute));
    const declared = cursor.externalDeclarations ?? [];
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
      const attribute = index < 0 ? member.name.local : cursor.attributeLocal(index);
      const text = index < 0 ? (details.fixed ?? details.default) : cursor.attributeValue(index);
      if (text === undefined) continue;
      const isRefused = reader?.values[member.index] === null;
      const state =
        index < 0 ? "implied" : isRefused ? "refused" : reader && scalar === member.scalar ? "read" : "unread";
      this.#check(
        { element, scalar, text, state, fixed: details.fixed, member, attribute },
        isWanted ? modelNameOf(member) : undefined,
      );
    }
    if (cursor.attributeCount === 0) return;
    const { type, readAs, isNil } = element;
    const isReportedByReader = reader
      ? !reader.section.anyAttribute
      : readAs !== undefined && !isNil && !cursor.hasPrefixedAttribute;
    const isOtherClass = reader !== undefined && reader.structure!.type !== type.class;
    if (isReportedByReader && !cursor.hasPrefixedAttribute && !isOtherClass) return;
    const isOpen = type === ANY_TYPE || (element.hasOmittedType && !type.class);
    const wildcard = isOpen ? LAX : type.class && plan?.details.anyAttribute;
    this.#otherAttributes(element, type.class && plan, wildcard, isReportedByReader);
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
    isReportedByReader: boolean,
  ): void {
    const { cursor } = this;
    const walk = this.#walk;
    const { schema } = element;
    const declared = plan?.attributes.map(({ member }) => indexOf(cursor, member));
    let ids: number | undefined;
    for (let index = 0; index < cursor.attributeCount; index++) {
      if (declared?.includes(index)) continue;
      const { uri, local } = attributeAt(cursor, index);
      const isForReader = uri === XSI_NAMESPACE && XSI_ATTRIBUTES.test(local);
      if (!isForReader && !(wildcard && admits(wildcard, uri!))) {
        // The reader passes over these two namespaces, and claims what it keeps or takes for the name of a class.
        const isClaimed = walk.isClaimed(index) && (local === "class" || !walk.settings.references);
        const isPassed = uri === XSI_NAMESPACE || uri === XML_NAMESPACE || isClaimed;
        const allowed = wildcard ? ` Other attributes must be ${showWildcard(wildcard)}.` : "";
        if ((isPassed || !isReportedByReader) && !walk.settings.skipsUnknown) this.#refuse(index, allowed);
        continue;
      }
      // One that a wildcard skips has no type, and so no value for a key.
      if (!isForReader && wildcard!.process === "skip") continue;
      const details = isForReader ? {} : schema.attribute(expandedName(walk.inModel(uri!), local));
      if (!details && wildcard!.process !== "lax") this.#refuse(index, " The schema does not declare it.");
      const scalar = details?.type instanceof Scalar ? details.type : xs.anySimpleType;
      const text = cursor.attributeValue(index);
      const value = {
        element,
        scalar,
        text,
        state: "unread",
        fixed: details?.fixed,
        member: undefined,
        attribute: local,
      } as const;
      this.#check(value, { uri: walk.inModel(uri!), local });
      if (!schema.texts.isID(scalar)) continue;
      ids = (ids ?? plan?.attributes.filter((own) => schema.texts.isID(own.scalar)).length ?? 0) + 1;
      if (ids > 1) this.#refuse(index, " An element may have only one attribute that is an ID.");
    }
  }

  #refuse(index: number, reason: string): void {
    const { cursor } = this;
    const found = attributeAt(cursor, index);
    const message = `The ${showName(found)} is not allowed here.${reason}`;
    this.#walk.fault(new XMLError("unexpected", message, cursor.location(found.local)), found);
    this.#walk.claim(index);
    this.#walk.findings.unread.add(cursor.attributeValue(index).trim());
  }

  /** At the end tag of an element whose text has this type. `isRefused` if its reader has reported a fault in it. */
  text(element: CheckedElement, scalar: Scalar, isRefused: boolean, member: Member | undefined): void {
    const { details } = element.declaration!;
    const implied = element.text === "" ? (details.fixed ?? details.default) : undefined;
    const text = implied ?? element.text;
    // The reader takes blank text for the lack of a value, where its field is optional.
    const isRead = scalar === element.readAs && (scalar.readsEmpty || !isBlank(text));
    const state = isRefused ? "refused" : implied !== undefined ? "implied" : isRead ? "read" : "unread";
    this.#check({ element, scalar, text, state, fixed: details.fixed, member, attribute: undefined }, undefined);
  }

  /** `name` is the one by which keys know an attribute, if any may pick it. */
  #check(value: Value, name: FoundName | undefined): void {
    const isValid = value.state !== "refused" && this.#isValid(value);
    if (value.element.keys !== undefined && (name || value.attribute === undefined))
      this.#offerToKeys(value, name, isValid);
  }

  /** False if it has reported a fault. */
  #isValid(value: Value): boolean {
    const { element, scalar, text, state, fixed } = (this.#value = value);
    if (state === "implied" && scalar.usesNamespaces) return true;
    try {
      if (state !== "read") scalar.parse(text, this.parsing);
      if (fixed !== undefined && (text !== fixed || scalar.usesNamespaces) && !this.#isFixedValue(value))
        throw mismatch(text, `the fixed value ${describe(fixed)}`);
      element.schema.texts.of(scalar)?.(text, this);
      return true;
    } catch (error) {
      this.#walk.fault(locate(error, this.cursor.location(value.attribute)), value.member);
      // A repeated ID is still a value.
      return (error as XMLError).code === "reference";
    }
  }

  #offerToKeys(value: Value, name: FoundName | undefined, isValid: boolean): void {
    this.#keys.value(value.element, name, () => ({ text: value.text, key: isValid ? this.#keyOf(value) : null }));
  }

  #isFixedValue(value: Value): boolean {
    try {
      return this.#keyOf(value) === this.#keyOf({ ...value, text: value.fixed!, state: "implied" });
    } catch (error) {
      // With xsi:type, the fixed value need not be one of the element's type.
      if (isValueError(error)) return false;
      throw error;
    }
  }

  #keyOf({ element, scalar, text, state }: Value): string {
    const { texts } = element.schema;
    if (state !== "implied" || !scalar.usesNamespaces) return texts.keyOf(scalar, text, this.parsing);
    // A module spells a qualified name as `{uri}local`. It gets a prefix, and a context that knows that.
    const uris = new Map([["", ""]]);
    const prefixed = text.replace(/\{([^}]*)\}/g, (_, uri: string, at: number) => {
      uris.set(`p${at}`, uri);
      return `p${at}:`;
    });
    const resolvePrefix = (prefix: string): string | undefined => uris.get(prefix) ?? this.cursor.resolvePrefix(prefix);
    return texts.keyOf(scalar, prefixed, { limits: this.cursor.limits, resolvePrefix });
  }
}

/** Among the attributes at the cursor. -1 if it is not there. */
function indexOf(cursor: Cursor, { name, aliases }: AttributeMember): number {
  let index = cursor.attributeIndex(name.uri ?? "", name.local);
  for (let at = 0; index < 0 && at < aliases.length; at++)
    index = cursor.attributeIndex(aliases[at].uri ?? "", aliases[at].local);
  return index;
}
