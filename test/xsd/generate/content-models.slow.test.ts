import fc from "fast-check";
import { expect, it } from "vitest";
import { fromXML, toXML } from "../../../src/index.js";
import { XSI, generate, load, outline, schema } from "./round-trip.js";

interface Particle {
  /** An element's name, `any`, `other`, `sequence` or `choice`. */
  readonly kind: string;
  readonly occurs: readonly [number, number];
  readonly parts?: readonly Particle[];
}

const occurs = fc.constantFrom<[number, number]>([1, 1], [1, 1], [1, 1], [0, 1], [0, 1], [0, 3], [2, 2]);
const leaf = fc.record({ kind: fc.constantFrom(..."a b c d e f head any other".split(" ")), occurs });
const groupOf = (part: fc.Arbitrary<Particle>) =>
  fc.record({
    kind: fc.constantFrom("sequence", "sequence", "choice"),
    occurs,
    parts: fc.array(part, { minLength: 1, maxLength: 3 }),
  });
const model = groupOf(fc.oneof(leaf, leaf, groupOf(leaf)));

function declare({ kind, occurs: [min, max], parts }: Particle): string {
  const counts = `minOccurs="${min}" maxOccurs="${max}"`;
  if (parts) return `<xs:${kind} ${counts}>${parts.map(declare).join("")}</xs:${kind}>`;
  if (kind === "any" || kind === "other") return `<xs:any namespace="##${kind}" processContents="skip" ${counts}/>`;
  return `<xs:element ${kind === "head" ? 'ref="head"' : `name="${kind}" type="xs:int"`} ${counts}/>`;
}

/** Some content that the particle allows. `pick(n)` is below n. */
function instance({ kind, occurs: [min, max], parts }: Particle, pick: (count: number) => number): string {
  return Array.from({ length: min + pick(max - min + 1) }, () => {
    if (parts)
      return (kind === "choice" ? [parts[pick(parts.length)]] : parts).map((part) => instance(part, pick)).join("");
    const names = { any: ["a", "b", "sub", "z"], other: ["o:a"], head: ["head", "sub"] }[kind] ?? [kind];
    const name = names[pick(names.length)];
    return `<${name}>${pick(1000)}</${name}>`;
  }).join("");
}

it("keeps the order of any content model, and of any extension of it", () => {
  const property = fc.property(model, model, fc.gen(), (base, added, draw) => {
    const text = schema(
      `<xs:element name="r" type="Base"/><xs:complexType name="Base">${declare(base)}</xs:complexType>` +
        `<xs:complexType name="More"><xs:complexContent><xs:extension base="Base">${declare(added)}</xs:extension></xs:complexContent></xs:complexType>` +
        '<xs:element name="head" type="xs:int"/><xs:element name="sub" substitutionGroup="head"/>',
    );
    const { roots } = load(generate(text), "legacy");
    const pick = (count: number) => draw(() => fc.noBias(fc.nat(count - 1)));
    for (let round = 0; round < 8; round++) {
      const content =
        round % 2 ? ` xsi:type="More">${instance(base, pick)}${instance(added, pick)}` : `>${instance(base, pick)}`;
      const document = `<r xmlns:o="urn:o" ${XSI}${content}</r>`;
      expect(outline(toXML(fromXML(roots, document))), `${text}\n${document}`).toEqual(outline(document));
    }
  });
  fc.assert(property, { seed: 6, numRuns: Number(process.env.RUNS ?? 120), endOnFailure: true });
});
