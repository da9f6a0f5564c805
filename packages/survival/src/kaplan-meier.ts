import { InputError, type Interval, type Level } from "@hushstat/core";
import { defineTask } from "@hushstat/mechanisms";
import * as z from "zod";
import { curveOf, medianOf, type Median } from "./life-table/curve.js";
import { FOLLOW_UP_ROLES, followUpOf, oneRowWarnings } from "./life-table/follow-up.js";
import { LIFE_TABLE_NOISE, lifeTable } from "./life-table/life-table.js";
import { cutTimes, outlineOf, piecesFor, roundTimes } from "./life-table/time-grid.js";
import { endWarnings, groupWarnings } from "./life-table/warnings.js";

/** One point of a survival curve. Each point of a curve repeats that curve's median. */
export interface SurvivalPoint extends Median {
  /** The curve's group, if there are groups. */
  readonly key?: Level;
  readonly at: number;
  /** The share of people with no event up to and including this time. */
  readonly survival: number;
  /** It covers the survival at this time alone. */
  readonly interval: Interval;
  /** The people who were still followed at this time, with no event. */
  readonly atRisk: number;
}

/** With this many events in a piece for each unit of the noise's variance, the noise widens a band by about an eighth. */
const EVENTS_IN_A_PIECE = 4;
const [FEWEST_POINTS, MOST_POINTS] = [10, 50];

function requireWithin(times: readonly number[], [low, high]: Interval, column: string): void {
  const stray = times.find((time) => time < low || time > high);
  if (stray === undefined) return;
  throw new InputError(
    "at",
    `${stray} is outside the bounds of "${column}", [${low}, ${high}]. Give times in its units, or declare wider bounds, which cost little. They cannot be "auto".`,
  );
}

/**
 * Survival curves: the share of people with no event by each time, with a band and the median. `x` is the time at which a
 * person left the study, and `y` says whether that was by the event. Choose `logRank` to test whether curves differ.
 *
 * It is the estimate of Kaplan and Meier, "Nonparametric Estimation from Incomplete Observations", 1958, on a noisy life
 * table. The table gets finer with more people or more epsilon, and so tends to the ordinary estimate.
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const trial = await openDataset({
 *   data: Array.from({ length: 5000 }, (_, id) => ({ days: (id * 37) % 1000, died: id % 3 ? "no" : "yes" })),
 *   columns: { days: { bounds: [0, 1000] }, died: { levels: ["no", "yes"] } },
 *   budget: { epsilon: 1 },
 * });
 * await trial.run({ method: "kaplan-meier", x: "days", y: "died", at: [365, 730], epsilon: 1 });
 * ```
 */
export const kaplanMeier = defineTask({
  id: "kaplan-meier",
  summary: "Survival curves by group, with bands and the median.",
  citation: 'Kaplan and Meier, "Nonparametric Estimation from Incomplete Observations", 1958',
  knownAs: ["survfit", "km", "survival", "survival-curve", "life-table"],
  resultKind: "survival",
  roles: { ...FOLLOW_UP_ROLES, group: { types: ["categorical"], optional: true } },
  options: {
    at: z
      .union([z.number(), z.array(z.number()).min(1).max(200).readonly()], "must be a time, or a list of up to 200.")
      .optional()
      .describe("the times at which to give survival, in the units of x; by default, round times over the follow-up."),
  },
  ...LIFE_TABLE_NOISE,
  *run({ at, confidence, ...view }) {
    const followUp = followUpOf(view);
    const [start] = followUp.bounds;
    const asked = at === undefined ? undefined : [...new Set([at].flat())].sort((one, other) => one - other);
    requireWithin(asked ?? [], followUp.bounds, followUp.time.name);

    const outline = yield* outlineOf(followUp);
    const pieces = piecesFor(outline, EVENTS_IN_A_PIECE);
    const times = asked ?? roundTimes(start, outline.horizon, Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, pieces)));
    const ends = cutTimes(outline, start, times, pieces);
    const table = yield* lifeTable(followUp, ends);
    const curves = table.groups.map((group) => curveOf(group.pieces, table.noise, confidence));

    // Round times past the end of every curve would say nothing.
    const lastKnown = ends[Math.max(...curves.map(({ known }) => known)) - 1] ?? Infinity;
    const shown = asked ?? times.filter((time, place) => place === 0 || time <= lastKnown);
    const value = table.groups.flatMap(({ key, pieces: own }, group) => {
      const { survival, lows, highs } = curves[group];
      const median = medianOf(curves[group], [start, ...ends]);
      let atRisk = Infinity;
      return shown.map((time): SurvivalPoint => {
        const piece = ends.indexOf(time);
        atRisk = Math.min(atRisk, Math.max(0, Math.round(own[piece].passed)));
        const interval = [lows[piece], highs[piece]] as const;
        return { ...(key !== undefined && { key }), at: time, survival: survival[piece], interval, atRisk, ...median };
      });
    });
    const warnings = [
      ...groupWarnings(table),
      ...endWarnings(table, curves, [start, ...ends], shown[shown.length - 1]),
      ...(yield* oneRowWarnings()),
    ];
    return { value, covers: "noise and sampling", ...(warnings.length > 0 && { warnings }) };
  },
});
