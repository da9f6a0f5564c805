// An optimiser on declared columns trains on standardised rows where it can. This is trusted code: it gives the run the
// part of the cost that the survey and the check have left.
import { calibrateNoise } from "@hushstat/accounting";
import type { Context, Cost } from "@hushstat/core";
import { isBlank, resolveMu, resolveRho } from "@hushstat/mechanisms";
import {
  division,
  encodedTable,
  encodePaired,
  isTooWide,
  mayStandardise,
  standardised,
  type Divided,
  type Paired,
} from "@hushstat/mechanisms/internal";
import type { TrainingOptions } from "./options.js";
import { standardScale, tablePredictions } from "./standard-scale.js";
import { subjectOf, type Subject } from "./subject.js";
import type { TrainedModel } from "./trained-model.js";
import type { Trainer } from "./trainer.js";

interface Options extends TrainingOptions {
  readonly neighbours: string;
  readonly mu?: number;
  readonly rho?: number;
  readonly noiseMultiplier?: number;
  readonly notPrivate?: true;
}

/** The option by which an optimiser is told its noise. */
type Strength = "mu" | "rho" | "noiseMultiplier";

const NO_COST = { epsilon: undefined, delta: undefined, mu: undefined, rho: undefined };
/** A run that is not private is tuned as if this were its mu. */
const NO_NOISE = 1e4;

/** What a run costs as a whole, and the options that give it the part `rest` of that mu. */
interface Funding {
  readonly mu: number;
  readonly events: Cost["events"];
  optionsFor(rest: number): Partial<Options>;
}

/**
 * Gaussian steps on all rows or on fixed batches are one Gaussian mechanism, whose mu is in inverse proportion to their
 * noise. Poisson samples are not, so their noise is calibrated together with the mu that is spent outside the run.
 */
function fundingOf(
  options: Options,
  strength: Strength,
  costAt: (options: Partial<Options>) => Cost | null,
  outsideOf: (mu: number) => number,
): Funding {
  const { epsilon, delta } = options;
  const events = costAt({})?.events;
  if (!events) return { mu: NO_NOISE, events: [], optionsFor: () => ({}) };
  const mu = strength === "rho" ? Math.sqrt(2 * resolveRho(options).rho) : resolveMu(options).mu;
  if (strength === "rho") return { mu, events, optionsFor: (rest) => ({ ...NO_COST, rho: rest ** 2 / 2 }) };
  if (strength === "mu") return { mu, events, optionsFor: (rest) => ({ ...NO_COST, mu: rest }) };

  const { noiseMultiplier, samplingRate = 1 } = events[0] as { noiseMultiplier: number; samplingRate?: number };
  const outside = samplingRate < 1 ? outsideOf(mu) : 0;
  if (outside === 0) {
    return { mu, events, optionsFor: (rest) => ({ ...NO_COST, noiseMultiplier: (noiseMultiplier * mu) / rest }) };
  }
  const eventsAt = (multiplier: number): Cost["events"] => [
    ...(costAt({ ...NO_COST, noiseMultiplier: multiplier }) as Cost).events,
    { mechanism: "gaussian", noiseMultiplier: 1 / outside },
  ];
  const calibrated = calibrateNoise(eventsAt, { epsilon: Number(epsilon), delta: Number(delta) });
  return { mu, events: eventsAt(calibrated), optionsFor: () => ({ ...NO_COST, noiseMultiplier: calibrated }) };
}

/**
 * An optimiser in both forms. `obstacles` tells which of its own options, being stated on the encoded scale, were given.
 * A checkpoint holds no survey, so a run that keeps one is not standardised.
 */
export function standardForms<Given extends Options>(
  options: Given,
  strength: Strength,
  obstacles: Readonly<Record<string, unknown>>,
  create: (options: Given, subject: Subject) => Trainer,
): Trainer {
  const { model, initial, checkpoint, noiseMultiplier, standardise, neighbours, notPrivate } = options;
  const subject = subjectOf(options);
  const [plain, { table }] = [create(options, subject), subject];
  const shared = {
    model,
    initial,
    checkpoint,
    noiseMultiplier,
    "number of features": table && isTooWide(table.spec.features),
  };
  if (!mayStandardise(standardise, { ...shared, ...obstacles }) || !table) return plain;

  const { features, target, loss } = table.spec;
  const rows = neighbours === "add-remove" && !notPrivate ? options.rows : undefined;
  // Where the size is secret and there is no guess, the survey cannot be judged by it, and is always made.
  const isBlind = neighbours === "add-remove" && !notPrivate && rows === undefined;
  const dividedAt = (mu: number): Divided => ({
    features,
    target,
    whole: { mu },
    extent: "rows",
    isReplaced: neighbours === "replace-one",
    isForced: standardise || isBlind,
  });
  const costAt = (changes: Partial<Options>): Cost | null => create({ ...options, ...changes }, subject).cost;
  const { mu, events, optionsFor } = fundingOf(options, strength, costAt, (whole) => {
    const design = division(dividedAt(whole)).designFor(Number(rows));
    return design ? whole * Math.sqrt(design.share + design.checkShare) : 0;
  });

  const both = standardised<Paired, TrainedModel>({
    ...dividedAt(mu),
    plain,
    events,
    rows: isBlind ? Infinity : rows,
    givesLabels: loss === "hinge",
    encode(data) {
      const encoded = encodePaired(table.spec, data);
      if (neighbours !== "zero-out") return encoded;
      // A zeroed-out row is one of blanks, and counts for nothing.
      const labels = encoded.columns[encoded.columns.length - 1].map((label, row) =>
        isBlank(data.y[row]) ? NaN : label,
      );
      return encodedTable(encoded.columns.with(-1, labels));
    },
    fit({ data, table: encoded, frame, rest, context }) {
      const scale = standardScale(loss, frame, (neighbours === "replace-one" ? 2 : 1) / rest);
      const standard: Subject = {
        ...subject,
        clip: scale.clip,
        smoothness: scale.smoothness,
        scale,
        examples: () => scale.examples(encoded),
        trained: (parameters, details) => subject.trained(scale.encoded(parameters), details),
      };
      return create({ ...options, ...optionsFor(rest) }, standard).estimate(data, context);
    },
    predict: (trained, given) => tablePredictions(trained, table, given.table),
  });
  if (!notPrivate) return { ...both, resume: plain.resume };
  const exact = (context: Context): Context => ({ ...context, release: (_noise, value) => value as never });
  return { ...plain, estimate: (data, context) => both.estimate(data, exact(context)) };
}
