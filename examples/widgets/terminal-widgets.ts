// The family that renders to a terminal. It knows nothing of XML, nor of the other family.

export interface Drawable {
  lines(): string[];
}

const widest = (texts: readonly string[]): number => Math.max(0, ...texts.map((text) => text.length));

export class Screen implements Drawable {
  caption = "";
  readonly parts: Drawable[] = [];

  lines(): string[] {
    return [this.caption, "=".repeat(this.caption.length), ...this.parts.flatMap((part) => part.lines())];
  }
}

export class Frame implements Drawable {
  caption = "";
  readonly parts: Drawable[] = [];

  lines(): string[] {
    const inside = this.parts.flatMap((part) => part.lines());
    const width = widest([`${this.caption} `, ...inside]);
    return [
      `+ ${`${this.caption} `.padEnd(width, "-")}-+`,
      ...inside.map((line) => `| ${line.padEnd(width)} |`),
      `+${"-".repeat(width + 2)}+`,
    ];
  }
}

export class Key implements Drawable {
  constructor(readonly text: string) {}

  lines(): string[] {
    return [`[ ${this.text} ]`];
  }
}

export class GridLine {
  readonly fields: string[] = [];
}

export class Grid implements Drawable {
  readonly rows: GridLine[] = [];

  lines(): string[] {
    const widthOf = (column: number): number => widest(this.rows.map(({ fields }) => fields[column] ?? ""));
    return this.rows.map(({ fields }) => fields.map((field, column) => field.padEnd(widthOf(column))).join("  "));
  }
}
