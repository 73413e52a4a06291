import { QName } from "../base/qname.js";
import type { FormatContext, ParseContext, Scalar } from "../scalars/scalar.js";
import { MarkupName } from "../xml/write/markup-name.js";
import { remembering } from "./names.js";

/** The namespaces that a binding's documents use in place of those of its classes. `""` is no namespace. */
export class NamespaceAliases {
  /** By the model's URI, the latest first. */
  readonly #given = new Map<string, string[]>();

  #inModel = (documentUri: string): readonly string[] => [documentUri];
  /** Equal for those that write alike. */
  key = "";

  add(modelUri: string, documentUri: string): void {
    this.#inModel = remembering((uri) => this.#findInModel(uri));
    this.key += `${modelUri} ${documentUri} `;
    this.#given.set(modelUri, [documentUri, ...(this.#given.get(modelUri) ?? [])]);
  }

  /** All that is read as one of the model's URIs. The first is written. */
  inDocuments(modelUri: string): string[] {
    return [...(this.#given.get(modelUri) ?? []), modelUri];
  }

  /** All that a document's URI may stand for, the likeliest first. */
  inModel(documentUri: string): readonly string[] {
    return this.#inModel(documentUri);
  }

  #findInModel(documentUri: string): string[] {
    const all = [...this.#given].filter(([, given]) => given.includes(documentUri));
    all.sort(([, a], [, b]) => a.indexOf(documentUri) - b.indexOf(documentUri));
    return [...all.map(([modelUri]) => modelUri), documentUri];
  }

  /** What is written in place of a document's URI. */
  current(documentUri: string): string {
    const [modelUri] = this.inModel(documentUri);
    return this.#given.get(modelUri)?.[0] ?? modelUri;
  }

  /** The names that are read as this one. The first is written. A bare name takes its namespace from its place. */
  spellings(name: MarkupName, isAttribute = false): MarkupName[] {
    const { local, uri, prefix, hoisted } = name;
    if (uri === undefined || (isAttribute && !uri)) return [name];
    return this.inDocuments(uri).map((other) =>
      other === uri ? name : new MarkupName(local, other, other && prefix, hoisted),
    );
  }

  /** For a scalar whose values are names. They are in the model's namespaces. */
  parsing(context: ParseContext): ParseContext {
    const resolvePrefix = (prefix: string): string | undefined => {
      const uri = context.resolvePrefix(prefix);
      return uri === undefined ? uri : this.inModel(uri)[0] || uri;
    };
    return { limits: context.limits, resolvePrefix };
  }

  format<T>(scalar: Scalar<T>, value: T, context: FormatContext): string {
    const qualify = (name: QName): string => context.qualify(name.namespaceURI ? this.written(name) : name);
    return scalar.format(value, { limits: context.limits, qualify });
  }

  /** A name in a value, as it is written. */
  written(name: QName): QName {
    const [uri] = this.inDocuments(name.namespaceURI);
    return uri === name.namespaceURI ? name : new QName(uri, name.localName, uri ? name.prefix || undefined : "");
  }
}
