import type { Class } from "../base/classes.js";
import type { XMLFormat } from "../engine/xml-format.js";

/** A class that every binding knows, under a name that no bundler can change. */
export type BuiltIn = readonly [name: string, type: Class, format: XMLFormat];
