// Finds the place in the user's classes that an error comes from.
import type { Place, Places } from "../messages.js";

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Each digit has five bits of a number, and one that says whether more follow. A number's lowest bit is its sign. */
function numbersOf(segment: string): number[] {
  return Array.from(segment.matchAll(/[g-z0-9+/]*./g), ([digits]) => {
    const value = digits.split("").reduceRight((sum, digit) => sum * 32 + (BASE64.indexOf(digit) & 31), 0);
    return value & 1 ? -(value >> 1) : value >> 1;
  });
}

/** By the `mappings` of a source map, whose numbers are all differences from those before. */
function sourceOf(mappings: string, compiled: Place): Place | undefined {
  const source = { line: 1, column: 1 };
  let found: Place | undefined;
  for (const [index, segments] of mappings.split(";", compiled.line).entries()) {
    let column = 1;
    for (const segment of segments.split(",").filter(Boolean)) {
      const [step, , lines = 0, columns = 0] = numbersOf(segment);
      column += step;
      source.line += lines;
      source.column += columns;
      if (index + 1 === compiled.line && (!found || column <= compiled.column)) found = { ...source };
    }
  }
  return found;
}

/** The innermost call in the classes, which are the only code that is loaded from a blob. */
function thrownAt(error: unknown, mappings: string): Place | undefined {
  if (!(error instanceof Error)) return undefined;
  let place = thrownAt(error.cause, mappings);
  for (const [, line, column] of (error.stack ?? "").matchAll(/blob:\S+:(\d+):(\d+)/g))
    place ??= sourceOf(mappings, { line: Number(line), column: Number(column) });
  return place;
}

/** The library checks a model after its code has run, so it names the class or the field, and no call is to blame. */
export function placeOf(error: unknown, { mappings, declarations }: Places): Place | undefined {
  const names =
    (error instanceof Error ? error.message : "").match(/[\p{ID_Continue}$]+(\.[\p{ID_Continue}$]+)?/gu) ?? [];
  const named = names.map((name) => declarations.get(name)).filter((place) => place !== undefined);
  const field = /^[^\s.]+\.\S+:/.test((error as Error)?.message) ? declarations.get(names[0]!) : undefined;
  return field ?? thrownAt(error, mappings) ?? named[0];
}
