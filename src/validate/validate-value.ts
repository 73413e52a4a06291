import type { Class } from "../base/classes.js";
import type { XMLIssue } from "../base/xml-error.js";
import { bindingOf, rootPlacement } from "../binding/options.js";
import { RootClasses } from "../io/root-classes.js";
import { Findings } from "./findings.js";
import { isFatal } from "./issue-list.js";
import { TolerantWriting } from "./tolerant-writing.js";
import { readWhole, type ValidateOptions } from "./validate-xml.js";

/**
 * All that is wrong with a value: what `toXML` would refuse, and what `validateXML` would find in its document.
 * The issues have a `path` and a `field`, but no line.
 *
 * @example
 * for (const { field, message } of validate(invoice)) console.log(field?.join("."), message);
 */
export function validate(value: unknown, options: ValidateOptions = {}): XMLIssue[] {
  const binding = bindingOf(options);
  const placement = rootPlacement(options);
  const ownClass = binding.classOfValue(value);
  const type: Class = ownClass === Object ? (placement.declared ?? ownClass) : ownClass;
  // A value with no format is a wrong argument.
  binding.formatOf(type);

  const writing = new TolerantWriting(options);
  const findings = new Findings(options.maxIssues, writing);
  const { issues } = findings;
  try {
    const text = writing.write(value, placement);
    const roots = new RootClasses(writing.rootClass ?? type, binding);
    if (text !== undefined) readWhole(text, findings, roots, { ...options, encoding: undefined, onSkip: undefined });
    for (const error of writing.unreported(issues.sorted())) issues.add(error, {});
  } catch (error) {
    if (!isFatal(error)) throw error;
    issues.endWith(error);
  }
  return issues.sorted().map(({ line: _line, column: _column, ...issue }) => issue);
}
