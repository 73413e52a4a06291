// The numbers and collections of this library are built-in classes. Their scalars and formats wait for them here and do
// not import them, so that a bundle has only those that its program uses.
import type { Class } from "./classes.js";

type Name = "BigDecimal" | "LargeInteger" | `Fast${"Table" | "List" | "Set" | "Map" | "BitSet" | "Comparator"}`;

const loaded = new Map<string, Class>();
const waiting = new Map<string, ((type: any) => void)[]>();

/** Each class's module calls this as it loads. */
export function announce(classes: { [name in Name]?: Class }): void {
  for (const [name, type] of Object.entries(classes)) {
    loaded.set(name, type);
    for (const use of waiting.get(name) ?? []) use(type);
    waiting.delete(name);
  }
}

/** Calls `use` with the class of this name: at once, or when a later import loads it. */
export function whenLoaded<Type extends Class>(name: Name, use: (type: Type) => void): void {
  const type = loaded.get(name);
  if (type) use(type as Type);
  else waiting.set(name, [...(waiting.get(name) ?? []), use]);
}

/** Whether this is the name of a class that a bundler has left out. */
export function isLeftOut(name: string): boolean {
  return waiting.has(name);
}
