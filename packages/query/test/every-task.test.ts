import { tableSource } from "@hushstat/data";
import { parseChunks } from "@hushstat/io";
import { runStatements } from "@hushstat/sql/internal";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { CSV, everyTaskAgrees, SQL_ROWS, sqlColumns, TASKS } from "./every-task.js";

const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
afterAll(() => rmSync(folder, { recursive: true }));
const url = `duckdb:${join(folder, "visits.duckdb")}`;
await runStatements(url, [
  `CREATE TABLE visits (${sqlColumns("varchar", "double")})`,
  `INSERT INTO visits VALUES ${SQL_ROWS}`,
]);

const bytes = new TextEncoder().encode(CSV);
const stored = [
  ...["id", "town"].map((name) => ({ name, type: "text" })),
  ...["age", "cost", "kept"].map((name) => ({ name, type: "numeric" })),
  { name: "smoker", type: "categorical", levels: ["no", "yes"] },
  { name: "grade", type: "categorical", levels: ["a", "b", "c"] },
];
const chunks = [];
await parseChunks(bytes, stored, (chunk) => chunks.push(chunk));
/** The rows in two parts, so that a person may lie in both. */
const halves = [0, 1].map((side) => ({
  rowCount: (chunks[0].rowCount + 1 - side) >> 1,
  columns: new Map(
    [...chunks[0].columns].map(([name, column]) => [
      name,
      { ...column, cells: column.cells.filter((_, row) => row % 2 === side) },
    ]),
  ),
}));

everyTaskAgrees(() => ({
  file: bytes,
  stream: tableSource((add) => halves.forEach(add)),
  DuckDB: { url, table: "visits" },
}));

test("the everyday methods are all tasks", () => {
  const statistics = [
    "count",
    "sum",
    "mean",
    "variance",
    "covariance",
    "quantile",
    "histogram",
    "cdf",
    "bounds",
    "group-by",
    "select-partitions",
    "contingency-table",
    "one-way-margins",
  ];
  const others = ["correlation", "gdp-gof-test", "gdp-homogeneity-test", "linear-regression", "logistic-regression"];
  expect(TASKS.map(({ method }) => method)).toEqual(expect.arrayContaining([...statistics, ...others]));
});

test("no task's code states a sensitivity or calls a mechanism", () => {
  const sources = readdirSync("packages").flatMap((name) =>
    readdirSync(`packages/${name}/src`, { recursive: true }).map((file) => `packages/${name}/src/${file}`),
  );
  const outside = sources.filter((path) => path.endsWith(".ts") && !path.startsWith("packages/mechanisms/"));
  const codeOf = (path) => readFileSync(path, "utf8").replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  const measuring = outside.filter((path) => /\bSteps<|yield\* (measure|select|together)/.test(codeOf(path)));
  expect(measuring.length).toBeGreaterThan(10);
  expect(measuring.filter((path) => /\bsensitivity\b|\.release\(/.test(codeOf(path)))).toEqual([]);
});
