import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { runPlan } from "@hushstat/query";
import { plugin } from "@hushstat/statistics";
import { average, expectAllClose, expectRelative, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { ERRORS_WIDE, NO_NOISE } from "../../mechanisms/test/studies.js";
import { spreadOf } from "../src/describe/spread.js";
import { descriptionOf, descriptionRates } from "./descriptions.js";

const ROWS = repeat(2002, (id) => ({
  id: id >> 1,
  arm: id % 2,
  age: 20 + ((id * 7) % 11) * (1 + (id % 2)),
  bmi: id % 7 === 0 ? null : 20 + (id % 13),
  smoker: id % 13 === 0 ? null : id % 5 === 0 ? "yes" : "no",
  weight: 1 + (id % 5) + (id % 11),
}));
const columns = {
  ...{ arm: { levels: [0, 1] }, smoker: { levels: ["no", "yes"] }, town: { type: "text" } },
  ...{ age: { bounds: [0, 100] }, bmi: { bounds: [10, 60] }, weight: { bounds: [0, 20] } },
};

async function run(analysis, { epsilon = NO_NOISE, ...plan } = {}) {
  const analyses = [{ method: "describe", x: ["age", "bmi", "smoker"], group: "arm", ...analysis }];
  const options = { data: ROWS, plugins: [plugin], onNotes() {} };
  return (await runPlan({ columns, budget: { epsilon }, analyses, ...plan }, options)).results[0];
}

const rowsOf = ({ column, group }) => ROWS.filter((row) => row[column] !== null && (group ?? row.arm) === row.arm);

test("without noise it gives the ordinary table, by column, group and level", async () => {
  const { value, covers, warnings } = await run({});
  expect(value.map(({ column, group, level = "" }) => `${column}${group}${level}`).join()).toBe(
    "age0,age1,bmi0,bmi1,smoker0no,smoker0yes,smoker1no,smoker1yes",
  );
  for (const line of value.slice(0, 4)) {
    const cells = rowsOf(line)
      .map((row) => row[line.column])
      .sort((one, other) => one - other);
    const [count, mean] = [cells.length, average(cells)];
    const sd = Math.sqrt(total(cells.map((cell) => (cell - mean) ** 2)) / (count - 1));
    const quartiles = [1, 2, 3].map((quarter) => cells[Math.floor((quarter * count) / 4)]);
    const error = (line.interval[1] - line.interval[0]) / ERRORS_WIDE;
    expectAllClose(
      [line.count, line.mean, line.sd, error, ...line.quartiles],
      [count, mean, sd, sd / Math.sqrt(count), ...quartiles],
      2e-3,
    );
  }
  for (const line of value.slice(4)) {
    const count = rowsOf(line).filter(({ smoker }) => smoker === line.level).length;
    expectAllClose([line.count, line.share], [count, count / rowsOf(line).length], 1e-6);
  }
  expect([covers, warnings]).toEqual(["noise and sampling", undefined]);
});

test("weights give a survey's means, shares and errors, and leave the counts as they are", async () => {
  const [{ value }, plain] = [await run({ weights: "weight" }), await run({})];
  expect(value.map(({ count }) => count)).toEqual(plain.value.map(({ count }) => count));
  for (const line of value) {
    const [rows, valueOf] = [
      rowsOf(line),
      (row) => (line.level ? Number(row.smoker === line.level) : row[line.column]),
    ];
    const weight = total(rows.map((row) => row.weight));
    const mean = total(rows.map((row) => row.weight * valueOf(row))) / weight;
    const error = Math.hypot(...rows.map((row) => (row.weight * (valueOf(row) - mean)) / weight));
    expectRelative(line.mean ?? line.share, mean, 1e-4);
    expectRelative((line.interval[1] - line.interval[0]) / ERRORS_WIDE, error, 0.005);
    expect([line.sd, line.quartiles]).toEqual([undefined, undefined]);
  }
});

test("under noise a group has one size: full columns share it, and a category's counts add up to it", async () => {
  const { estimator, draw } = descriptionOf({}, 3000);
  const { x, group } = draw(insecureSeededRandom(1));
  const filled = x.map((cells, place) => (place === 1 ? cells : cells.map((cell) => cell ?? 1)));
  for (let seed = 0; seed < 5; seed++) {
    const { value } = await runSeededForTests(estimator, { x: filled, group }, seed);
    const [age, cost, ...levels] = value.filter((line) => line.group === 0);
    expect(total(levels.map(({ count }) => count))).toBe(age.count);
    expect(total(levels.map(({ share }) => share))).toBeCloseTo(1, 10);
    expectRelative(cost.count, 0.8 * age.count, 0.06);
  }
});

test("with no groups and no filter, the size is the public one", async () => {
  const { value } = await run({ x: "age", group: undefined }, { epsilon: 0.1 });
  expect(value).toEqual([expect.objectContaining({ column: "age", count: ROWS.length })]);
  expect(value[0]).not.toHaveProperty("group");
});

test("where several rows of a person count, the intervals say that they leave the sampling out", async () => {
  const { value, covers } = await run({ x: "age" }, { unit: { column: "id", maxRows: 2 } });
  expect([covers, value[0].count]).toEqual(["noise", 1001]);
  expect(value[0].interval[1] - value[0].interval[0]).toBeLessThan(1e-3);
  const onePerPerson = await run({ x: "age" }, { unit: { column: "id" } });
  expect([onePerPerson.covers, total(onePerPerson.value.map(({ count }) => count))]).toEqual([
    "noise and sampling",
    1001,
  ]);
});

test("squares that the noise hides give the SD that the quartiles suggest, and never 0", () => {
  for (const value of [-30, 0, 10]) {
    const { sd, isRough } = spreadOf({ value, deviation: 15 }, 1000, 0.01349);
    expect([sd > 0.009 && sd < 0.016, isRough]).toEqual([true, true]);
  }
  expectRelative(spreadOf({ value: 90, deviation: 10 }, 1001, 0.01349).sd, 0.3, 0.02);
});

test("an empty group gets the widest intervals and a warning, and a rough SD is named", async () => {
  const { estimator, draw } = descriptionOf({}, 5000);
  const { x, group } = draw(insecureSeededRandom(1));
  const { value, warnings } = await runSeededForTests(estimator, { x, group: [group[0].map(() => 0)] }, 1);
  const line = value.find((own) => own.group === 1);
  expect(line).toEqual({ column: "age", group: 1, count: expect.any(Number), interval: [0, 120] });
  expect(warnings).toEqual([
    expect.stringMatching(/group "1" has few rows/),
    expect.stringMatching(/SD of .*"cost" is rough/),
  ]);
});

test("the intervals cover weighted means and shares at epsilon 1", async () => {
  const rates = Object.values(await descriptionRates({ weights: "weight" }, 1000, 120));
  expect(Math.min(...rates)).toBeGreaterThan(0.95 - rateTolerance(0.95, 120));
});

test.each([
  [{ x: ["age", "town"] }, /"town" is text/],
  [{ weights: "smoker" }, /weights.*"smoker" is categorical/],
  [{ method: "table1" }, /Did you mean "describe"/],
])("%j is refused", async (analysis, message) => {
  await expect(run(analysis)).rejects.toThrow(message);
});
