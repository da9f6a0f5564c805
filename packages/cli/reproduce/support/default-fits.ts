// Runs a fitting method with its required options alone, and scores it against a constant and a fit without noise.
import { describeSchema, runSeededForTests, type AnyMethod, type Estimator } from "@hushstat/core";
import { createEncoder, toColumns } from "@hushstat/mechanisms";
import { addOuter, addScaled, cholesky, dot, identity, sigmoid, solveFactored, total } from "@hushstat/numeric";
import { builtInPlugins } from "../../src/built-in.js";
import { awkwardTable, SHAPES, type AwkwardTable, type Response } from "./awkward-tables.js";

/** One use of a method. */
export interface Trial {
  readonly method: AnyMethod;
  readonly shape: keyof typeof SHAPES;
  readonly response: Response;
  /** The columns are declared without bounds. */
  readonly unbounded?: boolean;
  readonly options?: object;
}

const PACKAGES = ["@hushstat/regression", "@hushstat/optim", "@hushstat/federated"];
/** These take features and a target, and give no model. */
const NO_MODEL = ["gp-hyperparameter-selection", "infembler-site-release"];
/** The tasks have checks of their own. */
const TASKS = /-regression$|whitened-newton/;
const SMOOTHERS = /^(gp-|binned-|rkhs-|eptr-nw)|hist|tree/;
const CLASSIFIERS = /logistic|svm|bayes$/;
const REGRESSIONS = /linear|cov|ols|nw|^gp-|binned-|hist|tree/;
const EXACT_IN_ROWS = /^gp-(cloaking|prior)/;

const optionsOf = (method: AnyMethod): string[] => Object.keys(describeSchema(method.options).properties ?? {});

/** Every paper's method that fits a model, on each kind of table that it takes. */
export async function allTrials(): Promise<Trial[]> {
  const methods = (await builtInPlugins())
    .filter(({ name }) => PACKAGES.includes(name))
    .flatMap((plugin) => plugin.methods)
    .filter((method) => ["features", "target"].every((key) => optionsOf(method).includes(key)))
    .filter(({ id }) => !NO_MODEL.includes(id) && !TASKS.test(id));
  return methods.flatMap((method): Trial[] => {
    const { id, plan } = method;
    const responses: Response[] = CLASSIFIERS.test(id)
      ? ["binary"]
      : REGRESSIONS.test(id)
        ? ["number"]
        : ["number", "binary"];
    const shapes = SMOOTHERS.test(id)
      ? (["curve", ...(/rkhs|nw/.test(id) ? (["skewed"] as const) : [])] as const)
      : (["skewed", "off centre"] as const);
    const poisson =
      id === "clipped-gd" || id === "noisy-iht" ? { loss: "poisson" } : id.includes("glm") && { family: "poisson" };
    return shapes.flatMap((shape) => [
      ...responses.map((response) => ({ method, shape, response })),
      ...(plan?.roles.x?.unbounded ? [{ method, shape, response: "number" as const, unbounded: true }] : []),
      ...(poisson ? [{ method, shape, response: "count" as const, options: poisson }] : []),
    ]);
  });
}

/** Names a trial. */
export const nameOf = ({ method, shape, response, unbounded }: Trial): string =>
  `${method.id}, ${shape}, ${response}${unbounded ? ", no bounds" : ""}`;

type Predict = (row: readonly unknown[]) => number;

/** Least squares, or the maximum-likelihood fit of a logistic or Poisson model, by Newton's method. */
function ordinaryFit({ features, x, y }: AwkwardTable, response: Response): Predict {
  const encoder = createEncoder(features);
  const encode = (row: readonly unknown[]): number[] => [
    1,
    ...encoder
      .encode(
        toColumns(
          [row],
          features.map(({ name }) => name),
        ),
      )
      .map(([cell]) => cell),
  ];
  const mean = { number: (value: number) => value, binary: sigmoid, count: Math.exp }[response];
  const rows = x.map(encode);
  const weights = new Float64Array(rows[0].length);
  if (response === "count") weights[0] = Math.log(total(y) / y.length);
  for (let step = 0; step < (response === "number" ? 1 : 10); step++) {
    const [score, hessian] = [new Float64Array(weights.length), identity(weights.length, 1e-9)];
    rows.forEach((row, at) => {
      const fitted = mean(dot(row, weights));
      addScaled(score, y[at] - fitted, row);
      addOuter(hessian, { number: 1, binary: fitted * (1 - fitted), count: fitted }[response], row);
    });
    addScaled(weights, 1, solveFactored(cholesky(hessian) as Float64Array[], score));
  }
  return (row) => mean(dot(encode(row), weights));
}

/** What a run gave. `predict` is missing where the method refused to release a model. */
interface Run {
  readonly predict?: Predict;
  readonly warnings: readonly string[];
  readonly forewarnings: readonly string[];
}

async function run(trial: Trial, table: AwkwardTable, epsilon: number, seed: number): Promise<Run> {
  const { method, unbounded } = trial;
  const { features, target, x, y } = table;
  const known = optionsOf(method);
  const choosesMasks = method.id === "hist-of-tree-personalized";
  const estimator = method({
    features: unbounded ? features.map(({ name, levels }) => ({ name, levels })) : features,
    target: unbounded ? { name: "y" } : target,
    epsilon,
    ...(known.includes("delta") && !method.id.startsWith("fm-") && { delta: 1e-6 }),
    ...(known.includes("rows") && { rows: y.length }),
    ...(known.includes("hidden") && !choosesMasks && { hidden: [] }),
    ...(known.includes("validation") && method.id === "deep-q-sgd" && { validation: awkwardValidation(trial) }),
    // A secure sum has the same noise among any number of clients, and a few are simulated far sooner.
    ...(method.id.startsWith("dca-") && { parties: 30 }),
    ...trial.options,
  } as never) as Estimator<unknown, unknown>;
  const hidden = choosesMasks ? { hidden: x.map((_, row) => [row % 4 === 0]) } : {};
  const { value, warnings = [] } = await runSeededForTests(estimator, { x, y, ...hidden }, seed);
  const { model, value: released } = Object(value);
  const fitted = [value, model, released].find((each) => Object(each).predict);
  return {
    predict: fitted && ((row) => Number(fitted.predict(row))),
    warnings,
    forewarnings: estimator.forewarn?.(y.length) ?? [],
  };
}

function awkwardValidation({ shape, response }: Trial): Pick<AwkwardTable, "x" | "y"> {
  const { x, y } = awkwardTable(SHAPES[shape], response, 50, 999);
  return { x, y };
}

/** How a run did on fresh rows. */
export interface Score extends Omit<Run, "predict"> {
  /** Its mean squared error over the best constant's, which for a label is the share of mistakes. 1 for a refusal. */
  readonly error: number;
  /** The share that it gets of what a fit without noise gains over that constant. */
  readonly gain: number;
}

/** An epsilon at which a smoother's noise is nothing beside its bias. */
const NO_NOISE = 1e5;
const ordinaryFits = new Map<string, Predict>();

/** A linear model is held to the ordinary fit, and a smoother to itself without noise. */
export async function score(trial: Trial, settings: { epsilon: number; rows: number; seed: number }): Promise<Score> {
  const { method, shape, response } = trial;
  const { epsilon, seed } = settings;
  const rows = EXACT_IN_ROWS.test(method.id) ? Math.min(settings.rows, 400) : settings.rows;
  const [table, fresh] = [
    awkwardTable(SHAPES[shape], response, rows, seed),
    awkwardTable(SHAPES[shape], response, 2000, 1000 + seed),
  ];
  const { predict, ...said } = await run(trial, table, epsilon, seed);
  if (!predict) return { ...said, error: 1, gain: 0 };

  const key = String([shape, response, rows, seed]);
  if (!ordinaryFits.has(key)) ordinaryFits.set(key, ordinaryFit(table, response));
  const isLinear = !SMOOTHERS.test(method.id) && method.id !== "eptr-bayes";
  const exact = !isLinear ? (await run(trial, table, NO_NOISE, seed)).predict : ordinaryFits.get(key);
  const givesLabels = response === "binary" && /svm|bayes$|rkhs/.test(method.id);
  const errorOf = (each: Predict): number =>
    total(fresh.x.map((row, at) => ((givesLabels ? Math.round(each(row)) : each(row)) - fresh.y[at]) ** 2));
  const mean = total(table.y) / rows;
  const [constant, ours, best] = [() => mean, predict, exact ?? (() => mean)].map(errorOf);
  // A method that cannot beat the constant even without noise has no gain to share in.
  return { ...said, error: ours / constant, gain: best < constant ? (constant - ours) / (constant - best) : 0 };
}

/** What the defaults must reach. */
export const TARGETS = { leastGain: 0.8, mostError: 1.1 };

/** How a method did with its defaults, over some runs. */
export interface Verdict {
  /** Its mean gain at epsilon 100. It is missing where the method said before the charge that it could not learn. */
  readonly gain?: number;
  /** Its largest error at epsilon 1 among the runs that gave no warning. */
  readonly silentError: number;
  /** The share of its runs, at both budgets, that warned though they had the least gain. */
  readonly falseAlarms: number;
}

/** Runs a trial at a large and at a usual budget. */
export async function verdict(trial: Trial, rows: number, runs: number): Promise<Verdict> {
  const [large, usual]: Score[][] = [[], []];
  for (let seed = 1; seed <= runs; seed++) {
    large.push(await score(trial, { epsilon: 100, rows, seed }));
    usual.push(await score(trial, { epsilon: 1, rows, seed }));
  }
  const warns = ({ warnings }: Score): boolean => warnings.length > 0;
  return {
    gain: large[0].forewarnings.length > 0 ? undefined : total(large.map(({ gain }) => gain)) / runs,
    silentError: Math.max(0, ...usual.filter((each) => !warns(each)).map(({ error }) => error)),
    falseAlarms:
      [...large, ...usual].filter((each) => warns(each) && each.gain >= TARGETS.leastGain).length / (2 * runs),
  };
}
