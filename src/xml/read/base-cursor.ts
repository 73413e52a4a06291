import { joinText } from "../../base/characters.js";
import { CDATA, CHARACTERS, END_DOCUMENT, END_ELEMENT } from "./cursor.js";
import type { Name } from "./name-table.js";

/** The parts of a Cursor that follow from its events. One that stands in the input's bytes does some of them quicker. */
export abstract class BaseCursor {
  abstract readonly type: number;
  abstract readonly depth: number;
  abstract readonly text: string;
  abstract readonly attributeCount: number;

  abstract next(): number;
  abstract attributeLocal(index: number): string;
  abstract attributeUri(index: number): string;
  abstract attributeValue(index: number): string;
  abstract declarations(): readonly unknown[];

  get hasDeclarations(): boolean {
    return this.declarations().length > 0;
  }

  peek(_expected: Name | undefined): Name | undefined {
    return undefined;
  }

  nextTag(): number {
    return this.next();
  }

  attributeIndex(uri: string, local: string): number {
    for (let index = 0; index < this.attributeCount; index++) {
      if (this.attributeLocal(index) === local && this.attributeUri(index) === uri) return index;
    }
    return -1;
  }

  attribute(uri: string, local: string): string | undefined {
    const index = this.attributeIndex(uri, local);
    return index < 0 ? undefined : this.attributeValue(index);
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
