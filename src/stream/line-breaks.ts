import { isBlank } from "../base/characters.js";
import { XMLError, describe } from "../base/xml-error.js";

/** Makes a function that gives the white space before a tag at each level. */
export function lineBreaks(indent: string, newline = "\n", margin = ""): (level: number) => string {
  if (typeof indent !== "string" || !isBlank(indent)) {
    throw new XMLError("value", `The indent cannot be ${describe(indent)}. Give a string of spaces or tabs.`);
  }
  // Each level is a rope on the one above, so a very deep document holds no copies.
  const breaks = [newline + margin];
  return (level) => {
    while (breaks.length <= level) breaks.push(breaks.at(-1)! + indent);
    return breaks[level]!;
  };
}
