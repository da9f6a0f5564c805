// One model goes from party to party, and each reads its rows in disjoint batches.
import { InputError, insecureSeededRandom } from "@hushstat/core";
import { clip } from "@hushstat/mechanisms";
import { addScaled, countUp, norm, subtract, total } from "@hushstat/numeric";
import { gradientSensitivity } from "@hushstat/optim";
import * as z from "zod";
import type { Message } from "../protocol/protocol.js";
import { steadyRate, type Learner } from "./learner.js";
import { gaussianRun, safeReach, STEP_ERROR, type GaussianRun, type Holder } from "./noise.js";
import { setting, sharedOptions } from "./options.js";
import type { Policy } from "./publish-policies.js";
import type { AlgorithmFor } from "./run.js";
import { federatedTrainer, type FederatedTrainer } from "./trainer.js";
import { boxed, combine } from "./vectors.js";
import { modelWire, type Wire } from "./wire.js";

/** The options of the protocols that pass one model round. */
export const tokenOptions = sharedOptions.extend({
  batchSize: setting.count
    .optional()
    .describe(
      "the rows in a batch; by default a twentieth of each party's, or less for hidden steps on standardised rows.",
    ),
  epochs: setting.count
    .max(1e4)
    .default(1)
    .describe("the passes over the data; the noise grows with their square root."),
  clip: setting.clip,
  learningRate: z
    .union([setting.positive, z.literal("decreasing")], 'must be a positive number, or "decreasing".')
    .optional()
    .describe('the length of a step, or "decreasing" for one in inverse proportion to ridge and turn.'),
  ridge: setting.ridge,
  radius: setting.positive.optional().describe("the shared model is projected onto the ball of this radius."),
  average: z.boolean().default(false).describe("whether the result is the mean of all turns' models, or the last."),
});

type Options = z.output<typeof tokenOptions> & { readonly driftClip?: number; readonly public?: readonly string[] };

interface Turn {
  readonly party: number;
  /** Which of the party's batches it reads. */
  readonly batch: number;
  readonly endsPass: boolean;
  readonly rate: number;
}

/** One party's part in a run. */
interface Seat extends Holder {
  readonly place: number;
  readonly batchSize: number;
  readonly turns: readonly Turn[];
  readonly wire: Wire;
}

/** Gives the shared model after a turn, or nothing if it stays as it is. */
type TakeTurn = (shared: Float64Array, turn: Turn, batch: Int32Array) => Float64Array | undefined;

interface Settings extends Options {
  readonly learner: Learner;
  readonly noise: GaussianRun;
}

const DEFAULT_BATCHES = 20;
/** Merging halves a hidden model's progress, and stale ones hold the shared model back, so a turn counts for this much. */
const LOCAL_PROGRESS = 0.5;
/** Falling rates add up to a run's whole path over about this many factors of e in the turn. */
const FALL = 3;
/** Without hidden steps, whose rate is capped, they start as if this share of the turns were over, since long first steps would leave their noise behind. */
const GENTLE_START = 0.1;

/** The largest rate at which a local step, which is twice as long, brings no two models of a convex loss apart. */
const safeRate = ({ learner, ridge }: Settings): number => 1 / (2 * (learner.smoothness + ridge));

const project = (model: Float64Array, { wire }: Seat, radius?: number): Float64Array =>
  wire.box(radius ? clip(model, radius) : model);

const slowestRate = (turns: readonly Turn[]): number =>
  turns.reduce((least, { rate }) => Math.min(least, rate), Infinity);

/** Releases the batch's sum of clipped gradients. The step itself is post-processing. */
function alwaysPublish({ learner, noise, ridge, radius }: Settings, seat: Seat): TakeTurn {
  return (parameters, { rate }, batch) => {
    const sum = seat.objective.gradientSum({ parameters, batch, clip: learner.clip });
    const next = parameters.map((entry) => (1 - rate * ridge) * entry);
    addScaled(
      next,
      -rate / seat.batchSize,
      noise.release(seat.context, sum, gradientSensitivity(learner.clip, "replace-one")),
    );
    return project(next, seat, radius);
  };
}

/**
 * Keeps a hidden model, which restarts from each one that the party publishes, and releases half of it less a gradient
 * step. With rate η, bound C and batch b, a record in that step moves the release by 2ηC/b. A record in a local step
 * opens a gap of 4ηC/b, which later steps on a smooth convex loss do not widen, and which is halved. For any other
 * loss the hidden model's drift is clipped to S, so it moves the release by at most S. A pass ends with a release, so
 * no record is in one twice.
 */
function sometimesPublish(settings: Settings, seat: Seat, policy: Policy): TakeTurn {
  const { learner, noise, ridge, radius, driftClip } = settings;
  const { objective, batchSize, turns } = seat;
  const convex = learner.proven === "convex" && !driftClip && turns.every(({ rate }) => rate <= safeRate(settings));
  const reach = convex ? safeReach(learner, { rate: slowestRate(turns), batchSize, compared: true }) : seat.wire.limit;
  const publishes = policy.start(insecureSeededRandom(seat.place * 2 ** 32 + settings.publicSeed));
  let published = learner.initial();
  let hidden = boxed(published, reach);
  let [taken, waited, fastest] = [0, 0, 0];

  return (shared, { rate, endsPass: forced }, batch) => {
    const sumAt = (parameters: Float64Array): Float64Array =>
      objective.gradientSum({ parameters, batch, clip: learner.clip });
    fastest = Math.max(fastest, rate);
    if (!publishes({ progress: taken++ / turns.length, waited, shared, forced }) && !forced) {
      const moved = hidden.map((entry) => (1 - 2 * rate * ridge) * entry);
      addScaled(moved, (-2 * rate) / batchSize, sumAt(hidden));
      hidden = boxed(moved, reach);
      waited++;
      return undefined;
    }
    const stepGap = (2 * fastest * learner.clip) / batchSize;
    const mostDrift = waited > 0 ? (driftClip ?? stepGap) : stepGap;
    const sensitivity = convex
      ? stepGap * (1 + (waited + 1) * STEP_ERROR)
      : Math.max(mostDrift, stepGap) * (1 + STEP_ERROR);
    const secret = (convex ? hidden : clip(subtract(hidden, published), mostDrift)).map((entry) => entry / 2);
    addScaled(secret, -rate / batchSize, sumAt(shared));
    const next = combine([
      [1, noise.release(seat.context, secret, sensitivity)],
      [1 / 2 - rate * ridge, shared],
      [convex ? 0 : 1 / 2, published],
    ]);
    published = project(next, seat, radius);
    hidden = boxed(published, reach);
    [waited, fastest] = [0, 0];
    return published;
  };
}

/** Round-robin turns of one batch each. A party with no whole batch left is passed over. */
function turnsOf(settings: Settings, batchCounts: readonly number[], policy?: Policy): Turn[] {
  const { learner, ridge, epochs } = settings;
  const { learningRate = (policy ? 1 : 2) * safeRate(settings) } = settings;
  function rateAt(turn: number): number {
    // Each row is read once, so rates that fall as 1 / turn give them all about an equal say in the result.
    const falling =
      learner.pace &&
      steadyRate(learner, FALL * (policy ? LOCAL_PROGRESS * turn : turn + GENTLE_START * epochs * total(batchCounts)));
    if (falling) return Math.min(falling, policy ? safeRate(settings) : Infinity);
    if (learningRate !== "decreasing") return learningRate;
    return policy ? Math.min(safeRate(settings), 1 / (policy.rarest * ridge * turn)) : 2 / (ridge * turn);
  }
  const longest = batchCounts.reduce((most, count) => Math.max(most, count));
  const turns: Turn[] = [];
  for (let step = 0; step < epochs * longest; step++) {
    const batch = step % longest;
    batchCounts.forEach((count, party) => {
      if (batch < count) turns.push({ party, batch, endsPass: batch === count - 1, rate: rateAt(turns.length + 1) });
    });
  }
  return turns;
}

/** Under replace-one. A record moves one release in each pass, so the run costs `epochs` Gaussian releases. */
function tokenAlgorithm(options: Options, learner: Learner, policy?: Policy): AlgorithmFor {
  const { delta, dropouts, average } = options;
  if (options.learningRate === "decreasing" && options.ridge < 1e-12) {
    throw new InputError("ridge", 'must be above 0 for a "decreasing" learningRate. Add one, such as 0.01.');
  }
  const noise = gaussianRun(options, options.epochs);
  const settings = { ...options, learner, noise };
  // Hidden steps must be short, so on standardised rows there are as many as it takes to arrive.
  const needed =
    policy && learner.pace ? learner.pace.path / (LOCAL_PROGRESS * safeRate(settings) * options.epochs) : 0;
  const usualBatches = (parties: number): number => Math.max(DEFAULT_BATCHES, needed / parties);
  return (parties) => ({
    cost: { ...noise.cost, ...(options.public && { public: options.public }) },
    work: (rows) => ({
      steps: options.epochs * (options.batchSize ? rows / options.batchSize : DEFAULT_BATCHES * parties.length),
      gradients: options.epochs * rows,
    }),
    layout(sizes) {
      const largest = norm(sizes, "max");
      if (largest * delta >= 1) {
        throw new InputError("delta", `would allow publishing one of a party's ${largest} rows. Lower it.`);
      }
      const batchSizes = sizes.map((size) =>
        Math.max(1, Math.min(size, options.batchSize ?? Math.floor(size / usualBatches(parties.length)))),
      );
      const batchCounts = sizes.map((size, party) => Math.floor(size / batchSizes[party]));
      const turns = turnsOf(settings, batchCounts, policy);
      const stepGap = (2 * slowestRate(turns) * learner.clip) / norm(batchSizes, "max");
      const wire = modelWire(learner.initial(), stepGap * noise.noiseMultiplier);
      /** The next party alone, unless all need the model: to average it, to pass over a dropout, or at the end. */
      function receivers(round: number): string[] {
        const toAll = average || dropouts > 0 || round === turns.length - 1;
        const sender = parties[turns[round].party];
        return (toAll ? parties : [parties[turns[round + 1].party]]).filter((id) => id !== sender);
      }
      return {
        rounds: turns.length,
        phases: ["token"],
        slots: (round) => receivers(round).map((to) => wire.slot(parties[turns[round].party], to, "model")),
        party(place, holder) {
          const batchSize = batchSizes[place];
          const seat = { ...holder, place, batchSize, wire, turns: turns.filter(({ party }) => party === place) };
          const take = policy ? sometimesPublish(settings, seat, policy) : alwaysPublish(settings, seat);
          const order = holder.context.random.shuffle(countUp(holder.objective.rows));
          let shared = learner.initial();
          const mean = new Float64Array(shared.length);
          function receive([token]: readonly Message<Float64Array>[]): void {
            shared = token?.payload ?? shared;
            if (average) addScaled(mean, 1 / turns.length, shared);
          }
          return {
            step(round, _phase, inbox) {
              if (round > 0) receive(inbox);
              const turn = turns[round];
              if (turn.party !== place) return [];
              shared =
                take(shared, turn, order.subarray(turn.batch * batchSize, (turn.batch + 1) * batchSize)) ?? shared;
              return wire.send("model", shared, receivers(round));
            },
            finish(inbox) {
              receive(inbox);
              return average ? mean : shared;
            },
          };
        },
      };
    },
  });
}

/** Passes one model round. With a policy, parties also take hidden steps between their releases. */
export function tokenPassing(options: Options, policyFor?: (learner: Learner) => Policy): FederatedTrainer {
  const { learningRate, ridge, radius, driftClip } = options;
  const needs = {
    obstacles: { learningRate, ridge: ridge > 0, radius, driftClip },
    boundsRows: Boolean(policyFor),
    isChecked: true,
  };
  return federatedTrainer(options, (own, learner) => tokenAlgorithm(own, learner, policyFor?.(learner)), needs);
}
