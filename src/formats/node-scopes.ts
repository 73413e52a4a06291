// Many nodes share the declarations of their ancestors, so what is found out about those is kept beside them.
import { NO_NAMESPACES, type NamespaceScope } from "../xml/read/cursor.js";

interface ScopeIndex {
  /** The scope's own declarations, and the answers that outer ones have given. */
  readonly uris: Map<string, string | undefined>;
  /** The prefixes of all the indexed scopes of its document. No other needs a search. */
  readonly declared: Set<string>;
}

const indexes = new WeakMap<NamespaceScope, ScopeIndex>();

function indexOf(innermost: NamespaceScope): ScopeIndex {
  const unindexed: NamespaceScope[] = [];
  let outer: NamespaceScope | undefined = innermost;
  for (; outer && outer !== NO_NAMESPACES && !indexes.has(outer); outer = outer.outer) unindexed.push(outer);
  const declared = (outer && indexes.get(outer)?.declared) ?? new Set();
  for (const scope of unindexed) {
    indexes.set(scope, { uris: new Map(scope.declarations), declared });
    for (const [prefix] of scope.declarations) declared.add(prefix);
  }
  return indexes.get(innermost)!;
}

/** What the nearest declaration of a prefix says. `""` gives `""` where there is no default namespace. */
export function lookUpPrefix(innermost: NamespaceScope, prefix: string): string | undefined {
  const undeclared = prefix === "" ? "" : undefined;
  if (innermost === NO_NAMESPACES) return undeclared;
  const { uris, declared } = indexes.get(innermost) ?? indexOf(innermost);
  if (!declared.has(prefix)) return undeclared;
  let scope: NamespaceScope | undefined = innermost;
  while (scope && !indexes.get(scope)?.uris.has(prefix)) scope = scope.outer;
  const uri = scope ? indexes.get(scope)!.uris.get(prefix) : undeclared;
  uris.set(prefix, uri);
  return uri;
}
