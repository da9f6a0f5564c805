import type { Mutation } from "../../../scripts/mutation.js";

type Change = [file: string, find: string, replace: string, test: string, only: string];

const OPTIMIZERS = "packages/optim/src/optimizers";
const MECHANISMS = "packages/mechanisms/src";
const RULES = "packages/optim/test/optimizers.test.ts";
const MODELS = "packages/optim/test/models.test.ts";
const STREAMS = "packages/mechanisms/test/streams.test.ts";
const SAMPLERS = "packages/mechanisms/test/samplers.test.ts";

const change = (family: string, fault: Mutation["fault"], [file, find, replace, test, only]: Change): Mutation => ({ family, fault, file, find, replace, test, only });
const halved = (family: string, ...how: Change): Mutation => change(family, "half the noise", how);
const unclipped = (family: string, ...how: Change): Mutation => change(family, "no clipping", how);

export default [
  halved("dp-sgd", `${MECHANISMS}/batches/batch-steps.ts`, "{ mu: 1 / multiplier }", "{ mu: 2 / multiplier }", RULES, "dpSgd still moves"),
  unclipped("dp-sgd", `${OPTIMIZERS}/dp-sgd.ts`, "batch, clip }", "batch, clip: Infinity }", RULES, "sensitivity of dpSgd"),
  halved("dp2", `${OPTIMIZERS}/delayed-preconditioner.ts`, "gradientSensitivity(bound, neighbours)", "gradientSensitivity(scale ? bound / 2 : bound, neighbours)", RULES, "dp2Rmsprop still moves"),
  unclipped("dp2", `${OPTIMIZERS}/delayed-preconditioner.ts`, "clip: bound, scale", "clip: scale ? Infinity : bound, scale", RULES, "sensitivity of dp2Rmsprop"),
  halved("dp2-extra-query", `${OPTIMIZERS}/delayed-preconditioner.ts`, "gradientSensitivity(clip, neighbours)", "gradientSensitivity(clip / 2, neighbours)", RULES, "dp2ExtraQuery still moves"),
  unclipped("dp2-extra-query", `${OPTIMIZERS}/delayed-preconditioner.ts`, "clip: adaptiveClip,", "clip: Infinity,", RULES, "sensitivity of dp2ExtraQuery"),
  halved("dp-memf", `${OPTIMIZERS}/memf.ts`, "sensitivity, mu }", "sensitivity, mu: 2 * mu }", RULES, "dpMemf still moves"),
  unclipped("dp-memf", `${OPTIMIZERS}/memf.ts`, "clip, difference }", "clip: difference ? Infinity : clip, difference }", RULES, "sensitivity of dpSrgMemf"),
  halved("accelerated-dp-srgd", `${OPTIMIZERS}/accelerated.ts`, "neighbours), mu }", "neighbours), mu: 2 * mu }", RULES, "acceleratedDpSrgd still moves"),
  unclipped("accelerated-dp-srgd", `${OPTIMIZERS}/accelerated.ts`, "clip, difference }", "clip: difference ? Infinity : clip, difference }", RULES, "sensitivity of acceleratedDpSrgd"),
  halved("dp-agd gradients", `${OPTIMIZERS}/adaptive-budget.ts`, "gaussian({ sensitivity, rho })", "gaussian({ sensitivity, rho: 4 * rho })", RULES, "never draws more"),
  unclipped("dp-agd gradients", `${OPTIMIZERS}/adaptive-budget.ts`, "batch, clip }", "batch, clip: Infinity }", RULES, "sensitivity of dpAgd$"),
  halved("dp-agd line search", `${OPTIMIZERS}/adaptive-budget.ts`, "rho: budget.search,", "rho: 4 * budget.search,", RULES, "never draws more"),
  halved("dp-agd line search under replace-one", `${OPTIMIZERS}/adaptive-budget.ts`, 'monotone: neighbours !== "replace-one"', "monotone: true", RULES, "sensitivity of dpAgdLogistic"),
  unclipped("dp-agd line search", `${OPTIMIZERS}/line-search.ts`, "units < LOSS_UNITS ? (units > 0 ? units | 0 : 0) : LOSS_UNITS", "Math.round(units) || 0", RULES, "clamps losses"),
  unclipped("linear models", "packages/optim/src/models/linear.ts", "factorWithin(clip,", "factorWithin(Infinity,", MODELS, "the linear model"),
  unclipped("custom and factorisation models", "packages/optim/src/models/example-gradients.ts", "factorWithin(clip,", "factorWithin(Infinity,", MODELS, "the custom model"),
  unclipped("networks", "packages/optim/src/network/program.ts", "const bound = clip *", "const bound = Infinity *", MODELS, "the softmax network"),
  halved("gaussian on short vectors", `${MECHANISMS}/exact/rounded-gaussian.ts`, "const stretch = factor *", "const stretch = 0.5 * factor *", SAMPLERS, "vectors of 100 "),
  halved("gaussian on long vectors", `${MECHANISMS}/exact/rounded-gaussian.ts`, "given, draw.factor,", "given, draw.factor / 2,", SAMPLERS, "vectors of 400000 "),
  halved("binary-tree-mechanism", `${MECHANISMS}/streams/binary-tree.ts`, "* Math.sqrt(levels)", "* Math.sqrt(levels / 4)", STREAMS, "the tree over"),
  halved("matrix-factorization-noise", `${MECHANISMS}/streams/matrix-factorization.ts`, "options.sensitivity * strategy", "0.5 * options.sensitivity * strategy", STREAMS, ""),
  unclipped("streams", `${MECHANISMS}/streams/vector-stream.ts`, "clip(vector, maxNorm)", "clip(vector, Infinity)", STREAMS, "holds each input"),
  halved("zcdp-gradient-averaging", `${MECHANISMS}/streams/gradient-averaging.ts`, "gaussianNoise(sensitivity, {", "gaussianNoise(sensitivity / 2, {", STREAMS, "averaging weights"),
] satisfies Mutation[];
