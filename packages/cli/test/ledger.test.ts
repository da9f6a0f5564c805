import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { killRuns, raceRuns } from "../reproduce/ledger.js";
import { folderWith, hushstat } from "./harness.js";

const meanAge = { name: "mean age", method: "mean", x: "age" };
const columns = { age: { bounds: [0, 100] }, arm: { levels: ["a", "b"] } };

/** A data set with a ledger, and a way to run plans on both. */
function dataSet() {
  const folder = folderWith({ "data.csv": "age,arm,person\n30,a,1\n40,a,2\n50,a,3\n" });
  const [planPath, ledger] = [join(folder, "plan.json"), join(folder, "data.ledger")];
  const run = (changes) => {
    const plan = { data: "data.csv", columns, budget: { epsilon: 1 }, analyses: [{ ...meanAge, epsilon: 0.4 }] };
    writeFileSync(planPath, JSON.stringify({ ...plan, ...changes }));
    return hushstat("run", planPath, "--ledger", ledger);
  };
  return { ledger, run, state: async () => JSON.parse((await hushstat("ledger", ledger, "--json")).out) };
}

test("a new ledger takes the plan's budget, and the run that would pass it exits with 3", async () => {
  const { ledger, run, state } = dataSet();
  expect([(await run()).code, (await run({ budget: { epsilon: 9 } })).code]).toEqual([0, 0]);
  expect(await run({ data: "absent.csv" })).toEqual({
    code: 3,
    out: "",
    error: expect.stringMatching(/0.2 of 1 .*left/),
  });
  expect(await state()).toMatchObject({ limit: { epsilon: 1 }, spent: { epsilon: 0.8 }, left: { epsilon: 0.2 } });
  expect((await hushstat("ledger", ledger)).out).toMatch(/left +0.2[^]*replace-one[^]*0.4 +0 +plan.json: mean age/);
});

test("the command sets a limit once, and a plan of several analyses is one charge", async () => {
  const { ledger, run, state } = dataSet();
  expect((await hushstat("ledger", ledger)).code).toBe(2);
  expect((await hushstat("ledger", ledger, "--epsilon", "much")).code).toBe(2);
  expect((await hushstat("ledger", ledger, "--epsilon", "3", "--delta", "1e-6")).code).toBe(0);
  expect((await hushstat("ledger", ledger, "--epsilon", "4")).code).toBe(2);
  await run({ analyses: [meanAge, meanAge] });
  await run({ neighbours: "add-remove" });
  expect((await state()).charges).toMatchObject([{ epsilon: 1 }, { epsilon: 0.8, convertedFrom: "add-remove" }]);
});

test.each([
  ["a bad option", { analyses: [{ ...meanAge, epsilom: 1 }] }],
  ["a missing file", { data: "absent.csv" }],
  ["a missing column", { columns: { agee: columns.age }, analyses: [{ ...meanAge, x: "agee" }] }],
  ["an exact result", { analyses: [meanAge, { method: "micr", x: "age", y: "age", private: false }] }],
  [
    "an empty public group",
    {
      columns: { ...columns, arm: { ...columns.arm, public: true } },
      analyses: [meanAge, { method: "dp-mmd", x: "age", group: "arm" }],
    },
  ],
])("a plan refused for %s costs nothing", async (_cause, changes) => {
  const { ledger, run } = dataSet();
  expect(await run(changes)).toMatchObject({ code: 2, out: "" });
  expect(existsSync(ledger)).toBe(false);
});

test.each([
  [{ unit: { column: "person" } }, /unit: the ledger protects each row/],
  [{ columns: { ...columns, arm: { ...columns.arm, public: true } } }, /columns.arm.public: the ledger protects/],
])("a plan that protects something else is refused: %j", async (changes, cause) => {
  const { run, state } = dataSet();
  await run();
  expect(await run(changes)).toEqual({ code: 2, out: "", error: expect.stringMatching(cause) });
  expect((await state()).charges).toHaveLength(1);
});

test("a damaged ledger stops the run", async () => {
  const { ledger, run } = dataSet();
  await run();
  writeFileSync(ledger, readFileSync(ledger, "utf8").replace("0.4", "0.1"));
  expect(await run()).toEqual({ code: 2, out: "", error: expect.stringMatching(/damaged at line 2/) });
});

test("racing processes get what there is and no more", async () =>
  expect(await raceRuns(4, 2)).toEqual({ shown: 2, refused: 2, charged: 2 }));

test("killed runs show nothing unpaid, and the ledger reopens", async () =>
  expect(await killRuns(3)).toMatchObject({ shownUnpaid: 0, failedToReopen: 0 }));
