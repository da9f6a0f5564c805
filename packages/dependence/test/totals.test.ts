// The forms for totals release what the forms for rows do.
import { createContext, insecureSeededRandom } from "@hushstat/core";
import { micrGeom, micrLap, ticrLap } from "@hushstat/dependence";
import { estimateInMemory } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { expect, test } from "vitest";
import { parabola, ranges } from "./samples.js";

// Blanks, junk, values beyond the bounds and values on the edges of bins.
const awkward = [NaN, null, "?", -7, 1e300, 0, 0.5, 1 / 3, 1, 1.5];
const data = { x: [...parabola.x, ...awkward], y: [...parabola.y, ...awkward.toReversed()] };
const options = { ...ranges, xMissing: 0.5, epsilon: 1 };

/** The input and the sensitivity of a run's one release. */
async function releaseOf(run) {
  const context = createContext(insecureSeededRandom(1));
  let seen;
  const release = (mechanism, input) => {
    seen = { input, sensitivity: mechanism.sensitivity };
    return context.release(mechanism, input);
  };
  await run({ ...context, release });
  return seen;
}

function releaseOnTotals({ fromTotals }) {
  const [x, y] = [data.x, data.y].map((cells) => [{ type: "numeric", cells }]);
  return releaseOf((context) => estimateInMemory(fromTotals, { x, y }, context));
}

test.each([micrLap, ticrLap].map((method) => [method.id, method(options)]))(
  "%s has the same score and noise on totals as on rows",
  async (_id, estimator) => {
    const { input, sensitivity } = await releaseOf((context) => estimator.estimate(data, context));
    expect(await releaseOnTotals(estimator)).toEqual({ input: expect.closeTo(input, 12), sensitivity });
  },
);

test("micr-geom counts every row, so that the total is public", async () => {
  expect(total((await releaseOnTotals(micrGeom(options))).input)).toBe(data.x.length);
});

test("a filter is refused, since the number of rows sets the noise", () => {
  const [x, y] = ["x", "y"].map((name) => [{ name, type: "numeric" }]);
  for (const method of [micrLap, ticrLap, micrGeom]) {
    const query = () => method(options).fromTotals.query({ x, y, group: [], size: 1000, filtered: true });
    expect(query).toThrow("a filter makes that secret");
  }
});
