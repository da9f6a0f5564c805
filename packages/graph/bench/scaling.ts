import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { acsbmSpectral, edgeFlipSpectralDcbm } from "@hushstat/graph";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { randomGraph } from "../test/random-graph.js";

/** Two communities, and a trait that cuts across them. */
function chance(one: number, other: number): number {
  return (one % 2 === other % 2 ? 0.06 : 0.01) * ((one & 2) === (other & 2) ? 2 : 1);
}

export default {
  async *communities() {
    yield scaling("edge-flip-spectral-dcbm, by nodes", { size: 600, power: 2 }, (nodes) => {
      const edges = randomGraph(nodes, chance, insecureSeededRandom(1));
      return () => runSeededForTests(edgeFlipSpectralDcbm({ epsilon: 3, nodes, k: 2 }), edges, 2);
    });
    yield scaling("acsbm-spectral, by nodes", { size: 600, power: 2 }, (nodes) => {
      const edges = randomGraph(nodes, chance, insecureSeededRandom(1));
      const covariates = { trait: Array.from({ length: nodes }, (_, node) => node & 2) };
      return () => runSeededForTests(acsbmSpectral({ epsilon: 3, nodes, k: 2, covariates }), edges, 2);
    });
  },
} satisfies Cases<Comparison>;
