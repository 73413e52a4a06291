import { XSI_NAMESPACE } from "../../base/qname.js";
import type { ElementReader } from "../../codec/read/element-reader.js";
import { ContentRule } from "../../codec/rules/content-rule.js";
import { StructureFormat } from "../../codec/structure-format.js";
import { Scalar } from "../../scalars/scalar.js";
import type { AttributeDetails, TypeDetails } from "../../structure/schema-details.js";
import type { AttributeMember } from "../../structure/structure.js";
import { SchemaIndex } from "./schema-index.js";

export interface DeclaredAttribute {
  readonly member: AttributeMember;
  /** The declared type. */
  readonly scalar: Scalar;
  readonly details: AttributeDetails;
}

/** What there is to check in the elements of one generated class, beyond what its reader does. */
export class TypePlan {
  readonly schema: SchemaIndex;
  readonly details: TypeDetails;
  /** The place of the content model among the section's rules. */
  readonly ruleIndex: number;
  /** Those that the type declares. */
  readonly attributes: readonly DeclaredAttribute[];
  /** Those of them that need more than their reader does. */
  readonly checked: readonly DeclaredAttribute[];
  /** For simple content. */
  readonly text: Scalar | undefined;
  /** Whether not even white space may stand in it. */
  readonly isEmpty: boolean;

  private constructor(schema: SchemaIndex, rule: ContentRule) {
    const { section, details } = rule;
    const byField = new Map<unknown, AttributeDetails>(Object.entries(details.attributes ?? {}));
    const typeOf = (given: unknown, own: Scalar): Scalar => (given instanceof Scalar ? given : own);
    this.schema = schema;
    this.details = details;
    this.ruleIndex = section.rules!.indexOf(rule);
    this.attributes = section.attributes.flatMap((member) => {
      const own = byField.get(member.key) ?? {};
      if (own.undeclared || member.name.uri === XSI_NAMESPACE) return [];
      return { member, scalar: typeOf(own.type, member.scalar), details: own };
    });
    this.checked = this.attributes.filter(
      ({ member, scalar, details }) =>
        scalar !== member.scalar || details.fixed !== undefined || schema.texts.of(scalar),
    );
    this.text = section.text && !details.mixed ? typeOf(details.text?.type, section.text.scalar) : undefined;
    this.isEmpty = !rule.model && !section.text && section.children.length === 0;
  }

  /** Undefined unless the reader's class has a content model. */
  static of(reader: ElementReader): TypePlan | undefined {
    const { structure, walk, isNil } = reader;
    if (structure === undefined) return undefined;
    // The reader of a nil element has a section with attributes alone.
    const format = isNil && walk.settings.source.findFormat(structure.type);
    const { section, type } = format instanceof StructureFormat ? format.structure : structure;
    if (section.checkPlan === undefined) {
      const rule = section.rules?.find((each) => each instanceof ContentRule);
      section.checkPlan = rule ? new TypePlan(SchemaIndex.of(type), rule) : null;
    }
    return (section.checkPlan as TypePlan | null) ?? undefined;
  }
}
