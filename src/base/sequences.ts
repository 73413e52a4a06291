// Searching and comparing sequences.

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

export function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * numbers.length);
  longer.set(numbers);
  return longer;
}

/** The index of the first item that passes a test which all later ones pass too, or the length. */
export function firstWhere<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Marks a longest increasing subsequence of the numbers that are not negative. */
export function longestRise(numbers: Int32Array): Uint8Array {
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < 0) continue;
    const rises = numbers[ends[ends.length - 1] ?? at] < numbers[at];
    const length = rises ? ends.length : firstWhere(ends, (end) => numbers[end] >= numbers[at]);
    previous[at] = length > 0 ? ends[length - 1] : -1;
    ends[length] = at;
  }
  const marks = new Uint8Array(numbers.length);
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) marks[at] = 1;
  return marks;
}

/** The span of `text` outside which `wanted` is the same. It splits no pair of surrogates. */
export function changedSpan(text: string, wanted: string, longestHead = Infinity): [from: number, to: number] {
  const shorter = Math.min(text.length, wanted.length);
  const growth = wanted.length - text.length;
  let [from, to] = [0, text.length];
  while (from < Math.min(shorter, longestHead) && text.charCodeAt(from) === wanted.charCodeAt(from)) from++;
  while (from + text.length - to < shorter && text.charCodeAt(to - 1) === wanted.charCodeAt(to - 1 + growth)) to--;
  return [text.charCodeAt(from - 1) >> 10 === 0x36 ? from - 1 : from, text.charCodeAt(to) >> 10 === 0x37 ? to + 1 : to];
}

/** A span of the old text that the new one has too, and how much further on it is there. */
export type Match = { readonly from: number; readonly to: number; readonly shift: number };

/**
 * A longest common subsequence of two texts that are cut into pieces, by Myers's algorithm: the furthest path on each
 * diagonal, edit by edit. That is quadratic in the edits, so it gives nothing if they are too many.
 */
export function commonSpans(olds: readonly string[], nows: readonly string[], mostEdits: number): Match[] | undefined {
  type Path = Match & { readonly passed: number; readonly previous?: Path };
  const paths = new Map<number, Path>();
  for (let edits = 0; edits <= mostEdits; edits++) {
    for (let diagonal = -edits; diagonal <= edits; diagonal += 2) {
      const [left, above] = [paths.get(diagonal - 1), paths.get(diagonal + 1)];
      const removes = left !== undefined && (!above || left.passed >= above.passed);
      const previous = removes ? left : above;
      let passed = (previous?.passed ?? 0) + Number(removes);
      const { length } = (removes ? olds[passed - 1] : nows[passed - diagonal - 1]) ?? "";
      const from = (previous?.to ?? 0) + (removes ? length : 0);
      let to = from;
      while (passed < olds.length && olds[passed] === nows[passed - diagonal]) to += olds[passed++].length;
      let path: Path | undefined = {
        from,
        to,
        shift: (previous?.shift ?? 0) + (removes ? -length : length),
        passed,
        previous,
      };
      paths.set(diagonal, path);
      if (passed < olds.length || passed - diagonal < nows.length) continue;
      const matches: Match[] = [];
      for (; path; path = path.previous) if (path.from < path.to) matches.push(path);
      return matches.reverse();
    }
  }
  return undefined;
}
