import { runWithoutBudget } from "@hushstat/accounting";
import { dcaSecureSum } from "@hushstat/federated";
import type { Cases, Comparison } from "../../../bench/cases.js";

const COMPUTE_NODES = 10;
const PAPER = "Heikkilä and others, 2017, on other hardware";

/** One run is long enough to time. */
async function timeSum(clients: number, length: number): Promise<number> {
  const method = dcaSecureSum({ clip: 1, dimension: length, computeNodes: COMPUTE_NODES, epsilon: 1, delta: 1e-6 });
  const columns = Array.from({ length }, (_, axis) => new Float64Array(clients).map((_, row) => Math.sin(row + axis)));
  const started = performance.now();
  await runWithoutBudget(method, { columns });
  return (performance.now() - started) / 1000;
}

export default {
  async *"secure-sum"() {
    await timeSum(1000, 100);
    const ours = await timeSum(10_000, 100);
    yield { name: "10,000 clients, 100 values, 10 compute nodes", ours, beside: PAPER, baseline: 12.4 };
    const tenfold = await timeSum(100_000, 100);
    yield {
      name: "100,000 clients, 100 values",
      ours: tenfold,
      beside: "ten times 10,000 clients",
      baseline: 10 * ours,
    };
  },
} satisfies Cases<Comparison>;
