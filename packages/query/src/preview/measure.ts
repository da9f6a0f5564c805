// How far a method's noisy values lie from its values with almost no noise, whatever their shape.

type Fields = Record<string, unknown>;

/** The error of the typical part of a result: in its own units, and as a share of what there is to learn. */
export interface Accuracy {
  readonly error: number;
  readonly relativeError: number;
}

/** The errors of one kind of figure, such as the groups' means or their medians, in its own units. */
export interface FigureErrors {
  readonly figure: string;
  /** That of the median row. */
  readonly error: number;
  /** The row that is worst off, with its value on the made-up rows. */
  readonly worst: { readonly row: string; readonly error: number; readonly value: number };
}

/** What a whole result is about, ahead of any counts or means that it also has. */
const HEADLINES = ["difference", "variances", "auc", "accuracy", "rmse"];
/** Where else a result keeps its figures. */
const PARTS = ["coefficients", "values", "means", "points", "pairs", "model"];
/** In a row of a result, the first of these is the figure that counts. */
const FIGURES = ["estimate", "mean", "count", "share", "density", "value", "score", "survival"];
/** These are reported too, wherever a row has them. */
const OTHER_FIGURES = ["count", "sum", "mean", "share", "sd", "quantiles", "quartiles"];
const LABELS = ["key", "name", "at", "q", "x", "y", "column", "group", "level"];

const isRecord = (value: unknown): value is Fields => typeof value === "object" && value !== null;

/** The decision of a test, if the value is one. */
export function decisionOf(value: unknown): boolean | undefined {
  return isRecord(value) && typeof value.reject === "boolean" ? value.reject : undefined;
}

/** A value's figures by label, so that results with different keys can be compared. */
export function figuresOf(value: unknown, label = "", field?: string): [label: string, figure: number][] {
  if (typeof value === "number") return [[label, value]];
  if (!isRecord(value)) return [];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as unknown[]).flatMap((item, index) => {
      const names = isRecord(item) ? LABELS.flatMap((key) => (key in item ? [item[key]] : [])) : [];
      return figuresOf(item, `${label}/${names.length > 0 ? names : index}`, field);
    });
  }
  if (field) return figuresOf(value[field], label);
  const main = [...HEADLINES, ...PARTS, ...FIGURES].find((key) => key in value);
  return main ? figuresOf(value[main], label) : [];
}

function median(values: readonly number[]): number {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

/** The root mean square error of each figure. A figure that a result leaves out counts as 0. */
function errorsOf(values: readonly unknown[], truths: readonly [string, number][], field?: string): number[] {
  const trials = values.map((value) => new Map(figuresOf(value, "", field)));
  return truths.map(([label, truth]) =>
    Math.sqrt(trials.reduce((sum, trial) => sum + ((trial.get(label) ?? 0) - truth) ** 2, 0) / trials.length),
  );
}

/**
 * For a result that is a list: the errors of each kind of figure in it, and where they are largest. A typical error hides a
 * small group, or a quantile beside a mean. `quantiles` names the places in a list of them.
 */
export function errorsByFigure(
  exact: unknown,
  values: readonly unknown[],
  quantiles: readonly unknown[],
): FigureErrors[] {
  if (!Array.isArray(exact)) return [];
  const fields = OTHER_FIGURES.filter((field) => exact.some((row) => isRecord(row) && field in row));
  return (fields.length > 0 ? fields : [undefined]).flatMap((field) => {
    const truths = figuresOf(exact, "", field);
    const errors = errorsOf(values, truths, field);
    const kinds = new Map<string, FigureErrors["worst"][]>();
    truths.forEach(([label, value], at) => {
      const isListed = field ? /^qua/.test(field) : quantiles.length > 0;
      const [, row = "", place] = (isListed ? /^\/?(.*)\/(\d+)$/s : /^\/(.*)$/s).exec(label) ?? [];
      const listed = field === "quartiles" ? `quartile ${Number(place) + 1}` : `quantile ${quantiles[Number(place)]}`;
      const figure = isListed ? listed : (field ?? "value");
      if (!kinds.has(figure)) kinds.set(figure, []);
      kinds.get(figure)?.push({ row, error: errors[at], value });
    });
    return Array.from(kinds, ([figure, rows]) => ({
      figure,
      // Of two middle rows this takes the better, so that the worse of two groups is named.
      error: -median(rows.map(({ error }) => -error)),
      worst: rows.reduce((worst, row) => (row.error > worst.error ? row : worst)),
    }));
  });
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
