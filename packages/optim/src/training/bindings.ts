// How plans and the auditor run the optimisers.
import type { AuditCase, PlanBinding } from "@hushstat/core";
import { type ColumnOption } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import { linearModel } from "../models/linear.js";
import type { Model } from "../models/model.js";
import type { TrainingData } from "./subject.js";

/** Trains a linear model on a plan's columns. */
export function linearPlan(
  responses: readonly ("numeric" | "categorical")[] = ["numeric", "categorical"],
): PlanBinding<{ features: ColumnOption[]; target: ColumnOption }, TrainingData> {
  return {
    roles: { x: { types: ["numeric", "categorical"], many: true }, y: { types: responses } },
    usesDelta: true,
    options: ({ x, y }) => ({ features: x.map(filledColumn), target: filledColumn(y[0]) }),
    data: ({ x, y }) => ({ x: { columns: x }, y: y[0] }),
  };
}

/** Three rows of a tiny linear model, with a bound that most gradients exceed. */
export function auditCase<const Extra extends object>(
  epsilon: number,
  extra: Extra,
  loss: "squared" | "logistic" | "hinge" = "squared",
): AuditCase<{ model: Model; epsilon: number; delta: number; rows: number; clip: number } & Extra, TrainingData> {
  return {
    options: { model: linearModel({ inputs: 1, loss }), epsilon, delta: 1e-3, rows: 3, clip: 0.25, ...extra },
    table: {
      domains: [
        { type: "numeric", bounds: [-2, 2] },
        { type: "numeric", bounds: [0, 1] },
      ],
      rows: 3,
      data: ([x, y]) => ({ x: x.map((cell) => [cell]), y }),
    },
  };
}

const AUDITED_COLUMNS = { features: [{ bounds: [-2, 2] }], target: { bounds: [0, 1] } } as const;

/** The same rows as declared columns, which a survey standardises. */
export function standardisedCase<const Extra extends object>(
  epsilon: number,
  extra: Extra,
): AuditCase<typeof AUDITED_COLUMNS & { epsilon: number; delta: number; standardise: true } & Extra, TrainingData> {
  return {
    options: { ...AUDITED_COLUMNS, epsilon, delta: 1e-3, standardise: true, ...extra },
    table: auditCase(epsilon, {}).table,
  };
}
