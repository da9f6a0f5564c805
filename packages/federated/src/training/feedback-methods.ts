import { defineMethod } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";
import { errorFeedback } from "./error-feedback.js";
import { samplingOptions, setting, sharedOptions } from "./options.js";
import { auditCase, linearPlan, standardisedCase } from "./trainer.js";

const citation =
  'Islamov, Horváth, Lucchi, Richtárik and Gorbunov, "Double Momentum and Error Feedback for Clipping with Fast ' +
  'Rates and Differential Privacy", 2025';

const serverOptions = sharedOptions.extend({
  rounds: setting.rounds,
  learningRate: setting.learningRate,
  threshold: setting.positive.optional().describe("the bound on the norm of a client's message, before noise."),
  layers: z
    .array(z.strictObject({ size: setting.count, threshold: setting.positive }))
    .optional()
    .describe("a threshold for each run of parameters, in place of one for all."),
});

const clientLevel = serverOptions.extend({
  neighbours: option.neighbours,
  batchSize: setting.count.optional().describe("the rows in a client's batch; all of them by default."),
  calibration: setting.calibration,
});

const gradientWeight = setting.share.default(0.5).describe("the weight of a new gradient in a client's momentum.");
const updateWeight = setting.share.describe("the weight of a message in the running estimate of the gradient.");
const doubleMomentum = clientLevel.extend({ gradientWeight, updateWeight: updateWeight.default(0.1) });
const AUDITED = { rounds: 2, threshold: 0.1 };

/**
 * Each client sends the clipped change in a running estimate of its gradient, which removes the bias of clipping when
 * clients differ. The guarantee covers a client's whole data set, so it takes hundreds of clients to learn.
 */
export const clip21Sgd2m = defineMethod({
  id: "clip21-sgd2m",
  kind: "estimator",
  summary: "Clipping with error feedback and two momenta through an untrusted server; protects whole clients.",
  citation,
  options: doubleMomentum,
  create: (options) => errorFeedback(options),
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, AUDITED),
    auditCase(epsilon, { ...AUDITED, neighbours: "add-remove", batchSize: 1 }),
    standardisedCase(epsilon, { rounds: 1, neighbours: "add-remove" }),
  ],
});

/** {@link clip21Sgd2m} with some clients in each round. The noise is set by a cap on each client's messages. */
export const clip21Sgd2mPartial = defineMethod({
  id: "clip21-sgd2m-partial",
  kind: "estimator",
  summary: "Clip21-SGD2M with a sample of the clients in each round, and a cap on each one's messages.",
  citation,
  options: doubleMomentum.extend({
    clientsPerRound: setting.count.optional().describe("the clients in a round; half of them by default."),
    maxMessages: setting.count.optional().describe("the most rounds that one client joins; its even share by default."),
  }),
  create(options) {
    const half = Math.ceil((typeof options.parties === "number" ? options.parties : options.parties.length) / 2);
    return errorFeedback({ ...options, clientsPerRound: options.clientsPerRound ?? half });
  },
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, rounds: 3, maxMessages: 1 })],
});

/** {@link clip21Sgd2m} on noisy sums of clipped examples. It protects one row, and suits a few large clients. */
export const clip21Sgd2mPlus = defineMethod({
  id: "clip21-sgd2m-plus",
  kind: "estimator",
  summary: "Clip21-SGD2M with noise on each client's clipped examples; protects single rows.",
  citation,
  options: serverOptions.extend({ ...samplingOptions, gradientWeight, updateWeight: updateWeight.default(0.5) }),
  create: (options) => errorFeedback({ ...options, protectsRows: true }),
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, clip: 0.25, samplingRate: 0.5, rows: 4 })],
});

/** {@link clip21Sgd2m} with error feedback and no momentum. */
export const clip21Sgd = defineMethod({
  id: "clip21-sgd",
  kind: "estimator",
  summary: "Clipping with error feedback through an untrusted server; protects whole clients.",
  citation,
  options: clientLevel,
  create: (options) => errorFeedback({ ...options, gradientWeight: 1, updateWeight: 1 }),
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, AUDITED)],
});

/** The server steps along the mean of the clients' clipped, noisy gradients. It covers a client's whole data set. */
export const federatedClipSgd = defineMethod({
  id: "federated-clip-sgd",
  kind: "estimator",
  summary: "An untrusted server averages the clients' clipped, noisy gradients; protects whole clients.",
  citation,
  options: clientLevel,
  create: (options) => errorFeedback(options),
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, {
      rounds: 2,
      layers: [
        { size: 1, threshold: 0.1 },
        { size: 1, threshold: 0.2 },
      ],
    }),
  ],
});
