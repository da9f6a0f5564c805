// Plots whose both axes are numbers.
import * as Plot from "@observablehq/plot";
import { clipped, extentOf, FILL, GUIDE, INK, lineAxes } from "./plot-parts.js";
import type { Series } from "./series.js";

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const CURVE_COLOURS = [INK, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999933"];

export function curveOptions({ points, title, across, filled, isDated }: Series & { mark: "curve" }): Plot.PlotOptions {
  const extent = extentOf(points.flatMap(({ value, interval = [] }) => [value, ...interval]));
  const band = points.map(({ at, value, interval }) =>
    interval ? { at, ...clipped(interval, extent) } : { at, low: filled ? Math.min(0, value) : value, high: value },
  );
  const axes = lineAxes(across, title);
  return {
    ...axes,
    ...(isDated && { x: { ...axes.x, type: "utc", ticks: 4, tickFormat: "%e %b" } }),
    height: 244,
    marks: [
      Plot.areaY(band, { x: "at", y1: "low", y2: "high", fill: FILL, fillOpacity: 0.45 }),
      Plot.lineY(points, { x: "at", y: "value", stroke: INK, strokeWidth: 2 }),
    ],
  };
}

/** Curves of shares, each with its band, on an axis from 0 to 100%. */
export function sharesOptions({ curves, title, across, hasDiagonal }: Series & { mark: "shares" }): Plot.PlotOptions {
  const axes = lineAxes(across, title);
  const asShare = { domain: [0, 1], tickFormat: ".0%" };
  return {
    ...axes,
    x: { ...axes.x, ...(hasDiagonal && asShare) },
    y: { ...axes.y, ...asShare },
    height: 290,
    marks: [
      hasDiagonal
        ? Plot.line(
            [
              [0, 0],
              [1, 1],
            ],
            { stroke: GUIDE, strokeDasharray: "4 4" },
          )
        : null,
      ...curves.flatMap(({ points }, place) => {
        const band = points.flatMap(({ at, interval }) => (interval ? { at, ...clipped(interval, [0, 1]) } : []));
        return [
          Plot.areaY(band, { x: "at", y1: "low", y2: "high", fill: CURVE_COLOURS[place], fillOpacity: 0.18 }),
          Plot.line(points, { x: "at", y: "value", stroke: CURVE_COLOURS[place], strokeWidth: 2 }),
        ];
      }),
    ],
  };
}

/** Numbered points, with areas in proportion to their sizes. */
export function bubblesOptions({ points, title, across }: Series & { mark: "bubbles" }): Plot.PlotOptions {
  return {
    ...lineAxes(across, title),
    height: 290,
    inset: 26,
    r: { range: [0, 24] },
    marks: [
      Plot.dot(points, { x: "at", y: "value", r: "size", fill: FILL, fillOpacity: 0.7 }),
      Plot.text(points, { x: "at", y: "value", text: "label", fill: INK, fontWeight: 600 }),
    ],
  };
}
