// What the page and its two workers say to each other.
import type { XMLIssue } from "xml-bindery";

/** Something to tell the user, which may have a place in one of the editors. */
export interface Finding extends Partial<Pick<XMLIssue, "hint" | "path" | "line" | "column">> {
  readonly about: "document" | "classes" | "schema";
  /** The path of the schema that it is about. */
  readonly file?: string;
  readonly code: string;
  readonly message: string;
  /** It does not keep the document from being read. */
  readonly isNote?: boolean;
}

export interface SchemaFile {
  readonly path: string;
  /** Text, once it was pasted or edited. */
  readonly content: string | Uint8Array;
  /** Files that were opened together have one number, and later ones a higher one. */
  readonly batch: number;
}

/** The outcome of a step that makes code. There is no text if it failed. */
export interface Made {
  readonly text?: string;
  readonly findings: Finding[];
}

/** Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** What leads from an error back to the source of the classes. */
export interface Places {
  /** Those of a source map. */
  readonly mappings: string;
  /** By names such as `Order` and `Order.id`. */
  readonly declarations: ReadonlyMap<string, Place>;
}

export interface Module extends Places {
  readonly code: string;
}

export interface Compiled {
  /** Absent if the source has a fault. */
  readonly module?: Module;
  readonly findings: Finding[];
}

/** The worker that makes and compiles classes. It runs none of the user's code. */
export interface Builder {
  infer(document: string | Uint8Array): Made;
  generate(schemas: readonly SchemaFile[]): Made & { readonly paths: string[] };
  compile(source: string): Compiled;
}

export interface Result {
  readonly className: string;
  /** The function of the library that gave the objects. */
  readonly reader: "fromXML" | "validateXML" | "recoverXML";
  readonly written: string;
  /** Why nothing is written. */
  readonly refusal?: string;
}

export interface Reading {
  readonly findings: Finding[];
  /** Absent if no object could be made. */
  readonly result?: Result;
  /** No class has the root's name, in any namespace. */
  readonly isForeign?: boolean;
}

export interface ReadOptions {
  readonly validates: boolean;
  readonly skipsUnknown: boolean;
}

/** One line of the tree of objects. */
export interface Row {
  readonly path: string;
  readonly level: number;
  readonly kind: "leaf" | "open" | "closed" | "more";
  readonly key?: string;
  readonly text: string;
  readonly type?: string;
}

/** How many children each branch shows, by its path. A closed one shows 0. */
export type Folds = Map<string, number>;

export const ROWS_AT_A_TIME = 50;
export const MOST_FINDINGS = 500;

/** The worker that runs the user's classes. It keeps the last object that it read. */
export interface Runner {
  read(module: Module, document: string | Uint8Array, options: ReadOptions): Promise<Reading>;
  rows(folds: Folds): { rows: Row[]; folds: Folds } | undefined;
}

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly values: unknown[];
}

export type Answer = { readonly id: number } & ({ readonly value: unknown } | { readonly error: string });

/** The id of the answer that a worker sends unasked, once it has loaded. */
export const READY = 0;
