import {
  defineMethod,
  InputError,
  parseWith,
  type AuditCase,
  type Cells,
  type Estimator,
  type PlanBinding,
} from "@hushstat/core";
import type { OutputOf } from "@hushstat/core/internal";
import { clamp, discreteLaplace, option, pluck, requireCells } from "@hushstat/mechanisms";
import { dot, norm, total } from "@hushstat/numeric";
import * as z from "zod";
import { bitRole, countOnes, requireBinary, toBits } from "../bits.js";
import { HALL_THESIS } from "../citations.js";
import { around, columnOptions } from "../column-options.js";
import { bayesRemap } from "./bayes-remap.js";
import { minimaxRemap } from "./minimax-remap.js";
import { lossOption, risksOf, unchanged, type Remap } from "./risk.js";

/** Counts the cells that are true or positive, out of a public number of rows. */
export interface OptimalCount extends Estimator<Cells, number> {
  /** The expected loss on this many rows: under the prior for Bayes, in the worst case for minimax. It reads no data. */
  risk(rows: number): number;
}

const countOptions = columnOptions
  .pick({ epsilon: true, confidence: true, accessor: true })
  .extend({ loss: lossOption });

/** Its time is quadratic in the rows. */
const riskRows = z.object({ rows: z.int().min(0).max(20_000) });

function remappedCount(
  options: OutputOf<typeof countOptions>,
  remapFor: (rows: number) => Remap | undefined,
  overall: (risks: Float64Array) => number,
): OptimalCount {
  const noise = discreteLaplace({ sensitivity: 1, epsilon: options.epsilon });
  let latest: { rows: number; remap?: Remap } | undefined;
  const remapAt = (rows: number): Remap | undefined =>
    (latest = latest?.rows === rows ? latest : { rows, remap: remapFor(rows) }).remap;
  return {
    cost: { ...noise.cost, neighbours: "replace-one", notes: ["blanks count as no"] },
    risk: (rows) => overall(risksOf({ ...options, ...parseWith(riskRows, { rows }) }, remapAt(rows) ?? unchanged)),
    check: (data) => requireCells(data),
    estimate(data, context) {
      const possible = [0, data.length] as const;
      const noisy = clamp(context.release(noise, countOnes(pluck(data, options.accessor))), possible);
      const remap = remapAt(data.length);
      const answers = (remap ?? unchanged)(noisy);
      let coin = context.random.uniform();
      const [value] = answers.find(([, chance]) => (coin -= chance) < 0) ?? answers[0];
      const [low, high] = around(noisy, noise.errorBound(options.confidence), possible);
      return {
        value,
        interval: [Math.min(low, value), Math.max(high, value)],
        ...(!remap && { method: "discrete-laplace" }),
      };
    },
  };
}

const countPlan: PlanBinding<object, Cells> = {
  roles: { x: { ...bitRole, optional: true } },
  // A row that the filter drops is a no, and the public size stays that of the whole file.
  skipsBlanks: true,
  options({ x }) {
    requireBinary(x);
    return {};
  },
  data: ({ x, rows }, analysis) => toBits(x[0] ?? rows, analysis.x[0]),
};

function countAudit(epsilon: number): AuditCase<{ epsilon: number }, Cells>[] {
  const domains = [{ type: "categorical", levels: [0, 1] }] as const;
  return [{ options: { epsilon }, table: { domains, rows: 4, data: ([cells]) => cells } }];
}

/**
 * The count of least Bayes risk among all epsilon-DP methods under replace-one: geometric noise for a sensitivity of 1,
 * then the answer of least posterior risk.
 */
export const bayesOptimalCount = defineMethod({
  id: "bayes-optimal-count",
  kind: "estimator",
  summary: "The count of yes answers with the least expected loss under a prior.",
  citation: HALL_THESIS,
  options: countOptions.extend({
    prior: option.vector
      .refine((prior) => Array.from(prior).every((weight) => weight >= 0), "must have no negative weight.")
      .refine((prior) => total(prior) > 0 && total(prior) < Infinity, "must have a positive, finite total.")
      .optional()
      .describe("a public weight for each count from 0 to the number of rows; uniform by default."),
  }),
  create({ prior, ...options }): OptimalCount {
    const requireFit = (rows: number): void => {
      if (prior && prior.length !== rows + 1) {
        throw new InputError("prior", `has ${prior.length} weights. Give ${rows + 1}, for the counts 0 to ${rows}.`);
      }
    };
    const remapFor = (rows: number): Remap => {
      requireFit(rows);
      return bayesRemap({ ...options, rows }, prior);
    };
    return {
      ...remappedCount(options, remapFor, (risks) =>
        prior ? dot(risks, prior) / total(prior) : total(risks) / risks.length,
      ),
      check(data) {
        requireCells(data);
        requireFit(data.length);
      },
    };
  },
  plan: countPlan,
  audit: countAudit,
});

/**
 * The count of least worst-case risk among all epsilon-DP methods under replace-one: geometric noise for a sensitivity
 * of 1, then a randomised remap from a linear programme. Above 120 rows that remap is stretched, and only near the
 * optimum. Where it would gain little the noisy count is only clamped, and the result's `method` says so.
 */
export const minimaxCount = defineMethod({
  id: "minimax-count",
  kind: "estimator",
  summary: "The count of yes answers with the least worst-case expected loss.",
  citation: HALL_THESIS,
  options: countOptions,
  create: (options): OptimalCount =>
    remappedCount(
      options,
      (rows) => minimaxRemap({ ...options, rows }),
      (risks) => norm(risks, "max"),
    ),
  plan: countPlan,
  audit: countAudit,
});
