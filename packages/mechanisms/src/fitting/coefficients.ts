// A table of coefficients: its tests, its ratios, its stored form and its text.
import { InputError, suggest, type Coefficient } from "@hushstat/core";
import { chiSquareSurvival, dot, mapEigenvalues, multiplyVector, normalCdf, type Rows } from "@hushstat/numeric";
import * as z from "zod";

const interval = z.tuple([z.number(), z.number()]).readonly();

export const storedCoefficient = z.strictObject({
  name: z.string(),
  estimate: z.number(),
  standardError: z.number().nonnegative().optional(),
  interval: interval.optional(),
  pValue: z.number().min(0).max(1).optional(),
  ratio: z.number().nonnegative().optional(),
  ratioInterval: interval.optional(),
});

/** Refuses a stored covariance that cannot be that of the coefficients. */
export function requireCovariance(
  { coefficients, covariance }: { readonly coefficients: readonly unknown[]; readonly covariance?: Rows },
  context: z.RefinementCtx,
): void {
  if (!covariance) return;
  const isSquare = [covariance, ...covariance].every(({ length }) => length === coefficients.length);
  if (isSquare && covariance.every((row, at) => row[at] >= 0)) return;
  const problem = isSquare ? "has a negative variance" : "does not match the coefficients";
  context.addIssue({
    code: "custom",
    path: ["covariance"],
    message: `${problem}. The model is damaged: store it again.`,
  });
}

/** A number to four digits, for a summary. */
export const brief = (value: number): string => String(Number(value.toPrecision(4)));

const pValueOf = (estimate: number, error: number): number => 2 * normalCdf(-Math.abs(estimate / error || 0));
/** JSON has no infinity, so a ratio stops at about 1e300. */
const ratioOf = (logarithm: number): number => Math.exp(Math.min(logarithm, 690));

/** Adds a p-value to each coefficient that has an error, and ratios if the coefficients are logarithms. */
export function withTests(coefficients: readonly Coefficient[], areLogarithms: boolean): Coefficient[] {
  return coefficients.map((coefficient) => {
    const { estimate, standardError, interval } = coefficient;
    return {
      ...coefficient,
      ...(standardError !== undefined && { pValue: pValueOf(estimate, standardError) }),
      ...(areLogarithms && { ratio: ratioOf(estimate) }),
      ...(areLogarithms && interval && { ratioInterval: [ratioOf(interval[0]), ratioOf(interval[1])] as const }),
    };
  });
}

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
  covariance: Rows | undefined,
  values: Readonly<Record<string, number>>,
): JointTest {
  if (!covariance) throw new InputError("", "This model has no covariance. Fit one with intervals to test it.");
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

function inferenceCells({ estimate, standardError, interval }: Coefficient): string[] {
  if (standardError === undefined || !interval) return [];
  const [z, pValue] = [estimate / standardError || 0, pValueOf(estimate, standardError)];
  return [brief(standardError), z.toFixed(2), pValue >= 1e-4 ? pValue.toFixed(4) : "<0.0001", ...interval.map(brief)];
}

/** The lines of a coefficient table, with z and p-values where there are standard errors. `ratio` heads any ratios. */
export function coefficientLines(
  { coefficients, confidence }: { readonly coefficients: readonly Coefficient[]; readonly confidence?: number },
  ratio = "ratio",
): string[] {
  const ends = confidence ? [1 - confidence, 1 + confidence].map((end) => `${brief(50 * end)}%`) : [];
  const header = [
    ...["", "estimate", ...(confidence ? ["std. error", "z", "p", ...ends] : [])],
    ...(coefficients.some((row) => row.ratio !== undefined) ? [ratio, ...ends] : []),
  ];
  const rows = [
    header,
    ...coefficients.map((row) => [
      ...[row.name, brief(row.estimate), ...inferenceCells(row)],
      ...(row.ratio === undefined ? [] : [row.ratio, ...(row.ratioInterval ?? [])].map(brief)),
    ]),
  ];
  const widths = header.map((_, at) => rows.reduce((width, row) => Math.max(width, row[at]?.length ?? 0), 0));
  return rows.map((row) => row.map((cell, at) => cell[at ? "padStart" : "padEnd"](widths[at] ?? 0)).join("  "));
}
