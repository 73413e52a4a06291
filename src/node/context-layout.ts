// A context as Javolution lays it out: <PersistentContext><References class="FastMap"><Key …/><Value …/>…
import { isBlank } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { Binding } from "../binding/binding.js";
import { bindingOf, type XMLOptions } from "../binding/options.js";
import { FastMap } from "../collections/fast-map.js";
import type { KeptMarkup } from "../engine/kept-markup.js";
import { markupName } from "../engine/names.js";
import type { Placement } from "../engine/write-walk.js";
import { XMLFormat } from "../engine/xml-format.js";
import type { XMLNode } from "../formats/xml-node.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { CheckedContent } from "./snapshot/header.js";
import { readChecked, readTree, referenceNamesOf, withCursor } from "./snapshot/read-snapshot.js";
import { SnapshotReadWalk } from "./snapshot/read-walk.js";
import { SnapshotSource } from "./snapshot/source.js";
import { SnapshotWriteWalk, isJava } from "./snapshot/write-walk.js";
import { StoredElements, UnreadValue } from "./stored-elements.js";

const SHORT_NAME = "PersistentContext";
const JAVA_NAME = "javolution.context.PersistentContext";

/** A value that is written without its class, as the reader will know it. */
export class DeclaredValue {
  readonly value: unknown;
  readonly type: Class;

  constructor(value: unknown, type: Class) {
    this.value = value;
    this.type = type;
  }
}

/** `type` is the class of contexts, which may have an alias. */
export function rootNameOf(type: Class, binding: Binding): MarkupName {
  return markupName(binding.nameOf(type) ?? (isJava(binding) ? JAVA_NAME : SHORT_NAME));
}

/** Stands for a context while its entries are read or written. */
class Entries {
  map: unknown;
}

const ENTRIES_FORMAT = XMLFormat.of(Entries, {
  write: ({ map }, xml) => xml.add(map, "References"),
  read: (xml, entries) => (entries.map = xml.get("References")),
});

export class ContextWalk extends SnapshotWriteWalk {
  writeContext(name: MarkupName, map: FastMap): void {
    this.write(Object.assign(new Entries(), { map }), {
      name,
      naming: "attribute",
      declared: Entries,
      format: ENTRIES_FORMAT,
    });
  }

  /** The root's format is known to be exact. */
  protected override identify(value: unknown, type: Class, format: XMLFormat, placement: Placement): boolean {
    const { needsTrial } = this;
    const isReference = super.identify(value, type, format, placement);
    if (format === ENTRIES_FORMAT) this.needsTrial = needsTrial;
    return isReference;
  }

  override open(value: unknown, placement: Placement, kept?: KeptMarkup): boolean {
    if (value instanceof DeclaredValue) return super.open(value.value, { ...placement, declared: value.type });
    if (!(value instanceof UnreadValue)) return super.open(value, placement, kept);
    value.elements.write(value.node, this);
    return false;
  }
}

/** If the document has a class that the binding does not know, the values are left unread. */
export function readEntries(
  path: string,
  content: Iterable<Uint8Array>,
  rootName: MarkupName,
  options: XMLOptions,
): FastMap {
  try {
    return readChecked(path, content, options, (file, given) => readAll(file, rootName, given));
  } catch (error) {
    // A reference may lack its object, where a class has removed a member.
    if (!(error instanceof XMLError) || (error.code !== "class" && error.code !== "reference")) throw error;
  }
  return readChecked(path, content, options, readKeys);
}

function readAll(file: CheckedContent, rootName: MarkupName, options: XMLOptions): FastMap {
  return withCursor(file, options, (cursor) => {
    if (![rootName.local, SHORT_NAME, JAVA_NAME].includes(cursor.local)) {
      const message = `Found the element <${cursor.local}>, but expected <${rootName.local}>.`;
      throw new XMLError("unexpected", `${message} Open a file that a context saved.`, cursor.location());
    }
    const walk = new SnapshotReadWalk(cursor, options, { names: referenceNamesOf(file, options) });
    const { map } = walk.read(true, Entries, ENTRIES_FORMAT) as Entries;
    if (map instanceof FastMap || map instanceof Map) return new FastMap(map);
    throw noReferences();
  });
}

/** Leaves each value unread. */
export function readKeys(file: CheckedContent, options: XMLOptions): FastMap {
  const { root, definitions } = readTree(file, options);
  const source = new SnapshotSource(bindingOf(options));
  const [references] = childrenNamed(root, ["References"], options);
  if (!references) throw noReferences();
  const elements = new StoredElements(definitions, options);
  const entries = new FastMap();
  let key: unknown = null;
  for (const node of childrenNamed(references, ["Key", "Value", "KeyComparator", "ValueComparator"], options)) {
    const { localName } = node.name;
    // Javolution leaves out the element of a null key or value.
    if (localName === "Key") entries.set((key = elements.read(node, source, String)), null);
    else if (localName === "Value") {
      entries.set(key, new UnreadValue(node, elements));
      key = null;
    }
  }
  return entries;
}

function childrenNamed(parent: XMLNode, names: readonly string[], options: XMLOptions): XMLNode[] {
  return parent.children.filter((child): child is XMLNode => {
    if (typeof child !== "string" && names.includes(child.name.localName)) return true;
    if (options.unknown === "skip" || (typeof child === "string" && isBlank(child))) return false;
    const found = typeof child === "string" ? `the text ${describe(child)}` : `<${child.name.localName}>`;
    throw new XMLError("unexpected", `<${parent.name.localName}> has no place for ${found}. Remove it from the file.`);
  });
}

function noReferences(): XMLError {
  return new XMLError("missing", "The context has no <References> that holds a map. Open a file that a context saved.");
}
