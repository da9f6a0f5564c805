// The rounds in which the sites summarise their rows at the centre's reference point.
import { leastSquaresWarnings } from "@hushstat/mechanisms/internal";
import { norm, total } from "@hushstat/numeric";
import type { RegressionData } from "@hushstat/regression";
import type * as z from "zod";
import { SERVER } from "../../parties/federated-estimator.js";
import type { PartyRun } from "../../parties/surveyed-run.js";
import type { Message, NodeId } from "../../protocol/protocol.js";
import { combine, type combinerOptions, type FederatedFit } from "./combine.js";
import { siteDesign, WEIGHT_LIMIT, type siteOptions, type SiteRelease } from "./site-release.js";

/** The options of the sites and of the centre. */
export type RoundsOptions = z.output<typeof siteOptions> &
  z.output<typeof combinerOptions> & { readonly rounds: number };

/** Above any honest summary, and far from overflow. Nothing secret is ever added to a summary. */
const SUMMARY_LIMIT = 1e20;

/** A logistic Hessian is about this share of the features' cross-products, and its weights move chances by as much. */
const LOGISTIC_CURVATURE = 0.2;

function noiseWarnings({ weights }: FederatedFit, releases: readonly SiteRelease[], rounds: number): string[] {
  const { family, intercept } = releases[0].model;
  const curvature = family === "logistic" ? LOGISTIC_CURVATURE : 1;
  const sumAt = (row: number, column: number): number => total(releases.map(({ hessian }) => hessian[row][column]));
  const [scoreNoise, hessianNoise] = (["scoreNoise", "hessianNoise"] as const).map((key) =>
    norm(releases.map((each) => each[key])),
  );
  return leastSquaresWarnings({
    gram: weights.map((_, row) => weights.map((_, column) => sumAt(row, column) / curvature)),
    weights: weights.map((weight) => weight * curvature),
    intercept,
    deviation: hessianNoise / curvature,
    gradientDeviation: Math.hypot(scoreNoise, rounds > 1 ? 0 : hessianNoise * norm(weights)),
  });
}

/** `finish` makes the centre's result from its last fit, and hears why that may mislead. */
export function siteRounds(
  options: RoundsOptions,
  parties: readonly NodeId[],
  publicSizes: readonly number[],
  finish: (fit: FederatedFit, warnings: string[]) => FederatedFit,
): PartyRun<RegressionData, FederatedFit> {
  const { rounds } = options;
  const design = siteDesign(options, rounds);
  const sizeOf = new Map(publicSizes.map((size, place) => [parties[place], size]));
  return {
    rounds,
    phases: ["reference", "summary"],
    slots: (_round, phase) =>
      parties.map((site) =>
        phase === 0
          ? { from: SERVER, to: site, kind: "reference", length: design.encoding.width, limit: WEIGHT_LIMIT }
          : { from: site, to: SERVER, kind: "summary", length: design.length, limit: SUMMARY_LIMIT },
      ),
    party: (_place, data, context) => ({
      step(_round, phase, [reference]) {
        if (phase === 0) return [];
        return [
          { to: SERVER, kind: "summary", payload: design.summarise(data, Array.from(reference.payload), context) },
        ];
      },
      finish: () => undefined,
    }),
    server({ random }) {
      let { reference } = design;
      function fit(inbox: readonly Message<Float64Array>[]): [FederatedFit, SiteRelease[]] {
        const releases = inbox.map(({ payload }) => design.toRelease(payload, reference));
        const sizes = inbox.map(({ from }) => sizeOf.get(from) || 1);
        return [combine(design.encoding, releases, { ...options, sizes }, random), releases];
      }
      return {
        step(round, phase, inbox) {
          if (phase !== 0) return [];
          if (round > 0) reference = fit(inbox)[0].weights;
          return parties.map((to) => ({ to, kind: "reference", payload: Float64Array.from(reference) }));
        },
        finish(inbox) {
          const [last, releases] = fit(inbox);
          return finish(last, noiseWarnings(last, releases, rounds));
        },
      };
    },
  };
}
