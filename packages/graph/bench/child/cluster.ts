// Clusters a planted graph in a process of its own, so that the peak memory is this job's alone.
import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import { communityError, edgeFlipSpectralDcbm } from "@hushstat/graph";
import { ownPeakMegabytes } from "../../../../bench/peak-memory.js";

const [NODES, EDGES] = [20_000, 3_000_000];
const random = insecureSeededRandom(1);
// A node's community is its parity, and five edges in six stay within one.
const x = new Int32Array(EDGES).map(() => random.below(NODES));
const y = x.map((node) => 2 * random.below(NODES / 2) + ((node + Number(random.below(6) === 0)) % 2));

const { value } = await runWithoutBudget(edgeFlipSpectralDcbm({ epsilon: 2, nodes: NODES, k: 2 }), { x, y });
const { overall } = communityError(
  value,
  value.map((_, node) => node % 2),
);
if (overall > 0.02) throw new Error(`${overall} of the nodes are misplaced.`);
console.log(ownPeakMegabytes());
