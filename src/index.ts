export type { Class } from "./base/classes.js";
export type { Limits } from "./base/limits.js";
export { QName, namespace } from "./base/qname.js";
export { XMLError, type XMLErrorCode, type XMLIssue } from "./base/xml-error.js";
export type { Facets } from "./scalars/facets.js";
export type { Scalar } from "./scalars/scalar.js";
export * as xs from "./scalars/xs.js";
export type { InputElement } from "./engine/input-element.js";
export type { OutputElement } from "./engine/output-element.js";
export { XMLReferenceResolver } from "./engine/reference-resolver.js";
export { XMLFormat } from "./engine/xml-format.js";
export { XMLNode } from "./formats/xml-node.js";
export { Commit, Complete, Persist, Replace, Resolve, Validate } from "./decorators/callback-decorators.js";
export {
  Alias,
  Construct,
  Convert,
  Default,
  Namespace,
  NamespaceList,
  Order,
  Root,
} from "./decorators/class-decorators.js";
export { create } from "./decorators/create.js";
export {
  AnyAttribute,
  AnyElement,
  Attribute,
  Element,
  ElementArray,
  ElementList,
  ElementListUnion,
  ElementMap,
  ElementMapUnion,
  ElementUnion,
  Path,
  Text,
  Transient,
} from "./decorators/field-decorators.js";
export { listOf, mapOf } from "./decorators/list-of.js";
export { Version } from "./decorators/version.js";
export { generated } from "./decorators/generated.js";
export { generatedTypes } from "./decorators/generated-types.js";
export { annotate } from "./decorators/make-decorator.js";
export type { NamingConvention } from "./structure/naming.js";
export type { XMLOptions } from "./binding/options.js";
export { XMLBinding } from "./binding/xml-binding.js";
export { XMLObjectReader } from "./binding/xml-object-reader.js";
export { XMLObjectWriter, type XMLOutput } from "./binding/xml-object-writer.js";
export { fromXML, toXML } from "./io/documents.js";
export { fromNode, toNode } from "./io/nodes.js";
export type { Progress } from "./io/progress.js";
export { readEach, type ReadEachOptions } from "./io/read-each.js";
export { writeEach, type WriteEachOptions } from "./io/write-each.js";
export { build } from "./plain/build.js";
export type { BuildInput, BuildRules } from "./plain/build-input.js";
export { editXML, type EditedXML } from "./edit/edit-xml.js";

// A user's exported constant can have one of these as its inferred type, which the compiler must then be able to name.
export type {} from "./math/index.js";
export type {} from "./collections/index.js";
export type { CollectionType } from "./decorators/collection-type.js";
export type { XMLLocation } from "./base/xml-error.js";
export type {
  CallbackDecorator,
  FieldDecorator,
  TextDecorator,
  TypeDecorator,
  TypedDecorator,
} from "./decorators/decorator-types.js";
export { declareSchema } from "./decorators/declare-schema.js";
export { OneOf, contentModel } from "./decorators/rule-decorators.js";
