import type { Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import { cursorOptions, type XMLOptions } from "../binding/options.js";
import { XSI_TYPE } from "../engine/names.js";
import { OutputElement } from "../engine/output-element.js";
import { known } from "../engine/forward-references.js";
import { attributesOf } from "../formats/node-attributes.js";
import { NodeCursor } from "../formats/node-cursor.js";
import { copyAttributes, writeUntypedAttributes } from "../formats/untyped-attributes.js";
import { XML_NODE_FORMAT, type XMLNode } from "../formats/xml-node.js";
import type { Definitions } from "./snapshot/definitions.js";
import { OWN, markNames, markOf } from "./snapshot/marks.js";
import { ObjectsById, SnapshotReadWalk } from "./snapshot/read-walk.js";
import type { SnapshotSource } from "./snapshot/source.js";
import type { SnapshotWriteWalk } from "./snapshot/write-walk.js";

/**
 * The elements of a file whose classes are not all known yet. Each can be read as a value, or written again unread,
 * in any order: an object that several share is spelled out wherever it is met first.
 */
export class StoredElements {
  readonly #options: XMLOptions;
  readonly #definitions: Definitions;
  /** What has been read, by its id in the file. */
  readonly #objects = new ObjectsById();
  /** For each of the others, what stands for it in a save. */
  readonly #tokens = new Map<string, object>();

  constructor(definitions: Definitions, options: XMLOptions) {
    this.#options = options;
    this.#definitions = definitions;
  }

  /** `declared` is the class of an element that names none. */
  read(node: XMLNode, source: SnapshotSource, declared: Class | undefined): unknown {
    const cursor = new NodeCursor(node, cursorOptions(this.#options).limits);
    cursor.next();
    const namesClass = [source.classAttribute ?? XSI_TYPE, XSI_TYPE].some(({ expanded }) =>
      attributesOf(node).has(expanded),
    );
    return this.#objects.allOrNothing(() => {
      const reading = { source, objects: this.#objects, definitions: this.#definitions };
      return known(new SnapshotReadWalk(cursor, this.#options, reading).read(true, namesClass ? undefined : declared));
    });
  }

  /** An object that has been read meanwhile is written as it is now. */
  write(root: XMLNode, walk: SnapshotWriteWalk): void {
    const { markup } = walk;
    const END = undefined;
    const pending: (XMLNode | string | typeof END)[] = [root];
    while (pending.length > 0) {
      const next = pending.pop();
      if (next === END) markup.end();
      else if (typeof next === "string") markup.text(next);
      else {
        const children = this.#start(next, walk);
        if (!children) continue;
        markup.keepSpace();
        pending.push(END);
        for (let index = children.length; index-- > 0;) pending.push(children[index]);
      }
    }
  }

  /** Gives the children that are still to be written, or nothing if the element has ended. */
  #start(node: XMLNode, walk: SnapshotWriteWalk): XMLNode["children"] | undefined {
    const { markup } = walk;
    const own = attributesOf(node);
    const id = own.get(OWN.id.expanded) ?? own.get(OWN.ref.expanded);
    markup.start(XML_NODE_FORMAT.nameOf(node));
    if (id !== undefined) {
      const shared = this.#sharedBy(id);
      const isWritten = markup.placeholders.numberOf(shared) !== undefined;
      walk.link(shared, OWN, this.#definitions.numbered.has(id));
      const definition = this.#definitions.elementOf(id);
      if (!definition) throw new XMLError("reference", `No element has the id ${describe(id)}.`);
      if (isWritten || this.#objects.has(id)) {
        writeUntypedAttributes(markup, this.#definitions.inPlaceOf(node, undefined).attributes);
        if (!isWritten) writeContent(shared, node.name.localName, walk);
        markup.end();
        return undefined;
      }
      if (definition !== node) node = this.#definitions.inPlaceOf(node, definition);
    }
    const attributes = copyAttributes(attributesOf(node));
    const links = [...attributes].filter(([key]) => /^(id|ref)$/.test(markOf(key)?.[0] ?? ""));
    for (const [key] of links) attributes.delete(key);
    writeUntypedAttributes(markup, attributes);
    for (const [key, linked] of links) this.#linkField(...markOf(key)!, linked, walk);
    return node.children;
  }

  /** A field that has no element of its own keeps what it holds, and a reference overrides that. */
  #linkField(kind: string, field: string | undefined, id: string, walk: SnapshotWriteWalk): void {
    if (field === undefined) return;
    const shared = this.#sharedBy(id);
    const isWritten = walk.markup.placeholders.numberOf(shared) !== undefined;
    if (!isWritten && (kind === "ref" || this.#objects.has(id))) throw outlivedError(field);
    walk.link(shared, markNames(field), false);
  }

  #sharedBy(id: string): object {
    if (this.#objects.has(id)) return this.#objects.lookUp(id) as object;
    if (!this.#tokens.has(id)) this.#tokens.set(id, {});
    return this.#tokens.get(id)!;
  }
}

/** Only a class of the user's is laid out alike in every place. */
function writeContent(value: object, name: string, walk: SnapshotWriteWalk): void {
  const { source } = walk.settings;
  const type = source.classOfValue(value);
  const format = source.findFormat(type);
  if (!format || type === Object || source.isBuiltIn(type)) throw outlivedError(name);
  format.write(value, new OutputElement(walk));
}

function outlivedError(field: string): XMLError {
  const problem = `In an entry that has not been read, ${describe(field)} shares its value with an entry that has let go of it.`;
  return new XMLError("reference", `${problem} Call get() on the unread entry before saving.`);
}

/** The value of an entry that has not been read. */
export class UnreadValue {
  readonly node: XMLNode;
  readonly elements: StoredElements;

  constructor(node: XMLNode, elements: StoredElements) {
    this.node = node;
    this.elements = elements;
  }

  read(source: SnapshotSource, declared: Class | undefined): unknown {
    return this.elements.read(this.node, source, declared);
  }
}
