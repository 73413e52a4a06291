import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in the folder of third-party test data that may stand beside the checkout. */
export const sharedPath = (path: string) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

export const hasShared = existsSync(sharedPath("corpus"));

/** For the title of each suite that is skipped on `!hasShared`. */
export const NEEDS_SHARED = "(skips without ../shared)";

export const readShared = (path: string) => new Uint8Array(readFileSync(sharedPath(path)));
