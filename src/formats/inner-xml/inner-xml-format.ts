import type { KeptMarkup } from "../../engine/kept-markup.js";
import type { ReadWalk } from "../../engine/read-walk.js";
import { SteppedFormat, type ReadFrame } from "../../engine/stepped-format.js";
import type { WriteWalk } from "../../engine/write-walk.js";
import { InnerXMLText } from "./inner-xml-text.js";
import { writeInnerXML } from "./write-inner-xml.js";

/** The format of a field with `markup: true`, whose string is its element's content as XML. */
export class InnerXMLFormat extends SteppedFormat<string> {
  readonly #label: string;

  constructor(label: string) {
    super(null);
    this.#label = label;
  }

  beginRead(walk: ReadWalk): ReadFrame {
    walk.refuseOtherAttributes(this.#label);
    return new walk.settings.readers.InnerXMLReader(walk, String);
  }

  beginWrite({ markup }: WriteWalk, value: string): undefined {
    writeInnerXML(markup, value, this.#label);
    return undefined;
  }

  override isBuiltLast(): boolean {
    return true;
  }

  override isReferenceable(): boolean {
    return false;
  }
}

export class InnerXMLReader implements ReadFrame {
  id: string | undefined = undefined;
  readonly instance = undefined;
  readonly #walk: ReadWalk;
  readonly #kept: KeptMarkup | undefined;
  readonly #content: InnerXMLText;

  constructor(walk: ReadWalk) {
    this.#walk = walk;
    this.#kept = walk.keeper?.take();
    this.#content = new InnerXMLText(walk.cursor);
  }

  child(): boolean {
    this.#content.addElement();
    return false;
  }

  accept(): void {}

  text(text: string): void {
    this.#content.addText(text);
  }

  end(): string {
    const value = this.#content.toString();
    if (this.#kept) this.#walk.keeper!.attach(value, this.#kept, String);
    return value;
  }
}
