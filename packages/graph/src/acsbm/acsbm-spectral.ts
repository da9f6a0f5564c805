import { defineMethod, type Estimator } from "@hushstat/core";
import * as z from "zod";
import type { Membership } from "../communities.js";
import { afterFlipping, CITATION, edgeAudit, edgeBinding, flipOptions } from "../edge-flip.js";
import type { Edges } from "../edges.js";
import { nodeCount } from "../nodes.js";
import { stratify } from "./covariates.js";
import { acsbmOptions, fitStrata, type AcsbmFit } from "./fit.js";

/**
 * `edgeFlip`, then `fitAcsbm`, which is post-processing of the noisy graph and the public covariates. The published
 * method has no privacy of its own. Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023.
 */
export const acsbmSpectral = defineMethod({
  id: "acsbm-spectral",
  kind: "estimator",
  summary: "Communities under edge privacy, apart from the pull of public node covariates.",
  citation: CITATION,
  options: flipOptions.extend({
    ...acsbmOptions.shape,
    output: z
      .enum(["communities", "model"])
      .default("communities")
      .describe("the communities alone, or with the block matrix and the covariates' effects."),
  }),
  create(options): Estimator<Edges, Membership[] | AcsbmFit> {
    const strata = stratify(options.covariates, nodeCount(options.nodes), options.k);
    return afterFlipping(
      options,
      (graph, context) => {
        const fit = fitStrata(graph, strata, options, context);
        return options.output === "model" ? fit : fit.communities;
      },
      ["the nodes' covariates"],
    );
  },
  plan: edgeBinding,
  audit: (epsilon) =>
    edgeAudit(epsilon, 3, { k: 1, restarts: 1, covariates: { side: [0, 0, 1] }, output: "model" as const }),
});
