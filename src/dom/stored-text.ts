// xmlbuilder2 writes an ampersand unescaped if it starts what looks like a named or a decimal reference.

const PREDEFINED = new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
  ["apos", "'"],
]);

/** What xmlbuilder2 must hold so that its output means `text`. */
export function toStored(text: string): string {
  return text.replace(/&(?=[A-Za-z]+;|#\d+;)/g, "&amp;");
}

/** What the output of xmlbuilder2 means for the text that it holds. A reference to nothing stays as it is. */
export function fromStored(stored: string): string {
  return stored.replace(/&(?:([A-Za-z]+)|#(\d+));/g, (reference, name?: string, digits?: string) => {
    if (name !== undefined) return PREDEFINED.get(name) ?? reference;
    return Number(digits) <= 0x10ffff ? String.fromCodePoint(Number(digits)) : reference;
  });
}
