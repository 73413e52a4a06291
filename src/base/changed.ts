/**
 * As `{ ...record, ...changes }`, for the records that are looked at for each element. V8 gives the copies from each
 * spread a shape of their own, and code that has met five shapes is slower from then on, for all documents.
 */
export function changed<T extends object>(record: T, changes: Partial<NoInfer<T>>): T {
  return Object.assign({}, record, changes);
}
