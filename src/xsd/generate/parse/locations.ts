/** Whether a `schemaLocation` names something other than a local file. One letter before a colon is a drive. */
export function isRemote(location: string): boolean {
  return /^([a-z][a-z\d+.-]+:|[/\\]{2})/i.test(withoutFileScheme(location));
}

/** The path that a local `schemaLocation`, which is a URI reference, names in the file `base`. */
export function resolveLocation(base: string, location: string): string {
  const path = decoded(withoutFileScheme(location)).replaceAll("\\", "/");
  const isAbsolute = /^(\/|[a-z]:)/i.test(path);
  return normalizePath(isAbsolute ? path : base.slice(0, base.lastIndexOf("/") + 1) + path);
}

/** The absolute URL that a location names at the address `base`, without a fragment or a password. */
export function addressOf(location: string, base?: string): string | undefined {
  if (!URL.canParse(location, base)) return undefined;
  return Object.assign(new URL(location, base), { hash: "", username: "", password: "" }).href;
}

/** Without `.` and, where possible, `..`, so that a file is known again by whichever way it is reached. */
export function normalizePath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    const last = steps.at(-1);
    if (step === ".." && last && last !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return steps.join("/") || ".";
}

function withoutFileScheme(location: string): string {
  return location.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:))?/i, "");
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    // A lone percent sign is part of the name.
    return path;
  }
}
