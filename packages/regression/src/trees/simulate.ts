import { InputError, parseWith, type Estimator, type PlanBinding } from "@hushstat/core";
import { countPoints, fillNote, type Points } from "@hushstat/mechanisms";
import * as z from "zod";
import { featureCells, featureNames, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import { cellMessage, labelMessage } from "./client.js";
import type { Masks } from "./layout.js";
import { coordinateOf, potentialCells } from "./partition.js";
import { featureList, placesOf } from "./protocol.js";
import { aggregatorOf, serverOptions } from "./server.js";
import type { TreeModel } from "./tree-model.js";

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
  return {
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
      return { value: server.fit(partition, firsts, seconds) };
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
