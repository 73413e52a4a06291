import { joinText } from "../../base/characters.js";
import { CDATA, CHARACTERS, END_DOCUMENT, END_ELEMENT } from "./cursor.js";

/** The parts of a Cursor that follow from its events. One that stands in the input's bytes does some of them quicker. */
export abstract class BaseCursor {
  abstract readonly type: number;
  abstract readonly depth: number;
  abstract readonly text: string;
  abstract readonly attributeCount: number;
  abstract readonly attributeLocals: readonly string[];
  abstract readonly attributeUris: readonly string[];
  abstract readonly attributeValues: readonly string[];

  abstract next(): number;
  abstract declarations(): readonly unknown[];

  get hasDeclarations(): boolean {
    return this.declarations().length > 0;
  }

  nextTag(): number {
    return this.next();
  }

  attributeIndex(uri: string, local: string): number {
    for (let index = 0; index < this.attributeCount; index++) {
      if (this.attributeLocals[index] === local && this.attributeUris[index] === uri) return index;
    }
    return -1;
  }

  attributeValue(index: number): string {
    return this.attributeValues[index];
  }

  readText(): string {
    let text = "";
    for (let type; (type = this.next()) > END_ELEMENT && type !== END_DOCUMENT;) {
      if (type === CHARACTERS || type === CDATA) text = joinText(text, this.text);
    }
    return text;
  }

  skipElement(): void {
    const { depth } = this;
    while ((this.nextTag() !== END_ELEMENT || this.depth > depth) && this.type !== END_DOCUMENT);
  }
}
