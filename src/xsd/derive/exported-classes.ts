import { lineage, type Class } from "../../base/classes.js";
import { ownClassAnnotations, ownMembers } from "../../decorators/annotations.js";

function isClass(value: unknown): value is Class {
  return typeof value === "function" && typeof value.prototype === "object";
}

function isDecorated(type: Class): boolean {
  return lineage(type).some((link) => ownClassAnnotations(link).length > 0 || ownMembers(link).length > 0);
}

/**
 * The decorated classes that a module exports, and its roots: those with `@Root` and those in its list `roots`,
 * or else all of them.
 */
export function exportedClasses(exports: Readonly<Record<string, unknown>>): { all: Class[]; roots: Class[] } {
  const all = [...new Set(Object.values(exports).filter(isClass).filter(isDecorated))];
  const listed = Array.isArray(exports.roots) ? exports.roots.filter(isClass) : [];
  const marked = all.filter((type) => ownClassAnnotations(type).some(({ kind }) => kind === "Root"));
  const roots = [...new Set([...listed, ...marked])];
  return { all, roots: roots.length > 0 ? roots : all };
}
