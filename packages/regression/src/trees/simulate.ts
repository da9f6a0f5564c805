import { InputError, parseWith, type Estimator, type PlanBinding } from "@hushstat/core";
import { countPoints, fillNote, type Points } from "@hushstat/mechanisms";
import { noiseWarnings, withWarnings } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { featureCells, featureNames, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import { cellMessage, labelMessage } from "./client.js";
import type { Masks } from "./layout.js";
import { coordinateOf, potentialCells } from "./partition.js";
import { featureList, placesOf } from "./protocol.js";
import { aggregatorOf, serverOptions } from "./server.js";
import type { TreeModel } from "./tree-model.js";

/** The noise on the mean of all labels, as a share of half their range, above which no cell can be told from another. */
const MOST_MEAN_NOISE = 0.05;

/** Records whose owners each choose what to hide. */
export interface MaskedData extends RegressionData {
  /**
   * Laid out like `x`. A feature is published where this is `false` or 0, and hidden otherwise. It is public, so it
   * must not depend on the hidden values.
   */
  readonly hidden?: Points;
}

/**
 * Runs every client and the server in one call. Each user spends a share of epsilon on the label and the rest on the
 * cell, so the messages are epsilon-locally private for the label and the hidden features, given the published ones.
 * `masks` says whether the data holds each user's own choice of features to hide.
 */
export function simulation(
  given: z.input<typeof serverOptions>,
  masks: "none" | "optional" | "required" = "none",
): Estimator<MaskedData, TreeModel> {
  const server = aggregatorOf(parseWith(serverOptions, given));
  const { features, target, epsilon, hidden } = server.protocol;
  const masksOf = (data: MaskedData): Masks => {
    const chosen = data.hidden && featureCells(data.hidden, features);
    return Array.from({ length: countPoints(data.x) }, (_, row) =>
      features.map(
        (_, axis) => hidden.includes(axis) || Boolean(chosen && chosen[axis][row] !== false && chosen[axis][row] !== 0),
      ),
    );
  };
  const shown = featureNames(features).filter((_, axis) => !hidden.includes(axis));
  const facts =
    masks === "none"
      ? shown
      : [...shown.map((name) => `${name}, unless a user hides it`), "which features each user hides"];
  const labelVariance = server.channels.labelNoise(
    features.map((_, axis) => (hidden.includes(axis) ? null : 0)),
  ).variance;
  /** What a user who could be in `cells` cells adds to the variance of all the cells' sums, with a label of at most 1. */
  function messageVariance(published: readonly (number | null)[], cells: number): number {
    const { variance } = server.channels.labelNoise(published);
    if (cells === 1) return variance;
    const { base, gain } = server.channels.cellNoise(cells);
    return variance + ((1 + variance) * cells * base * (1 - base)) / gain ** 2;
  }
  const needed = Math.ceil(labelVariance / MOST_MEAN_NOISE ** 2);
  const forewarn = (rows?: number): string[] =>
    rows !== undefined && rows < needed
      ? [
          `Each user adds their own noise, so at this epsilon even the mean of y takes about ${needed} users to find. Raise epsilon, or use a central method.`,
        ]
      : [];
  return {
    forewarn,
    cost: {
      events: [{ mechanism: "pure", epsilon }],
      neighbours: "replace-one",
      trust: "local",
      ...(shown.length > 0 && { public: facts }),
      notes: [fillNote([...features, target])],
    },
    check(data) {
      const rows = requireRows(data, features, 0);
      if (data.hidden === undefined ? masks === "required" : countPoints(data.hidden, "hidden") !== rows) {
        throw new InputError("hidden", `must have ${rows} rows, like x, that say which features each user hides.`);
      }
      if (data.hidden !== undefined && masks === "none") {
        throw new InputError("hidden", "cannot differ between users here. Use hist-of-tree-personalized.");
      }
      server.layout(data.hidden ? masksOf(data) : []);
    },
    estimate(data, context) {
      const [cells, readers] = [featureCells(data.x, features), features.map(coordinateOf)];
      const labels = server.channels.labels.read(data.y);
      const users = masksOf(data).map((mask, row) => {
        const coordinates = readers.map((read, axis) => read(cells[axis][row]));
        return {
          coordinates,
          published: coordinates.map((value, axis) => (mask[axis] ? null : value)),
          label: labels[row],
        };
      });
      const firsts = users.map((user) => labelMessage(user, server.channels, context));
      const partition = server.partition(firsts);
      const cellsOf = potentialCells(partition);
      const seconds = users.map((user) => {
        context.signal?.throwIfAborted();
        return cellMessage(user, cellsOf, server.channels, context);
      });
      const value = server.fit(partition, firsts, seconds);
      const mean = total(value.values) / value.values.length;
      const spread = total(value.values.map((own) => (own - mean) ** 2)) / value.values.length;
      const variances = users.map(({ published }) => messageVariance(published, cellsOf(published).size));
      const noise =
        (total(variances) * server.channels.labels.radius ** 2 * value.values.length) / Math.max(1, users.length) ** 2;
      const early = forewarn(users.length);
      return withWarnings({ value }, early.length > 0 ? early : noiseWarnings(noise, spread));
    },
  };
}

/** In a plan every column that is not marked public is hidden, and `hidden` may only add to those. */
export function hidingPlan<Options>(): PlanBinding<Options, RegressionData> {
  const binding = regressionPlan<Options>();
  return {
    ...binding,
    options(analysis) {
      const secret = analysis.x.filter((column) => !column.public).map(({ name }) => name);
      const { hidden = secret } = parseWith(z.object({ hidden: featureList.optional() }), analysis.options);
      const listed = placesOf(analysis.x, hidden, "hidden").map((place) => analysis.x[place].name);
      const exposed = secret.find((name) => !listed.includes(name));
      if (exposed !== undefined) {
        throw new InputError(
          "hidden",
          `leaves out "${exposed}", which would be revealed. List it, or mark it "public": true.`,
        );
      }
      return { ...binding.options(analysis), hidden };
    },
  };
}
