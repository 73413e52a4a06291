// What the command line asks of every part. run.mjs fills it in.
export const settings = {
  /** Counts processor time, in few and short rounds, and leaves out all peers but the baseline. */
  quick: false,
  /** Leaves out the baseline too, so that a profile shows only the library. */
  alone: false,
  /** Writes with an indent of two spaces, in the parts `sets` and `records`. */
  indent: false,
  directions: ["read", "write"],
  sizes: ["2 kB", "1 MB"],
  /** The words that choose rows of the part that is running. */
  rows: /** @type {string[]} */ ([]),
};

const simplified = (name) => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The names that the command line asks for: all, or those that start with one of its words. */
export function chosen(names) {
  const matching = (word) => names.filter((name) => simplified(name).startsWith(simplified(word)));
  const unknown = settings.rows.find((word) => matching(word).length === 0);
  if (unknown) {
    console.error(`There is no part or row "${unknown}". The rows here are: ${names.join("; ")}.`);
    process.exit(2);
  }
  return settings.rows.length > 0 ? [...new Set(settings.rows.flatMap(matching))] : names;
}
