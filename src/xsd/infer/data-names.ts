// Children whose names are data, such as the properties of a POM, make a Map and not a field for each.
import { isMixed } from "./group-children.js";
import type { ElementShape } from "./shape.js";
import { isPluralOf } from "./words.js";

const NAMES_OF_MAPS = /(properties|variables)$|^env$/i;
const FEWEST_DOTTED = 3;
const FEWEST_NUMBERED = 20;
const FEWEST_UNRELATED = 100;

/** Whether the children look like keys, and a Map would lose nothing of them. */
export function hasDataNames(shape: ElementShape): boolean {
  const children = [...shape.children.values()];
  if (children.length === 0 || !canBeKeyed(shape)) return false;
  if (children.some(({ isRepeated, shape: its }) => isRepeated || !canBeValue(its))) return false;
  const names = children.map(({ name }) => name.local);
  // The fields of a record come again in other records.
  const seldomRecur = children.filter(({ count }) => count === 1 || count * 4 < shape.count).length * 2 > names.length;
  const stems = new Set(names.map((name) => name.replace(/[\da-f]*\d[\da-f]*/gi, "0")));
  if (seldomRecur && names.length >= FEWEST_NUMBERED && stems.size * 10 <= names.length) return true;
  if (!children.every((child) => child.shape.isPlain)) {
    const layouts = new Set(children.map((child) => child.shape.members.sort().join(" ")));
    return seldomRecur && names.length >= FEWEST_UNRELATED && layouts.size * 10 <= names.length;
  }
  const { local } = shape.name;
  return (
    (shape.parent !== undefined && NAMES_OF_MAPS.test(local) && !isPluralOf(local, names[0])) ||
    (names.length >= FEWEST_DOTTED && names.filter((name) => /\.\p{L}/u.test(name)).length * 2 > names.length) ||
    (seldomRecur && names.length >= FEWEST_UNRELATED)
  );
}

/** Whether its `entries` fit a Map. Otherwise they stay nodes. */
export function isMap(shape: ElementShape): boolean {
  return shape.entries !== undefined && canBeKeyed(shape) && canBeValue(shape.entries);
}

function canBeKeyed(shape: ElementShape): boolean {
  return !shape.traits.has("unfitKeys") && !isMixed(shape);
}

function canBeValue({ nulls, traits }: ElementShape): boolean {
  return nulls === 0 && !traits.has("irregularNil");
}
