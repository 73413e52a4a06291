import type { Class } from "../base/classes.js";
import { XMLError, locate, type XMLLocation } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import type { FoundName } from "../engine/skipped-content.js";
import type { PENDING, ReadFrame } from "../engine/stepped-format.js";
import { isValueError } from "../scalars/mismatch.js";
import type { Scalar } from "../scalars/scalar.js";
import type { TextMember } from "../structure/structure.js";
import { TolerantWalk } from "../validate/tolerant-walk.js";
import { baseValue } from "./base-values.js";
import { UNDECLARED_PREFIX_URI } from "./model-prefixes.js";
import { RecoveringFrame } from "./recovering-frame.js";
import type { RecoveryFindings } from "./recovery-findings.js";

/** Validation's way of reading past a fault, made to keep the value. It checks what `fromXML` would, and no more. */
export class RecoveringWalk extends TolerantWalk {
  declare findings: RecoveryFindings;
  override readonly keepsValues = true;
  /** Whether the element that has just ended gave no value. Its parent resets this. */
  isLost = false;
  /** While leaves are read in place, the cursor stands on none. A fault then has to wait, with its text if it has one. */
  isInPlace = false;
  refusedText: string | undefined = undefined;

  /** Reads the root or the record at the cursor. It gives undefined where nothing can be kept. */
  recoverRoot(choose: () => Class): unknown {
    const { depth, serial } = this.cursor;
    const source = this.settings.source as Binding;
    if (this.unknown.size > 0) this.unknown.clear();
    try {
      let type: Class | undefined;
      try {
        return this.readRoot((type = choose()));
      } catch (error) {
        // With no subclass for a document to name either, a class that has no format is a wrong argument.
        if (type && type !== Object && source.subclassesOf(type).length === 0) source.formatOf(type);
        this.recover(error, depth, serial);
      }
    } catch (error) {
      this.cut(error, false);
    } finally {
      this.isLost = false;
    }
    return undefined;
  }

  /** Takes a fault of syntax for the end of the input, and throws any other. `isInText` if no child belongs there. */
  cut(error: unknown, isInText: boolean): void {
    if (!(error instanceof XMLError) || error.code !== "syntax") throw error;
    if (!this.findings.isCut) this.findings.issues.endWith(error, isInText);
    this.findings.isCut = true;
  }

  override push(inner: ReadFrame, id: string | undefined): typeof PENDING {
    return super.push((this.findings.frame = new RecoveringFrame(this, inner)), id);
  }

  override fault(error: unknown, about?: object): void {
    if (this.isInPlace || !this.canGoOn(error)) throw error;
    const frame = this.findings.frame as RecoveringFrame | undefined;
    const isNews = frame?.repair(error, about) ?? true;
    // The prefix of such a name has been reported.
    if (isNews && !(about as FoundName | undefined)?.uri?.startsWith(UNDECLARED_PREFIX_URI)) super.fault(error, about);
    else this.findings.noteFault(this.cursor);
  }

  protected override abandon(error: XMLError): void {
    this.fault(error);
    this.isLost = true;
  }

  override parse<T>(scalar: Scalar<T>, text: string, member?: TextMember): T {
    try {
      return super.parse(scalar, text);
    } catch (error) {
      if (this.isInPlace) this.refusedText = text;
      const value =
        !this.isInPlace && isValueError(error)
          ? baseValue(scalar, text, (base, its) => super.parse(base, its))
          : undefined;
      if (value === undefined) throw error;
      this.fault(locate(error, this.cursor.location(member?.name?.local)), member);
      return value as T;
    }
  }

  override refuseClass(error: unknown, declared: Class | undefined): void {
    if (declared === undefined || declared === Object) throw error;
    this.fault(error);
  }

  /** An attribute that is not allowed is reported as unknown. */
  override refuseReference(name: FoundName, value: string, isAllowed: boolean): void {
    try {
      if (isAllowed) super.refuseReference(name, value, isAllowed);
    } catch (error) {
      this.fault(error);
    }
  }

  /** What has been an issue is not told to `onSkip` too. */
  override passOver(thing: string, reason: string, hint?: string, place?: XMLLocation): void {
    if (this.findings.hasNoFaultSince(this.cursor.serial)) super.passOver(thing, reason, hint, place);
  }

  /** A reference that pointed ahead may turn out to be of the wrong type. */
  override finish(value: unknown, id: string | undefined): unknown {
    if (id === undefined || this.isLost) return value;
    try {
      super.finish(value, id);
    } catch (error) {
      this.fault(error);
    }
    return value;
  }
}
