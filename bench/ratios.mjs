// Races of the library against fast-xml-parser in both directions, and the table of their ratios.
import { toXML } from "xml-bindery";
import { BASELINE, CONTENDERS, OURS, joined } from "./contenders.mjs";
import { settings } from "./settings.mjs";
import { geometricMean, printTable, race } from "./timing.mjs";

/** The times of the tasks by direction and label, for the directions that were asked for. */
export async function raceDirections(read, write, rounds, patience) {
  const times = {};
  for (const direction of settings.directions)
    times[direction] = await race({ read, write }[direction], rounds, patience);
  return times;
}

/**
 * Reads `inputs` by `read`, and writes the values with `options`. The baseline reads the same inputs, and writes its own
 * trees of what we write.
 */
export function raceBaseline(inputs, read, { options, patience } = {}) {
  const peer = CONTENDERS[BASELINE];
  const decoder = new TextDecoder();
  const values = inputs.map((input) => read(input));
  const writing = settings.indent ? { ...options, indent: "  " } : options;
  const reads = { [OURS]: () => inputs.forEach((input) => read(input)) };
  const writes = { [OURS]: () => values.forEach((value) => joined(toXML(value, writing))) };
  if (!settings.alone) {
    const trees = values.map((value) => peer.read(toXML(value, options)));
    const write = settings.indent ? peer.writeIndented : peer.write;
    reads[BASELINE] = () => inputs.forEach((input) => peer.read(input.buffer ? decoder.decode(input) : input));
    writes[BASELINE] = () => trees.forEach((tree) => joined(write(tree)));
  }
  return raceDirections(reads, writes, undefined, patience);
}

/** `results` maps each row's name to the times of its races, one for each of the `variants`. */
export function printRatios(title, results, variants = [""]) {
  const columns = settings.directions.flatMap((direction) =>
    variants.map((variant, index) => ({
      direction,
      label: `${direction} ${variant}`.trim(),
      timesOf: (name) => results.get(name)[index][direction],
    })),
  );
  const names = [...results.keys()];
  const ratioAt = (name, { timesOf }) => timesOf(name)[BASELINE] / timesOf(name)[OURS];
  const compared = settings.alone ? [] : columns;
  const rows = names.map((name) => [
    name,
    ...compared.map((column) => ratioAt(name, column)),
    ...columns.map(({ timesOf }) => timesOf(name)[OURS].toPrecision(3)),
  ]);
  const header = ["", ...compared.map(({ label }) => label), ...columns.map(({ label }) => `${label}, ms`)];
  if (settings.alone) return printTable(title, header, rows);

  const means = columns.map((column) => geometricMean(names.map((name) => ratioAt(name, column))));
  rows.push(["geometric mean", ...means, ...columns.map(() => "")]);
  printTable(`${title}: speed as a multiple of ${BASELINE}'s, and our time`, header, rows);
  console.log();
  for (const direction of settings.directions) {
    const cells = columns
      .filter((column) => column.direction === direction)
      .flatMap((column) => names.map((name) => ({ name, ratio: ratioAt(name, column) })));
    const [weakest] = cells.toSorted((a, b) => a.ratio - b.ratio);
    const mean = geometricMean(cells.map(({ ratio }) => ratio));
    console.log(`${direction}: ${mean.toFixed(2)}; the weakest is ${weakest.name}, at ${weakest.ratio.toFixed(2)}`);
  }
}
