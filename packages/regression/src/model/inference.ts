import { InputError, suggest, type Coefficient } from "@hushstat/core";
import { chiSquareSurvival, dot, mapEigenvalues, multiplyVector, normalCdf, type Rows } from "@hushstat/numeric";
import { brief } from "./model.js";

/** A Wald test of one or more coefficients. */
export interface JointTest {
  /** The squared distance from the estimate in units of its covariance; for one coefficient, z². */
  readonly statistic: number;
  readonly degrees: number;
  readonly pValue: number;
}

/** Tests that the named coefficients have the given values. */
export function jointTest(
  coefficients: readonly Coefficient[],
  covariance: Rows,
  values: Readonly<Record<string, number>>,
): JointTest {
  const names = coefficients.map(({ name }) => name);
  const places = Object.entries(values ?? {}).map(([name, value]) => {
    if (!names.includes(name)) throw new InputError(name, `is not a coefficient. ${suggest(name, names)}`);
    if (!Number.isFinite(value)) throw new InputError(name, "must be a finite number, such as 0.");
    return names.indexOf(name);
  });
  if (places.length === 0) throw new InputError("values", "names no coefficient. Give one, as in { age: 0 }.");
  // Working in standard errors keeps columns of very different units from spoiling the inverse.
  const errors = places.map((place) => Math.sqrt(covariance[place][place]) || Number.MIN_VALUE);
  const gaps = places.map((place, at) => (coefficients[place].estimate - values[names[place]]) / errors[at]);
  const correlation = places.map((row, first) =>
    places.map((column, second) => covariance[row][column] / errors[first] / errors[second]),
  );
  const precision = mapEigenvalues(correlation, (value) => 1 / Math.max(value, Number.EPSILON));
  const statistic = dot(gaps, multiplyVector(precision, gaps));
  return { statistic, degrees: places.length, pValue: chiSquareSurvival(statistic, places.length) };
}

const TITLES = { identity: "Linear model", logit: "Logistic model, in log odds", log: "Poisson model, in log rates" };

function inferenceCells({ estimate, standardError, interval }: Coefficient): string[] {
  if (standardError === undefined || !interval) return [];
  const z = estimate / standardError || 0;
  const pValue = 2 * normalCdf(-Math.abs(z));
  return [brief(standardError), z.toFixed(2), pValue >= 1e-4 ? pValue.toFixed(4) : "<0.0001", ...interval.map(brief)];
}

/** The coefficient table as text, with z and p-values where there are standard errors. */
export function formatCoefficients(model: {
  readonly link: keyof typeof TITLES;
  readonly coefficients: readonly Coefficient[];
  readonly confidence?: number;
  readonly scale?: number;
}): string {
  const { link, coefficients, confidence, scale } = model;
  const ends = confidence ? [1 - confidence, 1 + confidence].map((end) => `${brief(50 * end)}%`) : [];
  const header = ["", "estimate", ...(confidence ? ["std. error", "z", "p", ...ends] : [])];
  const rows = [header, ...coefficients.map((row) => [row.name, brief(row.estimate), ...inferenceCells(row)])];
  const widths = header.map((_, at) => rows.reduce((width, row) => Math.max(width, row[at]?.length ?? 0), 0));
  const lines = rows.map((row) => row.map((cell, at) => cell[at ? "padStart" : "padEnd"](widths[at])).join("  "));
  return [TITLES[link], ...lines, ...(scale ? [`Residual scale: ${brief(scale)}`] : [])].join("\n");
}
