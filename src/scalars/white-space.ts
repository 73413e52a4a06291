import { trimSpace } from "../base/characters.js";

/** The three values of XML Schema's whiteSpace facet. */
export const WHITE_SPACE = {
  preserve: (text: string): string => text,
  replace: (text: string): string => text.replace(/[\t\n\r]/g, " "),
  collapse,
};

export function collapse(text: string): string {
  return trimSpace(text).replace(/[ \t\n\r]{2,}|[\t\n\r]/g, " ");
}
