// A generated module as data. `printModule` turns it into text, and `runModule` into what that text would export.

export const LIBRARY = "xml-bindery";
export const MATH = `${LIBRARY}/math`;
/** In place of a module, for what needs no import. */
export const GLOBAL = "";

/** Strings, numbers, arrays and plain objects stand for themselves. */
export type Expression =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Reference
  | Imported
  | Call
  | Thunk
  | Documented
  | Asserted
  | readonly Expression[]
  | { readonly [key: string]: Expression };

/** One of the module's own constants or classes. */
export class Reference {
  readonly identifier: string;

  constructor(identifier: string) {
    this.identifier = identifier;
  }
}

/** An export of another module, or one of its members, as in `xs.int`. */
export class Imported {
  readonly from: string;
  readonly name: string;
  readonly member: string | undefined;

  constructor(from: string, name: string, member?: string) {
    this.from = from;
    this.name = name;
    this.member = member;
  }
}

export class Call {
  readonly callee: Expression;
  readonly inputs: readonly Expression[];

  constructor(callee: Expression, ...inputs: Expression[]) {
    this.callee = callee;
    this.inputs = inputs;
  }
}

/** A function with no parameters. */
export class Thunk {
  readonly result: Expression;

  constructor(result: Expression) {
    this.result = result;
  }
}

/** The value of an object's property, with a doc comment for that property. */
export class Documented {
  readonly value: Expression;
  readonly documentation: readonly string[];

  constructor(value: Expression, documentation: readonly string[]) {
    this.value = value;
    this.documentation = documentation;
  }
}

/** A value, and the code that follows it for the compiler alone, such as ` as string[]`. */
export class Asserted {
  readonly value: Expression;
  readonly assertion: TypeCode;

  constructor(value: Expression, assertion: TypeCode) {
    this.value = value;
    this.assertion = assertion;
  }
}

/** A call of one of the library's exports, such as a decorator. */
export function libraryCall(name: string, ...inputs: Expression[]): Call {
  return new Call(new Imported(LIBRARY, name), ...inputs);
}

/** Code that only the compiler sees, in pieces. The strings are printed as they are, so a schema's text must be quoted. */
export type TypeCode = readonly (string | Reference | Imported)[];

interface DeclarationBasics {
  readonly identifier: string;
  readonly documentation: readonly string[];
  /** The file for it, with no extension, if the module is split. By default it is `index`. */
  readonly file?: string;
}

export interface LiteralType {
  readonly value: string;
  readonly documentation: readonly string[];
}

/** Its value is computed on loading, so it may refer only to what is declared before it. */
export interface ConstantDeclaration extends DeclarationBasics {
  readonly kind: "constant";
  readonly value: Expression;
  /** It is not exported, and is printed in each file that uses it. */
  readonly isPrivate?: boolean;
  /** It has no identifier, and is computed for its effect. */
  readonly isStatement?: boolean;
  /** What follows the value, such as ` as const`. */
  readonly assertion?: TypeCode;
  /** The members of a union type with the same identifier. */
  readonly literals?: readonly LiteralType[];
}

/** What a field starts with: a new array, a new Map, or a value that is computed for each instance. */
export type InitialValue = { readonly form: "array" | "map" } | { readonly form: "value"; readonly value: Expression };

export interface FieldDeclaration {
  readonly identifier: string;
  readonly documentation: readonly string[];
  readonly type: TypeCode;
  readonly isOptional: boolean;
  readonly isOverride: boolean;
  /** Without one, the field is only declared, and an instance does not have it until it is set. */
  readonly initial: InitialValue | undefined;
  readonly decorators: Expression[];
}

/** Unless it `isDecorated`, decorators are computed at its first use, so they may refer to anything in the module. */
export interface ClassDeclaration extends DeclarationBasics {
  readonly kind: "class";
  readonly base: Reference | undefined;
  readonly isAbstract: boolean;
  /** It is printed as people write classes, with each decorator before its field. */
  readonly isDecorated?: boolean;
  /** Its constructor sets its empty collections, which is quicker than defining them where it has many subclasses. */
  readonly setsCollections?: boolean;
  readonly decorators: Expression[];
  readonly fields: FieldDeclaration[];
  /** More lines of its body, which must have no effect at run time. */
  readonly typeMembers: TypeCode[];
}

export type ModuleDeclaration = ConstantDeclaration | ClassDeclaration;

export function isList(expression: Expression): expression is readonly Expression[] {
  return Array.isArray(expression);
}

/** What `generated` is given for a class. */
export function annotationsOf({ decorators, fields }: ClassDeclaration): Expression {
  const mapped = Object.fromEntries(fields.map((field) => [field.identifier, field.decorators]));
  return { ...(decorators.length > 0 && { class: decorators }), ...(fields.length > 0 && { fields: mapped }) };
}
