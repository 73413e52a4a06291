import { codeAt } from "../base/characters.js";

/** The characters after which a prefix may start, beside white space. */
const BEFORE_PREFIX = Array.from({ length: 128 }, (_, code) =>
  "/([@|,=<>!$'\"*+;{".includes(String.fromCharCode(code)),
);
const COLON = 58;
const SLASH = 47;
const SPACE = 32;
/** The attributes, of Office documents, signatures and stylesheets, whose value is a list of prefixes. */
const PREFIX_LISTS = /^(Ignorable|MustUnderstand|Requires|PrefixList|(exclude-result|extension-element)-prefixes)$/;

export function holdsListOfPrefixes(attribute: string): boolean {
  return attribute.length > 7 && PREFIX_LISTS.test(attribute);
}

const NO_PREFIXES: readonly string[] = [];

/** What may be prefixes in a text, such as a qualified name or a path. Of a long text, only the start counts. */
export function prefixesIn(text: string, attribute = ""): readonly string[] {
  let colon = text.indexOf(":");
  if (colon < 0) return holdsListOfPrefixes(attribute) ? (text.match(/\S+/g) ?? []) : NO_PREFIXES;
  let prefixes: string[] | undefined;
  for (; colon >= 0 && colon < 2000; colon = text.indexOf(":", colon + 1)) {
    const next = codeAt(text, colon + 1);
    if (!(next > SPACE) || next === SLASH || next === COLON) continue;
    let start = colon;
    let before;
    while ((before = codeAt(text, start - 1)) > SPACE && before !== COLON && (before > 127 || !BEFORE_PREFIX[before]))
      start--;
    // No name starts with a digit, as a time of day does.
    if (before !== COLON && codeAt(text, start) > COLON) (prefixes ??= []).push(text.slice(start, colon));
  }
  return prefixes ?? NO_PREFIXES;
}
