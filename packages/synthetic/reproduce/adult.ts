// synthetic-table beside AIM's own code (private-pgm, commit d4d83fb, with its defaults), on Adult as that code has it.
import { runSeededForTests } from "@hushstat/core";
import { syntheticTable } from "@hushstat/synthetic";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { coded, marginalError, type Data } from "./made-up.js";

const LEVELS = [85, 9, 100, 16, 7, 15, 6, 5, 2, 100, 100, 99, 42, 2];
const RUNS = 5;
/** Single runs of AIM under add-remove with a delta of 1e-9. */
const AIM = [
  { epsilon: 1, pairs: 0.078, triples: 0.178, seconds: 603 },
  { epsilon: 0.1, pairs: 0.221, triples: 0.375, seconds: 257 },
];

function adult(): Data {
  const records = dataRows("adult-coded.csv.gz");
  const names = Object.keys(records[0]);
  return {
    columns: names.map((name, at) => coded(name, LEVELS[at])),
    cells: names.map((name) => records.map((record) => Number(record[name]))),
  };
}

const atMost = (name: string, ours: number, limit: number, note: string): Check => ({
  name,
  ours,
  expected: 0,
  tolerance: limit,
  note,
});

export default {
  async *coded() {
    const data = adult();
    for (const { epsilon, ...theirs } of AIM) {
      const task = syntheticTable({ epsilon, delta: 1e-9, neighbours: "add-remove", columns: { x: data.columns } });
      const ours = { pairs: 0, triples: 0, seconds: 0 };
      for (let run = 0; run < RUNS; run++) {
        const before = process.cpuUsage();
        const { value } = await runSeededForTests(task, { x: data.cells }, run);
        const { user, system } = process.cpuUsage(before);
        ours.seconds += (user + system) / 1e6 / RUNS;
        ours.pairs += marginalError(data, value.rows, 2) / RUNS;
        ours.triples += marginalError(data, value.rows, 3) / RUNS;
      }
      for (const key of ["pairs", "triples"] as const)
        yield atMost(
          `mean L1 error of ${key} at epsilon ${epsilon}`,
          ours[key],
          theirs[key],
          "The limit is AIM's error.",
        );
      yield atMost(
        `processor seconds at epsilon ${epsilon}`,
        ours.seconds,
        theirs.seconds / 10,
        "The limit is a tenth of AIM's.",
      );
    }
    const megabytes = process.resourceUsage().maxRSS / 1024;
    yield atMost("peak memory in MB", megabytes, 1000, "It is that of the whole process, so run this check by itself.");
  },
} satisfies Cases<Check>;
