import { joinText } from "../base/characters.js";
import { stepThrough } from "../engine/stepped-format.js";
import type { Choice } from "../structure/structure.js";
import type { CheckedElement } from "./schema/checked-element.js";
import { TolerantFrame } from "./tolerant-frame.js";
import type { ValidatingWalk } from "./validating-walk.js";

/** The frame of validation: it has the schema check each child, and no object with a fault in it is completed. */
export class CheckedFrame extends TolerantFrame<ValidatingWalk> {
  /** Where a schema governs the element. */
  element: CheckedElement | undefined = undefined;

  override step(): boolean {
    if (this.reader?.section.text !== undefined && !this.reader.isNil) return this.reader.stepThroughText(this);
    // White space is a fault in a type that is empty.
    return this.element?.keepsText ? stepThrough(this, this.walk) : super.step();
  }

  protected openChild(choice: Choice | undefined): boolean {
    const { walk, element } = this;
    const watches = this.reader?.watches;
    if (watches !== undefined) for (const watch of watches) watch.child(choice);
    walk.findings.writing?.raiseAtElement(walk.cursor);
    return element ? walk.schema.child(this, element, choice) : this.readChild(choice);
  }

  protected isChildLost(): boolean {
    return !this.walk.findings.hasNoFaultSince(this.childSerial);
  }

  override text(text: string): void {
    if (this.element?.keepsText) this.element.text = joinText(this.element.text, text);
    super.text(text);
  }

  end(): unknown {
    const { walk } = this;
    let value = this.instance;
    walk.isFaulty = !walk.findings.hasNoFaultSince(this.serial);
    try {
      value = this.inner.end();
    } catch (error) {
      // What fails at the end of an element that lacks a faulty child only follows from that fault.
      if (walk.findings.hasNoFaultSince(this.serial + 1) || !walk.canGoOn(error)) walk.fault(error);
    }
    walk.isFaulty = false;
    if (this.element) walk.schema.end(this.element, this.reader);
    walk.findings.frame = this.parent;
    return value;
  }
}
