import { modelError } from "../base/xml-error.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import type { ElementMapping, TypeDescription } from "./description.js";
import { ElementBuilder, classOfValues } from "./element-builder.js";
import { isSameName } from "./model-names.js";
import { DefaultName } from "./naming.js";
import { SectionBuilder, indexChoice, newChoice, type ChoiceSource, type MemberSource } from "./section-builder.js";
import { ENTRY_KEY, ENTRY_VALUE } from "./structure.js";

/** Lays out a map, whose entries hold a key and a value, or are named by their keys. */
export class MapBuilder extends ElementBuilder {
  protected override entryChoice(member: ElementMapping, isInline: boolean): ChoiceSource {
    const { entry, key, value, attribute } = member;
    const keyType = member.keyType!;
    if (!member.keyFromName) {
      const name = this.nameOfEntry(entry ?? new DefaultName("entry"), isInline);
      return { ...this.#mapEntry(member, keyType, name), aliases: this.aliasesOfEntry(member, name, isInline) };
    }
    if (keyType.scalar?.kind !== "string" || entry || key || value || attribute) {
      const problem = "keyFromName makes each key a string and the name of its entry.";
      throw modelError(this.field.label, `${problem} Leave out keyType, entry, key, value and attribute.`);
    }
    return super.entryChoice(member, isInline);
  }

  /** An entry is read as the pair `[key, value]`. */
  #mapEntry(member: ElementMapping, keyType: TypeDescription, name: MarkupName): ChoiceSource {
    const { label, format } = this.field;
    const { type, key, value, attribute, data } = member;
    const entry = new SectionBuilder();
    const keySource = { label: `${label} (key)`, required: true, key: ENTRY_KEY };
    const valueSource = { label: `${label} (value)`, required: true, key: ENTRY_VALUE };
    const keyName = attribute ? undefined : this.innerName(key ?? this.defaultEntryName(keyType), keyType);
    if (keyName) {
      entry.addElements(keySource, [
        {
          ...this.valueChoice({ type: keyType, nillable: true }, keyName, false),
          namedAfter: key ? undefined : keyType.type,
        },
      ]);
    } else if (keyType.scalar) {
      entry.addText(keySource, this.names.resolve(key ?? keyType.entry()), keyType.scalar);
    } else {
      throw modelError(label, "an object cannot be the key attribute. Give a scalar keyType, or drop attribute: true.");
    }

    if (type.nested?.members[0].inline) {
      this.nestedBuilder(type.nested).addEntries(entry, valueSource, true);
    } else if (attribute && type.scalar && !format && !type.isMarkup && !this.hasFormat(type)) {
      const valueName = value === undefined ? undefined : this.names.resolve(value);
      entry.addText({ ...valueSource, required: !valueName }, valueName, type.scalar, data);
    } else {
      const valueName = this.innerName(value ?? this.defaultEntryName(type), type);
      addEntryValue(entry, valueSource, {
        ...this.valueChoice({ ...member, nillable: true }, valueName),
        namedAfter: value ? undefined : type.type,
      });
    }
    return {
      name,
      kind: "entry",
      section: entry.section,
      scalar: type.scalar,
      declared: type.nested ? classOfValues(type) : type.type,
    };
  }
}

/** A value that has the name of the key, as two strings do, is the second of that name. */
function addEntryValue(entry: SectionBuilder, source: MemberSource, value: ChoiceSource): void {
  const key = entry.section.children[0]?.choices[0];
  const member = entry.newElementMember(source, {});
  if (key && isSameName(key.name!, value.name!)) key.following = newChoice(member, { ...value, name: key.name! });
  else indexChoice(entry.section, newChoice(member, value));
}
