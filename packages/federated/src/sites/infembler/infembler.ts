import { defineMethod, type Context } from "@hushstat/core";
import { countPoints } from "@hushstat/mechanisms";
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
import type { Message, ProtocolNode } from "../../protocol/protocol.js";
import { runProtocol } from "../../protocol/run-protocol.js";
import { auditModel, modelEncoding, modelPlan } from "../columns.js";
import { combine, combinerOptions, sizesForEm, type FederatedFit } from "./combine.js";
import { INFEMBLER_CITATION, siteDesign, siteOptions, WEIGHT_LIMIT } from "./site-release.js";

const fitOptions = siteOptions.extend({
  ...combinerOptions.shape,
  ...partyOptions,
  dropouts: dropoutsOption,
  rounds: z.int().min(1).max(100).optional().describe("Newton steps: 1 for a linear model and 3 for a logistic one."),
});

/** Above any honest summary, and far from overflow. Nothing secret is ever added to a summary. */
const SUMMARY_LIMIT = 1e20;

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

  function centre({ random }: Context, publicSizes: readonly number[]): ProtocolNode<FederatedFit, Float64Array> {
    const sizeOf = new Map(publicSizes.map((size, place) => [parties[place], size]));
    let { reference } = design;
    function fit(inbox: readonly Message<Float64Array>[]): FederatedFit {
      const releases = inbox.map(({ payload }) => design.toRelease(payload, reference));
      const sizes = inbox.map(({ from }) => sizeOf.get(from) || 1);
      return combine(encoding, releases, { ...options, sizes }, random);
    }
    return {
      step(round, phase, inbox) {
        if (phase !== 0) return [];
        if (round > 0) reference = fit(inbox).weights;
        return parties.map((to) => ({ to, kind: "reference", payload: Float64Array.from(reference) }));
      },
      finish: fit,
    };
  }

  const protocolOf = (
    sizes: readonly number[] | undefined,
    countRows: (data: SitesData) => number,
  ): FederatedProtocol<SitesData, FederatedFit> =>
    federatedProtocol<SitesData, FederatedFit, Float64Array>({
      parties,
      cost,
      sizes,
      dropouts,
      rounds,
      phases: ["reference", "summary"],
      slots: (_round, phase) =>
        parties.map((site) =>
          phase === 0
            ? { from: SERVER, to: site, kind: "reference", length: encoding.width, limit: WEIGHT_LIMIT }
            : { from: site, to: SERVER, kind: "summary", length: design.length, limit: SUMMARY_LIMIT },
        ),
      countRows,
      party: (_place, data, context) => ({
        step: (_round, phase, [reference]) =>
          phase === 0
            ? []
            : [
                {
                  to: SERVER,
                  kind: "summary",
                  payload: design.summarise(data, Array.from(reference.payload), context),
                },
              ],
        finish: () => undefined,
      }),
      helpers: new Map([[SERVER, (context) => centre(context, guessed ?? sizes ?? [])]]),
    });

  return {
    cost,
    protocol: (run) => protocolOf(readRun(run, parties, cost).sizes, encoding.check),
    check: (data) => void split.check(encoding.check(data), data.group),
    async estimate(data, context) {
      const count = encoding.check(data);
      const dealt = split.deal(count, data.group, context.random);
      const sites = new Map(dealt.map((rows, place) => [parties[place], takeRows(data, rows)]));
      // A table is judged as a whole. To refuse one site's share of it would give its rows away.
      const protocol = protocolOf(split.check(count, data.group), ({ y }) => countPoints(y));
      const results = await runProtocol(protocol, { data: sites, context });
      return { value: results.get(SERVER) as FederatedFit };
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
  audit: (epsilon) => [auditModel({ epsilon, delta: 1e-3, neighbours: "add-remove", parties: 2, rounds: 2 })],
});
