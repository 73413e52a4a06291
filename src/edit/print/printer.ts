import { declarationName, qualifiedName } from "../../base/qname.js";
import type { Task } from "../../base/tasks.js";
import { locate } from "../../base/xml-error.js";
import { XMLNode } from "../../formats/xml-node.js";
import { OMITTED, type ChildDiff } from "../diff/child-diff.js";
import { CDATA, MARKUP, spelled } from "../diff/writing.js";
import { attributeKey, type ModelElement } from "../diff/model-element.js";
import { XML_SPACE } from "../source/source-element.js";
import type { Patcher } from "./patcher.js";
import type { InsertionPoint } from "./places.js";
import { TagScope } from "./tag-scope.js";

/**
 * The text of an element that the source lacks, in the style of its slot.
 * For the step of a path, `plan` compares it with the initial values, which are left out.
 */
export function* printElement(
  patcher: Patcher,
  element: ModelElement,
  slot: InsertionPoint,
  plan?: ChildDiff,
): Task<string> {
  const { spelling, text: source } = patcher.source;
  const { like, margin, place: outer } = slot;
  const { parts, writing, hasText } = element;
  const isNode = element.value instanceof XMLNode;
  const isBare = element.name.uri === undefined;
  const hasChildren = plan ? plan.actions.some((action) => action !== OMITTED) : element.childCount > 0;
  const style = hasChildren && like?.childCount ? like.childStyle : undefined;
  const indent = style?.onOwnLine?.indent ?? slot.indent;
  const keepsSpace = outer.keepsSpace || parts.keepsSpace || hasText || element.attribute(XML_SPACE) === "preserve";
  const hasLines = style ? style.onOwnLine : hasChildren || parts.pieces.some((row) => writing.kinds[row] === MARKUP);
  const inner = margin !== undefined && indent !== undefined && hasLines && !keepsSpace ? margin + indent : undefined;
  const lineBreak = inner === undefined ? "" : spelling.newline + inner;
  const likesCdata = like && like.contentStart < like.end && source.startsWith("<![CDATA[", like.contentStart);

  const scope = new TagScope(patcher.prefixes);
  let prefix, name: string, opening, runs;
  try {
    scope.declareWanted(element, outer.parentUri);
    const usual = isNode ? undefined : (like?.prefix ?? (isBare ? slot.barePrefix : undefined));
    prefix = scope.elementPrefix(element, isBare && scope.added.has("") ? "" : usual, outer.parentUri, true);
    name = spelling.literal(qualifiedName(prefix, element.name.local));
    const quote = like?.attributeStyle.quote;
    const initial = new Set(plan?.before.parts.attributes.map(attributeKey));
    const attributes = parts.attributes
      .filter((attribute) => !initial.has(attributeKey(attribute)))
      .map((attribute) => {
        const [attributeName, value] = [scope.attributeName(attribute.name), scope.spell(attribute.text)];
        patcher.source.checkAttribute(name, attributeName, value);
        return spelling.attribute(attributeName, value, quote);
      });
    runs = element.runs((text, kind) => {
      if (kind === MARKUP) return lineBreak + spelling.literal(spelled(text));
      const isCdata = kind === CDATA || (likesCdata && !parts.keepsSpace && !isNode);
      return isCdata ? spelling.cdata(scope.spell(text)) : spelling.text(scope.spell(text));
    });
    for (const [added, uri] of scope.added) attributes.push(spelling.attribute(declarationName(added), uri, quote));
    opening = `<${name}${joinAttributes(attributes, slot)}`;
  } catch (error) {
    throw locate(error, element.location());
  }

  const place = { ...outer, parentUri: scope.uriOf(prefix)!, keepsSpace };
  const barePrefix = isBare || element.name.prefix === "" ? prefix : "";
  let content = runs[0];
  for (let at = 0; at < element.childCount; content += runs[++at]) {
    if (plan?.actions[at] === OMITTED) continue;
    const child = element.child(at);
    const childSlot = { place, margin: inner, indent, like: style?.byName.get(child.name.local), barePrefix };
    content += lineBreak + (yield* patcher.render(child, plan?.partner(at), childSlot));
  }
  scope.close();
  if (lineBreak) content += spelling.newline + margin;
  const isExpanded = patcher.source.options.emptyElements === "expanded";
  if (hasChildren || parts.pieces.length > 0 || isExpanded) return `${opening}>${content}</${name}>`;
  if (!like || like.contentStart < like.contentEnd) return opening + patcher.source.emptyTagEnd;
  return opening + (like.contentStart < like.end ? `></${name}>` : source.endsWith(" />", like.end) ? " />" : "/>");
}

/** Attributes get a line each where those of the namesake do. */
function joinAttributes(attributes: readonly string[], { like, margin }: InsertionPoint): string {
  if (attributes.length === 0) return "";
  const likeMargin = like?.margin;
  const separator = like?.attributeStyle.separator ?? " ";
  if (separator === " " || likeMargin === undefined || margin === undefined) return ` ${attributes.join(" ")}`;
  const lineBreak = separator.replace(/[ \t]*$/, (old) => margin + old.slice(likeMargin.length));
  const [first] = like!.tag.values();
  return (/[\r\n]/.test(first.space) ? lineBreak : " ") + attributes.join(lineBreak);
}
