import { isBlank } from "../../base/characters.js";
import { packedClassOf, unpackText } from "./packed-text.js";
import { END_TAG, type StoredName, type StartTag, type StoredFile } from "./stored-file.js";

/** All the elements or attributes that have one path. */
export interface Row {
  /** An attribute's starts with `@`. */
  readonly name: string;
  count: number;
  /** The bytes of their markup and text, with the rows below and without indentation. */
  size: number;
  /** For packed arrays and bit sets: their class, and their items in all. */
  type?: string;
  items?: number;
  /** Whether their content is counted in the row above that has the same name. */
  recursive?: true;
  readonly children: Row[];
}

// Names may be data, as the keys of a map are, and the outline must stay small all the same.
const MOST_CHILDREN = 100;
const MOST_ROWS = 2000;
const DEEPEST = 30;
const OTHERS: StoredName = { key: "*", label: "*" };

class Place {
  readonly row: Row;
  readonly key: string;
  readonly parent: Place | undefined;
  readonly depth: number;
  readonly children = new Map<string, Place>();
  /** Where the content of its elements is counted. */
  readonly content: Place = this;

  constructor({ key, label }: StoredName, parent?: Place) {
    this.row = { name: label, count: 0, size: 0, children: [] };
    this.key = key;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    parent?.children.set(key, this);
    parent?.row.children.push(this.row);
    let namesake = parent;
    while (namesake && namesake.key !== key) namesake = namesake.parent;
    if (namesake) [this.content, this.row.recursive] = [namesake, true];
  }
}

/** Reads the whole file. */
export function outlineOf(file: StoredFile): { root: StartTag; outline: Row } {
  const root = file.next() as StartTag;
  const top = new Place(root);
  const open: Place[] = [];
  let rows = 1;

  function placeIn(parent: Place, name: StoredName): Place {
    if (parent.key === OTHERS.key) return parent;
    const known = parent.children.get(name.key);
    if (known) return known;
    const hasRoom = rows++ < MOST_ROWS && parent.children.size < MOST_CHILDREN && parent.depth < DEEPEST;
    return hasRoom ? new Place(name, parent) : (parent.children.get(OTHERS.key) ?? new Place(OTHERS, parent));
  }

  function enter({ row, content }: Place, { label, attributes }: StartTag): void {
    add(row, "", `<${label}></${label}>`);
    open.push(content);
    for (const { key, label: name, value } of attributes)
      add(placeIn(content, { key: `@${key}`, label: `@${name}` }).row, value, ` ${name}=""`);
  }

  enter(top, root);
  for (let event = file.next(); event !== undefined; event = file.next()) {
    if (event === END_TAG) open.pop();
    else if (typeof event !== "string") enter(placeIn(open.at(-1)!, event), event);
    else if (!isBlank(event)) add(open.at(-1)!.row, event);
  }
  addUp(top.row);
  return { root, outline: top.row };
}

function add(row: Row, text: string, markup?: string): void {
  if (markup) row.count++;
  row.size += Buffer.byteLength(text) + Buffer.byteLength(markup ?? "");
  const type = packedClassOf(text);
  const value = type && unpackText(text, type);
  if (!value) return;
  row.type = row.type === undefined || row.type === type ? type : "packed";
  row.items = (row.items ?? 0) + (ArrayBuffer.isView(value) ? value.length : value.size);
}

function addUp(row: Row): number {
  for (const child of row.children) row.size += addUp(child);
  return row.size;
}
