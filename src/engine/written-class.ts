import { extendsClass, type Class } from "../base/classes.js";
import { XMLError, describe } from "../base/xml-error.js";
import type { FormatSource } from "./format-source.js";
import { SteppedFormat } from "./stepped-format.js";

/** The class that a value is written as, in XML and in JSON. A plain object stands for the declared one. */
export function writtenClass(source: FormatSource, value: unknown, declared: Class | undefined): Class {
  const type = source.classOfValue(value);
  if (!declared || extendsClass(type, declared)) return type;
  if (type === Object && !source.isBuiltIn(declared)) {
    source.checkPlainObject(value as object, declared);
    return declared;
  }
  const format = source.findFormat(declared);
  if (format instanceof SteppedFormat && format.writesAll(source.findFormat(type))) return declared;
  const message = `Found ${describe(value)} where ${declared.name} is declared. Give that class or a subclass.`;
  throw new XMLError("class", message);
}
