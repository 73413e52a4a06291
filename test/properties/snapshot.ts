import { QName, XMLNode } from "xml-bindery";
import { BigDecimal } from "xml-bindery/math";

/**
 * A value as text, for a comparison that is stricter than `toEqual`: it shows classes, the order of maps and sets,
 * the scale of decimals, and which objects are the same one.
 */
export function snapshot(value: unknown, seen = new Map<unknown, number>(), open: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value as number);
  const name = Object.getPrototypeOf(value)?.constructor.name ?? "Record";
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof BigDecimal || value instanceof QName) return `${name}(${value.toString()})`;
  if (Symbol.iterator in value) {
    if (open.includes(value)) return `^${open.indexOf(value)}`;
    const items = [...(value as Iterable<unknown>)].map((item) => snapshot(item, seen, [...open, value]));
    return `${name}[${items.join(", ")}]`;
  }
  if (seen.has(value)) return `#${seen.get(value)}`;
  if (!(value instanceof XMLNode)) seen.set(value, seen.size);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return `${name}{\n${fields.map(([key, field]) => `${key}: ${snapshot(field, seen)}`).join("\n")}}`;
}
