import { isBlank } from "../base/characters.js";
import { scalarArgument, type ScalarType, type ScalarValue } from "./class-scalars.js";
import { enumeration } from "./enum.js";
import { isValueError } from "./mismatch.js";
import { Scalar } from "./scalar.js";

/** A value, or `""` for blank text that is none. An element that has a default in a schema may be empty. */
export function orEmpty<S extends ScalarType>(type: S): Scalar<ScalarValue<S> | ""> {
  const base = scalarArgument("orEmpty", type);
  return new Scalar<ScalarValue<S> | "">({
    name: "anySimpleType",
    entry: base.entry,
    kind: base.kind === "string" ? "string" : "custom",
    origin: { form: "union", members: [base, enumeration([""])] },
    readsEmpty: true,
    needsNoEscape: base.needsNoEscape,
    usesNamespaces: base.usesNamespaces,
    parse(text, context) {
      try {
        return base.parse(text, context);
      } catch (error) {
        if (isValueError(error) && isBlank(text)) return "";
        throw error;
      }
    },
    format: (value, context) => (value === "" ? "" : base.format(value, context)),
  });
}
