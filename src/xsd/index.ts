export { generateClasses, type GenerateClassesOptions } from "./generate/generate-classes.js";
export { generateSchemas, type SchemaOptions } from "./derive/generate-schemas.js";
