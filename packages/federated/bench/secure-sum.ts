import { runWithoutBudget } from "@hushstat/accounting";
import { dcaSecureSum } from "@hushstat/federated";
import type { Cases, Comparison } from "../../../bench/cases.js";

const COMPUTE_NODES = 10;
const PAPER = "Heikkilä and others, 2017, on other hardware";

/** The CPU time of all clients and nodes together. One run is long enough to time. */
async function timeSum(clients: number, length: number): Promise<number> {
  const method = dcaSecureSum({ clip: 1, dimension: length, computeNodes: COMPUTE_NODES, epsilon: 1, delta: 1e-6 });
  const columns = Array.from({ length }, (_, axis) => new Float64Array(clients).map((_, row) => Math.sin(row + axis)));
  const before = process.cpuUsage();
  await runWithoutBudget(method, { columns });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export default {
  async *"a secure sum on 10 compute nodes"() {
    await timeSum(1000, 100);
    const ours = await timeSum(10_000, 100);
    yield { name: "10,000 clients, 100 values", ours, beside: PAPER, baseline: 12.4 };
    yield { name: "100,000 clients, 10 values", ours: await timeSum(100_000, 10), beside: PAPER, baseline: 8.6 };
    yield {
      name: "100,000 clients, 100 values",
      ours: await timeSum(100_000, 100),
      beside: "10 times its time at 10,000",
      baseline: 10 * ours,
      target: 0.5,
    };
  },
} satisfies Cases<Comparison>;
