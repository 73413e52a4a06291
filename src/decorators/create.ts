import { argumentError, isClass } from "../engine/user-code.js";

/** The keys of `T` that hold data. */
type DataKey<T> = {
  [Key in keyof T]-?: 0 extends 1 & T[Key] ? Key : NonNullable<T[Key]> extends Function ? never : Key;
}[keyof T];

/**
 * An instance with the given fields, which the compiler checks. The others keep their initial values.
 *
 * @example
 * create(Line, { sku: "A-1", quantity: 2 });
 */
export function create<T extends object>(type: new () => T, fields: NoInfer<Partial<Pick<T, DataKey<T>>>>): T {
  if (!isClass(type)) throw argumentError("The type to create", type, "a class");
  const instance = new type();
  // With its symbols, since one of them tells editXML what a spread copy was made from.
  const given: Record<PropertyKey, unknown> = { ...fields };
  for (const key of Reflect.ownKeys(given)) {
    // JSON.parse makes "__proto__" an own key, and assigning it would change the instance's class.
    if (key !== "__proto__") (instance as typeof given)[key] = given[key];
  }
  return instance;
}
