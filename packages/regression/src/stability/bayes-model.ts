import type { Level } from "@hushstat/core";
import { createEncoder, option } from "@hushstat/mechanisms";
import * as z from "zod";
import { encodeRows } from "../kernel/sites.js";
import { columnOptions } from "../model/columns.js";
import { brief, defineModelKind, type Model } from "../model/model.js";

/** A Gaussian classifier whose classes share one diagonal covariance. */
export interface BayesClassifier extends Model<Level> {
  /** Each level's share, and its mean in the columns' own units: one entry a number or level but the first. */
  readonly classes: readonly { readonly level: Level; readonly share: number; readonly mean: readonly number[] }[];
}

const bayesState = z
  .strictObject({
    classes: z
      .array(z.strictObject({ level: option.level, share: z.number().positive(), mean: z.array(z.number()) }))
      .min(2),
    columns: columnOptions.features,
    deviations: z.array(z.number().positive()),
  })
  .refine(
    ({ classes, columns, deviations }) =>
      [deviations, ...classes.map(({ mean }) => mean)].every(
        ({ length }) => length === createEncoder(columns).features.length,
      ),
    { path: ["classes"], message: "do not match the columns. The model is damaged: store it again." },
  );

/** Bayes classifiers. */
export const bayesKind = defineModelKind("bayes-classifier", bayesState, ({ classes, columns, deviations }) => {
  const { features } = createEncoder(columns);
  return {
    classes,
    predict(row: unknown): Level {
      const point = encodeRows(columns, [row])[0].map(
        (entry, axis) => features[axis].centre + features[axis].radius * entry,
      );
      const scores = classes.map(({ share, mean }) =>
        point.reduce(
          (score, entry, axis) => score - ((entry - mean[axis]) / deviations[axis]) ** 2 / 2,
          Math.log(share),
        ),
      );
      return classes[scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0)].level;
    },
    summary: () =>
      [
        "Bayes classifier",
        ...classes.map(({ level, share, mean }) => {
          const means = features.map(({ name }, axis) => `${name} ${brief(mean[axis])}`);
          return `${level}: share ${brief(share)}; mean ${means.join(", ")}`;
        }),
      ].join("\n"),
  };
});
