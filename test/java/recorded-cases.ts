// Turns a case of wire.json into a binding, formats and values of ours.
import { QName, XMLFormat, XMLReferenceResolver, type Class } from "xml-bindery";
import { FastBitSet, FastComparator, FastList, FastMap, FastSet, FastTable } from "xml-bindery/collections";
import { JavaBinding } from "xml-bindery/java";
import { LargeInteger } from "xml-bindery/math";

const simpleName = (javaName: string) => javaName.slice(javaName.lastIndexOf(".") + 1);

const TYPES: Record<string, Class> = {
  ...Object.fromEntries(
    ["String", "Character", "StringBuilder", "TextBuilder", "Text", "Class"].map((n) => [n, String]),
  ),
  ...Object.fromEntries(["Byte", "Short", "Integer", "Float", "Double", "Index"].map((name) => [name, Number])),
  Boolean,
  Long: BigInt,
  Object,
  ArrayList: Array,
  HashSet: Set,
  HashMap: Map,
  LinkedHashMap: Map,
  FastTable,
  FastList,
  FastSet,
  FastMap,
  FastBitSet,
  QName,
  LargeInteger,
};
const FALLBACKS: Record<string, unknown> = { boolean: false, int: 0, long: 0n, float: 0, double: 0, Integer: 0 };

export class RecordedCase {
  readonly binding = new JavaBinding();
  readonly #record: any;
  readonly #classes = new Map<string, Class>();
  readonly #shared = new Map<string, unknown>();

  constructor(record: any) {
    this.#record = record;
    const { formats, binding, notReferenceable = [] } = record;
    for (const [name, steps] of Object.entries<any[]>(formats)) {
      this.binding.setFormat(this.typeOf(name), this.#format(steps, !notReferenceable.includes(name)));
    }
    for (const name of Object.keys(record.extends ?? {})) this.typeOf(name);
    for (const [name, alias] of Object.entries<string>(binding.aliases)) {
      this.binding.setAlias(this.typeOf(name), alias.startsWith("{") ? QName.valueOf(alias) : alias);
    }
    if ("classAttribute" in binding) this.binding.setClassAttribute(binding.classAttribute);
  }

  get writes(): { call: any; value: any }[] {
    return this.#record.writes ?? [this.#record];
  }

  resolver(): XMLReferenceResolver | null {
    const { references } = this.#record.writer;
    if (!references) return null;
    const resolver = new XMLReferenceResolver();
    if (references.idAttribute) resolver.setIdentifierAttribute(references.idAttribute, references.idUri);
    if (references.refAttribute) resolver.setReferenceAttribute(references.refAttribute, references.refUri);
    return resolver;
  }

  /** What follows the value in `write` and `add`, and all that `read` and `get` take. */
  form({ name, uri, declared }: any): [string] {
    return [name, uri, declared && this.typeOf(declared)].filter((part) => part !== undefined) as [string];
  }

  typeOf(name: string): Class {
    if (name.startsWith("[")) return Array;
    if (!name.startsWith("demo.")) return TYPES[simpleName(name)];
    if (!this.#classes.has(name)) {
      const base = this.#record.extends?.[name];
      const type = base ? class extends (this.typeOf(base) as new () => object) {} : class {};
      this.#classes.set(name, type);
      this.binding.setAlias(type, name);
    }
    return this.#classes.get(name)!;
  }

  value(spec: any): any {
    if (spec === null) return null;
    if (spec.$ref) return this.#shared.get(spec.$ref);
    const type = this.typeOf(spec.$class) as any;
    const value = "value" in spec ? parse(type, spec.value) : new type();
    if (spec.$id) this.#shared.set(spec.$id, value);
    if (spec.shared) value.setShared(true);
    if (spec.keyComparator) value.setKeyComparator((FastComparator as any)[spec.keyComparator]);
    if (spec.valueComparator) value.setValueComparator((FastComparator as any)[spec.valueComparator]);
    for (const item of spec.items ?? []) value[type === Array ? "push" : "add"](this.value(item));
    for (const [key, item] of spec.entries ?? []) value.set(this.value(key), this.value(item));
    for (const [key, item] of Object.entries(spec.fields ?? {})) if (item !== null) value[key] = this.value(item);
    return value;
  }

  #format(steps: any[], referenceable: boolean): XMLFormat<any> {
    return XMLFormat.of<any>(null, {
      isReferenceable: () => referenceable,
      write: (value, xml) => {
        for (const step of steps) {
          const field = value[step.field];
          if (step.op === "setAttribute") xml.setAttribute(step.name, field);
          else if (step.op === "addText") xml.addText(field);
          else for (const item of step.op === "add" ? [field] : field) xml.add(item, ...this.form(step));
        }
      },
      read: (xml, value) => {
        for (const step of steps) {
          let field: any;
          if (step.op === "setAttribute") {
            field = xml.getAttribute(step.name) && xml.getAttribute(step.name, FALLBACKS[simpleName(step.type)]);
          } else if (step.op === "addText") field = xml.getText();
          else if (step.op === "add") field = step.name ? xml.get(...this.form(step)) : xml.getNext();
          else for (field = []; xml.hasNext();) field.push(xml.getNext());
          if (field !== undefined) value[step.field] = field;
        }
      },
    });
  }
}

function parse(type: any, text: string): unknown {
  if (type === Boolean) return text === "true";
  return type === QName || type === LargeInteger ? type.valueOf(text) : type(text);
}

/** A value as plain data that shows classes, order and settings, and with `sharing` which objects are the same. */
export function outline(value: any, sharing: boolean, seen: unknown[] = []): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (sharing && seen.includes(value)) return { sameAs: seen.indexOf(value) };
  seen.push(value);
  if (value instanceof QName || value instanceof LargeInteger) return [value.constructor, value.toString()];
  const parts = Symbol.iterator in value ? [...value] : Object.entries(value).sort(([a], [b]) => a.localeCompare(b));
  const settings = [value.isShared?.(), value.getKeyComparator?.().name, value.getValueComparator?.().name];
  return [value.constructor, settings, parts.map((part) => outline(part, sharing, seen))];
}
