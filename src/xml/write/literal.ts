/** How many joined forms may start with one piece. A document could otherwise make them without end. */
const MOST_JOINS = 100;

let pieces = 0;

/**
 * Constant markup, which remembers what has followed it. So the text between two values, such as `</title><price>`,
 * is joined once, and from then on costs the output one piece.
 */
export class Literal {
  declare readonly text: string;
  declare readonly length: number;
  /** The piece that it starts with. */
  declare private readonly first: Literal;
  /** The number of the piece that it ends in. A reference would keep the names of every document alive. */
  declare private readonly last: number;
  /** The head of the list of its joined forms, and the next in the list that it is in. */
  declare private joined: Literal | undefined;
  declare other: Literal | undefined;
  declare joins: number;

  constructor(text: string, first?: Literal, last = ++pieces) {
    this.text = text;
    this.length = text.length;
    this.first = first ?? this;
    this.last = last;
    this.joined = this.other = undefined;
    this.joins = 0;
  }

  /** This and the piece `next` as one, unless there are too many such. */
  join(next: Literal): Literal | undefined {
    for (let known = this.joined; known !== undefined; known = known.other) if (known.last === next.last) return known;
    return this.first.joins < MOST_JOINS ? this.add(next) : undefined;
  }

  private add(next: Literal): Literal {
    // Joining gives a flat string, where `+` would give a rope to walk at every use.
    const joined = new Literal([this.text, next.text].join(""), this.first, next.last);
    this.first.joins++;
    // At the end, so that the names of documents that come and go do not slow down those that stay.
    let last = this.joined;
    while (last?.other !== undefined) last = last.other;
    return last === undefined ? (this.joined = joined) : (last.other = joined);
  }
}

export const NOTHING = new Literal("");
