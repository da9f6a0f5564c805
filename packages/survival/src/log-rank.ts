import { InputError } from "@hushstat/core";
import { defineTask, option } from "@hushstat/mechanisms";
import { shortly } from "@hushstat/mechanisms/internal";
import { FOLLOW_UP_ROLES, followUpOf, oneRowWarnings } from "./life-table/follow-up.js";
import { LIFE_TABLE_NOISE, lifeTable } from "./life-table/life-table.js";
import { scoreTest } from "./life-table/score-test.js";
import { cutTimes, outlineOf, piecesFor } from "./life-table/time-grid.js";
import { groupWarnings } from "./life-table/warnings.js";

/** Whether survival differs between the groups. */
export interface LogRankResult {
  /** The p-value is at most `alpha`. */
  readonly reject: boolean;
  readonly pValue: number;
}

/** A test loses little power to long pieces, so it takes fewer of them than a curve does, and gets less noise. */
const EVENTS_IN_A_PIECE = 12;

/**
 * Tests whether two or more groups have the same survival. `x` is the time at which a person left the study, and `y` says
 * whether that was by the event. It has most power where one group's hazard is a fixed multiple of another's; choose
 * `coxRegression` to estimate that multiple, or to adjust for other columns.
 *
 * It is the test of Mantel, "Evaluation of Survival Data and Two New Rank Order Statistics Arising in Its Consideration",
 * 1966, on a noisy life table, with the variance of the noise added to that of the sampling.
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const trial = await openDataset({
 *   data: Array.from({ length: 5000 }, (_, id) => ({ days: (id * 37) % 1000, died: id % 3 ? 0 : 1, arm: id % 2 })),
 *   columns: { days: { bounds: [0, 1000] }, died: { bounds: [0, 1] }, arm: { levels: [0, 1] } },
 *   budget: { epsilon: 1 },
 * });
 * await trial.run({ method: "log-rank", x: "days", y: "died", group: "arm", epsilon: 1 });
 * ```
 */
export const logRank = defineTask({
  id: "log-rank",
  summary: "Tests whether survival differs between groups.",
  citation:
    'Mantel, "Evaluation of Survival Data and Two New Rank Order Statistics Arising in Its Consideration", 1966',
  knownAs: ["survdiff", "logrank-test", "mantel-cox"],
  roles: { ...FOLLOW_UP_ROLES, group: { types: ["categorical"] } },
  options: { alpha: option.alpha },
  ...LIFE_TABLE_NOISE,
  *run({ alpha, confidence, ...view }) {
    const followUp = followUpOf(view);
    if (followUp.groups < 2) throw new InputError("group", "must be a column with at least two levels to compare.");
    if (confidence !== option.confidence.parse(undefined))
      throw new InputError("confidence", "has no use in a test. Give its level as alpha.");
    const outline = yield* outlineOf(followUp);
    const ends = cutTimes(outline, followUp.bounds[0], [], piecesFor(outline, EVENTS_IN_A_PIECE));
    const table = yield* lifeTable(followUp, ends);
    const { pValue, sampling, noise } = scoreTest(table);

    const [value, warnings]: [LogRankResult, string[]] = [{ reject: pValue <= alpha, pValue }, groupWarnings(table)];
    if (warnings.length === 0 && !value.reject && noise > 3 * sampling && sampling > 0) {
      warnings.push(
        `With this noise a difference must be ${shortly(Math.sqrt(1 + noise / sampling), 2)} times as large to show as without it, so the test may well have missed one.`,
      );
    }
    warnings.push(...(yield* oneRowWarnings()));
    return { value, ...(warnings.length > 0 && { warnings }) };
  },
});
