import { codeAt, trimSpace } from "../base/characters.js";

const UNREPLACED = /[\t\n\r]/;
const UNCOLLAPSED = /[\t\n\r]| {2}/;

/** Makes each white space character a space. A loop, because `replace` takes gigabytes for millions of matches. */
function respace(text: string, mergeRuns: boolean): string {
  if (!(mergeRuns ? UNCOLLAPSED : UNREPLACED).test(text)) return text;
  let result = "";
  let previous = 0;
  for (let start = 0; start < text.length; start += 4096) {
    const codes: number[] = [];
    for (let index = start; index < start + 4096 && index < text.length; index++) {
      let code = codeAt(text, index);
      if (code === 9 || code === 10 || code === 13) code = 32;
      if (code !== 32 || previous !== 32 || !mergeRuns) codes.push(code);
      previous = code;
    }
    result += String.fromCharCode(...codes);
  }
  return result;
}

export function collapse(text: string): string {
  return respace(trimSpace(text), true);
}

/** The three values of XML Schema's whiteSpace facet. */
export const WHITE_SPACE = {
  preserve: (text: string): string => text,
  replace: (text: string): string => respace(text, false),
  collapse,
};
