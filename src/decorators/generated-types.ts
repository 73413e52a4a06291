import { isBlank } from "../base/characters.js";
import { classOf, type Class } from "../base/classes.js";
import { expandedName } from "../base/qname.js";
import { XMLError, describe } from "../base/xml-error.js";
import { XSI_TYPE, toQName, xsiIndex } from "../engine/names.js";
import type { ReadWalk } from "../engine/read-walk.js";
import { SteppedFormat, type ReadFrame, type WriteFrame } from "../engine/stepped-format.js";
import type { WriteWalk } from "../engine/write-walk.js";
import type { XMLFormat } from "../engine/xml-format.js";
import { XMLNode, XML_NODE_FORMAT } from "../formats/xml-node.js";
import { NO_DOCUMENT, facetValue } from "../scalars/facets.js";
import { Scalar } from "../scalars/scalar.js";
import { ownName } from "./annotations.js";

/** An element of `xs:anyType`: an instance of the class that its `xsi:type` names, or else a node. */
export class AnyTypeFormat extends SteppedFormat<any> {
  readonly #classes: readonly Class[];
  #byName: Map<string, Class> | undefined;

  constructor(classes: readonly Class[]) {
    super(Object);
    this.#classes = classes;
  }

  beginRead(walk: ReadWalk): ReadFrame {
    const type = this.#classAt(walk);
    const format = type && walk.settings.source.findFormat(type);
    if (!(format instanceof SteppedFormat)) return XML_NODE_FORMAT.beginRead(walk, XMLNode);
    walk.take(XSI_TYPE);
    return format.beginRead(walk, type!);
  }

  beginWrite(walk: WriteWalk, value: {}): WriteFrame | undefined {
    if (value instanceof XMLNode) return XML_NODE_FORMAT.beginWrite(walk, value);
    const { source } = walk.settings;
    const type = classOf(value);
    const format = source.findFormat(type);
    if (!(format instanceof SteppedFormat) || !this.#classes.some((known) => value instanceof known)) {
      const message = `Found ${describe(value)} for an element of any type.`;
      throw new XMLError("class", `${message} Give an XMLNode, or an instance of a class in namedTypes.`);
    }
    source.nameClass(walk, type, "field");
    return format.beginWrite(walk, value, undefined, walk.keptOf(value));
  }

  override ownsAttribute(): boolean {
    return true;
  }

  override isReferenceable(): boolean {
    return false;
  }

  /** By `{uri}local`. */
  classesByName(): ReadonlyMap<string, Class> {
    return (this.#byName ??= new Map(this.#classes.map((type) => [toQName(ownName(type)!).toString(), type])));
  }

  #classAt({ cursor }: ReadWalk): Class | undefined {
    const index = xsiIndex(cursor, "type");
    if (index < 0) return undefined;
    const text = cursor.attributeValue(index).trim();
    const colon = text.indexOf(":");
    const uri = cursor.resolvePrefix(text.slice(0, Math.max(colon, 0)));
    return uri === undefined ? undefined : this.classesByName().get(expandedName(uri, text.slice(colon + 1)));
  }
}

// oxlint-disable typescript/no-misused-spread -- a scalar is a record of its definition

/** What the generator's options need at run time. It is for generated modules. */
export const generatedTypes = {
  /** Reads an empty element as the value that `text` spells. */
  withDefault<T>(scalar: Scalar<T>, text: string): Scalar<T> {
    return new Scalar({
      ...scalar,
      origin: { form: "restriction", base: scalar, facets: {} },
      readsEmpty: true,
      parse(given, context) {
        const isEmpty = scalar.readsEmpty ? given === "" : isBlank(given);
        return isEmpty ? generatedTypes.parse(scalar, text) : scalar.parse(given, context);
      },
    });
  },

  /** A scalar of the user's, whose text must also fit the schema's type. */
  checked<T>(scalar: Scalar<T>, schemaType: Scalar): Scalar<T> {
    return new Scalar({
      ...scalar,
      origin: { form: "custom" },
      parse(text, context) {
        schemaType.parse(text, context);
        return scalar.parse(text, context);
      },
      format(value, context) {
        const text = scalar.format(value, context);
        // Only the document knows the prefixes in a qualified name.
        if (!schemaType.usesNamespaces) schemaType.parse(text, { ...NO_DOCUMENT, limits: context.limits });
        return text;
      },
    });
  },

  /** The value that a schema spells as `text`. */
  parse<T>(scalar: Scalar<T>, text: string): T {
    return facetValue(scalar, "default", text) as T;
  },

  /** Names as `{uri}local`, from lines of local names by namespace, which take a fifth of the room. */
  names(byNamespace: Readonly<Record<string, readonly string[]>>): string[] {
    return Object.entries(byNamespace).flatMap(([uri, lines]) =>
      lines.flatMap((line) => line.split(" ")).map((local) => expandedName(uri, local)),
    );
  },

  /** The format of an element of any type, for which `xsi:type` may name one of `classes`. */
  anyType(classes: readonly Class[]): XMLFormat<any> {
    return new AnyTypeFormat(classes);
  },
};
