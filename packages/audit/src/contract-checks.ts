// What every method owes its callers, apart from privacy. Each check yields the problems that it finds.
import { gdpToEpsilon, tightestEpsilon } from "@hushstat/accounting";
import {
  asEstimator,
  createContext,
  describeSchema,
  insecureSeededRandom,
  isHushstatError,
  type Accountant,
  type AnyMethod,
  type AuditCase,
  type Cost,
  type Estimate,
  type PrivacyEvent,
  type Runnable,
} from "@hushstat/core";
import { JUNK, NeighbourSpace } from "./neighbours.js";
import { flatten } from "./values.js";

const RESULT_KEYS = ["value", "interval", "covers", "warnings", "method", "exPostEpsilon"];

function refuses(method: AnyMethod, options: unknown): boolean {
  try {
    method(options as never);
    return false;
  } catch (error) {
    return isHushstatError(error);
  }
}

export function* checkEntry(method: AnyMethod): Generator<string> {
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(method.id)) yield "its id is not in kebab case";
  if (!method.summary) yield "it has no summary";
  if (describeSchema(method.options).type !== "object")
    yield "its options do not describe themselves as a JSON Schema object";
  if (method.kind !== "accountant" && !method.audit?.(1).length) yield "it offers no audit setting";
}

export function* checkSchema(method: AnyMethod, options: object): Generator<string> {
  if (!refuses(method, { ...options, noSuchOption: 1 })) yield "it accepts an unknown option";
  if (!("epsilon" in options)) return;
  for (const epsilon of [undefined, 0, -1, NaN, Infinity, "1"]) {
    if (!refuses(method, { ...options, epsilon })) yield `it does not refuse epsilon ${epsilon} with an InputError`;
  }
}

export function* checkCost(method: AnyMethod, cost: Cost | null): Generator<string> {
  if ((cost === null) !== (method.private === false))
    yield "its cost must be null exactly if it is marked private: false";
  if (!cost) return;
  if (cost.events.length === 0) yield "its cost has no events";
  const composed = tightestEpsilon(JSON.parse(JSON.stringify(cost.events)), cost.stated?.delta ?? 1e-6);
  if (!(composed <= (cost.stated?.epsilon ?? Number.MAX_VALUE) * (1 + 1e-9))) {
    yield `its events compose to epsilon ${composed}, above the ${cost.stated?.epsilon} that it states`;
  }
}

function resultProblem(estimate: Estimate<unknown>): string | undefined {
  const stray = Object.keys(estimate).find((key) => !RESULT_KEYS.includes(key));
  if (stray) return `has the undocumented field "${stray}"`;
  if (estimate.value === undefined) return "has no value";
  if (!flatten(estimate).numbers.every(Number.isFinite)) return "holds a number that is not finite";
  if (estimate.interval && !(estimate.interval[0] <= estimate.interval[1]))
    return "has an interval that is not [low, high]";
  return undefined;
}

/** The given inputs, then tables with one row of each kind of junk, and with nothing else. */
function* inputsOf({ pairs = [], table }: AuditCase<unknown, unknown>): Generator<[string, unknown]> {
  for (const data of pairs.flat()) yield ["a given input", data];
  if (!table) return;
  const space = new NeighbourSpace(table.domains, table.rows, "replace-one", insecureSeededRandom(1));
  for (const junk of JUNK) {
    const [, columns] = space.columns({ ...space.fresh(), other: table.domains.map(() => junk) });
    yield [`one row of ${String(junk) || "empty text"}`, table.data(columns)];
    const spoiled = columns.map((cells, column) => (table.domains[column].public ? cells : cells.map(() => junk)));
    yield [`rows that are all ${String(junk) || "empty text"}`, table.data(spoiled)];
  }
}

export async function checkResults(
  runnable: Runnable<unknown, unknown>,
  setting: AuditCase<unknown, unknown>,
): Promise<string[]> {
  const estimator = asEstimator(runnable);
  for (const [name, data] of inputsOf(setting)) {
    try {
      estimator.check?.(data);
      const problem = resultProblem(await estimator.estimate(data, createContext(insecureSeededRandom(1))));
      if (problem) return [`on ${name}, its result ${problem}`];
    } catch (error) {
      return [`it throws on ${name}: ${error}`];
    }
  }
  return [];
}

/** An accountant must never be below the exact epsilon, where that is known. */
export function* checkAccountant(accountant: Accountant): Generator<string> {
  const delta = 1e-6;
  const known: [PrivacyEvent, number][] = [
    [{ mechanism: "gaussian", noiseMultiplier: 4, count: 16 }, gdpToEpsilon(1, delta)],
    [{ mechanism: "zcdp", rho: 0.5 }, gdpToEpsilon(1, delta)],
    [{ mechanism: "laplace", noiseMultiplier: 1 }, 1 + 2 * Math.log1p(-delta)],
    [{ mechanism: "pure", epsilon: 1, count: 3 }, 3 + Math.log1p(-delta * (1 + Math.exp(-1)) ** 3)],
  ];
  for (const [event, exact] of known.filter(([event]) => accountant.supports(event))) {
    const epsilon = accountant.epsilon([event], delta);
    if (!(epsilon >= exact * (1 - 1e-12)))
      yield `it gives ${epsilon} for ${JSON.stringify(event)}, below the exact ${exact}`;
  }
}
