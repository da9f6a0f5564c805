import { defineMethod, InputError } from "@hushstat/core";
import { setting } from "./options.js";
import { byCoin, learned, periodic } from "./publish-policies.js";
import { tokenOptions, tokenPassing } from "./token-passing.js";
import { auditCase, linearPlan, standardisedCase } from "./trainer.js";
import { VALIDATION_SET, validationOf } from "./validation.js";

const citation =
  'Jin, He and Dai, "Decentralized Differentially Private Without-Replacement Stochastic Gradient Descent", 2018';
const DEFAULT_PERIOD = 5;
const AUDITED = { batchSize: 1, clip: 0.25 };

const localOptions = tokenOptions.extend({
  driftClip: setting.positive
    .optional()
    .describe("bounds a hidden model's drift; by default, without a proof of convexity, as far as is free of noise."),
});

/**
 * The parties hand one model round, and each takes a noisy gradient step on rows that it has not used yet. Under
 * replace-one a pass costs one Gaussian release, with any model.
 */
export const decentralizedWorSgd = defineMethod({
  id: "decentralized-wor-sgd",
  kind: "estimator",
  summary: "Parties pass one model round and use each row once, so that the run costs one release.",
  citation,
  options: tokenOptions,
  create: (options) => tokenPassing(options),
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, epochs: 2 })],
});

/** {@link decentralizedWorSgd} with noiseless steps on a hidden model between a party's releases, at the same cost. */
export const localGlobalSgd = defineMethod({
  id: "local-global-sgd",
  kind: "estimator",
  summary: "Parties train hidden models without noise, and now and then merge them into a shared one.",
  citation,
  options: localOptions.extend({
    period: setting.count.optional().describe(`a party publishes on every such turn; ${DEFAULT_PERIOD} by default.`),
    publishChance: setting.share.optional().describe("a party publishes by a public coin with this chance."),
  }),
  create({ period, publishChance, ...options }) {
    if (period && publishChance) throw new InputError("period", "cannot go with publishChance. Remove one of them.");
    const policy = publishChance ? byCoin(publishChance) : periodic(period ?? DEFAULT_PERIOD);
    return tokenPassing(options, () => policy);
  },
  plan: linearPlan,
  audit: (epsilon) => [
    auditCase(epsilon, { ...AUDITED, rowNorm: 1, parties: 1, period: 3, epochs: 2 }),
    auditCase(epsilon, { ...AUDITED, driftClip: 0.1 }),
    standardisedCase(epsilon, {}),
  ],
});

/**
 * {@link localGlobalSgd} with a policy that is learned by Q-learning. The paper's controller reads raw rows, and its
 * choices give them away; this one sees only progress, its wait, and the shared model's loss on public examples.
 */
export const deepQSgd = defineMethod({
  id: "deep-q-sgd",
  kind: "estimator",
  summary: "Local and shared steps, chosen by a controller that learns from public values alone.",
  citation,
  options: localOptions.extend({ validation: setting.validation }),
  create: (options) =>
    tokenPassing({ ...options, public: [VALIDATION_SET] }, (learner) =>
      learned(validationOf(learner, options.validation).loss, 1 / options.epsilon),
    ),
  plan: linearPlan,
  audit: (epsilon) => [auditCase(epsilon, { ...AUDITED, rowNorm: 1, parties: 1, validation: { x: [[1]], y: [1] } })],
});
