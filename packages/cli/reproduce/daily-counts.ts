import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Cases, Check } from "../../../bench/cases.js";

const COMMAND = fileURLToPath(new URL("../bin/hushstat.js", import.meta.url));
const [DAYS, ACTIVE] = [90, 300];
const SQL = "SELECT COUNT(DISTINCT id) AS active FROM events WHERE at::date = $1";

export default {
  /** Each count is a process of its own, and all share one zCDP ledger of (1, 1e-6). */
  *quarter() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    const hushstat = (...args: string[]) =>
      spawnSync(process.execPath, [COMMAND, ...args, "--json"], { cwd: folder, encoding: "utf8" });
    try {
      const days = Array.from({ length: DAYS }, (_, day) =>
        new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10),
      );
      const events = { data: "events.csv", person: "id", columns: { at: { bounds: [days[0], days[DAYS - 1]] } } };
      writeFileSync(join(folder, "plan.json"), JSON.stringify({ tables: { events } }));
      const rows = days.flatMap((day) => Array.from({ length: ACTIVE }, (_, id) => `${id},${day}\n`));
      writeFileSync(join(folder, "events.csv"), `id,at\n${rows.join("")}`);
      const { zcdp } = JSON.parse(
        hushstat("ledger", "ledger", "--epsilon", "1", "--delta", "1e-6", "--filter", "zcdp").stdout,
      );
      const ask = (day: string) =>
        hushstat(
          "query",
          "plan.json",
          SQL,
          "--parameter",
          day,
          "--rho",
          String(zcdp.limit / DAYS),
          "--ledger",
          "ledger",
        );
      const results = days.map(ask).flatMap(({ status, stdout }) => (status === 0 ? JSON.parse(stdout).results : []));
      const intervals: number[][] = results.map((result) => result.intervals[0].active);
      yield { name: "daily counts that the ledger pays for", ours: results.length, expected: DAYS, tolerance: 0 };
      yield { name: "the exit code of one more", ours: Number(ask(days[0]).status), expected: 3, tolerance: 0 };
      const widest = Math.max(...intervals.map(([low, high]) => (high - low) / 2));
      yield {
        name: "the widest 95% half-width, which should be at most 90",
        ours: widest,
        expected: 84.3,
        tolerance: 5.7,
      };
      const covering = intervals.filter(([low, high]) => low <= ACTIVE && ACTIVE <= high).length;
      yield {
        name: "the share of intervals that hold the count",
        ours: covering / DAYS,
        expected: 0.95,
        tolerance: 0.12,
      };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Cases<Check>;
