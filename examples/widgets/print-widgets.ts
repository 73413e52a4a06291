// The family that prints Markdown. It has no decorators and no formats, and its table is a plain array of arrays.

export abstract class Block {
  abstract markdown(level: number): string;
}

export class Chapter extends Block {
  name = "";
  blocks: Block[] = [];

  markdown(level = 1): string {
    return [`${"#".repeat(level)} ${escape(this.name)}`, ...this.blocks.map((block) => block.markdown(level + 1))].join(
      "\n\n",
    );
  }
}

export class Handbook extends Chapter {}

export class CheckBox extends Block {
  constructor(readonly task: string) {
    super();
  }

  markdown(): string {
    return `- [ ] ${escape(this.task)}`;
  }
}

export class Matrix extends Block {
  values: string[][] = [];

  markdown(): string {
    const [head = [], ...body] = this.values.map((row) => row.map(escape));
    return [head, head.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |`).join("\n");
  }
}

function escape(text: string): string {
  return text.replace(/[\\`*_[\]<>|#&]/g, "\\$&").replace(/\s+/g, " ");
}
