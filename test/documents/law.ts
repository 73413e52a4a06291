import { expect } from "vitest";
import { Root, XMLError, toXML, type XMLErrorCode, type XMLOptions } from "xml-bindery";
import { scratch } from "../node/files.js";
import { model } from "../support/annotated.js";
import { firstLoss, parseTree } from "../support/document-tree.js";
import { WAYS_TO_READ } from "../support/ways-to-read.js";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
export const optional = { required: false };

/** A class of the root `<r>`. */
export const root = (fields, ...ofClass: Function[]) => model(fields, [Root({ name: "r" }), ...ofClass]);

/** What each way of reading makes of a document: "whole", the code of its refusal, or what was lost. */
async function outcomes(type, text: string, options: XMLOptions): Promise<string[]> {
  const folder = scratch();
  const found: string[] = [];
  for (const read of Object.values(WAYS_TO_READ)) {
    let value: unknown;
    try {
      value = await read(type, text, options, folder);
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      found.push(error.code);
      continue;
    }
    const written = toXML(value, options);
    const loss = firstLoss(parseTree(text), parseTree(written));
    found.push(loss ? `${loss} in ${written}` : "whole");
  }
  return found;
}

/** Every way of reading gives the same outcome, which is one of those `allowed`. */
export async function expectOutcome(type, text: string, allowed: ("whole" | XMLErrorCode)[], options: XMLOptions = {}) {
  const found = await outcomes(type, text, options);
  const expected = allowed.find((outcome) => outcome === found[0]) ?? allowed[0];
  const byWay = (each: (index: number) => string) =>
    Object.fromEntries(Object.keys(WAYS_TO_READ).map((way, index) => [way, each(index)]));
  expect(
    byWay((index) => found[index]),
    text,
  ).toEqual(byWay(() => expected));
}

export const expectWhole = (type, text: string, options?: XMLOptions) => expectOutcome(type, text, ["whole"], options);

export const expectRefused = (type, text: string, code: XMLErrorCode, options?: XMLOptions) =>
  expectOutcome(type, text, [code], options);
