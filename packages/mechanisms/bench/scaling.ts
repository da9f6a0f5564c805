import { createContext, secureRandom, type Mechanism } from "@hushstat/core";
import * as mechanisms from "@hushstat/mechanisms";
import { capPeople } from "@hushstat/mechanisms";
import { countUp, kernel } from "@hushstat/numeric";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

const random = secureRandom();
const pure = { sensitivity: 1, epsilon: 1 };
const concentrated = { sensitivity: 1, rho: 1 };
const rising = (size: number): Float64Array => Float64Array.from(countUp(size));
const pointsOf = (size: number): mechanisms.FunctionQuery[] =>
  Array.from({ length: size }, () => ({ point: random.uniform(), value: 0 }));
const sampling =
  <Input>(mechanism: Mechanism<Input, unknown>, input: Input) =>
  (): unknown =>
    mechanism.sample(input, random);

export default {
  async *vectors() {
    yield scaling("laplace, by entries", { size: 1e5 }, (size) => sampling(mechanisms.laplace(pure), rising(size)));
    yield scaling("l2-gamma, by entries", { size: 5e4 }, (size) => sampling(mechanisms.l2Gamma(pure), rising(size)));
    yield scaling("rank-deficient-james-stein, by cells", { size: 2e4 }, (size) =>
      sampling(mechanisms.rankDeficientJamesStein({ mu: 1, total: size }), rising(size)),
    );
    yield scaling("matrix-gaussian of 10 columns, by rows", { size: 2e4 }, (size) => {
      const [estimator, columns] = [
        mechanisms.matrixGaussian({ dimension: 10, rowNorm: 1, mu: 1 }),
        new Array(10).fill(rising(size)),
      ];
      return () => estimator.estimate({ columns }, createContext(random));
    });
  },
  async *selection() {
    yield scaling("exponential, by candidates", { size: 5e4 }, (size) =>
      sampling(mechanisms.exponential(pure), rising(size)),
    );
    yield scaling("noisy-hard-threshold keeping 1%, by entries", { size: 1e4 }, (size) =>
      sampling(mechanisms.noisyHardThreshold({ ...concentrated, sparsity: size / 100 }), rising(size)),
    );
    yield scaling("above-threshold, by queries", { size: 5e4 }, (size) =>
      sampling(mechanisms.aboveThreshold({ ...pure, threshold: 1e9 }), [...rising(size)]),
    );
  },
  async *functions() {
    yield scaling("rkhs-gp-release, by points", { size: 100, power: 3 }, (size) =>
      sampling(mechanisms.rkhsGpRelease({ ...concentrated, kernel: kernel("gaussian", 0.1) }), pointsOf(size)),
    );
    yield scaling("sobolev-release, by points", { size: 1e4 }, (size) =>
      sampling(mechanisms.sobolevRelease({ ...concentrated, rate: 1e3, maxQueries: size }), pointsOf(size)),
    );
  },
  async *streams() {
    const epsilons = Array.from({ length: 100 }, (_, level) => 1.05 ** level / 100);
    yield scaling("noise-reduction in 100 steps, by entries", { size: 1000 }, (dimension) =>
      sampling(
        mechanisms.noiseReduction({ sensitivity: 1, dimension, epsilons }),
        new Array(100).fill(rising(dimension)),
      ),
    );
  },
  async *local() {
    yield scaling("frequencies from ldp-genrr, by users and levels", { size: 1e4 }, (size) => {
      const mechanism = mechanisms.ldpGenrr({ levels: size / 10, epsilon: 4 });
      const reportOf = (level: number): mechanisms.LocalReport => mechanism.sample(level, random);
      return () => mechanisms.estimateFrequencies(mechanism.protocol, Array.from(countUp(size), reportOf));
    });
  },
  async *people() {
    yield scaling("caps on people, by rows", { size: 1e5 }, (size) => {
      const source = { people: countUp(size).map(() => random.below(size / 5)), columns: [rising(size)] };
      return () => capPeople(source, { maxRows: 3 }, random);
    });
  },
} satisfies Cases<Comparison>;
