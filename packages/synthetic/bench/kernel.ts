import { Beliefs } from "../dist/graphical/beliefs.js";
import { plainContractor, simdContractor } from "../dist/graphical/contract.js";
import { Heap } from "../dist/graphical/heap.js";
import { cliqueScopes, junctionTree } from "../dist/graphical/junction-tree.js";
import { Space } from "../dist/graphical/space.js";
import { seconds, type Cases, type Comparison } from "../../../bench/cases.js";

const space = new Space([2, 5, 7, 16, 40, 60]);
const scopes = [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 4],
  [0, 4],
  [1, 4],
  [2, 5],
  [4, 5],
  [0, 5],
  [1, 5],
  [1, 3],
];

function propagation(kernel: typeof plainContractor): () => void {
  const factors = scopes.map((scope) => ({
    scope,
    weights: new Float64Array(space.cellsIn(scope)).map((_, cell) => 1 + (cell % 3)),
  }));
  const beliefs = new Beliefs(new Heap(space, kernel), junctionTree(cliqueScopes(space, scopes)), factors);
  return () => {
    for (let run = 0; run < 20; run++) beliefs.propagate();
  };
}

export default {
  async *propagation() {
    const [ours, baseline] = [await seconds(propagation(simdContractor)), await seconds(propagation(plainContractor))];
    yield { name: "belief propagation with SIMD", beside: "its plain twin", ours, baseline, target: 2 };
  },
} satisfies Cases<Comparison>;
