import { option } from "@hushstat/mechanisms";
import { standardiseOption, workOptions } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { MOST_WORKERS } from "../network/objective.js";
import type { CheckpointStore } from "./checkpoint-store.js";
import { subjectOptions } from "./subject.js";

/** A learning rate, or one for each step, which is counted from 0 up to `steps`. */
export type Schedule = number | ((step: number, steps: number) => number);

function isStore(value: unknown): boolean {
  const { read, replace } = Object(value) as CheckpointStore;
  return typeof read === "function" && typeof replace === "function";
}

const positive = z.number().positive().max(1e12);

/** Schemas that several optimisers use. */
export const setting = {
  positive,
  clip: z.number().min(1e-6).max(1e9),
  fraction: z.number().min(0).lt(1),
  count: z
    .int()
    .positive()
    .max(2 ** 31 - 1),
  schedule: z.union([positive, option.callback<Exclude<Schedule, number>>()]),
  neighbours: z.enum(["replace-one", "add-remove", "zero-out"]).describe("how neighbours differ."),
};

/** The options of every optimiser: what to train, and how to run. */
export const trainingOptions = z.strictObject({
  ...subjectOptions,
  standardise: standardiseOption,
  ...workOptions,
  rows: setting.count.optional().describe("a public guess at the number of rows; add-remove needs it."),
  epsilon: option.epsilon.optional(),
  delta: option.delta.optional(),
  workers: z.int().min(1).max(MOST_WORKERS).default(1).describe("the threads that compute a network's gradients."),
  checkpoint: z
    .strictObject({
      store: z.custom<CheckpointStore>(
        isStore,
        "must be a store, such as checkpointFolder(path) of @hushstat/optim/node.",
      ),
      every: setting.count.default(100),
    })
    .optional()
    .describe("where to save the run so that it can resume. A checkpoint is as secret as the data."),
});

/** The options of every optimiser, parsed. */
export type TrainingOptions = z.output<typeof trainingOptions>;

/** The options of the optimisers that take batches of clipped gradients. */
export const batchOptions = trainingOptions.extend({
  batchSize: setting.count.optional().describe("the mean number of rows in a batch."),
  clip: setting.clip.optional().describe("the bound on each example's gradient: 1, or with features a row's norm."),
  shuffle: z.boolean().default(true).describe("whether batches in a fixed order are shuffled once, at the start."),
});
