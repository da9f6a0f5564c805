// Runs a plan, as `run` does, on made-up neighbours in each format and engine.
import {
  auditPlan,
  ENGINE_LAYOUTS,
  engineStatements,
  FILE_LAYOUTS,
  type PlanSubject,
  type Store,
} from "@hushstat/audit/internal";
import { InputError } from "@hushstat/core";
import {
  columnsToRead,
  isUrl,
  perform,
  usedColumns,
  type DatabaseAddress,
  type Prepared,
} from "@hushstat/query/internal";
import { runStatements } from "@hushstat/sql/internal";
import { randomBytes } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exitCodeOf } from "../exit-code.js";
import { alignColumns } from "@hushstat/report/internal";
import { verdictOf } from "../output/verdict.js";
import { preparePlanFile, tellNotes } from "../plan-file.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";
import { printRelease } from "../paid-run.js";

type Place = string | DatabaseAddress;

export interface PlanAuditFlags {
  readonly pairs?: number;
  readonly engine?: string;
  readonly seed: number;
  readonly json?: boolean;
  readonly plugin?: string[];
}

function fileStores(folder: string, { read }: Prepared["plan"], throughDuckDb: boolean): Store<Place>[] {
  // The plan has pinned these out of its guarantee.
  const isCovered = (flaw: string): boolean =>
    !(flaw === "empty" && read?.emptyRows === "skip") && !(flaw.endsWith("note") && read?.multiline === false);
  const layouts = FILE_LAYOUTS.filter(({ extension }) => !throughDuckDb || /csv|jsonl|parquet/.test(extension));
  return layouts.map(({ extension, types, flaws, bytes }) => ({
    name: `${throughDuckDb ? "DuckDB on " : ""}${extension} (${types.ids} ids, ${types.numbers} numbers)`,
    types,
    flaws: flaws.filter(isCovered),
    async write(table, side) {
      const path = join(folder, `${side}.${extension}`);
      await writeFile(path, bytes(table));
      return throughDuckDb ? { url: `duckdb:${path}`, directory: folder } : path;
    },
  }));
}

function engineStores(url: string, tables: readonly string[]): Store<Place>[] {
  const engine = url.startsWith("duckdb") ? "duckdb" : url.startsWith("clickhouse") ? "clickhouse" : "postgres";
  return ENGINE_LAYOUTS[engine].map((layout) => ({
    name: `a table in ${engine} (${layout.types.ids} ids, ${layout.types.numbers} numbers)`,
    types: layout.types,
    flaws: [],
    async write(rows, side) {
      const table = tables[side];
      await runStatements(url, [`DROP TABLE IF EXISTS ${table}`, ...engineStatements(engine, layout, table, rows)]);
      return { url, table, directory: "." };
    },
  }));
}

function subjectOf(given: Prepared): PlanSubject<Place> {
  const { plan, analyses, allocation } = given;
  if (!allocation.isPrivate)
    throw new InputError("analyses", "some are not differentially private, so there is no claim to audit.");
  const { unit, neighbours } = plan;
  // The audit writes its own files, so only the options that are about cells and records apply.
  const { format, separator, encoding, headerRow, sheet, rowNames, ...read } = plan.read ?? {};
  const prepared = { ...given, plan: { ...plan, read } };
  const events = allocation.estimators.flatMap(({ cost }) => cost?.events ?? []);
  return {
    cost: { events, stated: allocation.spent, neighbours, trust: "central" },
    columns: columnsToRead(plan, usedColumns(analyses)).filter(({ name }) => name !== unit?.column),
    unit,
    async run(place, rehearsal) {
      const shown = { out: "", error: "" };
      const terminal: Terminal = {
        out: (text) => void (shown.out += text),
        error: (text) => void (shown.error += text),
      };
      const code = await exitCodeOf(terminal, async () =>
        printRelease(
          terminal,
          await perform(prepared, { data: place, onNotes: (notes) => tellNotes(terminal, notes) }, { rehearsal }),
        ),
      );
      return { code, ...shown };
    },
  };
}

/** Audits a plan on every format of file; in DuckDB if its data is a database; and in the engine that the flags name. */
export async function auditPlanFile(terminal: Terminal, planPath: string, flags: PlanAuditFlags): Promise<void> {
  const { pairs = 40, engine, seed } = flags;
  const prepared = await preparePlanFile(planPath, flags.plugin);
  if (prepared.plan.tables)
    throw new InputError(
      "tables",
      "cannot be audited as a plan, since the auditor makes up one table. Audit a plan of each.",
    );
  const [subject, { data }] = [subjectOf(prepared), prepared.plan];
  const tables = [0, 1].map((side) => `hushstat_audit_${randomBytes(6).toString("hex")}_${side}`);
  const server = engine === "duckdb:" ? undefined : engine;
  if (server?.startsWith("duckdb:"))
    throw new InputError("--engine", "takes no file. Give just duckdb:, and a scratch one is made.");
  const dropTables = async (): Promise<unknown> =>
    server &&
    runStatements(
      server,
      tables.map((table) => `DROP TABLE IF EXISTS ${table}`),
    );
  await dropTables();
  const folder = await mkdtemp(join(tmpdir(), "hushstat-audit-"));
  try {
    const url = typeof data === "object" ? data.url : data;
    const usesDuckDb = engine === "duckdb:" || url?.startsWith("duckdb:");
    const stores = [
      ...(engine ? [] : fileStores(folder, prepared.plan, false)),
      ...(usesDuckDb && !server
        ? [
            ...fileStores(folder, prepared.plan, true),
            ...engineStores(`duckdb:${join(folder, "audit.duckdb")}`, tables),
          ]
        : []),
      ...(server ? engineStores(server, tables) : []),
    ];
    const report = await auditPlan(subject, stores, { trials: pairs, seed });
    if (!report.stores.some((store) => store.pairs > 0)) {
      throw new InputError(
        "plan",
        `runs on none of the made-up data, so nothing was audited: ${report.stores[0].refusal}`,
      );
    }
    if (!engine && url && isUrl(url) && !usesDuckDb)
      terminal.error("No engine was audited. Name a scratch database with --engine.\n");
    if (flags.json) return printJson(terminal, report);
    const rows = report.stores.map(({ name, pairs: tried, finding, refusal }) => [
      name,
      String(tried),
      finding ? `Fault: ${finding.message}` : refusal ? `not run: ${refusal}` : "clean",
    ]);
    terminal.out(`${alignColumns([["data", "pairs", "result"], ...rows])}\n${verdictOf(report)}\n`);
  } finally {
    await rm(folder, { recursive: true, force: true });
    await dropTables();
  }
}
