import { classOf, lineage } from "../../base/classes.js";

/** Everything that can be seen of a value without a format, in a row. Equal rows mean that nothing was changed. */
export function snapshot(root: unknown): unknown[] {
  const row: unknown[] = [root];
  const seen = new Set<unknown>();
  for (let at = 0; at < row.length; at++) {
    const value = row[at];
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    const start = row.length;
    if (value instanceof Date) row.push(value.getTime());
    else if (Symbol.iterator in value) {
      // A map makes its pairs again each time.
      const givesPairs = "set" in value && "has" in value;
      for (const item of value as Iterable<unknown[]>) row.push(...(givesPairs ? item : [item]));
    } else {
      for (const [key, field] of Object.entries(value)) row.push(key, field);
      // An `accessor` field is a getter and a setter of its class.
      for (const { prototype } of lineage(classOf(value))) {
        for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
          if (property.get && property.set) row.push(Reflect.get(value, key));
      }
    }
    row.push(row.length - start);
  }
  return row;
}
