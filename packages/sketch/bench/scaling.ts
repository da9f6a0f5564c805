import { runWithoutBudget } from "@hushstat/accounting";
import { countUp } from "@hushstat/numeric";
import { distinctCount, mergeSketches, sfmCardinality, sfmSketch } from "@hushstat/sketch";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

export default {
  async *items() {
    for (const method of [sfmSketch, distinctCount]) {
      yield scaling(`${method.id}, by items`, { size: 3e5 }, (size) => {
        const items = countUp(size);
        return () => runWithoutBudget<ArrayLike<unknown>, unknown>(method({ epsilon: 1 }), items);
      });
    }
  },
  async *unions() {
    const releases = Array.from({ length: 200 }, () => runWithoutBudget(sfmSketch({ epsilon: 16 }), countUp(1000)));
    const sketches = (await Promise.all(releases)).map(({ value }) => value);
    yield scaling("a union's count and merge, by sketches", { size: 20 }, (size) => {
      const some = sketches.slice(0, size);
      return () => [sfmCardinality(some), mergeSketches(some)];
    });
  },
} satisfies Cases<Comparison>;
