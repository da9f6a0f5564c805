// The sites summarise standardised rows where they can. This is trusted code: the survey and the summaries are Gaussian
// mechanisms at each site, and the summaries get only the part of mu² that the survey leaves.
import { inOwnUnits, resolveMu } from "@hushstat/mechanisms";
import {
  clipWidth,
  division,
  encodePaired,
  mayStandardise,
  standardRows,
  TOO_FEW,
  weightMap,
  type Frame,
  type SurveyDesign,
} from "@hushstat/mechanisms/internal";
import { multiply, multiplyVector, total, transpose } from "@hushstat/numeric";
import type { RegressionData } from "@hushstat/regression";
import { SERVER } from "../../parties/federated-estimator.js";
import { surveyedRun, type PartyRun } from "../../parties/surveyed-run.js";
import type { NodeId } from "../../protocol/protocol.js";
import { modelEncoding } from "../columns.js";
import { withIntervals, type FederatedFit } from "./combine.js";
import { siteRounds, type RoundsOptions } from "./site-rounds.js";

type Run = PartyRun<RegressionData, FederatedFit>;

/** The protocol in whichever form the sites' public sizes can afford. No sizes means that they are secret. */
export interface SiteForms {
  runFor(sizes: readonly number[]): Run;
  forewarn(sizes: readonly number[]): string[];
  warningsOf(sizes: readonly number[], fit: FederatedFit): string[];
}

/** Resolves the two forms. A stated number of rounds is kept to, and so leaves no room for a survey. */
export function siteForms(
  options: RoundsOptions & { readonly standardise?: boolean; readonly dropouts: number },
  parties: readonly NodeId[],
  rounds: number | undefined,
): SiteForms {
  const { features, target, standardise, rowNorm, residualBound, initial, rowTerms, residualVariance } = options;
  const encoding = modelEncoding(options, options.family);
  const stated = { rowNorm, residualBound, initial, rowTerms, rounds, combiner: options.combiner === "em" };
  const isAllowed = mayStandardise(standardise, {
    ...stated,
    intercept: !options.intercept,
    dropouts: options.dropouts > 0,
  });
  const isReplaced = options.neighbours === "replace-one";
  const divided = {
    features,
    target,
    isReplaced,
    holders: parties.length,
    whole: resolveMu(options),
    extent: "rows",
  } as const;
  const designFor = (sizes: readonly number[]): SurveyDesign | undefined =>
    isAllowed
      ? division({ ...divided, isForced: standardise }).designFor(sizes.length > 0 ? total(sizes) : Infinity)
      : undefined;
  const warnings = new WeakMap<FederatedFit, string[]>();
  // Fewer steps shrink a logistic fit, and the covariance of EM is not known to cover.
  const hasIntervals = options.combiner === "gls" && (encoding.family === "linear" || options.rounds >= 3);
  function noted(bare: FederatedFit, own: string[]): FederatedFit {
    const fit = hasIntervals ? withIntervals(bare) : bare;
    warnings.set(fit, own);
    return fit;
  }

  function runOn(frame: Frame, mu: number, sizes: readonly number[]): Run {
    const isLinear = encoding.family === "linear";
    const { centre, radius } = isLinear ? frame.spreads[frame.spreads.length - 1] : { centre: 0, radius: 1 };
    const width = clipWidth(frame, (2 * Math.sqrt(parties.length)) / mu);
    const standard: RoundsOptions = {
      ...options,
      ...{ epsilon: undefined, delta: undefined, rho: undefined, mu },
      // The constant is the model's intercept, and the other columns are unbounded: the sums clip every row themselves.
      features: frame.spreads.slice(1).map(() => ({})),
      target: isLinear ? {} : target,
      family: encoding.family,
      rowNorm: frame.typicalNorm * Math.cbrt(width),
      residualBound: isLinear ? 2.5 * Math.sqrt(width) : undefined,
      // The residuals vary no more than the response does.
      residualVariance: residualVariance ? residualVariance / (radius * encoding.response.radius) ** 2 : 1,
    };
    const run = siteRounds(standard, parties, sizes, (fit, own) => {
      const map = weightMap(frame).map((row) => row.map((entry) => entry * radius));
      const weights = Array.from(
        multiplyVector(map, fit.weights),
        (weight, axis) => weight + (axis === 0 ? centre : 0),
      );
      const encoded = {
        weights,
        response: encoding.response,
        covariance: multiply(multiply(map, fit.covariance), transpose(map)),
      };
      const [model, { covariance = [] }] = [encoding.model(weights), inOwnUnits(encoding.features, encoded)];
      return noted({ ...fit, coefficients: model.coefficients, covariance, model, weights }, own);
    });
    return {
      ...run,
      party(place, data, context) {
        const table = encodePaired(options, data);
        const y = isLinear ? table.columns[table.columns.length - 1].map((each) => (each - centre) / radius) : data.y;
        return run.party(place, { x: { columns: standardRows(frame, table).slice(1) }, y }, context);
      },
    };
  }

  const forewarn = (sizes: readonly number[]): string[] => (isAllowed && !designFor(sizes) ? [TOO_FEW] : []);
  return {
    runFor(sizes) {
      const [design, plain] = [designFor(sizes), siteRounds(options, parties, sizes, noted)];
      if (!design) return plain;
      const rest = division(divided).partOf(1 - design.share);
      const encode = (data: RegressionData): ReturnType<typeof encodePaired> => encodePaired(options, data);
      const shape = { design, parties, hub: SERVER, isWholeParty: false, shape: plain };
      return surveyedRun({ ...shape, encode, runOn: (frame) => runOn(frame, rest, sizes) });
    },
    forewarn,
    warningsOf: (sizes, fit) => (forewarn(sizes).length > 0 ? forewarn(sizes) : (warnings.get(fit) ?? [])),
  };
}
