import type { QName } from "../base/qname.js";
import { XMLError } from "../base/xml-error.js";
import { bindingOf, markupOptions, rootPlacement, writeSettings } from "../binding/options.js";
import { remembering, toMarkupName, toQName } from "../engine/names.js";
import { WriteWalk } from "../engine/write-walk.js";
import type { MarkupName } from "../xml/write/markup-name.js";
import { MarkupWriter } from "../xml/write/markup-writer.js";
import { EventLoopTurns } from "./event-loop-turns.js";
import { ProgressMeter, type StreamOptions } from "./progress.js";
import { RecordClasses } from "./record-classes.js";
import { CONSUMER_LEFT, Puller, closingSource, type Signal, type Source } from "./sources.js";

/** The options of `writeEach` and `saveEach`. */
export interface WriteEachOptions extends StreamOptions {
  /** The name of the element around the records. */
  readonly root: string | QName;
}

const PIECE_LENGTH = 1 << 14;

const rootNames = /* @__PURE__ */ remembering((_spelling: string): { name?: MarkupName } => ({}));

/** The records' tags remember each name that has followed them, so a new one at each call would slow all later writing. */
function rootName(name: QName): MarkupName {
  return (rootNames(JSON.stringify([name.namespaceURI, name.localName, name.prefix])).name ??= toMarkupName(name, ""));
}

/**
 * Yields a document in pieces: the root element, and in it each value under its root name.
 * It takes values only as fast as the pieces are taken.
 *
 * @example
 * await pipeline(writeEach(orders, { root: "orders" }), createWriteStream("orders.xml"));
 */
export function writeEach(values: Source<unknown>, options: WriteEachOptions): AsyncGenerator<string, void, undefined> {
  const records = new Puller(values, "records");
  const pieces = closingSource(piecesOf(records, options, "text"), records);
  return records.isAsync ? asPipelineSource(pieces, records) : pieces;
}

/**
 * When a later stream fails, Node's `pipeline` tells an iterable nothing until it yields again, which a silent source
 * prevents. A function is given a signal, so this is the generator and such a function at once.
 */
function asPipelineSource<Pieces extends AsyncGenerator<string, void, undefined>>(
  pieces: Pieces,
  records: Puller<unknown>,
): Pieces {
  function source({ signal }: { signal?: Signal } = {}): Pieces {
    signal?.addEventListener("abort", () => records.interrupt(signal.reason));
    return pieces;
  }
  const methods = {
    next: pieces.next.bind(pieces),
    return: pieces.return.bind(pieces),
    throw: pieces.throw.bind(pieces),
    [Symbol.asyncIterator]: () => pieces,
  };
  return Object.assign(Object.setPrototypeOf(source, Object.getPrototypeOf(pieces) as object), methods) as Pieces;
}

/** Text is encoded by whoever takes it, in a way that we cannot know. Bytes get the option `encoding`. */
export async function* piecesOf(
  records: Puller<unknown>,
  options: WriteEachOptions,
  destination: "text" | "bytes",
): AsyncGenerator<string, void, undefined> {
  try {
    if (options?.root === undefined) {
      throw new XMLError("missing", "The records need an element around them. Set the option root.");
    }
    records.watch(options.signal);
    const progress = new ProgressMeter(options);
    const turns = options.signal && new EventLoopTurns();
    const markup = new MarkupWriter({ ...markupOptions(options), keepsToAscii: destination === "text" });
    const walk = new WriteWalk(markup, writeSettings(options));
    const placement = rootPlacement(options);
    const classes = new RecordClasses(bindingOf(options));
    const root = toQName(options.root);
    markup.start(rootName((root.namespaceURI && walk.settings.source.namespaces?.written(root)) || root));
    for (let done = false; !done;) {
      if (turns?.isDue()) await turns.give();
      const pending = records.next();
      const step = records.isAsync ? await pending : (pending as IteratorResult<unknown>);
      done = step.done === true;
      if (done) {
        markup.end();
      } else {
        walk.forgetObjects();
        walk.write(step.value, placement);
        classes.add(step.value);
        progress.records++;
        // The next value of an asynchronous source may be long in coming, so nothing waits for it.
        if (markup.untaken < PIECE_LENGTH && !records.isAsync) continue;
      }
      const piece = markup.take();
      progress.pass(piece);
      yield piece;
    }
  } catch (error) {
    if (error !== CONSUMER_LEFT) throw error;
  } finally {
    await records.close();
  }
}
