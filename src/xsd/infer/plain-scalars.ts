// The samples cannot tell an amount from an account number. So a number or a boolean is accepted only in the spelling
// in which it is written back, and a later 01015 is an error where it would have become 1015.
import type { ConstantDeclaration } from "../generate/declarations.js";
import { declareScalar } from "../generate/declare/declare-scalar.js";
import { NamePriority, type ScalarModel } from "../generate/model.js";
import { builtinScalar, withPattern } from "../generate/passes/choose-scalars.js";
import type { InferredType } from "./seen-values.js";

const PLAIN_TYPES = [
  ["boolean", "plainBoolean", "true|false", "1", "true"],
  ["safeInteger", "plainInteger", "0|-?[1-9][0-9]*", "007", "7"],
  ["decimal", "plainDecimal", "0([.]0+)?|-?([1-9][0-9]*([.][0-9]+)?|0[.]0*[1-9][0-9]*)", "01.50", "1.50"],
] as const;

function plainScalar([type, identifier, pattern, refused, written]: (typeof PLAIN_TYPES)[number]): ScalarModel {
  const documentation = [
    `Refuses \`${refused}\`, which would be written back as \`${written}\`. For such text, use \`xs.string\`.`,
  ];
  const basics = { name: undefined, preferredNames: [], priority: NamePriority.invented, uri: "", home: undefined };
  return { ...withPattern(builtinScalar(type), pattern), export: { ...basics, identifier, documentation } };
}

export const PLAIN_IDENTIFIERS = PLAIN_TYPES.map(([, identifier]) => identifier);

export function inferredScalar(type: InferredType): ScalarModel {
  const plain = PLAIN_TYPES.find(([name]) => name === type);
  return plain ? plainScalar(plain) : builtinScalar(type);
}

/** Each is printed only if a field uses it. */
export function declarePlainScalars(): ConstantDeclaration[] {
  return PLAIN_TYPES.map((plain) => ({ ...declareScalar(plainScalar(plain)), isPrivate: true }));
}
