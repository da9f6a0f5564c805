import { insecureSeededRandom } from "@hushstat/core";
import { normalVariate } from "@hushstat/numeric";
import { customModel, factorizationModel, linearModel, network } from "@hushstat/optim";
import { repeat } from "#support";

export const normals = (count, random, deviation = 1) =>
  Float64Array.from({ length: count }, () => deviation * normalVariate(random));

const denseData = (width, label) => (rows, random) => ({
  x: repeat(rows, () => [...normals(width, random)]),
  y: repeat(rows, () => label(random)),
});
const below = (count) => (random) => random.below(count);

export const exponentialCurve = customModel({
  size: 2,
  predict: ([height, rate], [x]) => height * Math.exp(rate * x),
  loss: ([height, rate], [x], y) => (height * Math.exp(rate * x) - y) ** 2 / 2,
  gradient([height, rate], [x], y) {
    const error = height * Math.exp(rate * x) - y;
    return [error * Math.exp(rate * x), error * height * x * Math.exp(rate * x)];
  },
});

const mlp = (loss, units) =>
  network({ inputs: 5, loss, layers: [{ type: "dense", units: 9 }, { type: "tanh" }, { type: "dense", units }] });

/** Every kind of model and layer, with a maker of data for it. */
export const MODELS = [
  ["linear", linearModel({ inputs: 3 }), denseData(3, normalVariate)],
  ["logistic", linearModel({ inputs: 3, loss: "logistic", intercept: false }), denseData(3, below(2))],
  ["hinge", linearModel({ inputs: 3, loss: "hinge" }), denseData(3, below(2))],
  ["softmax", linearModel({ inputs: 3, loss: "softmax", classes: 4 }), denseData(3, below(4))],
  [
    "sparse softmax",
    linearModel({ inputs: 4, loss: "softmax", classes: 3 }),
    (rows, random) => ({
      x: repeat(rows, () => ({ indices: repeat(5, () => random.below(4)), values: normals(5, random) })),
      y: repeat(rows, () => random.below(3)),
    }),
  ],
  [
    "factorisation",
    factorizationModel({ users: 3, items: 4, rank: 2 }),
    (rows, random) => ({ x: repeat(rows, () => [random.below(3), random.below(4)]), y: normals(rows, random) }),
  ],
  ["custom", exponentialCurve, denseData(1, normalVariate)],
  ["softmax network", mlp("softmax", 3), denseData(5, below(3))],
  ["logistic network", mlp("logistic", 1), denseData(5, below(2))],
  ["squared network", mlp("squared", 1), denseData(5, normalVariate)],
  [
    "convolutional network",
    network({
      inputs: [7, 6, 2],
      layers: [
        { type: "convolution", filters: 6, size: 3, padding: 1 },
        { type: "group-norm", groups: 2 },
        { type: "max-pool", size: 2, stride: 1 },
        { type: "residual", layers: [{ type: "tanh" }, { type: "convolution", filters: 6, size: 3, padding: 1 }] },
        { type: "convolution", filters: 3, size: 2, stride: 2, padding: 1 },
        { type: "relu" },
        { type: "average-pool", size: 2 },
        { type: "dense", units: 3 },
      ],
    }),
    denseData(84, below(3)),
  ],
];

/** A model on random data, at random parameters. */
export function setUp(model, makeData, rows, seed = 1) {
  const random = insecureSeededRandom(seed);
  const data = makeData(rows, random);
  const parameters = model.initial(random).map((entry) => entry + 0.3 * normalVariate(random));
  return { random, data, parameters, objective: model.bind(data) };
}

/** A checkpoint store in memory. */
export function memoryStore(held) {
  return { read: () => held, replace: (expected, next) => expected === held && Boolean((held = next)) };
}
