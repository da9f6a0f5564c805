import { insecureSeededRandom, type Cells, type ColumnSpec, type Table } from "@hushstat/core";
import { normalCdf, normalVariate } from "@hushstat/numeric";

/** The correlation of any two columns, which is the effect that a test's power refers to. */
export const SYNTHETIC_CORRELATION = 0.2;

/** Maps standard normal scores into a domain: a bell within the bounds, or equally likely categories. */
function toCells(spec: ColumnSpec, scores: Float64Array): Cells {
  if (spec.type === "numeric") {
    const [low, high] = spec.bounds ?? [0, 1];
    return scores.map((score) => low + (high - low) * Math.min(1, Math.max(0, 0.5 + score / 6)));
  }
  const keys =
    spec.type === "categorical"
      ? spec.levels
      : Array.from({ length: Math.ceil(Math.sqrt(scores.length)) }, (_, key) => `key ${key}`);
  return Array.from(scores, (score) => keys[Math.min(keys.length - 1, Math.floor(normalCdf(score) * keys.length))]);
}

/** A made-up table in the declared domains. Each row is its own person. */
export function syntheticTable(specs: readonly ColumnSpec[], rowCount: number, unitColumn?: string, seed = 1): Table {
  const random = insecureSeededRandom(seed);
  const shared = Float64Array.from(
    { length: rowCount },
    () => Math.sqrt(SYNTHETIC_CORRELATION) * normalVariate(random),
  );
  const columns = specs.map((spec) => {
    const scores = shared.map((common) => common + Math.sqrt(1 - SYNTHETIC_CORRELATION) * normalVariate(random));
    const cells = spec.name === unitColumn ? Array.from(scores, (_, row) => `person ${row}`) : toCells(spec, scores);
    return [spec.name, { domain: spec, cells }] as const;
  });
  return { rowCount, columns: new Map(columns) };
}
