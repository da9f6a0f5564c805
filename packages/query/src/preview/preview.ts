import { statedPoint } from "@hushstat/accounting";
import { InputError, type EpsilonDelta, type Registry } from "@hushstat/core";
import { columnsByTable } from "../data/open-tables.js";
import { explainStep } from "../explain.js";
import { QUOTED_DELTA } from "../plan/allocate.js";
import { atPath } from "../plan/analysis.js";
import { stepsOf, storedIn } from "../plan/execute.js";
import { takesGaussian } from "../plan/grants.js";
import { registryOf, type Methods } from "../methods.js";
import { prepare, type Prepared } from "../prepare.js";
import { checkExpectations, type Expectations } from "./expectations.js";
import { accuracyMeter, decisionOf, errorsByFigure, type Accuracy, type FigureErrors } from "./measure.js";
import { simulator, unlessRefused, type Simulator } from "./simulate.js";
import { solveFor } from "./solve.js";

/** The size to assume, and what to solve for. */
export interface PreviewOptions {
  readonly rows: number;
  /** By column: the `mean` and `sd` of a number, or the `shares` of a category. */
  readonly expect?: Expectations;
  readonly accuracy?: { readonly error: number; readonly isRelative: boolean };
  readonly power?: number;
}

/** What to expect of one analysis. */
export interface Forecast extends Partial<Accuracy> {
  readonly name: string;
  readonly method: string;
  readonly epsilon: number | null;
  /** For a result that is a list: the errors of each kind of figure in it. */
  readonly figures?: readonly FigureErrors[];
  readonly power?: number;
  readonly trials?: number;
  readonly useless?: boolean;
  /** Each holds with the other left as it is; `null` if no amount that was tried is enough. */
  readonly needs?: { readonly epsilon: number | null; readonly rows: number | null };
  readonly note?: string;
}

const USELESS_ERROR = 0.5;
const USELESS_POWER = 0.3;
const NEARLY_EXACT_EPSILON = 300;
const MOST_ROWS = 300_000;

type Outlook = Omit<Forecast, "name" | "method" | "epsilon">;

const powerOf = (values: readonly unknown[]): number => values.filter(decisionOf).length / (values.length || 1);

async function meterAt(
  simulate: Simulator,
  rows: number,
  epsilon: number,
): Promise<{ exact: unknown; meter: ReturnType<typeof accuracyMeter> }> {
  const [exact] = await unlessRefused(simulate(Math.max(NEARLY_EXACT_EPSILON, 30 * epsilon), rows, 1));
  return { exact, meter: accuracyMeter(exact, await unlessRefused(simulate(0.1 / rows, rows, 12))) };
}

async function needsOf(
  shortfall: (epsilon: number, rows: number) => Promise<number>,
  epsilon: number,
  rows: number,
): Promise<Forecast["needs"]> {
  const leastEpsilon = await solveFor((amount) => shortfall(amount, rows), epsilon, [1e-4, 100]);
  const leastRows = await solveFor((amount) => shortfall(epsilon, amount), rows, [20, Math.max(MOST_ROWS, rows)]);
  return { epsilon: leastEpsilon ?? null, rows: leastRows === undefined ? null : Math.round(leastRows) };
}

async function outlook(
  simulate: Simulator,
  { epsilon }: EpsilonDelta,
  { rows, accuracy, power }: PreviewOptions,
  quantiles: readonly unknown[],
): Promise<Outlook> {
  const values = await simulate(epsilon, rows);
  if (decisionOf(values[0]) !== undefined) {
    const found = { power: powerOf(values), trials: values.length, useless: powerOf(values) < USELESS_POWER };
    if (power === undefined) return found;
    const shortfall = async (...setting: [number, number]): Promise<number> =>
      Math.min(4, power / powerOf(await unlessRefused(simulate(...setting))));
    return { ...found, needs: await needsOf(shortfall, epsilon, rows) };
  }

  const { exact, meter } = await meterAt(simulate, rows, epsilon);
  if (!meter) return { note: "its result has no figure to compare" };
  const measured = meter(values);
  const figures = errorsByFigure(exact, values, quantiles);
  const found = {
    ...measured,
    ...(figures.length > 0 && { figures }),
    trials: values.length,
    useless: measured.relativeError > USELESS_ERROR,
  };
  if (!accuracy) return found;
  const shortfall = async (otherEpsilon: number, otherRows: number): Promise<number> => {
    const measure = otherRows === rows ? meter : (await meterAt(simulate, otherRows, otherEpsilon)).meter;
    const trials = await unlessRefused(simulate(otherEpsilon, otherRows));
    if (!measure || trials.length === 0) return Infinity;
    return measure(trials)[accuracy.isRelative ? "relativeError" : "error"] / accuracy.error;
  };
  return { ...found, needs: await needsOf(shortfall, epsilon, rows) };
}

/** Made-up rows would not meet a query's conditions or a public table's keys. A query's noise is known without them. */
async function withoutSimulation(prepared: Prepared, index: number): Promise<string | undefined> {
  const { plan, analyses, allocation } = prepared;
  const isPublic = [...columnsByTable([analyses[index]]).keys()].some((name) => plan.tables?.get(name)?.public);
  if (plan.analyses[index].sql === undefined)
    return isPublic ? "it joins a public table, whose rows cannot be made up" : undefined;
  const { margins = {}, caps } = await explainStep(prepared, stepsOf(analyses, allocation)[index]);
  const widths = Object.entries(margins).map(
    ([alias, margin]) => `${alias} is within ${Number(margin.toPrecision(3))}`,
  );
  if (widths.length === 0) return "its errors depend on the sizes of its groups; `hushstat explain` shows its noise";
  return `at any number of rows, ${widths.join(", ")}${caps?.maxRows === "auto" ? ", times the cap that is chosen" : ""}`;
}

/** Simulates each analysis at the epsilon that the plan gives it. It reads no data and spends nothing. */
export async function forecastsOf(
  prepared: Prepared,
  registry: Registry,
  options: PreviewOptions,
): Promise<Forecast[]> {
  if (!(Number.isInteger(options.rows) && options.rows > 0))
    throw new InputError("rows", "is required. Give the number of rows to assume.");
  const {
    plan,
    analyses,
    allocation: { estimators },
  } = prepared;
  const { expect = {} } = options;
  checkExpectations(expect, [plan, ...(plan.tables?.values() ?? [])].flatMap(storedIn), plan.autoBounds);
  const forecasts: Forecast[] = [];
  for (const [index, entry] of plan.analyses.entries()) {
    const [{ name, method, path, awaitsBounds }, { cost }] = [analyses[index], estimators[index]];
    if (!cost || cost.randomDpGamma !== undefined) {
      forecasts.push({ name, method: method.id, epsilon: null, note: "it is not differentially private" });
      continue;
    }
    const point = statedPoint(cost, plan.budget?.delta || QUOTED_DELTA);
    const unsimulated = await withoutSimulation(prepared, index);
    if (unsimulated) {
      forecasts.push({ name, method: method.id, epsilon: point.epsilon, note: unsimulated });
      continue;
    }
    const isGaussian =
      takesGaussian(estimators[index]) && cost.events.every(({ mechanism }) => mechanism === "gaussian");
    const simulate = simulator(plan, entry, { delta: point.delta, isGaussian, expect }, registry);
    const found = await outlook(simulate, point, options, [entry.q ?? []].flat()).catch((error) =>
      // The analysis ran as the first of a plan of its own.
      atPath(path, () => {
        if (typeof error?.path === "string") error.path = error.path.replace(/^analyses\[0\]\.?/, "");
        throw error;
      }),
    );
    const note = awaitsBounds.some((column) => !expect[column])
      ? { note: 'a column with "auto" bounds is taken as 0 to 1; give its mean and sd' }
      : {};
    forecasts.push({ name, method: method.id, epsilon: point.epsilon, ...note, ...found });
  }
  return forecasts;
}

/** Each analysis's expected error or power on made-up rows. It reads no data and spends nothing. */
export async function previewPlan(plan: object, options: Methods & PreviewOptions): Promise<Forecast[]> {
  const registryFor = registryOf(options);
  return forecastsOf(await prepare(plan, registryFor), await registryFor(), options);
}
