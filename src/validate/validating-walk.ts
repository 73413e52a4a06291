import { changed } from "../base/changed.js";
import type { Class } from "../base/classes.js";
import type { XMLError } from "../base/xml-error.js";
import type { PENDING, ReadFrame } from "../engine/stepped-format.js";
import type { XMLFormat } from "../engine/xml-format.js";
import type { Scalar } from "../scalars/scalar.js";
import type { Cursor } from "../xml/read/cursor.js";
import { CheckedFrame } from "./checked-frame.js";
import { SchemaChecker } from "./schema/schema-checker.js";
import { TolerantWalk } from "./tolerant-walk.js";

/** The walk of validation, which has a schema's rules checked on the way. */
export class ValidatingWalk extends TolerantWalk {
  readonly schema: SchemaChecker = new SchemaChecker(this);

  /** A walk that checks the element at a copy of this walk's cursor. */
  beside(cursor: Cursor): ValidatingWalk {
    const settings = changed(this.settings, { references: undefined, onSkip: undefined });
    return new ValidatingWalk(cursor, settings, this.findings, true);
  }

  override push(inner: ReadFrame, id: string | undefined): typeof PENDING {
    const { findings } = this;
    const frame = new CheckedFrame(this, inner);
    frame.element = this.schema.begin(frame.reader);
    findings.frame = frame;
    return super.push(frame, id);
  }

  override open(useAttributes: boolean, declared?: Class, fieldFormat?: XMLFormat): unknown {
    if (!fieldFormat && this.schema.needsTwoReadings) return this.schema.readTwice(declared!);
    return super.open(useAttributes, declared, fieldFormat);
  }

  override parse<T>(scalar: Scalar<T>, text: string): T {
    this.findings.writing?.raiseAtText(text);
    return super.parse(scalar, text);
  }

  override readText(): string {
    return this.schema.noteText(super.readText());
  }

  /** The namespace of the classes that one of the document stands for, under the binding. */
  inModel(uri: string): string {
    return this.settings.source.namespaces?.inModel(uri)[0] ?? uri;
  }

  override fault(error: unknown, about?: object): void {
    this.isFaulty = true;
    super.fault(error, about);
  }

  protected override abandon(error: XMLError, serial: number): void {
    // A user's code fails on a child that a fault has left without a value.
    if (error.code !== "callback" || this.findings.hasNoFaultSince(serial + 1)) this.fault(error);
    this.schema.abandon();
  }
}
