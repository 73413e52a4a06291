import { classOf } from "../../base/classes.js";
import { XMLError, forgetLine } from "../../base/xml-error.js";
import { bindingOf, markupOptions, rootPlacement, type XMLOptions } from "../../binding/options.js";
import type { RootType } from "../../io/root-classes.js";
import { GraphComparison } from "./differences.js";
import { withHeader } from "./header.js";
import { snapshotOptions } from "./options.js";
import { readStored } from "./read-snapshot.js";
import { SnapshotMarkup } from "./snapshot-markup.js";
import { SnapshotWriteWalk } from "./write-walk.js";

/** How one kind of snapshot is written, and read back. */
export interface SnapshotJob<Walk extends SnapshotWriteWalk> {
  readonly Walk: new (markup: SnapshotMarkup, options: XMLOptions) => Walk;
  write(walk: Walk): void;
  /** Reads the bytes, and gives `check` each value that was saved with what came back. */
  readBack(bytes: Uint8Array[], options: XMLOptions, check: GraphComparison["check"]): void;
}

/** The bytes of a value's snapshot. It will be loaded as `type`, by default its own class. With `needsTrial`, that is tried. */
export function snapshotOf(value: unknown, options: XMLOptions, type?: RootType, needsTrial = false): Uint8Array[] {
  const placement = rootPlacement(options);
  const own = classOf(value ?? {});
  const standsForClass = own === Object && (placement.declared ?? Object) !== Object;
  const root = standsForClass ? placement.declared! : own;
  return writeSnapshot(options, {
    Walk: SnapshotWriteWalk,
    write(walk) {
      walk.needsTrial = needsTrial;
      walk.write(value, placement);
    },
    readBack(bytes, given, check) {
      const loaded = readStored(
        "the snapshot",
        bytes,
        type ?? (Object(value) === value ? rootOf(root) : Object),
        given,
      );
      check(value, loaded, root === Object ? "value" : root.name, standsForClass);
    },
  });
}

const rootOf = (type: RootType): RootType => (type === Buffer ? Uint8Array : type);

export function writeSnapshot<Walk extends SnapshotWriteWalk>(
  options: XMLOptions,
  job: SnapshotJob<Walk>,
  marksAll = false,
): Uint8Array[] {
  const given = snapshotOptions(options);
  const markup = new SnapshotMarkup(markupOptions(given));
  const walk = new job.Walk(markup, given);
  walk.marksAll = marksAll;
  try {
    job.write(walk);
  } catch (error) {
    if (walk.hasClashed) return writeSnapshot({ ...options, references: false }, job, marksAll);
    throw error;
  }
  walk.overlaps.check();
  const { resolver } = walk;
  const names = resolver && ([resolver.identifier.expanded, resolver.referenceNames[0].expanded] as const);
  const chunks = markup.toBytes();
  try {
    if (walk.needsTrial) {
      const [short, entities] = markup.longTexts.asEntities(chunks);
      const limits = { ...given.limits, entityExpansion: Infinity };
      tryLoading(withHeader(short, names), { ...given, entities, limits }, job);
    }
  } catch (error) {
    if (walk.hasSparedMarks) return writeSnapshot(options, job, true);
    throw error;
  }
  return withHeader(markup.longTexts.spelledOut(chunks), names);
}

function tryLoading(bytes: Uint8Array[], options: XMLOptions, job: Pick<SnapshotJob<never>, "readBack">): void {
  const comparison = new GraphComparison(bindingOf(options));
  try {
    job.readBack(bytes, { ...options, onSkip: undefined }, (...given) => comparison.check(...given));
  } catch (error) {
    if (error instanceof XMLError) error.advise("Nothing was saved, as the snapshot would not load as it is.");
    throw forgetLine(error);
  }
}
