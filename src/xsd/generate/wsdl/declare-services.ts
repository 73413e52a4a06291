import { isGroup } from "../../../structure/particle.js";
import { keyOfName, type ComplexType, type ElementDeclaration, type SchemaParticle } from "../components.js";
import { Documented, Reference, type ModuleDeclaration, type Expression } from "../declarations.js";
import { claim, pascalCase } from "../identifiers.js";
import type { ClassModel, ModuleModel } from "../model.js";
import { generateOptionError } from "../options.js";
import type { SchemaNode, SchemaPosition } from "../parse/schema-node.js";
import { UNAVAILABLE_TYPES } from "../passes/assign-names.js";
import type { WSDLMessage, WSDLOperation, Service } from "./services.js";

/** The identifier of the list of services. */
export const SERVICES = "services";

/** Turns services into constants of plain data, in the form that `SOAPService` of xml-bindery/soap describes. */
export class ServiceDeclarer {
  /** The classes that the constants refer to. */
  readonly classes = new Set<ClassModel>();
  /** By the node of a global element, or of a type. */
  readonly #classOf = new Map<SchemaPosition, ClassModel>();
  readonly #chosenRoots: ReadonlySet<ClassModel> | undefined;
  readonly #values: ReadonlyMap<Service, Expression>;

  /** The module must still have all its roots. With `chosenRoots`, operations whose request is another are left out. */
  constructor(services: readonly Service[], module: ModuleModel, chosenRoots: readonly ClassModel[] | undefined) {
    // A type's own class comes before those of its elements.
    for (const model of module.classes.toReversed()) if (model.type) this.#classOf.set(model.type.source, model);
    for (const model of module.roots) this.#classOf.set(model.element!.source, model);
    this.#chosenRoots = chosenRoots && new Set(chosenRoots);
    this.#values = new Map(services.map((service) => [service, this.#service(service)]));
  }

  /** Adds the constants. They give way to the classes, which so have the same names as from the schemas alone. */
  declare(declarations: ModuleDeclaration[]): void {
    const taken = new Set([...UNAVAILABLE_TYPES, ...declarations.map(({ identifier }) => identifier)]);
    if (taken.has(SERVICES)) throw generateOptionError("names", `"${SERVICES}" is taken. Give another.`);
    const add = (identifier: string, documentation: readonly string[], value: Expression): Reference => {
      declarations.push({ kind: "constant", identifier, documentation, value, assertion: [" as const"] });
      return new Reference(identifier);
    };
    taken.add(SERVICES);
    const references = [...this.#values].map(([{ name, documentation }, value]) =>
      add(claim(taken, [pascalCase(name), `${pascalCase(name)}Service`]), documentation, value),
    );
    add(SERVICES, ["The services, for `soapClient` and `soapHandler` of xml-bindery/soap."], references);
  }

  #service({ name, ports, refused }: Service): Expression {
    return {
      name,
      ports: ports.map(({ name, version, address, operations }) => ({
        name,
        version,
        ...(address !== undefined && { address }),
        operations: Object.fromEntries(
          operations.filter((each) => this.#isWanted(each)).map((each) => [each.method, this.#operation(each)]),
        ),
      })),
      ...(refused.size > 0 && { refused: Object.fromEntries(refused) }),
    };
  }

  #isWanted({ request: { body } }: WSDLOperation): boolean {
    return body?.form !== "element" || (this.#chosenRoots?.has(this.#classOf.get(body.element)!) ?? true);
  }

  #operation({ action, documentation, request, response, faults }: WSDLOperation): Expression {
    const encodedFaults = faults.flatMap(({ node, part }) =>
      part === undefined ? [] : [[part, this.#reference(this.#classOf.get(node)!)]],
    );
    const value = {
      action,
      request: this.#message(request),
      ...(response && { response: { ...this.#message(response), ...wrapperAlias(response) } }),
      ...this.#list(
        "faults",
        faults.flatMap(({ node, part }) => (part === undefined ? node : [])),
      ),
      ...(encodedFaults.length > 0 && { encodedFaults }),
    };
    return new Documented(value, documentation);
  }

  #message({ body, headers, encodedHeaders }: WSDLMessage): Record<string, Expression> {
    const model = body && this.#classOf.get(body.form === "element" ? body.element : body.type)!;
    return {
      ...(model && { body: this.#reference(model) }),
      ...(body?.form === "rpc" && { wrapper: keyOfName(body.wrapper) }),
      ...(body?.form === "rpc" && body.partElements.length > 0 && { partElements: body.partElements }),
      ...(body?.form === "rpc" && body.isEncoded && { encoded: true }),
      ...(body?.form === "parts" && { startsWith: firstNames((model!.type as ComplexType).particle!) }),
      ...this.#list("headers", headers),
      ...this.#list("encodedHeaders", encodedHeaders),
    };
  }

  /** An abstract element has no class, and faults may share one. */
  #list(key: string, elements: readonly SchemaNode[]): Record<string, Expression> {
    const models = new Set(elements.flatMap((element) => this.#classOf.get(element) ?? []));
    return models.size > 0 ? { [key]: [...models].map((model) => this.#reference(model)) } : {};
  }

  #reference(model: ClassModel): Reference {
    this.classes.add(model);
    return new Reference(model.identifier);
  }
}

/** gSOAP names the wrapper of an answer after its message. Most toolkits name both after the operation. */
function wrapperAlias({ body }: WSDLMessage): Record<string, Expression> {
  if (body?.form !== "rpc" || body.messageName.includes(body.wrapper.local.replace(/Response$/, ""))) return {};
  return { wrapperAlias: body.messageName };
}

/** The names that the element for the first part may have. */
function firstNames(particle: SchemaParticle): string[] {
  if (isGroup(particle)) return firstNames(particle.particles[0]);
  const namesOf = ({ name, isAbstract, substitutes }: ElementDeclaration): string[] => [
    ...(isAbstract ? [] : [keyOfName(name)]),
    ...substitutes.flatMap(namesOf),
  ];
  return particle.kind === "element" ? namesOf(particle.element) : [];
}
