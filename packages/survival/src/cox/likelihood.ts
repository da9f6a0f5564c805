// Proportional hazards with a baseline that is constant on pieces of time. Unlike Cox's partial likelihood this one is a
// sum over people, so it can be measured. It is the Poisson fit of one row for each person and piece (Holford, "The
// Analysis of Rates and of Survivorship Using Log-Linear Models", 1980), without making those rows.
import { expr } from "@hushstat/mechanisms";
import {
  boundedExp,
  constantWeights,
  entriesOf,
  joinedInPairs,
  noiseEdge,
  shifted,
  typicalOffset,
  whiten,
  type Derivatives,
  type Likelihood,
  type Loss,
  type Offset,
} from "@hushstat/mechanisms/internal";
import { addOuter, dot, multiply, multiplyVector, total, transpose } from "@hushstat/numeric";
import { measurePieces, type FollowUp, type Piece } from "./pieces.js";

/** A loss with the baseline that it has reached. */
export type CoxLoss = Loss & { readonly pieces: readonly Piece[] };

/** The pieces' coordinates stand beside the whitened ones at these scales, in a score and in the root of a Hessian. */
const SCALE = { score: 1, root: 1.5 };
/** What is likely before it is measured: the error of a piece's share, the drift of those at risk, and a step of a log rate. */
const LIKELY = { share: 0.3, drift: 0.15, step: 0.5 };

/** The weight of a measurement with this noise against a guess with this error. */
const trust = (error: number, noise: number): number => error ** 2 / (error ** 2 + noise ** 2);

/** Those who are at risk in one piece. */
interface RiskSet {
  /** The events that the fit expects of them. */
  readonly expected: number;
  /** How far their mean lies from the mean over all pieces, and the variance of each entry's error. */
  readonly drift: Float64Array;
  readonly doubt: number;
}

/** `constant` is the value of the first whitened coordinate, which was the column of ones. */
function riskSets({ hessian }: Derivatives, pieces: readonly Piece[], size: number, constant: number): RiskSet[] {
  const events = Math.max(hessian.value[0][0], noiseEdge(hessian) / 2) / constant ** 2;
  const noise = hessian.deviation / SCALE.root;
  const sums = pieces.map((_, at) => hessian.value[size + at].slice(0, size).map((sum) => sum / SCALE.root));
  const shares = pieces.map(({ share }, at) => {
    const measured = sums[at][0] / (constant * events);
    const weighed = share + trust(LIKELY.share * share, noise / (constant * events)) * (measured - share);
    return Math.max(weighed, 1e-3 * share, Math.min(share / 4, noise / events));
  });
  const expected = shares.map((share) => (share * events) / total(shares));
  const measured = sums.map((sum, at) =>
    sum.map((entry, axis) => (axis === 0 ? 0 : entry / expected[at] - hessian.value[0][axis] / (constant * events))),
  );
  const excess = total(
    measured.map((drift, at) => (dot(drift, drift) / (size - 1) - (noise / expected[at]) ** 2) * expected[at]),
  );
  const spread = Math.sqrt(Math.max(LIKELY.drift ** 2, excess / events));
  return expected.map((own, at) => {
    const weight = trust(spread, noise / own);
    return { expected: own, drift: measured[at].map((entry) => weight * entry), doubt: (1 - weight) * spread ** 2 };
  });
}

/** The sums for the coefficients alone, given that the baseline follows them. It also gives each log rate's step. */
function profiled(
  measured: Derivatives,
  pieces: readonly Piece[],
  size: number,
  constant: number,
): Derivatives & { rateSteps(step: Float64Array, gain: number): number[] } {
  const { gradient, hessian, scoreMoments } = measured;
  const sets = riskSets(measured, pieces, size, constant);
  const events = total(sets.map(({ expected }) => expected));
  // The intercept already moves all rates alike.
  const slopes = sets.map(
    ({ expected }, at) =>
      gradient.value[size + at] / SCALE.score - (expected / events) * (gradient.value[0] / constant),
  );
  const projection = Array.from({ length: size }, (_, axis) =>
    gradient.value.map((_, at) => (at < size ? Number(at === axis) : -sets[at - size].drift[axis] / SCALE.score)),
  );
  // The baseline's own error reaches the coefficients through the part of the drift that is not known.
  const ofNoise = (gradient.deviation / SCALE.score) ** 2;
  const unknown = Math.max(0, total(sets.map(({ doubt }, at) => doubt * (slopes[at] ** 2 - ofNoise))));
  const curvature = hessian.value.slice(0, size).map((row) => row.slice(0, size));
  for (const { expected, drift } of sets) addOuter(curvature, -expected, drift);
  // The noise on the baseline's gradient passes through the projection too, as if it were part of the scores' variance.
  const projected = (moments: readonly Float64Array[]): Float64Array[] => {
    const withNoise = moments.map((row, at) =>
      row.map((entry, other) => entry + Number(at === other && at >= size) * gradient.deviation ** 2),
    );
    return multiply(multiply(projection, withNoise), transpose(projection));
  };
  return {
    gradient: {
      value: multiplyVector(projection, gradient.value),
      deviation: Math.sqrt(gradient.deviation ** 2 + unknown),
    },
    hessian: { value: curvature, deviation: hessian.deviation },
    scoreMoments: scoreMoments && { value: projected(scoreMoments.value), deviation: scoreMoments.deviation },
    rateSteps: (step: Float64Array, gain: number): number[] =>
      sets.map(({ expected, drift }, at) => {
        const own = (trust(LIKELY.step, gradient.deviation / SCALE.score / expected) * slopes[at]) / expected;
        // A rate that is far too low would overshoot, so it rises by the logarithm of what it lacks.
        return gain * (own < 0 ? -Math.log1p(-own) : Math.min(1, own)) - dot(drift, step);
      }),
  };
}

function lossAt(pieces: readonly Piece[], followUp: FollowUp, offset?: Offset): CoxLoss {
  const { time, event } = followUp;
  const hazards = pieces.map(({ from, to, logRate }) =>
    expr.multiply(expr.greatest(0, expr.subtract(expr.least(time, to), from)), Math.exp(logRate)),
  );
  const endings = pieces.map(({ from, to }) =>
    expr.multiply(event, expr.atMost(time, to), ...(from > 0 ? [expr.less(from, time)] : [])),
  );
  const cumulative = joinedInPairs(hazards, expr.add);
  const loss: Loss = (rows, predictor) => {
    const risk = boundedExp(shifted(predictor, offset));
    const expected = expr.multiply(risk, cumulative);
    const [columns, residual] = [entriesOf({ ...rows, factor: 1 }), expr.subtract(expected, event)];
    const scores = [
      ...columns.map((column) => expr.multiply(column, residual)),
      ...hazards.map((hazard, at) =>
        expr.multiply(expr.subtract(expr.multiply(risk, hazard), endings[at]), SCALE.score),
      ),
    ];
    // The outer product of this has the coefficients' block of the Hessian, and its block with the baseline, exactly.
    const perHazard = expr.divide(SCALE.root, cumulative);
    const roots = [...columns, ...hazards.map((hazard) => expr.multiply(hazard, perHazard))];
    return {
      score: { vector: { entries: scores }, size: scores.length, factor: 1 },
      root: { vector: { entries: roots }, size: roots.length, factor: expr.sqrt(expected) },
      profile(measured) {
        const { rateSteps, ...derivatives } = profiled(measured, pieces, rows.size, rows.map[0][0]);
        const after = (step: Float64Array, gain: number): CoxLoss => {
          const steps = rateSteps(step, gain);
          const moved = pieces.map((piece, at) => ({ ...piece, logRate: piece.logRate - steps[at] }));
          return lossAt(moved, followUp, offset);
        };
        return { ...derivatives, after };
      },
    };
  };
  return Object.assign(loss, { pieces });
}

export function coxLikelihood(followUp: FollowUp, cuts?: readonly number[], offset?: Offset): Likelihood {
  return {
    link: "log",
    hasBoundedScores: true,
    *start(measurer, encoded, schedule) {
      const rows = yield* whiten(measurer, encoded, schedule);
      const { pieces, events } = yield* measurePieces(measurer, followUp, cuts, 5 * schedule.start);
      const level = -(yield* typicalOffset(measurer, offset, schedule.start));
      const curvature = Math.min(1, events / measurer.count);
      return {
        rows,
        weights: yield* constantWeights(measurer, rows, encoded, level, schedule.start),
        loss: lossAt(pieces, followUp, offset),
        curvature,
        mostCurvature: 2 * curvature,
        // An event's residual is at most 1, but one who long outlives their hazard can have several.
        residual: 1.2,
        mostResidual: 8,
        leastGain: 0.5,
      };
    },
  };
}
