// A bare name takes the default namespace in scope, so a schema must know what the writer makes of that scope.
import type { Declarations } from "../../engine/write-walk.js";
import type { MarkupName } from "../../xml/write/markup-name.js";

/** A start tag as the writer may leave it. */
export interface PossibleStartTag {
  /** The element's namespace. */
  readonly uri: string;
  /** The default namespace inside it. */
  readonly inner: string;
  readonly isBare: boolean;
  /** Whether the tag relies on its default namespace, so that the writer declares no other. */
  readonly isSettled: boolean;
}

/** `mayHavePrefix`: whether the name's namespace can have a prefix in scope, which the writer would use. */
export function startTags({ uri, prefix }: MarkupName, outer: string, mayHavePrefix: boolean): PossibleStartTag[] {
  if (uri === undefined) return [{ uri: outer, inner: outer, isBare: true, isSettled: false }];
  const unprefixed = { uri, inner: uri, isBare: false, isSettled: true };
  const prefixed = { uri, inner: outer, isBare: false, isSettled: false };
  if (uri === "") return [unprefixed];
  if (uri === outer) return prefix ? [unprefixed, prefixed] : [unprefixed];
  if (prefix !== "") return [prefixed];
  return mayHavePrefix ? [unprefixed, prefixed] : [unprefixed];
}

export function afterDeclaring(tag: PossibleStartTag, declarations: Declarations): PossibleStartTag {
  const uri = declarations.find(([prefix]) => prefix === "")?.[1];
  if (uri === undefined || tag.isSettled) return tag;
  return { ...tag, uri: tag.isBare ? uri : tag.uri, inner: uri, isSettled: true };
}

/** After an attribute whose value is a qualified name in `uri`, which may rely on the default namespace or end it. */
export function afterQualifying(tag: PossibleStartTag, uri: string): PossibleStartTag[] {
  if (uri === "") return [tag.isBare ? tag : afterDeclaring(tag, [["", ""]])];
  return uri === tag.inner ? [tag, { ...tag, isSettled: true }] : [tag];
}
