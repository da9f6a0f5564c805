// A survey and a check are paid for inside a method's cost.
import { tightestEpsilon } from "@hushstat/accounting";
import { createContext, insecureSeededRandom } from "@hushstat/core";
import * as federated from "@hushstat/federated";
import * as optim from "@hushstat/optim";
import * as regression from "@hushstat/regression";
import { expect, test } from "vitest";
import { awkwardTable, SHAPES } from "../reproduce/support/awkward-tables.js";

const { x, y, ...columns } = awkwardTable(SHAPES.skewed, "number", 400, 1);
const methods = { ...regression, ...optim, ...federated };
const delta = 1e-6;

test.each([
  ["noisyGd", { delta, steps: 3 }, 1],
  ["covariancePerturbation", {}, 1],
  ["dpSgd", { delta, rows: 400, epochs: 3 }, 1],
  ["dpSgd", { delta, rows: 400, epochs: 1, batchSize: 200 }, 1],
  ["gossipDpSgd", { delta, rows: 400, rounds: 3, parties: 2 }, 2],
  ["dpNorm", { delta, rounds: 3, parties: 2 }, 2],
  ["decentralizedWorSgd", { delta, parties: 2, batchSize: 200 }, 2],
  ["infembler", { delta, parties: 2 }, 2],
])("the draws of %s with %j add up to its epsilon", async (name, options, parties) => {
  const [context, events] = [createContext(insecureSeededRandom(1)), []];
  const release = (mechanism, value) => (events.push(...mechanism.cost.events), context.release(mechanism, value));
  const estimator = methods[name]({ ...columns, epsilon: 2, standardise: true, ...options });
  await estimator.estimate({ x, y }, { ...context, release });
  // The parties draw in turn, and each pays for its own draws.
  const own = events.filter((_, at) => at % parties === 0);
  expect(own.length).toBeGreaterThan(6);
  for (const spent of [own, estimator.cost.events].map((each) => tightestEpsilon(each, options.delta ?? 0))) {
    expect(spent).toBeGreaterThan(1.98);
    expect(spent).toBeLessThanOrEqual(2 + 1e-9);
  }
});
