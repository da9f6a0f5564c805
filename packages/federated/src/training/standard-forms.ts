// A training protocol on declared columns runs on standardised rows where it can. This is trusted code. The survey and the
// run are Gaussian mechanisms at each party, whose mu² add up to that of the run alone: its noise is raised to make room.
import { gdpFromEpsilonDelta } from "@hushstat/accounting";
import {
  comparisonReach,
  constantCheck,
  division,
  encodePaired,
  isTooWide,
  mayStandardise,
  noiseWarnings,
  TOO_FEW,
  type Frame,
  type Paired,
  type SurveyDesign,
} from "@hushstat/mechanisms/internal";
import { dot, identity, total } from "@hushstat/numeric";
import type { TrainedModel } from "@hushstat/optim";
import { standardScale, tablePredictions } from "@hushstat/optim/internal";
import { SERVER } from "../parties/federated-estimator.js";
import type { NodeId } from "../protocol/protocol.js";
import { checkedRun } from "./checked-run.js";
import { learnerOf, standardLearner, type Learner } from "./learner.js";
import type { SharedOptions } from "./options.js";
import { runOf, type Algorithm, type AlgorithmMaker, type Run } from "./run.js";
import { surveyedRun } from "../parties/surveyed-run.js";
import { createTopology, type TopologySpec } from "./topology.js";

/** What the standardised form must know of a protocol. */
export interface Needs {
  /** Its options that are stated on the encoded scale, and whether each was given. */
  readonly obstacles: Readonly<Record<string, unknown>>;
  readonly hasServer?: boolean;
  /** Its sensitivity rests on a bound on each row's norm. */
  readonly boundsRows?: boolean;
  /** Its noise is too uneven to foretell, and every party ends with the model, so a paid round checks that. */
  readonly isChecked?: boolean;
}

/** A protocol in whichever form its parties' sizes can afford. Both forms have the cost of `algorithm`. */
export interface TrainingForms {
  readonly learner: Learner;
  readonly algorithm: Algorithm;
  runFor(sizes: readonly number[]): Run;
  /** What public facts show. The sizes are missing where nobody has given them yet. */
  forewarnings(sizes?: readonly number[]): string[];
  warningsOf(sizes: readonly number[], results: readonly TrainedModel[]): string[];
}

interface Options extends SharedOptions {
  readonly neighbours?: string;
  readonly clip?: number;
  readonly samplingRate?: number;
  readonly topology?: TopologySpec;
}

type Table = NonNullable<Learner["table"]>;

/** The frame of rows that are white already. */
const nominalFrame = (size: number, rows: number): Frame => ({
  spreads: new Array(size).fill({ centre: 0, radius: 1 }),
  whitening: identity(size),
  ...{ typicalNorm: Math.sqrt(size), rows, flattest: 1, leastSpread: 1, meanDoubt: 0 },
});

interface StandardRun {
  readonly own: Algorithm;
  readonly standard: Learner;
  /** Of the noise that the run leaves in its predictions. */
  readonly variance: number;
}

/** The first party that can reach all the others. Unless a topology is given, that is the first of all. */
function hubOf({ topology }: Options, parties: readonly NodeId[]): NodeId | undefined {
  if (!topology) return parties[0];
  const { neighbours } = createTopology(topology, parties.length);
  return parties[neighbours.findIndex(({ length }) => length === parties.length - 1)];
}

/** A whole party's messages are worth sending once the noise on their mean is at most this share of their bound. */
const MOST_MESSAGE_NOISE = 0.3;

/** Resolves a protocol's two forms. */
export function trainingForms<Given extends Options>(
  given: Given,
  parties: readonly NodeId[],
  make: AlgorithmMaker<Given>,
  { obstacles, hasServer, boundsRows, isChecked }: Needs,
): TrainingForms {
  const { model, initial, clip, dropouts, standardise, samplingRate = 1, neighbours = "replace-one" } = given;
  const learner = learnerOf(given);
  const { table } = learner;
  const hub = hasServer ? SERVER : hubOf(given, parties);
  const shared = {
    model,
    initial,
    clip,
    dropouts: dropouts > 0,
    topology: !hub,
    "number of features": table && isTooWide(table.spec.features),
  };
  // Poisson samples are not a Gaussian mechanism, so their cost cannot be divided in this way.
  const isSampled = samplingRate < 1 && neighbours === "add-remove";
  const columns = mayStandardise(standardise, { ...shared, ...obstacles, samplingRate: isSampled }) && table?.spec;
  const options = columns ? { ...given, samplingRate } : given;
  const algorithm = make(options, learner)(parties);
  const isWholeParty = algorithm.partyBound !== undefined;
  const isReplaced = isWholeParty || neighbours === "replace-one";
  const mu = gdpFromEpsilonDelta(given.epsilon, given.delta);
  const unitsOf = (sizes: readonly number[]): number => (isWholeParty ? parties.length : total(sizes));

  function designFor(sizes: readonly number[], holders = parties.length): SurveyDesign | undefined {
    if (!columns) return undefined;
    const { features, target } = columns;
    const divided = {
      features,
      target,
      isReplaced,
      holders,
      whole: { mu },
      extent: "rows",
      isForced: standardise,
    } as const;
    // The rates below are those of whitened rows, so a survey of the response alone would not do.
    const design = division(divided).designFor(isWholeParty ? holders : total(sizes));
    return design?.settings.extent === "rows" ? design : undefined;
  }

  /** The run on a frame. Its bounds and rates follow from public facts, so that its messages are known in advance. */
  function standardOn(design: SurveyDesign, sizes: readonly number[], frame: Frame): StandardRun {
    const { spec } = table as Table;
    const rest = mu * Math.sqrt((1 - design.share - (isChecked ? design.checkShare : 0)) * (1 - 2 ** -30));
    const size = learner.model.size;
    const noise = ((isReplaced ? 2 : 1) * Math.sqrt(parties.length)) / rest;
    const [tuning, found] = [nominalFrame(size, unitsOf(sizes)), frame].map((each) =>
      standardScale(spec.loss, each, noise),
    );
    const standard = standardLearner(learner, tuning, found, Boolean(boundsRows));
    const own = make({ ...options, noiseFactor: mu / rest }, standard)(parties);
    // A steady descent keeps this variance of its noise in each parameter.
    const gradientNoise = (noise * (own.partyBound ?? standard.clip)) / (unitsOf(sizes) * tuning.smoothness);
    return { own, standard, variance: (size * gradientNoise ** 2 * (own.noiseGrowth ?? 1) * tuning.effort) / 2 };
  }

  const verdicts = new WeakMap<TrainedModel, string[]>();

  function withCheck(run: Run, design: SurveyDesign, frame: Frame): Run {
    const { spec } = table as Table;
    const { sumOf, warningsOf } = constantCheck(spec.target, frame, spec.loss === "hinge");
    const noise = division({ ...design.settings, whole: { mu } }).noiseOf(
      comparisonReach(isReplaced),
      design.checkShare,
    );
    return checkedRun(run, {
      parties,
      hub: hub as NodeId,
      release(result, data, context) {
        const rows = encodePaired(spec, data as Paired);
        return context.release(noise, sumOf(rows, tablePredictions(result, table as Table, rows)));
      },
      onTotal: (result, sum) => verdicts.set(result, warningsOf(sum, Math.sqrt(parties.length * noise.variance))),
    });
  }

  function runFor(sizes: readonly number[]): Run {
    const design = designFor(sizes);
    if (!design || !columns || !hub) return runOf(algorithm, learner, sizes);
    let last: { key: string; run: Run } | undefined;
    function runOn(frame: Frame): Run {
      // In a simulation every party reaches the same frame.
      const key = JSON.stringify(frame);
      if (last?.key === key) return last.run;
      const { own, standard, variance } = standardOn(design as SurveyDesign, sizes, frame);
      function trained(parameters: Float64Array): TrainedModel {
        const result = standard.trained(parameters);
        // The predictions vary as the squared norm of the slopes, or less where whitening fell short.
        const spread = (dot(parameters, parameters) - parameters[0] ** 2) * Math.sqrt(frame.flattest);
        if (!isChecked) verdicts.set(result, noiseWarnings(variance, spread));
        return result;
      }
      const run = runOf(own, { ...standard, trained }, sizes);
      return (last = { key, run: isChecked ? withCheck(run, design as SurveyDesign, frame) : run }).run;
    }
    return surveyedRun({
      design,
      parties,
      hub,
      isWholeParty,
      encode: (data) => encodePaired(columns, data as Paired),
      shape: runOn(nominalFrame(learner.model.size, unitsOf(sizes))),
      runOn,
    });
  }

  function forewarnings(sizes?: readonly number[]): string[] {
    if (!isWholeParty) return columns && sizes && !designFor(sizes) ? [TOO_FEW] : [];
    const growth = algorithm.noiseGrowth ?? 1;
    let needed = Math.ceil((4 * learner.model.size * growth) / (mu * MOST_MESSAGE_NOISE) ** 2);
    if (needed <= parties.length && (!columns || designFor([]))) return [];
    while (columns && needed < 1e15 && !designFor([], needed)) needed *= 2;
    return [
      `The guarantee covers each party's whole data set, so at this epsilon it takes about ${Number(needed.toPrecision(2))} parties to learn, and there are ${parties.length}. Add parties, or use a method that protects single rows, such as gossip-dp-sgd.`,
    ];
  }

  function warningsOf(sizes: readonly number[], results: readonly TrainedModel[]): string[] {
    const early = forewarnings(sizes);
    return early.length > 0 ? early : [...new Set(results.flatMap((result) => verdicts.get(result) ?? []))];
  }
  return { learner, algorithm, runFor, forewarnings, warningsOf };
}
