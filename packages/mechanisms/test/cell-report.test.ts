import { insecureSeededRandom } from "@hushstat/core";
import { cellReport } from "@hushstat/mechanisms";
import { expect, test } from "vitest";
import { expectAllClose, expectLaw, repeat } from "#support";

/** The chance of each set of marks among four cells, indexed by its bits. */
function lawOf({ name, base, gain }, place) {
  const chances = repeat(4, (cell) => base + (cell === place ? gain : 0));
  if (name === "grr") return chances;
  return repeat(16, (bits) =>
    chances.reduce((all, chance, cell) => all * ((bits >> cell) & 1 ? chance : 1 - chance), 1),
  );
}

test("the weights that undo the noise have their known values", () => {
  const weightsOf = ({ base, gain }) => [(1 - base) / gain, -base / gain];
  expectAllClose(weightsOf(cellReport("rr", 4, 1)), [2.541494, -1.541494], 1e-6);
  expectAllClose(weightsOf(cellReport("grr", 4, 1)), [2.74593, -0.581977], 1e-6);
});

test.each(["rr", "grr", "oue"])("%s follows a law whose largest log ratio is epsilon", (name) => {
  const [report, random] = [cellReport(name, 4, 1), insecureSeededRandom(1)];
  const [first, second] = [lawOf(report, 0), lawOf(report, 2)];
  const loss = Math.max(...first.map((chance, outcome) => Math.abs(Math.log(chance / second[outcome]))));
  expect(loss).toBeLessThanOrEqual(1);
  expect(loss).toBeCloseTo(1, 9);
  const outcomeOf = (marks) => (name === "grr" ? marks[0] : marks.reduce((bits, cell) => bits + 2 ** cell, 0));
  expectLaw(
    repeat(8000, () => outcomeOf(report.sample(2, random))),
    second,
  );
});

test("auto changes to unary encoding above 3 e^epsilon + 2 cells", () => {
  expect([10, 11].map((cells) => cellReport("auto", cells, 1).name)).toEqual(["grr", "oue"]);
});
