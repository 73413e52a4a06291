// Finds a text for a value whose usual text a pattern refuses. A value has many spellings, and a list a product of
// them, so they are built from the left. One that a pattern rules out is dropped at once, and of those that have come
// equally far in every pattern only the first goes on.
import { writeInstant } from "./calendar.js";
import { NUMERAL, significantDigits } from "./digits.js";
import { isNumeric } from "./facets.js";
import type { MatchState } from "./pattern-automaton.js";
import type { FormatContext, Scalar } from "./scalar.js";

/** The start of a spelling, and how far it has come in the pattern of each restriction that it is in. */
interface Draft {
  readonly text: string;
  readonly progress: readonly MatchState[];
}

/** The better spellings come first. */
type Drafts = readonly Draft[];

interface Search {
  readonly context: FormatContext;
  /** Whether each item of a list takes the first form that can go on, which is quick and nearly always enough. */
  readonly isHasty: boolean;
}

/** A RegExp rules out no draft before its end, so these bounds are all that ends the search. */
const MOST_DRAFTS = 1000;
const MOST_ZEROS = 400;

const keyOf = ({ progress }: Draft) => progress.map(({ key }) => key).join("|");

function distinct(drafts: Drafts, seen = new Set<string>()): Drafts {
  return drafts.filter((draft) => seen.size < MOST_DRAFTS && seen.size < seen.add(keyOf(draft)).size);
}

/** Each draft with each of `endings`. */
function extend(drafts: Drafts, ...endings: string[]): Drafts {
  const longer: Draft[] = [];
  for (const draft of drafts) {
    for (const ending of endings) {
      const progress = draft.progress.map((before) => before.after(ending)!);
      if (progress.every(Boolean)) longer.push({ text: draft.text + ending, progress });
    }
  }
  return longer.length > 1 ? distinct(longer) : longer;
}

/** Each draft with any number of `digits`. */
function pad(drafts: Drafts, digits = "0", most = MOST_ZEROS): Drafts {
  const seen = new Set<string>();
  const padded: Draft[] = [];
  for (let count = 0; count <= most && (drafts = distinct(drafts, seen)).length > 0; count++) {
    padded.push(...drafts);
    drafts = extend(drafts, ...digits.split(""));
  }
  return padded;
}

/** A fraction with any number of zeros after it. An empty one may be left out. */
function withFraction(drafts: Drafts, fraction: string, most?: number): Drafts {
  return [...(fraction ? [] : drafts), ...pad(extend(drafts, `.${fraction || "0"}`), "0", most)];
}

function* numberForms(drafts: Drafts, { name, kind }: Scalar, text: string): Generator<Drafts> {
  if (!NUMERAL.test(text)) return yield extend(drafts, text.replace(/^I/, "+I"), text.replace("INF", "Infinity"));
  const [sign, whole, fraction] = significantDigits(text);
  const isFloat = name === "double" || name === "float";
  const isZero = !whole && !fraction;
  const signs = sign ? [sign] : isZero && !isFloat ? ["", "+", "-"] : ["", "+"];
  const signed = extend(drafts, ...signs);

  /** The spellings of `before.after`, with up to `most` zeros on either side. */
  function numeral(before: string, after: string, most: number): Drafts {
    const heads = extend(pad(signed, "0", most), before || "0");
    if (!isFloat && name !== "decimal") return heads;
    return [
      // A decimal keeps its scale if it can.
      ...(typeof kind === "function" && text.includes(".") ? extend(heads, text.slice(text.indexOf("."))) : []),
      ...withFraction(heads, after, most),
      ...(before ? [] : withFraction(signed, after || "0", most)),
      ...(after ? [] : extend(heads, ".")),
    ];
  }

  yield numeral(whole, fraction, 20);
  if (isFloat) {
    const digits = (whole + fraction).replace(/^0+/, "");
    const significant = digits.replace(/0+$/, "");
    const magnitude = digits.length - fraction.length;
    // The point stands after the first digit, or else ever further from there.
    for (let turn = 0; turn < 80; turn++) {
      const point = turn % 2 ? (turn + 3) / 2 : 1 - turn / 2;
      const before = point > 0 && !isZero ? significant.slice(0, point).padEnd(point, "0") : "";
      const after = isZero ? "" : "0".repeat(Math.max(-point, 0)) + significant.slice(Math.max(point, 0));
      const power = isZero ? 0 : magnitude - point;
      const marks = (power < 0 ? ["-"] : power ? ["", "+"] : ["", "+", "-"]).flatMap((mark) => [
        `E${mark}`,
        `e${mark}`,
      ]);
      const plain = withFraction(extend(drafts, sign + (before || "0")), after, 20);
      for (const mantissas of [plain, numeral(before, after, 20)]) {
        const exponents = pad(extend(mantissas, ...marks), "0", 9);
        yield extend(exponents, `${Math.abs(power)}`);
        // Zero is zero with any exponent.
        if (isZero) yield pad(extend(exponents, ..."123456789".split("")), "0123456789", 3);
      }
      if (isZero) break;
    }
  }
  yield numeral(whole, fraction, MOST_ZEROS);
}

/** An instant in UTC, and then in each other zone. */
function* instantForms(drafts: Drafts, time: number): Generator<Drafts> {
  const twoDigits = (value: number) => `${Math.floor(value)}`.padStart(2, "0");
  for (let turn = 1; turn <= 2 * 840 + 1; turn++) {
    const minutes = turn >> 1;
    const local = time + (turn % 2 ? -minutes : minutes) * 60_000;
    const offset = `${turn % 2 ? "-" : "+"}${twoDigits(minutes / 60)}:${twoDigits(minutes % 60)}`;
    const [seconds, fraction] = writeInstant(local).split(/\.|0*Z/);
    const clocks = [seconds];
    if (local % 86_400_000 === 0) clocks.push(writeInstant(local - 1).replace(/T.*/, "T24:00:00"));
    for (const clock of clocks) {
      const heads = withFraction(extend(drafts, clock), fraction, 20);
      for (const zone of minutes ? [offset] : ["Z", "+00:00", "", offset]) yield extend(heads, zone);
    }
  }
}

/** Continues the drafts with a value, in one form after another. */
function* forms(drafts: Drafts, scalar: Scalar, value: unknown, search: Search): Generator<Drafts> {
  const { kind, name, origin } = scalar;
  if (origin.form === "restriction") {
    const { base, pattern } = origin;
    if (!pattern) return yield* forms(drafts, base, value, search);
    const inside = drafts.map(({ text, progress }) => ({ text, progress: [pattern.start(), ...progress] }));
    for (const form of forms(inside, base, value, search)) {
      yield form.flatMap(({ text, progress: [own, ...progress] }) => (own.isComplete() ? { text, progress } : []));
    }
  } else if (origin.form === "list") {
    const items = value as unknown[];
    if (items.length === 0) return yield drafts;
    for (let index = 0; index < items.length - 1 && drafts.length > 0; index++) {
      const found: Draft[] = [];
      for (const form of forms(drafts, origin.item, items[index], search)) {
        if (found.push(...extend(form, " ")) > 0 && search.isHasty) break;
      }
      drafts = distinct(found);
    }
    if (drafts.length > 0) yield* forms(drafts, origin.item, items.at(-1), search);
  } else if (origin.form === "union" && kind !== "string" && value !== "") {
    // Only xs.orEmpty holds a member's value, and not its text.
    yield* forms(drafts, origin.members[0], value, search);
  } else if (origin.form === "enum") {
    yield extend(drafts, ...origin.texts.filter((_, index) => origin.values[index] === value));
  } else {
    const text = scalar.format(value, search.context);
    yield extend(drafts, text);
    if (kind === "boolean") yield extend(drafts, value ? "1" : "0");
    else if (kind === Date) yield* instantForms(drafts, +(value as Date));
    else if (isNumeric(scalar)) yield* numberForms(drafts, scalar, text);
    else if (name.endsWith("Binary")) {
      const isHex = name === "hexBinary";
      if (isHex) yield extend(drafts, text.toLowerCase());
      for (let at = 0; at < text.length && drafts.length > 0; at++) {
        drafts = extend(drafts, text[at], isHex ? text[at].toLowerCase() : (at ? " " : "") + text[at]);
      }
      yield drafts;
    }
  }
}

/** A text for `value` that all the patterns of `scalar` take, if there is one. */
export function spellToFit(scalar: Scalar, value: unknown, context: FormatContext): string | undefined {
  for (const isHasty of scalar.kind === "array" ? [true, false] : [false]) {
    for (const [first] of forms([{ text: "", progress: [] }], scalar, value, { context, isHasty })) {
      if (first) return first.text;
    }
  }
  return undefined;
}
