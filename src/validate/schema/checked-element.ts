import type { Class } from "../../base/classes.js";
import type { ContentWatch } from "../../codec/rules/content-watch.js";
import type { Scalar } from "../../scalars/scalar.js";
import type { Cursor } from "../../xml/read/cursor.js";
import type { KeyState } from "./key-checker.js";
import type { DeclaredElement, SchemaIndex } from "./schema-index.js";
import { ANY_TYPE, type TypeDefinition } from "./schema-types.js";
import type { TypePlan } from "./type-plan.js";

/** An element that a schema governs, between its tags. */
export class CheckedElement {
  readonly schema: SchemaIndex;
  /** Undefined for one that a wildcard says to skip, and for all that is in it. */
  readonly declaration: DeclaredElement | undefined;
  /** The cursor's count of events, and its line, at the start tag. */
  readonly serial: number;
  readonly line: number;
  /** The declared type, or the one that `xsi:type` names. */
  type: TypeDefinition;
  /** That of the class which reads it, if one does. */
  plan: TypePlan | undefined = undefined;
  watch: ContentWatch | undefined = undefined;
  /** The scalar by which the reader reads its text, if it does. */
  readAs: Scalar | undefined = undefined;
  /** Whether `xsi:type` adds attributes to an element of a simple type, which have been checked. */
  hasAddedAttributes = false;
  /** The class of its type, if its field reads it as something else, until it is read as both. */
  otherClass: Class | undefined = undefined;
  keys: KeyState | undefined = undefined;
  /** Whether it, or an ancestor, has been reported to be one too many. Its keys are then likely to be copies. */
  isSurplus: boolean;
  /** Whether `xsi:type` names a type that the option `roots` left out, which may give a simple element attributes. */
  hasOmittedType = false;
  isNil = false;
  hasChild = false;
  keepsText = false;
  text = "";

  constructor(schema: SchemaIndex, declaration: DeclaredElement | undefined, cursor: Cursor, isSurplus: boolean) {
    this.schema = schema;
    this.declaration = declaration;
    this.type = declaration?.type ?? ANY_TYPE;
    this.serial = cursor.serial;
    this.line = cursor.line;
    this.isSurplus = isSurplus;
  }
}
