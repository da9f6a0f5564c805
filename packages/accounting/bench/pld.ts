import { pldAccountant } from "@hushstat/accounting";
import { spawnSync } from "node:child_process";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";

const RUNS = [
  { samplingRate: 256 / 60_000, noiseMultiplier: 1.1, count: 14_063, delta: 1e-5 },
  { samplingRate: 0.001, noiseMultiplier: 0.8, count: 100_000, delta: 1e-6 },
];

const PEER = `
import sys, time
from dp_accounting.pld.privacy_loss_distribution import from_gaussian_mechanism
rate, sigma, count, delta = map(float, sys.argv[1:])
def timed():
    started = time.perf_counter()
    epsilon = from_gaussian_mechanism(sigma, sampling_prob=rate).self_compose(int(count)).get_epsilon_for_delta(delta)
    return time.perf_counter() - started, epsilon
print(*min(timed() for _ in range(3)))
`;

export default {
  async *"sampled-gaussian"() {
    for (const { delta, ...event } of RUNS) {
      const settings = [event.samplingRate, event.noiseMultiplier, event.count, delta].map(String);
      const peer = spawnSync("/usr/bin/python3", ["-c", PEER, ...settings], { encoding: "utf8" });
      if (peer.status !== 0) throw new Unavailable("put Google's dp_accounting on PYTHONPATH");
      const [baseline, theirs] = peer.stdout.split(" ").map(Number);
      const account = (): number => pldAccountant({}).epsilon([{ mechanism: "poissonGaussian", ...event }], delta);
      const name = `${event.count} steps, epsilon ${account().toFixed(5)}`;
      yield {
        name,
        beside: `dp_accounting, epsilon ${theirs.toFixed(5)}`,
        ours: await seconds(account),
        baseline,
        target: 3,
      };
    }
  },
} satisfies Cases<Comparison>;
