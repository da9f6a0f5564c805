export * from "./methods.js";
export { plugin } from "./plugin.js";

export { customModel, type CustomModel } from "./models/custom.js";
export { factorizationModel } from "./models/factorization.js";
export { visitRow } from "./models/inputs.js";
export { linearModel, type LinearOptions } from "./models/linear.js";
export { gradientSensitivity, meanGradient } from "./models/model.js";
export type {
  Batch,
  Certificate,
  Examples,
  GradientQuery,
  Inputs,
  Model,
  Objective,
  ParallelGradients,
  SparseRow,
} from "./models/model.js";
export { network, type LayerSpec, type NetworkOptions } from "./network/network.js";

export type { AdaptiveBudgetOptions } from "./optimizers/adaptive-budget.js";
export type { DelayedOptions } from "./optimizers/delayed-preconditioner.js";
export type { CheckpointStore } from "./training/checkpoint-store.js";
export type { Schedule } from "./training/options.js";
export type { TableModel, TableSpec } from "./models/table.js";
export { subjectOf, subjectOptions, type Subject, type SubjectOptions, type TrainingData } from "./training/subject.js";
export { parseTrainedModel, trainedModel } from "./training/trained-model.js";
export type { TraceEntry, TrainedModel, TrainingDetails } from "./training/trained-model.js";
export type { ResumeOptions, Trainer } from "./training/trainer.js";
