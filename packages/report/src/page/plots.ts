import * as Plot from "@observablehq/plot";
import { formatNumber } from "../text/table.js";
import { bubblesOptions, curveOptions, sharesOptions } from "./line-plots.js";
import { clipped, extentOf, FILL, FONT_PIXELS, GUIDE, INK, lineAxes, marginFor, shorten, WIDTH } from "./plot-parts.js";
import type { Figure, GridCell, Series } from "./series.js";

const MOST_FIGURES = 40;
const MOST_DOTS = 1500;
/** A wider interval runs off the axis of a forest plot, where it would otherwise flatten all the others. */
const MOST_RATIO = 100;

/** A logarithmic axis around 1, with a few round ticks. */
function ratioAxis([least, most]: readonly number[]): Plot.ScaleOptions & { domain: number[] } {
  const domain = [Math.max(1 / MOST_RATIO, Math.min(least, 1) / 1.1), Math.min(MOST_RATIO, Math.max(most, 1) * 1.1)];
  const within = (ticks: number[]): number[] => ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]);
  const choices = [
    [0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2, 1.25],
    [0.5, 0.6, 0.8, 1, 1.25, 1.5, 2],
    [0.1, 0.2, 0.5, 1, 2, 5, 10],
    [0.01, 0.1, 1, 10, 100],
  ];
  const fits = (ticks: number[]): boolean =>
    within(ticks).length <= 6 && ticks[0] <= 1.5 * domain[0] && 1.5 * ticks[ticks.length - 1] >= domain[1];
  return { type: "log", domain, ticks: within(choices.find(fits) ?? choices[3]), tickFormat: String };
}

function figureOptions({ mark, title, figures: all }: Series & { figures: readonly Figure[] }): Plot.PlotOptions {
  const shown = all.slice(0, MOST_FIGURES);
  const extent = extentOf(shown.flatMap(({ value, interval = [] }) => [value, ...interval]));
  const axis = mark === "ratios" ? ratioAxis(extent) : undefined;
  const limits = axis?.domain ?? extent;
  const figures = shown.flatMap(({ value }, place) =>
    value >= limits[0] && value <= limits[1] ? { value, place } : [],
  );
  const ranges = shown.flatMap(({ interval }, place) => (interval ? { place, ...clipped(interval, limits) } : []));
  const label = all.length > MOST_FIGURES ? `${title} (the first ${MOST_FIGURES} of ${all.length})` : title;
  return {
    height: 26 * shown.length + (label ? 52 : 36),
    marginTop: 4,
    marginBottom: label ? 44 : 28,
    marginLeft: marginFor(shown.map((figure) => figure.label)),
    x: {
      label: label || null,
      grid: true,
      nice: !axis,
      ticks: 3,
      labelArrow: "none",
      inset: mark === "bars" ? 0 : 8,
      ...axis,
    },
    y: {
      type: "band",
      domain: [...shown.keys()],
      label: null,
      tickSize: 0,
      tickFormat: (place: number) => shorten(shown[place].label),
    },
    marks: [
      mark === "effects" || axis ? Plot.ruleX([axis ? 1 : 0], { stroke: GUIDE }) : null,
      mark === "bars" ? Plot.barX(figures, { x: "value", y: "place", fill: FILL }) : null,
      Plot.ruleY(ranges, { y: "place", x1: "low", x2: "high", stroke: INK, strokeWidth: 2 }),
      mark === "bars" ? null : Plot.dot(figures, { x: "value", y: "place", fill: INK, r: 4.5 }),
    ],
  };
}

/** Colours from 0, on both sides of it if some value is well below. */
function colours(cells: readonly GridCell[]): { largest: number; color: Plot.ScaleOptions } {
  const largest = cells.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 1;
  const isSigned = cells.some(({ value }) => value < -0.1 * largest);
  const [scheme, least] = isSigned ? (["RdBu", -largest] as const) : (["Blues", 0] as const);
  return { largest, color: { type: "linear", scheme, domain: [least, largest] } };
}

/** A value at each point of a plane, as a tile as large as the least gap between points. */
function surfaceOptions({ cells, across, up }: Series & { mark: "surface" }): Plot.PlotOptions {
  const edge = (axis: "row" | "column", side: number): ((cell: GridCell) => number) => {
    const places = Float64Array.from(new Set(cells.map((cell) => Number(cell[axis])))).sort();
    const gap = places.slice(1).reduce((least, place, index) => Math.min(least, place - places[index]), Infinity);
    return (cell) => Number(cell[axis]) + (side * (Number.isFinite(gap) ? gap : 1)) / 2;
  };
  const tile = { x1: edge("column", -1), x2: edge("column", 1), y1: edge("row", -1), y2: edge("row", 1) };
  return {
    ...lineAxes(across, up),
    height: 340,
    color: colours(cells).color,
    marks: [Plot.rect(cells, { ...tile, fill: "value", shapeRendering: "crispEdges" })],
  };
}

function gridOptions(cells: readonly GridCell[]): Plot.PlotOptions {
  const [rows, columns] = (["row", "column"] as const).map((axis) => [...new Set(cells.map((cell) => cell[axis]))]);
  const ticksOf = <Key>(keys: Key[]): Key[] => keys.filter((_, index) => index % Math.ceil(keys.length / 12) === 0);
  const { largest, color } = colours(cells);
  const marginBottom = 16 + 0.6 * marginFor(columns);
  return {
    height: Math.min(360, 34 * rows.length) + marginBottom + 8,
    marginTop: 4,
    marginLeft: Math.max(marginFor(rows), 0.6 * marginFor(columns.slice(0, 1))),
    marginBottom,
    padding: cells.length > 400 ? 0 : 0.04,
    x: {
      type: "band",
      round: false,
      domain: columns,
      ticks: ticksOf(columns),
      label: null,
      tickSize: 0,
      tickRotate: -35,
      tickFormat: shorten,
    },
    y: {
      type: "band",
      round: false,
      domain: rows,
      ticks: ticksOf(rows),
      label: null,
      tickSize: 0,
      tickFormat: shorten,
    },
    color,
    marks: [
      Plot.cell(cells, { x: "column", y: "row", fill: "value", shapeRendering: "crispEdges" }),
      ...[false, true].map((isDark) =>
        Plot.text(
          columns.length > 8 || rows.length > 12
            ? []
            : cells.filter(({ value }) => Math.abs(value) > 0.55 * largest === isDark),
          {
            x: "column",
            y: "row",
            text: ({ value }: GridCell) => formatNumber(Number(value.toPrecision(3))),
            fill: isDark ? "white" : "#17212b",
            fontSize: 12,
          },
        ),
      ),
    ],
  };
}

/** One spiral of dots for each community. Edges are private, so none is drawn. */
function memberOptions(communities: readonly number[]): Plot.PlotOptions {
  const sizes = new Map<number, number>();
  for (const community of communities.toSorted((first, second) => first - second))
    sizes.set(community, (sizes.get(community) ?? 0) + 1);
  const perDot = Math.ceil(communities.length / MOST_DOTS);
  const most = Math.ceil(Math.max(...sizes.values()) / perDot);
  const across = Math.min(4, sizes.size);
  const down = Math.ceil(sizes.size / across);
  const groups = [...sizes].map(([community, size], index) => ({
    community,
    size,
    x: index % across,
    y: Math.floor(index / across),
  }));
  const dots = groups.flatMap(({ community, size, x, y }) =>
    Array.from({ length: Math.ceil(size / perDot) }, (_, dot) => {
      const [radius, angle] = [0.38 * Math.sqrt((dot + 0.5) / most), dot * Math.PI * (3 - Math.sqrt(5))];
      return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle), community: String(community) };
    }),
  );
  const side = Math.min(230, WIDTH / across);
  return {
    height: side * down + 16,
    margin: 0,
    marginBottom: 16,
    axis: null,
    color: { type: "categorical" },
    x: { domain: [across / 2 - 0.5 - WIDTH / side / 2, across / 2 - 0.5 + WIDTH / side / 2] },
    y: { domain: [down - 0.5, -0.5] },
    marks: [
      Plot.dot(dots, { x: "x", y: "y", fill: "community", r: Math.min(6, (0.27 * side) / Math.sqrt(most)) }),
      Plot.text(groups, {
        x: "x",
        y: ({ y }) => y + 0.48,
        text: ({ community, size }) => `${community}: ${size} nodes`,
        fontSize: 14,
      }),
    ],
  };
}

function optionsFor(series: Series): Plot.PlotOptions {
  switch (series.mark) {
    case "curve":
      return curveOptions(series);
    case "shares":
      return sharesOptions(series);
    case "bubbles":
      return bubblesOptions(series);
    case "surface":
      return surfaceOptions(series);
    case "grid":
      return gridOptions(series.cells);
    case "members":
      return memberOptions(series.communities);
    default:
      return figureOptions(series);
  }
}

/** A series as static SVG. Labels enter as text nodes, so markup in them stays text. */
export function plotSvg(series: Series, document: Document): string {
  return Plot.plot({
    document,
    width: WIDTH,
    style: { fontSize: `${FONT_PIXELS}px`, background: "none" },
    ...optionsFor(series),
  }).outerHTML;
}
