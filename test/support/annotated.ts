import { annotate } from "xml-bindery";

/** A new class `A` with these decorators, which the compiler does not check. */
export function model(fields, ofClass: Function[] = [], Base: any = Object): any {
  return annotate(class A extends Base {}, { class: ofClass, fields });
}

export function make(Class, fields): any {
  return Object.assign(new Class(), fields);
}
