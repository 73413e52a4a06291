import type { Class } from "../../base/classes.js";
import type { XMLLocation } from "../../base/xml-error.js";
import { StructureFormat } from "../../codec/structure-format.js";
import { XMLNode } from "../../formats/xml-node.js";
import { choiceNamed } from "../../structure/name-matching.js";
import type { Choice, Member, Section } from "../../structure/structure.js";
import type { MarkupName } from "../../xml/write/markup-name.js";
import { ATTRIBUTE, MARKUP, REFERENCE, sameName, spelled } from "./writing.js";
import type { Parts, Writing, WrittenAttribute, WrittenText } from "./writing.js";

/** What siblings are compared by: a decorated field where one is known, and otherwise the local name. */
export type Field = Member | string;

/** An element as the formats write it, whatever the source looks like. It is made from its row whenever needed. */
export class ModelElement {
  readonly name: MarkupName;
  readonly value: unknown;
  /** Its place in the decorated model of its parent. */
  readonly choice: Choice | undefined;
  readonly field: Field;
  /** The row that gives its content, and its attributes from the id on. Uses of a shared object may trade them. */
  body: number;
  #parts: Parts | undefined;
  #section: Section | undefined | null = null;

  constructor(
    readonly writing: Writing,
    readonly row: number,
    readonly parent?: ModelElement,
  ) {
    const name = (this.name = writing.names[row] as MarkupName);
    const section = parent?.section;
    this.value = writing.items[row];
    let choice = section && choiceFor(section, name.local, name.uri, true, this.value);
    this.field = fieldOf(section, choice, name.local);
    for (let earlier = choice?.following ? this.#earlierNamesakes() : 0; earlier > 0; earlier--)
      choice = choice?.following;
    this.choice = choice;
    this.body = row;
  }

  /** The decorated model of its content. */
  get section(): Section | undefined {
    if (this.#section !== null) return this.#section;
    const { choice, writing } = this;
    if (choice?.section || !this.hasIdentity) return (this.#section = choice?.section);
    const format = choice?.format ?? writing.formats.findFormat(this.type);
    return (this.#section = format instanceof StructureFormat ? format.structure.section : undefined);
  }

  /** The class that its value is written as. */
  get type(): Class {
    return this.writing.classes.get(this.row) ?? this.writing.formats.classOfValue(this.value);
  }

  /** The field that holds it, which for a wildcard has children of many names. */
  get list(): Field {
    return this.choice?.member ?? this.field;
  }

  /** Whether it stands for an object or a map's entry, as opposed to a scalar. */
  get hasParts(): boolean {
    return this.hasIdentity || this.choice?.kind === "entry";
  }

  /** Whether it stands for an object that is the same wherever it is moved, unlike a date or a map's entry. */
  get hasIdentity(): boolean {
    const kind = this.choice?.kind;
    return typeof this.value === "object" && this.value !== null && kind !== "scalar" && kind !== "entry";
  }

  get parts(): Readonly<Parts> {
    return this.#parts?.body === this.body ? this.#parts : (this.#parts = this.writing.partsOf(this.row, this.body));
  }

  get childCount(): number {
    return this.parts.children.length;
  }

  child(at: number): ModelElement {
    return new ModelElement(this.writing, this.parts.children[at], this);
  }

  /** With references: the attribute that holds its id, or the id that it points to. */
  get id(): WrittenAttribute | undefined {
    return this.writing.hasIds ? this.parts.attributes.find(({ kind }) => kind !== ATTRIBUTE) : undefined;
  }

  get isReference(): boolean {
    return this.id?.kind === REFERENCE;
  }

  get hasText(): boolean {
    return this.parts.pieces.some((row) => this.writing.kinds[row] !== MARKUP && this.writing.items[row] !== "");
  }

  attribute(key: string): WrittenText | undefined {
    return this.parts.attributes.find(({ name }) => name.expanded === key)?.text;
  }

  /** Whether untyped text, such as `k:Cat`, may rely on a prefix. */
  mentions(prefix: string): boolean {
    const { attributes, pieces } = this.parts;
    const texts = [...attributes.map(({ text }) => text), ...pieces.map((row) => this.writing.items[row])];
    return prefix !== "" && texts.some((text) => typeof text === "string" && text.includes(`${prefix}:`));
  }

  /** The text before each child and after the last. `spell` gives what each piece of it adds. */
  runs(spell = (text: WrittenText, kind: number): string => (kind === MARKUP ? "" : spelled(text))): string[] {
    const { children, pieces } = this.parts;
    // oxlint-disable-next-line unicorn/no-new-array -- Array.from is many times slower.
    const runs = new Array<string>(children.length + 1).fill("");
    let gap = 0;
    for (const row of pieces) {
      while (children[gap] < row) gap++;
      runs[gap] += spell(this.writing.items[row] as WrittenText, this.writing.kinds[row]);
    }
    return runs;
  }

  /** Whether both give the same XML. */
  equals(other: ModelElement): boolean {
    return this.writing.matches(this.body, other.writing, other.body);
  }

  location(): XMLLocation {
    let path = "";
    for (let at: ModelElement | undefined = this as ModelElement; at; at = at.parent) {
      const index = at.#earlierNamesakes();
      path = `/${at.name.local}${index > 0 ? `[${index + 1}]` : ""}${path}`;
    }
    return { path };
  }

  #earlierNamesakes(): number {
    const { name, row, writing, parent } = this;
    return parent?.parts.children.filter((other) => other < row && sameName(name, writing.names[other])).length ?? 0;
  }
}

/** A wildcard may hold a node that has the name of a field. */
export function choiceFor(
  section: Section,
  local: string,
  uri: string | undefined,
  takesBare: boolean,
  value: unknown,
): Choice | undefined {
  const choice = choiceNamed(section, local, uri, takesBare);
  return value instanceof XMLNode && choice?.declared !== XMLNode ? (section.wildcard ?? choice) : choice;
}

export function fieldOf(section: Section | undefined, choice: Choice | undefined, local: string): Field {
  return choice && choice !== section!.wildcard && !choice.following ? choice.member : local;
}

/** Equal for attributes of the same name and value. */
export function attributeKey({ name, text }: WrittenAttribute): string {
  return `${name.expanded}\0${spelled(text)}`;
}
