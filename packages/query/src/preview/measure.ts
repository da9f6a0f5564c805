// How far a method's noisy values lie from its values with almost no noise, whatever their shape.

type Fields = Record<string, unknown>;

/** The error of the typical part of a result: in its own units, and as a share of what there is to learn. */
export interface Accuracy {
  readonly error: number;
  readonly relativeError: number;
}

/** In a row of a result, the first of these is the figure that counts. */
const FIGURES = ["estimate", "mean", "count", "share", "density", "value", "score"];
const LABELS = ["key", "name", "at", "q", "x", "y"];

const isRecord = (value: unknown): value is Fields => typeof value === "object" && value !== null;

/** The decision of a test, if the value is one. */
export function decisionOf(value: unknown): boolean | undefined {
  return isRecord(value) && typeof value.reject === "boolean" ? value.reject : undefined;
}

/** A value's figures by label, so that results with different keys can be compared. */
export function figuresOf(value: unknown, label = ""): [label: string, figure: number][] {
  if (typeof value === "number") return [[label, value]];
  if (!isRecord(value)) return [];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as unknown[]).flatMap((item, index) => {
      const names = isRecord(item) ? LABELS.flatMap((key) => (key in item ? [item[key]] : [])) : [];
      return figuresOf(item, `${label}/${names.length > 0 ? names : index}`);
    });
  }
  const main = ["coefficients", "values", "means", "points", "pairs", "model", ...FIGURES].find((key) => key in value);
  return main ? figuresOf(value[main], label) : [];
}

function median(values: readonly number[]): number {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

/** The root mean square error of each figure. A figure that a result leaves out counts as 0. */
function errorsOf(values: readonly unknown[], truths: readonly [string, number][]): number[] {
  const trials = values.map((value) => new Map(figuresOf(value)));
  return truths.map(([label, truth]) =>
    Math.sqrt(trials.reduce((sum, trial) => sum + ((trial.get(label) ?? 0) - truth) ** 2, 0) / trials.length),
  );
}

/**
 * Fixes the yardstick from a nearly exact value and some that are all noise. What there is to learn is the figure's
 * size, or the error of a blind guess where bounds make that smaller.
 */
export function accuracyMeter(
  exact: unknown,
  blind: readonly unknown[],
): ((values: readonly unknown[]) => Accuracy) | undefined {
  const truths = figuresOf(exact);
  if (truths.length === 0) return undefined;
  const guessErrors = errorsOf(blind, truths);
  const scales = truths.map(([, truth], index) => Math.min(Math.abs(truth) || 1, guessErrors[index] || Infinity));
  return (values) => {
    const errors = errorsOf(values, truths);
    return { error: median(errors), relativeError: median(errors.map((error, index) => error / scales[index])) };
  };
}
