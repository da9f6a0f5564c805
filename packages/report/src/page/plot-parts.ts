// What all of the plots share.
import type * as Plot from "@observablehq/plot";
import type { Range } from "../layouts/layout.js";
import { formatNumber } from "../text/table.js";

export const INK = "#1d4f7a";
export const FILL = "#8fb8da";
export const GUIDE = "#7a8794";
/** A phone shows a plot at about three quarters of this, where its text can still be read. */
export const WIDTH = 420;
export const FONT_PIXELS = 14;
const MOST_LABEL = 20;

export function shorten(label: unknown): string {
  const text = typeof label === "number" ? formatNumber(label) : String(label);
  return text.length > MOST_LABEL ? `${text.slice(0, MOST_LABEL - 1)}…` : text;
}

export const marginFor = (labels: readonly unknown[]): number =>
  16 + 0.57 * FONT_PIXELS * labels.reduce((most: number, label) => Math.max(most, shorten(label).length), 0);

export function lineAxes(across: string | undefined, up: string | undefined): Plot.PlotOptions {
  return {
    marginLeft: 58,
    marginTop: 30,
    marginBottom: across ? 46 : 30,
    x: { label: across ? shorten(across) : null, labelArrow: "none", ticks: 5 },
    y: { label: up ?? null, grid: true, labelArrow: "none", ticks: 5 },
  };
}

/** An interval within the limits of an axis, to which an end that nothing bounds reaches. */
export const clipped = ([low, high]: Range, [least, most]: readonly number[]): { low: number; high: number } => ({
  low: Math.min(most, Math.max(least, low ?? least)),
  high: Math.max(least, Math.min(most, high ?? most)),
});

/** The least and the most of the finite ones among some numbers. */
export function extentOf(numbers: readonly (number | null)[]): [number, number] {
  const finite = numbers.filter((value): value is number => Number.isFinite(value));
  return [
    finite.reduce((least, value) => Math.min(least, value), Infinity),
    finite.reduce((most, value) => Math.max(most, value), -Infinity),
  ];
}
