// Test accuracies, in percent, of the training protocols on 7 by 7 images.
import { gdpToEpsilon } from "@hushstat/accounting";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import * as federated from "@hushstat/federated";
import { norm, normalVariate, total } from "@hushstat/numeric";
import { linearModel, network, trainedModel } from "@hushstat/optim";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

interface Image {
  readonly pixels: number[];
  readonly label: number;
}

const repeat = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
const mean = (values: ArrayLike<number>): number => total(values) / values.length;

/** Sums blocks of pixels down to 7 by 7, then centres each image and scales it to norm 1. */
function images(file: string, side: number): Image[] {
  const block = side / 7;
  return dataRows(file).map((row) => {
    const sums = new Array<number>(49).fill(0);
    for (let at = 0; at < side * side; at++) {
      sums[7 * Math.floor(at / side / block) + Math.floor((at % side) / block)] += Number(row[`p${at}`]);
    }
    const centre = mean(sums);
    const centred = sums.map((sum) => sum - centre);
    const length = norm(centred);
    return { pixels: centred.map((pixel) => pixel / length), label: Number(row.label) };
  });
}

let loadedFashion: Image[] | undefined;
const fashion = (): Image[] => (loadedFashion ??= images("fashion-mnist-7x7.csv.gz", 7));

type Table = { x: Float64Array; y: number[] };

const examples = (rows: Image[]): Table => ({
  x: Float64Array.from(rows.flatMap(({ pixels }) => pixels)),
  y: rows.map(({ label }) => label),
});

/** Each party in turn takes the first unused training rows whose label it wants. */
function skewed(parties: number, rows: number, wants: (party: number, label: number) => boolean): Table[] {
  const unused = new Set(fashion().slice(0, 60_000));
  return repeat(parties, (party) => {
    const own = [...unused].filter(({ label }) => wants(party, label)).slice(0, rows);
    for (const image of own) unused.delete(image);
    return examples(own);
  });
}

const threeClassesEach = (): Table[] => skewed(10, 1000, (party, label) => (label + 10 - party) % 10 < 3);
const publicExamples = (): Table => examples(fashion().slice(60_000, 60_500));

const model = linearModel({ inputs: 49, loss: "softmax", classes: 10, intercept: false });
const common = { model, epsilon: 1, delta: 1e-5 };
const OWN_TOLERANCE = "the prototype's figure came without a tolerance, so this one is ours";

/** Checks accuracy on `test`, averaged over the parties' models and over seeds. No seeds means one noiseless run. */
function checker(data: federated.FederatedData, test: Image[]) {
  const { x, y } = examples(test);
  const accuracy = ({ parameters }: { parameters: Float64Array }): number =>
    100 *
    mean(
      trainedModel(model, parameters)
        .predictAll(x)
        .map((label, row) => Number(label === y[row])),
    );
  return async (
    name: string,
    trainer: federated.FederatedTrainer,
    seeds: number,
    expected: number,
    tolerance: number,
  ): Promise<Check> => {
    const run = seeds > 0 ? runSeededForTests : runWithoutNoiseForTests;
    const scores: number[] = [];
    for (let seed = 0; seed < Math.max(1, seeds); seed++) {
      const { value } = await run(trainer, data, seed);
      scores.push(mean((value.parties ?? [value]).map(accuracy)));
    }
    return { name, ours: mean(scores), expected, tolerance };
  };
}

export default {
  async *"Jin, He and Dai 2018: percent right on Fashion-MNIST, with one model passed round"() {
    const [ten, one] = [30_000, 3000].map((rows) =>
      checker(examples(fashion().slice(0, rows)), fashion().slice(60_000)),
    );
    const options = { ...common, rowNorm: 1, parties: 10, learningRate: 1, batchSize: 100 };
    yield ten("ten parties, no noise", federated.decentralizedWorSgd(options), 0, 70.2, 1);
    yield ten("ten parties", federated.decentralizedWorSgd(options), 10, 61.5, 3);
    yield one("one party", federated.decentralizedWorSgd({ ...options, parties: 1 }), 10, 38.7, 6);
    const strict = { ...options, batchSize: 50, epsilon: 0.25 };
    yield ten("epsilon 0.25, every turn", federated.decentralizedWorSgd(strict), 10, 27.4, 4);
    yield ten("epsilon 0.25, every tenth turn", federated.localGlobalSgd({ ...strict, period: 10 }), 10, 43.9, 6);
  },

  async *"Islamov and others 2025: percent right on MNIST, with a softmax model"() {
    const digits = images("mnist-10k.csv.gz", 28);
    const train = digits.slice(0, 8000);
    const sorted = train.toSorted((first, second) => first.label - second.label);
    const [mixed, byLabel] = [train, sorted].map((rows) => checker(examples(rows), digits.slice(8000)));
    const options = { ...common, parties: 25, batchSize: 64, threshold: 0.01 };
    yield byLabel(
      "sorted, no noise",
      federated.clip21Sgd2m({ ...options, updateWeight: 1, learningRate: 10 }),
      0,
      86.6,
      1,
    );
    yield byLabel("sorted, plain clipping", federated.federatedClipSgd({ ...options, learningRate: 100 }), 0, 74.7, 1);
    const many = { ...common, parties: 400, rounds: 50, threshold: 0.001, learningRate: 100, epsilon: 27 };
    yield mixed("400 clients, epsilon 27", federated.clip21Sgd2m(many), 8, 63.4, 4);
    const plain = federated.federatedClipSgd({ ...many, threshold: 0.01, learningRate: 30 });
    yield { ...(await mixed("400 clients, plain clipping", plain, 8, 69, 4)), note: OWN_TOLERANCE };
    const paper = federated.clip21Sgd2m({ ...many, calibration: "paper" });
    yield mixed("400 clients, the paper's noise: under 30", paper, 8, 15, 15);
    const few = { ...common, parties: 25, rows: 8000, rounds: 200, clip: 1, threshold: 1, learningRate: 1, epsilon: 3 };
    yield mixed("25 clients, noise on rows, epsilon 3", federated.clip21Sgd2mPlus(few), 5, 82.3, 2.5);
  },

  async *"Islamov and others 2025: percent right on MNIST, with a network"() {
    const digits = images("mnist-10k.csv.gz", 28);
    const [train, test] = [digits.slice(0, 8000), digits.slice(8000)].map(examples);
    const layers = [{ type: "dense", units: 32 }, { type: "tanh" }, { type: "dense", units: 10 }] as const;
    const perceptron = network({ inputs: 49, layers });
    const options = { ...common, model: perceptron, parties: 25, batchSize: 64, threshold: 0.1, learningRate: 1 };
    const scores: number[] = [];
    for (let seed = 0; seed < 5; seed++) {
      const random = insecureSeededRandom(seed);
      // Biases stay zero; weights have variance 1 in the first layer and 1/32 in the second.
      const initial = perceptron
        .initial(random)
        .map((entry, at) => entry && normalVariate(random) / (at < 50 * 32 ? 1 : Math.sqrt(32)));
      const trainer = federated.clip21Sgd2m({ ...options, initial, updateWeight: 1 });
      const { value } = await runWithoutNoiseForTests(trainer, train, seed);
      scores.push(100 * mean(value.predictAll(test.x).map((label, row) => Number(label === test.y[row]))));
    }
    yield { name: "one hidden layer, no noise", ours: mean(scores), expected: 86.9, tolerance: 1.5 };
  },

  async *"Fukami and others 2024: percent right on Fashion-MNIST, on a ring of six"() {
    const check = checker(
      skewed(6, 4000, (party, label) => (label + 10 - 2 * party) % 10 < 6),
      fashion().slice(60_000),
    );
    const options = { ...common, rowNorm: 1, parties: 6, learningRate: 0.3, batchSize: 400 };
    yield check("no noise", federated.dpNorm(options), 0, 68.9, 0.5);
    yield check("convex", federated.dpNorm(options), 4, 67.7, 1.2);
    yield check("anchored", federated.dpNorm({ ...options, mode: "anchored" }), 4, 67.7, 1.2);
    yield check("no penalty on the duals", federated.dpEcl(options), 4, 67.7, 1.2);
    yield check("the paper's noise", federated.dpNorm({ ...options, calibration: "paper" }), 4, 40, 4);
  },

  async *"Wang, Yuan, Wang and Li 2025: percent right on Fashion-MNIST, on a ring of ten"() {
    const check = checker(threeClassesEach(), fashion().slice(62_000));
    const options = {
      ...common,
      parties: 10,
      rows: 10_000,
      clip: 1,
      learningRate: 0.3,
      samplingRate: 0.25,
      epsilon: 3,
    };
    yield check("equal weights", federated.pdsl(options), 5, 57.6, 1);
    yield check("Shapley weights", federated.pdsl({ ...options, validation: publicExamples() }), 5, 61.8, 1.2);
  },

  async *"Wang, Yuan, Wang and Li 2025: how much of the accuracy comes from the public examples"() {
    const [shards, validation] = [threeClassesEach(), publicExamples()];
    // A row without a label has no gradient.
    const blank = shards.map(({ x, y }) => ({ x, y: y.map(() => NaN) }));
    const [check, checkBlank, checkPublic] = [shards, blank, validation].map((data) =>
      checker(data, fashion().slice(62_000)),
    );
    // What the paper's budget of 0.08 a round comes to: three answers a round, with noise of 130.56 times the clip.
    const rounds = 180;
    const epsilon = gdpToEpsilon((2 * Math.sqrt(3 * rounds)) / 130.56, common.delta);
    yield { name: "epsilon of 180 rounds at 0.08 each", ours: epsilon, expected: 1.37, tolerance: 0.005 };
    const form = { clipping: "batch", batchSize: 250, clip: 1, learningRate: 0.001 } as const;
    const options = { ...common, ...form, parties: 10, rounds, epsilon };
    const weighted = federated.pdsl({ ...options, validation });
    const alone = federated.decentralizedWorSgd({ ...common, rowNorm: 1, parties: 1, batchSize: 100, epochs: 200 });
    for (const [name, run, trainer, seeds, expected] of [
      ["Shapley weights", check, weighted, 3, 53],
      ["Shapley weights, every private gradient 0", checkBlank, weighted, 3, 56],
      // This model is nearly all noise, so single runs lie far from chance on either side.
      ["equal weights", check, federated.pdsl(options), 30, 8],
      ["trained on the public examples alone", checkPublic, alone, 0, 74],
    ] as const) {
      yield { ...(await run(`percent right: ${name}`, trainer, seeds, expected, 4)), note: OWN_TOLERANCE };
    }
  },
} satisfies Cases<Check>;
