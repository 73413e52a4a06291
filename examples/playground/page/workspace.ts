// All that the user has given the page, and the steps that change it.
import type { SchemaFile } from "../messages.js";
import { decode } from "./decoding.js";
import { keepingEdits } from "./edits.js";
import type { OpenedFile } from "./opened-files.js";
import { SAMPLES } from "./samples.js";

/** Where the classes come from. A number is a place in `ownClasses`. */
export type Source = "sample" | "inferred" | "schema" | number;

export interface Workspace {
  readonly text: string;
  /** Where the text came from. */
  readonly file: OpenedFile | undefined;
  /** The one that the user chose for the file, or `""`. */
  readonly encoding: string;
  readonly isEdited: boolean;
  /** The title of the sample, until it is changed. */
  readonly sample: string;
  readonly source: Source;
  /** The source that had no class for this document's root. The next document is tried with it again. */
  readonly setAside: Source | undefined;
  /** Empty until they are needed. They do not follow the text, or they would fit every fault that is typed. */
  readonly inferredClasses: string;
  /** Each module that the user has opened, or made by typing in other classes. */
  readonly ownClasses: readonly string[];
  readonly schemas: readonly SchemaFile[];
  readonly skipsUnknown: boolean;
}

const UNTOUCHED = { file: undefined, encoding: "", isEdited: false, inferredClasses: "" };

export function sampleWorkspace(title: string): Workspace {
  const { text, schema, source } = SAMPLES.get(title)!;
  const schemas = schema ? [{ path: "order.xsd", content: schema, batch: 0 }] : [];
  return {
    ...UNTOUCHED,
    text,
    sample: title,
    source,
    setAside: undefined,
    ownClasses: [],
    schemas,
    skipsUnknown: false,
  };
}

/** Reads the forms of earlier versions too, which had one module of the user's, and `bytes` for a schema's content. */
export function storedWorkspace(stored: Workspace): Workspace {
  const renamed = <T>(source: T) => (source === "own" ? 0 : source);
  const earlier: unknown = stored.ownClasses;
  if (typeof earlier !== "string") return stored;
  return {
    ...stored,
    source: renamed(stored.source),
    setAside: renamed(stored.setAside),
    inferredClasses: "",
    ownClasses: earlier || renamed(stored.source) === 0 ? [earlier] : [],
    schemas: stored.schemas.map(({ path, batch, ...rest }) => ({ path, batch, content: Reflect.get(rest, "bytes") })),
  };
}

/** In characters, of all that can be typed. */
export function sizeOf({ text, inferredClasses, ownClasses, schemas }: Workspace): number {
  const edited = schemas.map(({ content }) => content).filter((content) => typeof content === "string");
  return [text, inferredClasses, ...ownClasses, ...edited].reduce((sum, { length }) => sum + length, 0);
}

/** The classes of a sample are of no use for another document. The user's own, and a schema's, may be. */
export function withDocument(workspace: Workspace, document: OpenedFile | string): Workspace {
  const [text, file] = typeof document === "string" ? [document] : [decode(document.bytes), document];
  const schemas = usersSchemas(workspace);
  const wanted = workspace.source === "inferred" ? (workspace.setAside ?? "inferred") : workspace.source;
  const source = wanted === "sample" || (wanted === "schema" && schemas.length === 0) ? "inferred" : wanted;
  return { ...workspace, ...UNTOUCHED, text, file, sample: "", source, schemas };
}

/** Earlier schemas stay, as the new ones may import them. A sample's document makes way for one of the user's. */
export function withSchemas(workspace: Workspace, files: readonly Omit<SchemaFile, "batch">[]): Workspace {
  const batch = (workspace.schemas.at(-1)?.batch ?? 0) + 1;
  const earlier = usersSchemas(workspace).filter(({ path }) => !files.some((file) => file.path === path));
  const schemas = [...earlier, ...files.map((file) => ({ ...file, batch }))];
  return { ...workspace, text: workspace.sample ? "" : workspace.text, sample: "", source: "schema", schemas };
}

/** The schema of a sample becomes the user's. */
export function withEditedSchema(workspace: Workspace, path: string, content: string): Workspace {
  const schemas = workspace.schemas.map((file) =>
    file.path === path ? { path, content, batch: file.batch || 1 } : file,
  );
  return { ...workspace, sample: "", source: "schema", schemas };
}

/** By default they are added to those that the user has. */
export function withOwnClasses(workspace: Workspace, classes: string, source = workspace.ownClasses.length): Workspace {
  return { ...workspace, sample: "", source, ownClasses: workspace.ownClasses.toSpliced(source, 1, classes) };
}

/** Undefined if the user's edits have no place in the text that this encoding gives. */
export function withEncoding(workspace: Workspace, encoding: string): Workspace | undefined {
  const { bytes } = workspace.file!;
  const decoded = decode(bytes, encoding);
  if (!workspace.isEdited) return { ...workspace, text: decoded, encoding, inferredClasses: "" };
  const text = keepingEdits(decode(bytes, workspace.encoding), workspace.text, decoded);
  return text === undefined ? undefined : { ...workspace, text, encoding };
}

function usersSchemas({ schemas }: Workspace): readonly SchemaFile[] {
  return schemas.some(({ batch }) => batch === 0) ? schemas.filter(({ batch }) => batch > 0) : schemas;
}
