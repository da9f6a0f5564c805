import { repeat } from "#support";
import { parseHTML } from "linkedom";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plotSvg } from "../src/page/plots.js";
import { seriesOf } from "../src/page/series.js";
import { folderWith, hushstat } from "../../cli/test/harness.js";

const LABEL = "<img src=x>";
const csv = `age,kind\n${repeat(100, (row) => `${row},${row % 2 ? LABEL : "plain"}`).join("\n")}`;
const columns = { age: { bounds: [0, 100] }, kind: { levels: [LABEL, "plain"] } };

async function report(analyses, file = "report.html") {
  const folder = folderWith({
    "data.csv": csv,
    "plan.json": { data: "data.csv", columns, budget: { epsilon: 1 }, analyses },
  });
  const [path, ledger] = [join(folder, file), join(folder, "ledger")];
  const isPrivate = analyses.every((analysis) => analysis.private !== false);
  const outcome = await hushstat(
    "run",
    join(folder, "plan.json"),
    "--report",
    path,
    ...(isPrivate ? ["--ledger", ledger] : []),
  );
  return {
    ...outcome,
    wasCharged: existsSync(ledger),
    page: existsSync(path) ? readFileSync(path, "utf8") : undefined,
  };
}

test("a report has a plot for each result, the spending and the guarantee, and its labels stay text", async () => {
  const { page } = await report([
    { name: LABEL, method: "mean", x: "age" },
    { method: "histogram", x: "kind" },
  ]);
  const { document } = parseHTML(page);
  expect(document.querySelectorAll("svg")).toHaveLength(2);
  expect(document.querySelectorAll("img, script, link")).toHaveLength(0);
  expect(document.querySelector("h2").textContent).toBe(LABEL);
  expect([...document.querySelectorAll("svg text")].map((text) => text.textContent)).toContain(LABEL);
  expect(document.body.textContent).toMatch(/differentially private with epsilon 1 [^]*How the budget was spent/);
});

test("a report with an exact result says so", async () => {
  const { page } = await report([{ method: "micr", x: "age", y: "age", private: false }]);
  expect(page).toMatch(/<title>Results: NOT PRIVATE/);
  expect(page).not.toMatch(/differentially private/i);
});

test.each(["no-folder/report.html", "data.csv"])("the path %s is refused before anything is spent", async (file) => {
  expect(await report([{ method: "count" }], file)).toMatchObject({ code: 2, out: "", wasCharged: false });
});

test.each([
  ["effects", { coefficients: [{ name: "age", estimate: 1, interval: [0, 2] }] }],
  ["curve", { points: [0, 1, 2].map((at) => ({ at, density: at })) }],
  ["curve", { points: [[1], [0]], values: [3, 4], variances: [1, 1] }],
  ["surface", [0, 1, 2, 3].map((place) => ({ at: [place % 2, place >> 1], density: place }))],
  ["grid", [{ x: "a", y: "b", score: 0.5 }]],
  ["grid", [{ key: ["a", "b"], count: 3 }]],
  ["members", [0, 1, 1].map((community, node) => ({ node, community }))],
  ["bars", [4, 2], "counts"],
])("a %s plot is drawn for %j", (mark, value, kind) => {
  const [series] = seriesOf(value, undefined, { kind });
  expect(series.mark).toBe(mark);
  const svg = plotSvg(series, parseHTML("<html></html>").document);
  expect(svg).toMatch(/^<svg/);
  expect(svg).not.toMatch(/NaN|undefined|warning/);
});

test("models of one column are drawn as curves, and axes carry the columns' names", async () => {
  const bounds = [0, 100];
  const folder = folderWith({
    "data.csv": `age,score\n${repeat(100, (row) => `${row},${row}`).join("\n")}`,
    "plan.json": {
      data: "data.csv",
      columns: { age: { bounds, public: true }, score: { bounds } },
      budget: { epsilon: 11, delta: 1e-6 },
      analyses: [
        ...["gp-cloaking", "binned-means", "rkhs-erm"].map((method) => ({ method, x: "age", y: "score" })),
        { method: "covariance", x: ["age", "score"], matrix: true },
      ],
    },
  });
  await hushstat("run", join(folder, "plan.json"), "--report", join(folder, "report.html"));
  const { document } = parseHTML(readFileSync(join(folder, "report.html"), "utf8"));
  const labels = [...document.querySelectorAll("svg")].map((svg) =>
    [...svg.querySelectorAll("text")].map((text) => text.textContent).filter((text) => /[a-z]{3}/.test(text)),
  );
  expect(labels).toEqual([...repeat(3, () => ["predicted score", "age"]), ["age", "score", "age", "score"]]);
  expect(document.querySelector(".verdict").textContent).toMatch(/at most e\^11, .* protects very little/);
});
