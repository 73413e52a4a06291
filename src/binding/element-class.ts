// The class that an element names. It is apart from Binding, so that a program that only writes is bundled without it.
import { trimSpace } from "../base/characters.js";
import type { Class } from "../base/classes.js";
import { isLeftOut } from "../base/library-classes.js";
import { QName, XSD_NAMESPACE, XSI_NAMESPACE, expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { StructureFormat } from "../codec/structure-format.js";
import { XSI_TYPE, xsiIndex } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SchemaValue, simpleTypeNamed } from "../formats/schema-values.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { Binding } from "./binding.js";
import type { WantedName } from "./class-names.js";

export function classOfElement(
  binding: Binding,
  walk: ReadWalk,
  useAttributes: boolean,
  declared: Class | undefined,
): Class {
  const { cursor } = walk;
  if (declared && useAttributes && !binding.mayNameClass(cursor)) return declared;
  const wanted = useAttributes
    ? takeClassName(walk, binding.classAttribute, (name) => binding.ownsAttribute(declared, name))
    : cursor;
  if (!wanted) {
    if (declared) return declared;
    throw new XMLError("class", "The element has no attribute that names its class. Add one, or declare the type.", {
      forSender: "The element has no attribute that names its type.",
    });
  }
  const isSimple = useAttributes && wanted.uri === XSD_NAMESPACE && (declared ?? Object) === Object;
  if (
    isSimple &&
    xsiIndex(cursor, "type") >= 0 &&
    simpleTypeNamed(wanted.local) &&
    !binding.hasClassNamed(wanted, declared)
  )
    return SchemaValue;
  const type = binding.classNamed(wanted, declared);
  if (type) return type;
  if (!useAttributes || !declared || xsiIndex(cursor, "type") >= 0 || !takesClassAsData(binding, walk, declared))
    throw unknownClassError(wanted, declared);
  walk.releaseLastClaim();
  return declared;
}

/** Whether a class attribute that names no class is an attribute like any other: to keep, or to pass over. */
function takesClassAsData(binding: Binding, { settings }: ReadWalk, declared: Class): boolean {
  const format = binding.findFormat(declared);
  const structure = format instanceof StructureFormat ? format.structure : undefined;
  if (structure?.section.anyAttribute) return true;
  // Where there are subclasses, it is more likely one that has not been loaded, whose fields would be lost.
  const skipsUnknown = settings.skipsUnknown || structure?.strict === false;
  return skipsUnknown && format !== undefined && binding.subclassesOf(declared).length === 0;
}

/** The name in `xsi:type`, or else in the class attribute, of the element at the cursor. */
export function takeClassName(
  walk: ReadWalk,
  classAttribute: MarkupName | undefined,
  isOwned: (name: MarkupName) => boolean,
): WantedName | undefined {
  for (const attribute of classAttribute ? [XSI_TYPE, classAttribute] : [XSI_TYPE]) {
    if (walk.cursor.attributeIndex(attribute.uri ?? "", attribute.local) < 0 || isOwned(attribute)) continue;
    const text = trimSpace(walk.take(attribute)!);
    if (text.startsWith("{")) {
      const { namespaceURI, localName } = QName.valueOf(text);
      return { uri: namespaceURI, local: localName };
    }
    if (attribute.uri !== XSI_NAMESPACE) return { uri: undefined, local: text };
    const colon = text.indexOf(":");
    const uri = walk.cursor.resolvePrefix(text.slice(0, Math.max(colon, 0)));
    if (uri !== undefined) return { uri, local: text.slice(colon + 1) };
    throw new XMLError("class", `The prefix in xsi:type=${describe(text)} is not declared. Add an xmlns for it.`);
  }
  return undefined;
}

function unknownClassError({ uri, local }: WantedName, declared: Class | undefined): XMLError {
  const name = describe(expandedName(uri, local));
  const builtIn = uri === XSD_NAMESPACE && local === "decimal" ? "BigDecimal" : local.split(".")[0];
  const message = isLeftOut(builtIn)
    ? `The name ${name} needs ${builtIn}, which is not in this bundle. Pass binding: new XMLBinding(), which knows every built-in class.`
    : declared
      ? `The name ${name} is not that of ${declared.name} or of a subclass. Give that class this name by @Alias or setAlias; if the attribute is plain data, map it to a field.`
      : `No class has the name ${name}. Add the class to the binding, by setAlias or new XMLBinding([…]).`;
  return new XMLError("class", message, { forSender: `The type ${name} is unknown, or is not allowed here.` });
}
