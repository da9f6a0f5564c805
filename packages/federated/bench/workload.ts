// The regression that the benchmarks fit: nine features and an intercept.
const FEATURES = 9;
const column = { bounds: [-1, 1] } as const;

/** The options that every method on a regression takes. */
export const MODEL = {
  features: Array.from({ length: FEATURES }, () => column),
  target: column,
  epsilon: 1,
  delta: 1e-7,
};

/** Rows as whole columns. */
export interface Table {
  readonly x: { readonly columns: Float64Array[] };
  readonly y: Float64Array;
}

/** Made-up rows within the bounds. */
export function tableOf(rows: number): Table {
  const wave = (axis: number): Float64Array => new Float64Array(rows).map((_, row) => Math.sin(row * (axis + 1)));
  return { x: { columns: MODEL.features.map((_, axis) => wave(axis)) }, y: wave(0).map((entry) => entry / 2) };
}
