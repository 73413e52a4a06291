import { BASELINE, OURS } from "./contenders.mjs";
import { settings } from "./settings.mjs";
import { raceContenders } from "./speed.mjs";
import { printTable } from "./timing.mjs";
import * as workloads from "./workloads.mjs";

const USUAL_COUNTS = { orders: 7800, track: 15000, feed: 1150 };

export async function run() {
  const rows = [];
  for (const [name, count] of Object.entries(USUAL_COUNTS)) {
    const usual = await raceContenders(name, workloads[name](count), [OURS]);
    const large = await raceContenders(name, workloads[name](10 * count), [OURS, BASELINE], 1);
    const figures = settings.directions.flatMap((way) => [
      large[way][OURS] / usual[way][OURS],
      large[way][BASELINE] / large[way][OURS],
    ]);
    rows.push([name, ...figures]);
  }
  const header = settings.directions.flatMap((way) => [`${way}: time ÷ usual`, `${way}: speed ÷ ${BASELINE}`]);
  printTable("At ten times the usual size", ["", ...header], rows);
}
