import type { XMLIssue } from "../base/xml-error.js";
import { bindingOf } from "../binding/options.js";
import { RootClasses, type RootType, type RootValue } from "../io/root-classes.js";
import { checkedMaxIssues } from "./issue-list.js";
import { validateXML, type ValidateOptions } from "./validate-xml.js";

/** An issue as Standard Schema has it: `path` leads into the value, and `xmlPath` into the document. */
export interface StandardIssue extends Omit<XMLIssue, "path" | "field"> {
  readonly path?: (string | number)[];
  readonly xmlPath: string;
}

/** A validator in the form of Standard Schema, version 1. */
export interface StandardXMLSchema<T> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      input: unknown,
    ) => { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };
    /** Only the compiler sees this. */
    readonly types?: { readonly input: string | Uint8Array | ArrayBuffer; readonly output: T };
  };
}

/**
 * A Standard Schema: XML text or bytes in, and an instance or issues out. Bytes are read in the encoding that they declare.
 *
 * @example
 * const result = standardSchema(Order)["~standard"].validate(await request.arrayBuffer());
 */
export function standardSchema<const Type extends RootType>(
  type: Type,
  options: ValidateOptions = {},
): StandardXMLSchema<RootValue<Type>> {
  // A wrong argument is to show here, and not with the first request.
  // oxlint-disable-next-line no-new -- Making it checks the classes.
  new RootClasses(type, bindingOf(options));
  checkedMaxIssues(options.maxIssues);
  return {
    "~standard": {
      version: 1,
      vendor: "xml-bindery",
      validate(given) {
        const input = given instanceof ArrayBuffer ? new Uint8Array(given) : given;
        if (typeof input !== "string" && (input as Uint8Array | undefined)?.[Symbol.toStringTag] !== "Uint8Array")
          return { issues: [{ code: "value", message: "Expected an XML document, as text or bytes.", xmlPath: "" }] };
        const { value, issues } = validateXML(type, input as string | Uint8Array, options);
        if (issues.length === 0) return { value: value! };
        return {
          issues: issues.map(({ path, field, ...rest }) => ({ ...rest, ...(field && { path: field }), xmlPath: path })),
        };
      },
    },
  };
}
