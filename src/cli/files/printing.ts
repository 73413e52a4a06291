/** A file's name and its text may hold line ends, and a terminal's control codes. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}

export function complain(error: unknown): void {
  console.error(oneLine(`error: ${(error as Error).message}`));
}
