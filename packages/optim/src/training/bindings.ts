// How plans and the auditor run the optimisers.
import type { AuditCase, PlanBinding } from "@hushstat/core";
import { columnOption, type ColumnOption } from "@hushstat/mechanisms";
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
    options: ({ x, y }) => ({ features: x.map(columnOption), target: columnOption(y[0]) }),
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
