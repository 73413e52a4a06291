import { XMLError, type XMLIssue } from "../../base/xml-error.js";
import { bindingOf, checkedOptions, cursorOptions, readSettings, type XMLOptions } from "../../binding/options.js";
import { readNode } from "../../codec/revisions/migration.js";
import { markupName } from "../../engine/names.js";
import { ReadWalk } from "../../engine/read-walk.js";
import { XMLReferenceResolver } from "../../engine/reference-resolver.js";
import { NodeCursor } from "../../formats/node-cursor.js";
import type { XMLNode } from "../../formats/xml-node.js";
import { readInput } from "../../io/documents.js";
import { RootClasses, type RootType } from "../../io/root-classes.js";
import { END_DOCUMENT } from "../../xml/read/cursor.js";
import { EventCursor } from "../../xml/read/event-cursor.js";
import { Definitions, type ReferenceNames } from "./definitions.js";
import { CheckedContent } from "./header.js";
import { snapshotOptions } from "./options.js";
import { ObjectsById, SnapshotReadWalk } from "./read-walk.js";
import { SnapshotCursor } from "./snapshot-cursor.js";

/** Reads the content of a file, which is a snapshot or a document. */
export function readStored(path: string, content: Iterable<Uint8Array>, type: RootType, options: XMLOptions): unknown {
  const roots = new RootClasses(type, bindingOf(options));
  const readRoot = (walk: ReadWalk): unknown => walk.readRoot(roots.choose(walk.cursor));
  const objects = new ObjectsById();
  const [first, second] = reportingOnce(options);
  try {
    return readChecked(path, content, first, (file, given) => {
      if (!file.header) return readInput(type, file, given, true);
      return withCursor(file, given, (cursor) =>
        readRoot(new SnapshotReadWalk(cursor, given, { objects, names: referenceNamesOf(file, given) })),
      );
    });
  } catch (error) {
    if (!(error instanceof XMLError) || error.code !== "reference") throw error;
    // The object of a reference may have had its first place in a member that the class has removed since.
    return readChecked(path, content, second, (file, given) => {
      if (!file.header && !given.references) throw error;
      const { root, definitions } = readTree(file, given);
      const elementOf = (id: string) => (objects.hasBegun(id) ? undefined : definitions.elementOf(id));
      const inPlaceOf = definitions.inPlaceOf.bind(definitions);
      const cursor = new NodeCursor(root, cursorOptions(given).limits);
      cursor.next();
      try {
        return readRoot(new SnapshotReadWalk(cursor, given, { definitions: { elementOf, inPlaceOf } }));
      } catch (again) {
        // The first has the line.
        throw again instanceof XMLError && again.code === "reference" ? error : again;
      }
    });
  }
}

/** The options of two readings, of which the second does not repeat what the first has told `onSkip`. */
function reportingOnce(options: XMLOptions): [XMLOptions, XMLOptions] {
  const { onSkip } = checkedOptions(options);
  if (typeof onSkip !== "function") return [options, options];
  let told = 0;
  const first = (issue: XMLIssue): void => {
    told++;
    onSkip(issue);
  };
  const second = (issue: XMLIssue): void => (told-- > 0 ? undefined : onSkip(issue));
  return [
    { ...options, onSkip: first },
    { ...options, onSkip: second },
  ];
}

/** A snapshot records them. For a document they are those of the option. */
export function referenceNamesOf({ header }: CheckedContent, options: XMLOptions): ReferenceNames | undefined {
  if (!header) return XMLReferenceResolver.forOption(options.references);
  const [identifier, reference] = header.referenceNames?.map((name) => markupName(name)) ?? [];
  return identifier && { identifier, referenceNames: [reference] };
}

/** Gives `read` a cursor at the root's start tag, and checks what follows the root. */
export function withCursor<T>(file: CheckedContent, options: XMLOptions, read: (cursor: SnapshotCursor) => T): T {
  const cursor = new SnapshotCursor(file, cursorOptions(options));
  try {
    cursor.enterRoot();
    const value = read(cursor);
    cursor.next();
    return value;
  } finally {
    cursor.close();
  }
}

export function readTree(file: CheckedContent, options: XMLOptions): { root: XMLNode; definitions: Definitions } {
  const root = withCursor(file, options, (cursor) => readNode(new ReadWalk(cursor, readSettings(options))));
  return {
    root,
    definitions: new Definitions(root, referenceNamesOf(file, options), bindingOf(options).classAttribute),
  };
}

/** Gives `read` the file and the options for it. A wrong checksum is reported in place of what it leads to. */
export function readChecked<T>(
  path: string,
  content: Iterable<Uint8Array>,
  options: XMLOptions,
  read: (file: CheckedContent, options: XMLOptions) => T,
): T {
  checkedOptions(options);
  const file = new CheckedContent(path, content);
  try {
    const value = read(file, file.header ? snapshotOptions(options) : options);
    file.verify();
    return value;
  } catch (error) {
    // A limit is there to stop the reading.
    if (error instanceof XMLError && !isDamage(error) && error.code !== "limit") file.verify();
    throw error;
  } finally {
    file.close();
  }
}

/** Damage is judged without the class, to which a changed byte in a tag first looks like an unknown element. */
export function damageIn(path: string, content: Iterable<Uint8Array>, options: XMLOptions): XMLError | undefined {
  try {
    readChecked(path, content, options, (file, given) => {
      for (const cursor = new EventCursor(file, cursorOptions(given)); cursor.next() !== END_DOCUMENT;);
    });
    return undefined;
  } catch (error) {
    return error instanceof XMLError && isDamage(error) ? error : undefined;
  }
}

function isDamage({ code }: XMLError): boolean {
  return code === "syntax" || code === "encoding";
}
