import { secureRandom } from "@hushstat/core";
import { gaussian, laplace } from "@hushstat/mechanisms";
import { seconds, type Cases, type Comparison } from "../../../bench/cases.js";

const values = Float64Array.from({ length: 2_000_000 }, (_, index) => Math.sin(index));
const random = secureRandom();

function textbookLaplace(): Float64Array {
  const noisy = new Float64Array(values.length);
  for (let index = 0; index < noisy.length; index++) {
    const centred = random.uniform() - 0.5;
    noisy[index] = values[index] - 3 * Math.sign(centred) * Math.log(1 - 2 * Math.abs(centred));
  }
  return noisy;
}

function textbookGaussian(): Float64Array {
  const noisy = new Float64Array(values.length);
  for (let index = 0; index < noisy.length; index += 2) {
    const radius = 3 * Math.sqrt(-2 * Math.log(1 - random.uniform()));
    const angle = 2 * Math.PI * random.uniform();
    noisy[index] = values[index] + radius * Math.cos(angle);
    noisy[index + 1] = values[index + 1] + radius * Math.sin(angle);
  }
  return noisy;
}

export default {
  async *laplace() {
    const ours = await seconds(() => laplace({ sensitivity: 3, epsilon: 1 }).sample(values, random));
    yield {
      name: "2 million draws",
      beside: "the unsafe inverse CDF",
      ours,
      baseline: await seconds(textbookLaplace),
      target: 0.25,
    };
  },
  async *gaussian() {
    const ours = await seconds(() => gaussian({ sensitivity: 3, mu: 1 }).sample(values, random));
    yield {
      name: "2 million draws",
      beside: "unsafe Box-Muller",
      ours,
      baseline: await seconds(textbookGaussian),
      target: 0.25,
    };
  },
} satisfies Cases<Comparison>;
