// The first line of an inferred module has a checksum of the rest, by which the command tells whether it was edited.

export function withSourceHeader(code: string): string {
  return `// Inferred by xml-bindery from samples, as a start to edit. Checksum before editing: ${checksum(code)}.\n\n${code}`;
}

/** Version control may have changed the line ends. */
export function isUnedited(file: string): boolean {
  const text = file.replaceAll("\r\n", "\n");
  return text === withSourceHeader(text.slice(text.indexOf("\n") + 2));
}

/** FNV-1a, in 32 bits. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
