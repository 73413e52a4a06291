import type { Class } from "../../base/classes.js";
import type { ClassAnnotations } from "../../decorators/make-decorator.js";
import * as library from "../../index.js";
import * as math from "../../math/index.js";
import {
  Asserted,
  Call,
  Documented,
  GLOBAL,
  Imported,
  LIBRARY,
  MATH,
  Reference,
  Thunk,
  annotationsOf,
  isList,
  type ClassDeclaration,
  type ModuleDeclaration,
  type Expression,
  type InitialValue,
} from "./declarations.js";

type Exports = Record<string, any>;

/** What the printed module would export, made without printing it. */
export function runModule(
  declarations: readonly ModuleDeclaration[],
  otherModules: Record<string, Exports> = {},
): Exports {
  const modules: Record<string, Exports> = { [LIBRARY]: library, [MATH]: math, [GLOBAL]: globalThis, ...otherModules };
  const values = new Map<string, unknown>();

  function evaluate(expression: Expression): unknown {
    if (typeof expression !== "object" || expression === null) return expression;
    if (expression instanceof Reference) return values.get(expression.identifier);
    if (expression instanceof Imported) {
      const exported = modules[expression.from][expression.name];
      return expression.member === undefined ? exported : exported[expression.member];
    }
    if (expression instanceof Call) {
      const { callee, inputs } = expression;
      const owner = callee instanceof Imported && callee.member ? modules[callee.from][callee.name] : undefined;
      return (evaluate(callee) as Function).apply(owner, inputs.map(evaluate));
    }
    if (expression instanceof Thunk) return () => evaluate(expression.result);
    if (expression instanceof Documented || expression instanceof Asserted) return evaluate(expression.value);
    if (isList(expression)) return expression.map(evaluate);
    return Object.fromEntries(Object.entries(expression).map(([key, value]) => [key, evaluate(value)]));
  }

  function initialValue(initial: InitialValue): unknown {
    return initial.form === "value" ? evaluate(initial.value) : initial.form === "array" ? [] : new Map();
  }

  function defineClass(declaration: ClassDeclaration): Class {
    const started = declaration.fields.filter(({ initial }) => initial);
    function start(instance: Exports): void {
      for (const { identifier, initial } of started) instance[identifier] = initialValue(initial!);
    }
    const type = newClass(evaluate(declaration.base) as (new () => object) | undefined, start);
    Object.defineProperty(type, "name", { value: declaration.identifier });
    library.generated(type, () => evaluate(annotationsOf(declaration)) as ClassAnnotations<unknown>);
    return type;
  }

  const exports: Exports = {};
  for (const declaration of declarations) {
    const value = declaration.kind === "class" ? defineClass(declaration) : evaluate(declaration.value);
    values.set(declaration.identifier, value);
    if (declaration.kind === "class" || !(declaration.isPrivate ?? declaration.isStatement))
      exports[declaration.identifier] = value;
  }
  return exports;
}

function newClass(Base: (new () => object) | undefined, start: (instance: object) => void): Class {
  if (Base) {
    return class extends Base {
      constructor() {
        super();
        start(this);
      }
    };
  }
  // oxlint-disable-next-line typescript/no-extraneous-class -- Its fields are those that `start` sets.
  return class {
    constructor() {
      start(this);
    }
  };
}
