import { extendsClass, type Class } from "../../base/classes.js";
import { XSI_NAMESPACE } from "../../base/namespaces.js";
import { QName } from "../../base/qname.js";
import { XMLBinding } from "../../binding/xml-binding.js";
import { namedDescendantsOf } from "../../decorators/annotations.js";
import { toQName } from "../../engine/names.js";
import { SteppedFormat } from "../../engine/stepped-format.js";
import type { Placement } from "../../engine/write-walk.js";
import type { XMLFormat } from "../../engine/xml-format.js";
import { BUILT_IN_BY_CLASS } from "../../formats/built-ins.js";
import type { AttributeUse, ExpandedName } from "./content.js";

/** A class whose instances may stand in a field, and how their elements name it. */
export interface Candidate {
  readonly type: Class;
  readonly format: XMLFormat | undefined;
  readonly classAttribute?: AttributeUse;
  /** Without a `uri`, the name is written with no prefix, and so takes the default namespace. */
  readonly xsiType?: { readonly uri: string | undefined; readonly local: string; readonly prefix?: string };
  /** An override of `writeClass` may write any attribute. */
  readonly anyAttribute?: boolean;
}

export function qualifiedAlias(binding: XMLBinding, type: Class): (ExpandedName & { prefix?: string }) | undefined {
  const name = binding.nameOf(type);
  if (!(name instanceof QName || name?.startsWith("{"))) return undefined;
  const { namespaceURI, localName, prefix } = toQName(name);
  return { uri: namespaceURI, local: localName, prefix: prefix || undefined };
}

/** `known` are the classes that the model and the binding mention. */
export function candidatesFor(placement: Placement, binding: XMLBinding, known: Iterable<Class>): Candidate[] {
  const { declared = Object, format, writeType } = placement;
  if (format) return [{ type: declared, format }];
  const isAny = declared === Object;
  const others = isAny ? [...known, ...BUILT_IN_BY_CLASS.keys()] : [declared, ...known];
  const fitting = others.filter((type) => extendsClass(type, declared));
  const types = new Set([...fitting, ...fitting.flatMap((type) => [...namedDescendantsOf(type)])]);
  const candidates = [...types].flatMap((type): Candidate[] => {
    const own = binding.findFormat(type);
    if (!own) return [];
    return type === declared && !writeType ? [{ type, format: own }] : named(type, own, binding);
  });
  if (!isAny && candidates.length > 0) return candidates;
  // Nothing is known of the value. Only `xsi:type` must still name a type.
  return [{ type: declared, format: undefined }, ...candidates.filter(({ xsiType }) => xsiType)];
}

function named(type: Class, format: XMLFormat, binding: XMLBinding): Candidate[] {
  const overridden =
    binding.writeClass === XMLBinding.prototype.writeClass ? [] : [{ type, format, anyAttribute: true }];
  const name = binding.nameOf(type);
  if (name === undefined) return overridden;
  const qualified = qualifiedAlias(binding, type);
  const { uri = "", local } = binding.classAttribute ?? { uri: XSI_NAMESPACE, local: "type" };
  if (qualified || uri === XSI_NAMESPACE || (format instanceof SteppedFormat && format.ownsAttribute(uri, local))) {
    return [{ type, format, xsiType: qualified ?? { uri: undefined, local: String(name) } }, ...overridden];
  }
  const classAttribute = { name: { uri, local }, forms: [String(name)], required: true };
  return [{ type, format, classAttribute }, ...overridden];
}
