import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { methodsParagraph, releaseTables, releaseText } from "../src/index.js";
import { withRange } from "../src/layouts/layout.js";
import { reportPage } from "../src/page.js";
import { releaseOf } from "./task-results.js";

const squeezed = (text) => text.replace(/ {2,}/g, " | ");

test.each([
  ["description", 0, ["sex: F | sex: M", "mean (SD) | 61.3 (9.87) | 62.3 (9.87)", "60 [54, 68]", "yes | 100 (25.0%)"]],
  ["comparison", 1, ["difference 1 (0.3 to 1.7), p < 0.001", "M over F | 1.5 | 1.1 or more"]],
  ["survival", 1, ["5 | 60.7% (55.7% to 65.7%)", "median | not reached | 3.47 (3.1 to 3.9)"]],
  [
    "coefficients",
    1,
    ["outcome: death", "odds ratio | 95% interval | p", "sex=M | 0.7 | 0.1 | 2.01 | 1.2 to 3.4 | 0.040"],
  ],
  ["rows", 1, ["users (95% interval)", "2026-01-02 | 1010 (970 to 1050)"]],
  ["tables", 2, ["(blank) | 20 | 15 to 25", "M | b | 10 | 5 to 15"]],
  ["synthetic-rows", 2, ["200 made-up rows", "and 195 more", "age by sex | 12.5%"]],
  ["centres", 1, ["cluster | size | age | income", "1 | 700 | 30 | 20"]],
  ["components", 1, ["income | -0.800", "share of all variance | 75.0%"]],
  ["trees", 1, ["2 trees that predict sex", "age | 100.0%"]],
  ["evaluation", 1, ["AUC | 0.81 | 0.79 to 0.83", "y | 20 | 30"]],
])("a result of kind %s has its tables, and %d plots", (kind, plots, lines) => {
  const [release, plan] = releaseOf([kind]);
  for (const line of lines) expect(squeezed(releaseText(release, plan))).toContain(line);
  const page = reportPage(release, plan);
  const { document } = parseHTML(page);
  expect(document.querySelectorAll("svg")).toHaveLength(plots);
  expect(document.querySelectorAll(".sheet").length).toBeGreaterThan(0);
  expect(page).not.toMatch(/NaN|undefined|Infinity|⚠/);
});

test("a value that does not fit its declared kind is shown as it is", () => {
  const [release, plan] = releaseOf(["survival"]);
  const odd = { ...release, results: [{ ...release.results[0], value: { lucky: 7 } }] };
  expect(releaseText(odd, plan)).toContain("lucky 7");
  expect(reportPage(odd, plan)).toContain("lucky 7");
});

test("a query, tables and synthetic rows are written as CSV under their own columns' names", () => {
  const tables = releaseTables(releaseOf(["rows", "tables", "synthetic-rows"])[0]).slice(1);
  expect(tables.map(({ file, csv }) => [file, ...csv.split("\r\n").slice(0, 2)])).toEqual([
    ["1-rows.csv", '"day","users","users low","users high"', '"2026-01-01",1000,960,1040'],
    ["2-tables-1-sex.csv", '"sex","count","interval low","interval high"', '"F",20,15,25'],
    ["2-tables-2-sex-town.csv", '"sex","town","count","interval low","interval high"', '"F","a",10,5,15'],
    ["3-synthetic-rows.csv", '"age","sex"', ',"F"'],
    ["3-synthetic-rows-errors.csv", '"columns","bound"', '"[""age"",""sex""]",0.125'],
  ]);
});

test("the paragraph on methods has the guarantee, the ranges and what each interval covers, if all is private", () => {
  const [release, plan] = releaseOf(["comparison", "rows"]);
  const paragraph = methodsParagraph(release, plan);
  expect(paragraph).toContain("differentially private with epsilon 0.5 and delta 0");
  expect(paragraph).toContain("declared beforehand: age 0 to 100.");
  expect(paragraph).toContain('The 95% intervals of "rows" allow for the noise alone');
  expect(methodsParagraph({ ...release, warning: "NOT PRIVATE" }, plan)).toBeUndefined();
});

test.each([
  [1.00412, [1.00331, 1.00493], "1.004 (1.003 to 1.005)"],
  [1990.26, [1990.11, 1990.41], "1990.3 (1990.1 to 1990.4)"],
  [13270.4, [9000.2, 17540.6], "13270 (9000 to 17541)"],
  [0, [0, 0], "0 (0 to 0)"],
])("%d in %j keeps the digits that its interval needs", (value, range, text) => {
  expect(withRange(value, range)).toBe(text);
});

test("a group's quantiles are shown and written with their intervals", () => {
  const [release, plan] = releaseOf(["tables"]);
  const value = [
    {
      key: "a",
      quantiles: [3, 5],
      quantileIntervals: [
        [2, 4],
        [4, 7],
      ],
    },
  ];
  const grouped = { ...release, results: [{ ...release.results[0], value }] };
  expect(squeezed(releaseText(grouped, plan))).toContain("a | 3, 5 | 2 to 4, 4 to 7");
  expect(releaseTables(grouped)[1].csv).toMatch(/"quantile 2","quantile 1 interval low",.*\r\n"a",3,5,2,4,4,7/);
});
