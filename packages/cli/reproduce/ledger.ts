import { createLedger, readLedger } from "@hushstat/accounting/node";
import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, watch, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Cases, Check } from "../../../bench/cases.js";

const COMMAND = fileURLToPath(new URL("../bin/hushstat.js", import.meta.url));
/** Too much for a pipe to hold, so a run that has taken it is past its early check of the ledger. */
const ROWS = `age\n${"30\n".repeat(200_000)}`;

/** Runs `work` with a folder that holds a plan which spends epsilon 1 of `limit`. */
async function withPlan<Result>(limit: number, work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  const analyses = [{ method: "mean", x: "age", epsilon: 1 }];
  const plan = { data: "-", columns: { age: { bounds: [0, 100] } }, budget: { epsilon: limit }, analyses };
  writeFileSync(join(folder, "plan.json"), JSON.stringify(plan));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** Starts a run and holds it just before its charge, until its standard input is ended. */
async function heldRun(folder: string) {
  const child = spawn(process.execPath, [COMMAND, "run", "plan.json", "--ledger", "ledger"], { cwd: folder });
  let isShown = false;
  child.stdout.on("data", () => (isShown = true));
  const outcome = once(child, "close").then(([code]) => ({ code, isShown }));
  await new Promise((taken) => child.stdin.on("error", taken).write(ROWS, taken));
  return { child, outcome };
}

const chargesIn = async (folder: string): Promise<number> => (await readLedger(join(folder, "ledger"))).charges.length;

/** Lets runs go at the same moment, on a ledger that does not exist yet and has room for `room` of them. */
export function raceRuns(runs: number, room: number) {
  return withPlan(room, async (folder) => {
    const held = await Promise.all(Array.from({ length: runs }, () => heldRun(folder)));
    for (const { child } of held) child.stdin.end();
    const outcomes = await Promise.all(held.map(({ outcome }) => outcome));
    return {
      shown: outcomes.filter(({ isShown }) => isShown).length,
      refused: outcomes.filter(({ code }) => code === 3).length,
      charged: await chargesIn(folder),
    };
  });
}

/** Kills runs in turn: before the charge, as the ledger is written to, and as the first result appears. */
export function killRuns(runs: number) {
  return withPlan(runs, async (folder) => {
    await createLedger(join(folder, "ledger"), { epsilon: runs });
    const tally = { shownUnpaid: 0, failedToReopen: 0, shown: 0, paidUnshown: 0 };
    for (let run = 0, before = 0; run < runs; run++) {
      const { child, outcome } = await heldRun(folder);
      const kill = (): boolean => child.kill("SIGKILL");
      const killWithin = (milliseconds: number): unknown => setTimeout(kill, randomInt(milliseconds));
      const watcher = watch(folder, () => run % 3 === 1 && killWithin(6));
      if (run % 3 === 0) killWithin(60);
      child.stdout.once("data", kill);
      child.stdin.end();
      const { isShown } = await outcome;
      watcher.close();
      const after = await chargesIn(folder).catch(() => NaN);
      tally.failedToReopen += Number(Number.isNaN(after));
      tally.shownUnpaid += Number(isShown && after !== before + 1);
      tally.paidUnshown += Number(!isShown && after === before + 1);
      tally.shown += Number(isShown);
      before = after;
    }
    return tally;
  });
}

const exactly = (name: string, ours: number, expected: number): Check => ({ name, ours, expected, tolerance: 0 });

export default {
  async *"The ledger: runs that race"() {
    const { shown, refused, charged } = await raceRuns(20, 7);
    yield exactly("results shown by 20 racing runs with room for 7", shown, 7);
    yield exactly("runs refused", refused, 13);
    yield exactly("charges recorded", charged, 7);
  },
  async *"The ledger: runs that are killed"() {
    const { shownUnpaid, failedToReopen, shown, paidUnshown } = await killRuns(200);
    const context = `200 killed runs, ${shown} shown and ${paidUnshown} paid but not shown`;
    yield exactly(`results shown without their charge, of ${context}`, shownUnpaid, 0);
    yield exactly("ledgers that did not reopen", failedToReopen, 0);
  },
} satisfies Cases<Check>;
