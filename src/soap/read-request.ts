// Checks a request in the order that the WS-I Basic Profile gives: its version, its mandatory headers, its content.
import type { Class } from "../base/classes.js";
import { QName, expandedName, spell } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { bindingOf, readSettings } from "../binding/options.js";
import type { XMLNode } from "../formats/xml-node.js";
import { RootClasses } from "../io/root-classes.js";
import { Findings } from "../validate/findings.js";
import { readRoot, type ValidateOptions } from "../validate/validate-xml.js";
import { classFor, isElementOf } from "./declared-elements.js";
import { actionText } from "./http.js";
import { chooseOverloads } from "./overloads.js";
import type { ReadElement, EnvelopeReader } from "./read-envelope.js";
import { badRequest, notUnderstood } from "./refusals.js";
import type { Operation } from "./service.js";
import type { ProtocolVersion } from "./versions.js";

/** An operation that a handler serves. */
export interface Route {
  readonly method: string;
  readonly operation: Operation;
}

/** Reads the requests of one version of SOAP. Throws a Refusal, or an XMLError, for a bad one. */
export class RequestReader {
  readonly #version: ProtocolVersion;
  readonly #routes: readonly Route[];
  readonly #options: ValidateOptions;
  readonly #headerClasses: readonly Class[];
  readonly #headerNames: readonly QName[];

  /** `moreHeaders` are understood beside those of the operations. */
  constructor(
    version: ProtocolVersion,
    routes: readonly Route[],
    moreHeaders: readonly (Class | QName)[],
    options: ValidateOptions,
  ) {
    const headers = [
      ...new Set([...moreHeaders, ...routes.flatMap(({ operation }) => operation.request.headers ?? [])]),
    ];
    this.#version = version;
    this.#routes = routes;
    this.#options = options;
    this.#headerClasses = headers.filter((header) => typeof header === "function");
    this.#headerNames = headers.filter((header) => header instanceof QName);
  }

  read(envelope: EnvelopeReader, action: string): { route: Route; value: unknown; headers: unknown[] } {
    const binding = bindingOf(this.#options);
    const nodes = envelope.open();
    const types = nodes.map((node) => classFor(node, this.#headerClasses, binding));
    const unknownHeaders = nodes.filter(
      (node, index) =>
        this.#isMandatory(node) && !types[index] && !this.#headerNames.some((name) => name.equals(node.name)),
    );
    if (unknownHeaders.length > 0)
      throw notUnderstood(
        this.#version,
        unknownHeaders.map(({ name }) => name),
      );
    const route = this.#routeFor(envelope, action);
    const headers = nodes.map((node, index) => {
      const type = types[index];
      if (!type) return envelope.untyped(node);
      const isEncoded = this.#routes.some(({ operation }) => operation.request.encodedHeaders?.includes(type));
      return envelope.readElement(node, type, isEncoded, this.#validator("header"));
    });
    const value = envelope.readBody(route.operation.request, false, this.#validator("body"));
    return { route, value, headers };
  }

  #isMandatory({ name, attributes }: XMLNode): boolean {
    const { uri, roleAttribute, ownRoles } = this.#version;
    const flag = attributes.get(expandedName(uri, "mustUnderstand"))?.trim() ?? "0";
    if (!/^(0|1|false|true)$/.test(flag))
      throw new XMLError(
        "value",
        `The header <${name.toString()}> has ${describe(flag)} for mustUnderstand. Give 0 or 1.`,
      );
    return /1|true/.test(flag) && ownRoles.includes(attributes.get(expandedName(uri, roleAttribute))?.trim() ?? "");
  }

  /** The body decides, and the action only among operations that take the same element. */
  #routeFor(envelope: EnvelopeReader, action: string): Route {
    const { isEmpty, cursor } = envelope;
    const first = isEmpty ? undefined : new QName(cursor.uri, cursor.local);
    const what = first ? `the element <${spell(cursor)}>` : "an empty Body";
    const fail = (problem: string): XMLError => new XMLError("unexpected", problem, cursor.location());
    const fitting = this.#routes.filter(({ operation }) => this.#startsRequest(first, operation));
    if (fitting.length === 0) throw fail(`No operation takes ${what}.`);
    const named = fitting.filter(({ operation }) => actionText(operation.action) === action);
    // A gateway that goes by the action must not let another operation through.
    if (named.length === 0 && action && this.#routes.some(({ operation }) => actionText(operation.action) === action))
      throw fail(`The action ${describe(action)} names an operation that does not take ${what}.`);
    const [route, ...others] = chooseOverloads(named.length > 0 ? named : fitting, envelope);
    if (others.every(({ method }) => method === route.method)) return route;
    const actions = new Set(fitting.map(({ operation }) => JSON.stringify(actionText(operation.action))));
    const advice =
      named.length > 0 ? "They have the same action too." : `Give the action ${[...actions].join(" or ")}.`;
    throw fail(`Several operations take ${what}. ${advice}`);
  }

  #startsRequest(first: QName | undefined, { request: { body, wrapper, startsWith } }: Operation): boolean {
    if (!first || !body) return !first && !body;
    const names = wrapper === undefined ? startsWith : [wrapper];
    const binding = bindingOf(this.#options);
    if (!names) return isElementOf(body, first, binding);
    const uris = binding.namespaces?.inModel(first.namespaceURI) ?? [first.namespaceURI];
    return uris.some((uri) => names.includes(expandedName(uri, first.localName)));
  }

  #validator(part: "header" | "body"): ReadElement {
    const options = this.#options;
    return (cursor, type, overrides) => {
      const findings = new Findings(options.maxIssues);
      const roots = new RootClasses(type, bindingOf(options));
      const settings = readSettings({ ...options, ...overrides });
      const value = readRoot(cursor, settings, findings, roots, options, { named: type });
      const issues = findings.issues.sorted();
      if (issues.length > 0) throw badRequest(issues, part);
      return value;
    };
  }
}
