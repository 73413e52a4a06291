import { existsSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { XMLError, describe } from "../base/xml-error.js";

/** A path, or a `file:` URL, which is named by its shape so that neither Node's nor the DOM's types are needed. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/** Fixes the file that a path means now, whatever the working directory becomes. */
export function absolutePath(path: FilePath): string {
  if (typeof path === "string" && path !== "" && !path.endsWith("/") && !path.endsWith(sep)) {
    if (path.startsWith("file://")) return fileURLToPath(path);
    // `resolve` would drop `link/..`, which the system reads as the parent of the link's target.
    return isAbsolute(path) ? path : process.cwd() + sep + path;
  }
  if (typeof path === "object" && path?.protocol === "file:") return fileURLToPath(path.href);
  throw new XMLError(
    "value",
    `Expected a file, but found ${describe(path)}. Give a path or a file: URL, with a name, first.`,
  );
}

export function hasGzipName(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** `target` is where the links in `path` lead. A reader expects gzip under either name that says so. */
export function isToBeCompressed(path: string, target: string): boolean {
  return hasGzipName(path) || hasGzipName(target);
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** The one spelling of an absolute path, with its links followed. The file and its folders need not exist yet. */
export function realPath(path: string): string {
  try {
    return followLinks(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || dirname(path) === path) throw error;
  }
  // Such as /dev/stdout for a pipe, which has no path of its own.
  if (existsSync(path)) return path;
  const folder = realPath(dirname(path));
  const file = join(folder, basename(path));
  let link: string;
  try {
    link = readlinkSync(file);
  } catch {
    return file;
  }
  return realPath(isAbsolute(link) ? link : folder + sep + link);
}

/** Some virtual volumes of Windows cannot answer the system's own call. */
function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (errorCode(error) !== "EISDIR") throw error;
    return realpathSync(path);
  }
}

export function ignoringErrors(action: () => unknown): void {
  try {
    action();
  } catch {
    // The caller has nothing better to do, or an earlier error to report.
  }
}
