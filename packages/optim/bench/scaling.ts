import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import * as optim from "@hushstat/optim";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

const WIDTH = 20;
const linear = optim.linearModel({ inputs: WIDTH, loss: "logistic" });
const layers = [{ type: "dense", units: 32 }, { type: "tanh" }, { type: "dense", units: 2 }] as const;
const privacy = { epsilon: 1, delta: 1e-6 };
const sampled = { noiseMultiplier: 1, epochs: 2, batchSize: 100 };

function rowsOf(rows: number): optim.TrainingData {
  const random = insecureSeededRandom(1);
  const x = new Float32Array(rows * WIDTH).map(() => 2 * random.uniform() - 1);
  return { x, y: new Uint8Array(rows).map((_, row) => Number(x[row * WIDTH] > random.uniform() - 0.5)) };
}

const inRows = (name: string, size: number, make: (rows: number) => optim.Trainer): Promise<Comparison> =>
  scaling(`${name}, in rows`, { size }, (rows) => {
    const [training, data] = [make(rows), rowsOf(rows)];
    return () => runSeededForTests(training, data, 1);
  });

export default {
  async *optimizers() {
    yield await inRows("dp-sgd", 20_000, (rows) => optim.dpSgd({ model: linear, rows, ...sampled }));
    yield await inRows("dp2-rmsprop", 20_000, (rows) => optim.dp2Rmsprop({ model: linear, rows, ...sampled }));
    yield await inRows("dp-agd", 2000, () => optim.dpAgd({ model: linear, ...privacy }));
    yield await inRows("dp-srg-memf", 20_000, () => optim.dpSrgMemf({ model: linear, ...privacy }));
    yield await inRows("accelerated-dp-srgd", 20_000, () => optim.acceleratedDpSrgd({ model: linear, ...privacy }));
    const model = optim.network({ inputs: WIDTH, layers });
    yield await inRows("dp-sgd on a network", 10_000, (rows) => optim.dpSgd({ model, rows, ...sampled }));
  },
} satisfies Cases<Comparison>;
