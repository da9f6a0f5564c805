import { binnedKind } from "./gp/binned-model.js";
import { gpKind } from "./gp/gp-model.js";
import { kernelClassifierKind, kernelRegressionKind } from "./kernel/kernel-models.js";
import type { Model, ModelKind } from "./model/model.js";
import { bayesKind } from "./stability/bayes-model.js";
import { treeKind } from "./trees/tree-model.js";

/** The kinds of model besides the linear one that `parseModel` reads. */
export const nonlinearKinds: readonly Pick<ModelKind<never, Model>, "kind" | "load">[] = [
  bayesKind,
  binnedKind,
  gpKind,
  kernelClassifierKind,
  kernelRegressionKind,
  treeKind,
];
