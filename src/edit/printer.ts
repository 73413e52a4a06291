import { qualifiedName } from "../base/qname.js";
import { locate } from "../base/xml-error.js";
import { XMLNode } from "../formats/xml-node.js";
import { planChildren } from "./child-plan.js";
import type { Patcher } from "./patcher.js";
import { preservesSpace, type Place, type Slot } from "./places.js";
import type { SourceDocument } from "./source-document.js";
import type { SourceElement } from "./source-tree.js";
import { StartTag } from "./start-tag.js";
import { TagScope } from "./tag-scope.js";
import type { Task } from "./tasks.js";
import { attributeKey, type WrittenElement, type WrittenPiece } from "./written-tree.js";

/**
 * The text of an element that the source lacks, in the style of its slot.
 * For the step of a path, `defaults` has the initial values, which are left out.
 */
export function* printElement(
  patcher: Patcher,
  element: WrittenElement,
  slot: Slot,
  defaults?: WrittenElement,
): Task<string> {
  const { source } = patcher;
  const { spelling } = source;
  const { like, margin } = slot;
  const { opening, name, pieces, place, barePrefix } = printStart(source, element, slot, defaults);
  const steps = defaults
    ? planChildren(defaults, element, patcher.planSettings(false)).steps
    : element.children.map((after) => ({ after, before: undefined }));
  if (steps.length + pieces.length === 0) return opening + emptyEnd(source, name, like);

  const isOneLine = like?.children.length && like.children.every((child) => source.marginOf(child) === undefined);
  const indent = (like?.children[0] && source.stepOf(like.children[0])) ?? slot.indent;
  const isTextOnly = steps.length === 0 && pieces.every(({ kind }) => kind !== "markup");
  const breaksLines = margin !== undefined && indent !== undefined && !place.keepsSpace && !isOneLine && !isTextOnly;
  const inner = breaksLines ? margin + indent : undefined;
  const lineBreak = breaksLines ? spelling.newline + inner : "";
  const likes = new Map(like?.children.map((child) => [child.local, child]));
  let content = "";
  let next = 0;
  for (let gap = 0; gap <= steps.length; gap++) {
    for (; next < pieces.length && (pieces[next].gap <= gap || gap === steps.length); next++) {
      content += pieces[next].kind === "markup" ? lineBreak + pieces[next].text : pieces[next].text;
    }
    if (gap === steps.length) break;
    const { after, before } = steps[gap];
    const childSlot = { place, margin: inner, indent, like: likes.get(after.name.local), barePrefix };
    content += lineBreak + (yield* patcher.render(after, before, childSlot));
  }
  return `${opening}>${content}${breaksLines && content ? spelling.newline + margin : ""}</${name}>`;
}

interface Start {
  /** The start tag, but for its `>`. */
  readonly opening: string;
  readonly name: string;
  /** With their text escaped. */
  readonly pieces: readonly WrittenPiece[];
  /** The place of the children, and the prefix that their bare names take. */
  readonly place: Place;
  readonly barePrefix: string;
}

function printStart(source: SourceDocument, element: WrittenElement, slot: Slot, defaults?: WrittenElement): Start {
  const { spelling } = source;
  const { like, place, margin } = slot;
  try {
    const scope = new TagScope(place.scope);
    const isNode = element.value instanceof XMLNode;
    const isBare = element.name.uri === undefined;
    declareWanted(scope, element, slot);
    const usual = isNode ? undefined : (like?.prefix ?? (isBare ? slot.barePrefix : undefined));
    const prefix = scope.elementPrefix(element, isBare && scope.added.has("") ? "" : usual, place.parentUri, true);
    const name = spelling.literal(qualifiedName(prefix, element.name.local));

    const model = like && new StartTag(source, like);
    const initial = new Set(defaults?.attributes.map(attributeKey));
    const attributes = element.attributes
      .filter((attribute) => initial.size === 0 || !initial.has(attributeKey(attribute)))
      .map((attribute) =>
        spelling.attribute(scope.attributeName(attribute.name), scope.spell(attribute), model?.quote),
      );
    const likesCdata = like !== undefined && source.text.startsWith("<![CDATA[", like.contentStart) && !isNode;
    const pieces = element.pieces.map((piece) => {
      if (piece.kind === "markup") return { ...piece, text: spelling.literal(piece.text) };
      const isCdata = piece.kind === "cdata" || (likesCdata && like.contentStart < like.end && !element.keepsSpace);
      return { ...piece, text: isCdata ? spelling.cdata(scope.spell(piece)) : spelling.text(scope.spell(piece)) };
    });
    for (const [declared, uri] of scope.added) attributes.push(spelling.declaration(declared, uri, model?.quote));

    // Attributes get a line each where those of the namesake do.
    const likeMargin = like && source.marginOf(like);
    const wraps = model && model.separator !== " " && likeMargin !== undefined && margin !== undefined;
    const separator = wraps ? model.separator.replace(/[ \t]*$/, (old) => margin + old.slice(likeMargin.length)) : " ";
    const first = wraps && /[\r\n]/.test(model.attributes[0].space) ? separator : " ";
    const keepsSpace = place.keepsSpace || element.keepsSpace || element.hasText || preservesSpace(element);
    return {
      opening: `<${name}${attributes.length > 0 ? first : ""}${attributes.join(separator)}`,
      name,
      pieces,
      place: { ...place, scope: scope.bindings, parentUri: scope.uriOf(prefix)!, keepsSpace },
      barePrefix: isBare || (prefix && element.name.prefix === "") ? prefix : "",
    };
  } catch (error) {
    throw locate(error, element.location());
  }
}

/** Makes the declarations that the model asks for, unless the document has a prefix of its own for that namespace. */
function declareWanted(scope: TagScope, element: WrittenElement, { place }: Slot): void {
  for (const [prefix, uri] of element.declarations ?? []) {
    const decidesName = prefix === "" && element.name.uri === undefined && uri !== place.parentUri;
    const isNeeded = decidesName || element.value instanceof XMLNode || element.mentions(prefix);
    if (isNeeded || scope.find(uri, prefix, true) === undefined) scope.declare(prefix, uri);
  }
}

function emptyEnd(source: SourceDocument, name: string, like: SourceElement | undefined): string {
  if (!like || like.contentStart < like.contentEnd) return source.emptyTagEnd;
  if (like.contentStart < like.end) return `></${name}>`;
  return source.startTagOf(like).endsWith(" />") ? " />" : "/>";
}
