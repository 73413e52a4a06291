import { NAME_REST, NAME_START } from "../../base/characters.js";
import { entityBudget, limitError, type Limits } from "../../base/limits.js";
import type { CursorOptions } from "./cursor.js";
import { BARE_AMPERSAND, brief, syntaxError } from "./syntax-errors.js";

/** What a reference stands for. */
export interface Expansion {
  /** The replacement text, in which references are still to be expanded. */
  readonly source: string;
  /** As text. Undefined if it holds markup, so that `source` has to be tokenized. */
  text: string | undefined;
  /** As part of an attribute value. Undefined if it holds a "<". */
  value: string | undefined;
  /** What one reference counts against `limits.entityExpansion`. */
  cost: number;
}

const literal = (text: string, cost = 0): Expansion => ({ source: text, text, value: text, cost });

/** What an element, a comment or other markup in an entity counts on top of its characters: each becomes an object. */
const MARKUP_COST = 32;

const PREDEFINED = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }).map(([name, text]) => [name, literal(text)]),
);

const ENTITY_NAME = new RegExp(`^[${NAME_START}][${NAME_REST}]*$`, "u");

// A section in which "&" means nothing, a reference, or a run of anything else.
const PIECE = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|<\?[^]*?(?:\?>|$)|&([^&;]*)(;?)|<|[^&<]+/y;

interface Pending extends Expansion {
  readonly name: string;
  index: number;
}

/** The general entities of a document. Each is expanded once, without recursion, and charged for at every use. */
export class Entities {
  /** Replacement texts, and undefined for an external entity. */
  readonly declared = new Map<string, string | undefined>();
  hasExternalSubset = false;
  readonly #expanded = new Map<string, Expansion>();
  readonly #limits: Limits;
  readonly #given: CursorOptions["entities"];
  readonly #isCharacter: (code: number) => boolean;
  readonly #position: () => number;
  #spent = 0;

  /** `position` counts the characters of the document itself that have been read. */
  constructor({ limits, entities }: CursorOptions, isCharacter: (code: number) => boolean, position: () => number) {
    this.#position = position;
    this.#limits = limits;
    this.#given = entities;
    this.#isCharacter = isCharacter;
  }

  charge(cost: number): void {
    this.#afford(cost);
    this.#spent += cost;
  }

  /** The budget grows for many small references, and never for one: that could exceed the longest string. */
  #afford(cost: number): void {
    const limits = this.#limits;
    const budget = cost > limits.entityExpansion ? limits.entityExpansion : entityBudget(limits, this.#position());
    if (this.#spent + cost > budget) {
      const what = "The text added by entities and attribute defaults";
      throw limitError({ ...limits, entityExpansion: budget }, "entityExpansion", what);
    }
  }

  /** `name` is what stands between "&" and ";". A reference inside an entity has been paid for with that entity. */
  expand(name: string, paid: boolean): Expansion {
    const expansion = this.#known(name) ?? this.#build(this.#begin(name));
    if (!paid) this.charge(expansion.cost);
    return expansion;
  }

  /** The value of an attribute whose text between the quotes is `source`. */
  attributeValue(source: string): string {
    const expansion = this.#build({ name: "", source, text: "", value: "", cost: 0, index: 0 });
    if (source.includes("&")) this.charge(expansion.cost);
    return valueOf(expansion);
  }

  /** From `#38` or `#x26`. */
  character(name: string): string {
    const code = characterCode(name);
    if (this.#isCharacter(code)) return String.fromCodePoint(code);
    throw syntaxError(
      `&${brief(name)}; is no character that XML allows. Remove it, or write the form &#233; or &#xE9;.`,
    );
  }

  #known(name: string): Expansion | undefined {
    if (name[0] === "#") return literal(this.character(name));
    const known = PREDEFINED.get(name) ?? this.#expanded.get(name);
    if (known || this.declared.has(name)) return known;
    const given = this.#given?.(name);
    return given === undefined ? given : literal(given, given.length || 1);
  }

  #begin(name: string): Pending {
    const source = this.declared.get(name);
    if (source !== undefined) return { name, source, text: "", value: "", cost: 0, index: 0 };
    if (!ENTITY_NAME.test(name)) throw syntaxError(BARE_AMPERSAND);
    if (this.declared.has(name)) throw externalEntity(`&${name}`);
    throw syntaxError(
      `The entity &${brief(name)}; is not declared${this.hasExternalSubset ? ", and an external DTD is never read" : ""}. ` +
        "XML has only &amp; &lt; &gt; &quot; &apos;, not the entities of HTML. Write the character itself or its number " +
        `(${name === "nbsp" ? "&#160;" : "such as &#233;"}), or declare the entity in the DOCTYPE.`,
      "The option entities gives the text of such names.",
    );
  }

  /** Engines join strings without copying, so a bomb is measured and refused before it takes any memory. */
  #build(first: Pending): Expansion {
    const stack = [first];
    const begun = new Set([first.name]);
    for (let top; (top = stack.at(-1));) {
      PIECE.lastIndex = top.index;
      const match = PIECE.exec(top.source);
      if (!match) {
        // Markup is tokenized again at each use, the names in its references too.
        top.cost = Math.max(top.cost, top.text === undefined ? top.source.length : 1);
        this.#expanded.set(top.name, top);
        stack.pop();
        continue;
      }
      const [piece, name, semicolon] = match;
      let part: Expansion | undefined;
      if (name === undefined) {
        const markup = piece[0] === "<";
        const text = markup || piece.includes("]]>") ? undefined : piece;
        const cost = piece.length + (markup && top.source[top.index + 1] !== "/" ? MARKUP_COST : 0);
        part = { source: piece, text, value: markup ? undefined : piece.replace(/[\t\n\r]/g, " "), cost };
      } else if (!name || !semicolon) {
        throw syntaxError(BARE_AMPERSAND);
      } else if (!(part = this.#known(name))) {
        if (begun.has(name)) throw syntaxError(`The entity &${brief(name)}; refers to itself. Break the cycle.`);
        begun.add(name);
        stack.push(this.#begin(name));
        continue;
      }
      top.index += piece.length;
      top.cost += (part.cost || 1) + (part.text === undefined && name ? piece.length : 0);
      if (name) this.#afford(top.cost);
      top.text = join(top.text, part.text);
      top.value = join(top.value, part.value);
    }
    return first;
  }
}

/** From `#38` or `#x26`. -1 for any other form. */
export function characterCode(name: string): number {
  return /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : -1;
}

function join(left: string | undefined, right: string | undefined): string | undefined {
  return left === undefined || right === undefined ? undefined : left + right;
}

export function valueOf({ value }: Expansion): string {
  if (value === undefined) throw syntaxError('An entity or default puts "<" in an attribute value. Write it as &lt;.');
  return value;
}

/** `reference` lacks its semicolon. */
export function externalEntity(reference: string): Error {
  return syntaxError(
    `${brief(reference)}; is an external entity, and nothing external is ever read. Put its content in the document.`,
  );
}
