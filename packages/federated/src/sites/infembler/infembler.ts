import { defineMethod } from "@hushstat/core";
import { countPoints } from "@hushstat/mechanisms";
import { standardiseOption, withWarnings } from "@hushstat/mechanisms/internal";
import type { RegressionData } from "@hushstat/regression";
import * as z from "zod";
import {
  dropoutsOption,
  federatedProtocol,
  OWN_NOISE,
  readRun,
  requireSurvivor,
  SERVER,
  type FederatedEstimator,
  type FederatedProtocol,
} from "../../parties/federated-estimator.js";
import { partyOptions, splitter, takeRows, type Grouped } from "../../parties/split.js";
import { runProtocol } from "../../protocol/run-protocol.js";
import { auditModel, modelEncoding, modelPlan } from "../columns.js";
import { combinerOptions, sizesForEm, type FederatedFit } from "./combine.js";
import { INFEMBLER_CITATION, siteDesign, siteOptions } from "./site-release.js";
import { siteForms } from "./site-forms.js";

const fitOptions = siteOptions.extend({
  ...combinerOptions.shape,
  ...partyOptions,
  dropouts: dropoutsOption,
  standardise: standardiseOption,
  rounds: z.int().min(1).max(100).optional().describe("Newton steps: 1 for a linear model and 3 for a logistic one."),
});

type SitesData = Grouped<RegressionData>;

function acrossSites(options: z.output<typeof fitOptions>): FederatedEstimator<SitesData, FederatedFit> {
  // One step from a distant reference shrinks a logistic fit.
  const { dropouts, rounds = modelEncoding(options, options.family).family === "logistic" ? 3 : 1 } = options;
  const design = siteDesign(options, rounds);
  const { encoding } = design;
  const split = splitter(options);
  const { parties } = split;
  requireSurvivor(dropouts, parties);
  const guessed = options.rows || options.neighbours === "add-remove" ? sizesForEm(options, parties.length) : undefined;
  const cost = {
    ...design.cost,
    trust: "local" as const,
    notes: [OWN_NOISE, ...(design.cost.notes ?? [])],
    ...(split.public.length > 0 && { public: split.public }),
  };

  const { runFor, forewarn, warningsOf } = siteForms({ ...options, rounds }, parties, options.rounds);
  function protocolOf(
    sizes: readonly number[] | undefined,
    countRows: (data: SitesData) => number,
  ): FederatedProtocol<SitesData, FederatedFit> {
    const { server, ...run } = runFor(guessed ?? sizes ?? []);
    const helpers = server && new Map([[SERVER, server]]);
    return federatedProtocol<SitesData, FederatedFit, Float64Array>({
      ...run,
      parties,
      cost,
      sizes,
      dropouts,
      countRows,
      helpers,
    });
  }

  return {
    cost,
    protocol: (run) => protocolOf(readRun(run, parties, cost).sizes, encoding.check),
    check: (data) => void split.check(encoding.check(data), data.group),
    forewarn: (rows) => forewarn(guessed ?? (rows === undefined ? [] : [rows])),
    async estimate(data, context) {
      const count = encoding.check(data);
      const dealt = split.deal(count, data.group, context.random);
      const sites = new Map(dealt.map((rows, place) => [parties[place], takeRows(data, rows)]));
      // A table is judged as a whole. To refuse one site's share of it would give its rows away.
      const sizes = split.check(count, data.group);
      const protocol = protocolOf(sizes, ({ y }) => countPoints(y));
      const results = await runProtocol(protocol, { data: sites, context });
      const value = results.get(SERVER) as FederatedFit;
      return withWarnings({ value }, warningsOf(guessed ?? sizes ?? [], value));
    },
  };
}

/**
 * Linear or logistic regression across sites, simulated by splitting one table. Every site, the centre's too, goes
 * through `infemblerSiteRelease`, so the result is safe to publish. A row is at one site, so the cost is one site's.
 */
export const infembler = defineMethod({
  id: "infembler",
  kind: "estimator",
  summary: "Linear or logistic regression across sites, each of which sends only private summaries.",
  citation: INFEMBLER_CITATION,
  options: fitOptions,
  create: acrossSites,
  plan: modelPlan,
  audit: (epsilon) => [
    auditModel({ epsilon, delta: 1e-3, neighbours: "add-remove", parties: 2, rounds: 2 }),
    auditModel({ epsilon, delta: 1e-3, parties: 2, standardise: true }),
  ],
});
