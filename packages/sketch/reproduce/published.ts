import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { mergeSketches, RawSketch, ReleasedSketch, sfmCardinality, sfmSketch, sfmSketchXor } from "@hushstat/sketch";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { prestoBytes } from "../test/presto-bytes.js";

const ITEMS = 1e6;
const RUNS = 300;

/** A sketch of `count` consecutive integers that no other `part` shares. */
function rawPart(part: number, count: number): RawSketch {
  const items = new Float64Array(count);
  for (let index = 0; index < count; index++) items[index] = part * count + index;
  return new RawSketch().addAll(items);
}

async function release(raw: RawSketch, epsilon: number, seed: number, method = sfmSketch): Promise<ReleasedSketch> {
  return (await runSeededForTests(method({ epsilon, neighbours: "add-remove" }), raw, seed)).value;
}

const relativeError = (sketches: ReleasedSketch | ReleasedSketch[]): number =>
  sfmCardinality(sketches).value / ITEMS - 1;
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const rootMeanSquare = (errors: number[]): number => Math.sqrt(mean(errors.map((error) => error ** 2)));

export default {
  async *"Hehir 2023: a sketch's merge and estimate, exactly"() {
    const exact = (name: string, ours: number, expected: number, tolerance = 0): Check => ({
      name,
      ours,
      expected,
      tolerance,
    });
    const { flipProbability } = mergeSketches([
      await release(new RawSketch(), 1, 1),
      await release(new RawSketch(), 2, 2),
    ]);
    yield exact("the flip probability of a merge of epsilons 1 and 2", flipProbability, 0.311971, 1e-6);
    const small = sfmCardinality(ReleasedSketch.fromPresto(prestoBytes([12, 10, 7, 5, 4, 5, 4, 4], 1 / (1 + Math.E))));
    yield exact("the estimate from 16 buckets at epsilon 1", small.value, 70.381, 1e-3);
    yield exact("its standard error", small.standardError, 31.089, 1e-3);
    yield exact(
      "the estimate of the integers below 100,000, with no noise",
      rawPart(0, 1e5).estimateNotPrivate().value,
      99_465.8,
      0.05,
    );
    const bytes = Buffer.from(new RawSketch({ buckets: 16, precision: 8 }).addAll([1, 2, 3]).toPrestoNotPrivate());
    const published = "07040000000800000000000000000000000a00000000030000000000000040";
    yield exact("whether 1, 2 and 3 give Presto's bytes", Number(bytes.toString("hex") === published), 1);
  },
  *"Hehir 2023: a sketch written by Presto"() {
    const bytes = Buffer.from(dataRows("sfm-presto-golden.csv")[0].base64, "base64");
    const sketch = ReleasedSketch.fromPresto(bytes);
    const { value } = sfmCardinality(sketch, { compatibility: "presto" });
    yield { name: "Presto's estimate", ours: value, expected: 927_499, tolerance: 0.5 };
    yield {
      name: "the estimate with the top level's true share",
      ours: sfmCardinality(sketch).value,
      expected: 909_482,
      tolerance: 0.5,
    };
    yield {
      name: "whether it is written back byte for byte",
      ours: Number(bytes.equals(sketch.toPresto())),
      expected: 1,
      tolerance: 0,
    };
  },
  async *"Hehir 2023: counting a million items, 300 runs"() {
    const raws = Array.from({ length: RUNS }, (_, run) => rawPart(run, ITEMS));
    let seed = 0;
    for (const [method, published] of [
      [sfmSketch, [0.05275, 0.02743, 0.01571, 0.01118]],
      [sfmSketchXor, [0.06479, 0.03884, 0.02636, 0.02134]],
    ] as const) {
      for (const [index, expected] of published.entries()) {
        const [epsilon, errors] = [0.5 * 2 ** index, [] as number[]];
        for (const raw of raws) errors.push(relativeError(await release(raw, epsilon, seed++, method)));
        const name = `relative error of ${method.id} at epsilon ${epsilon}`;
        yield { name, ours: rootMeanSquare(errors), expected, tolerance: Number((0.15 * expected).toPrecision(3)) };
      }
    }
  },
  async *"Hehir 2023: the union of two sketches at epsilon 1, 300 runs"() {
    const random = insecureSeededRandom(-1);
    const [merged, direct]: number[][] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const halves = await Promise.all(
        [2 * run, 2 * run + 1].map((part) => release(rawPart(part, ITEMS / 2), 1, part)),
      );
      merged.push(relativeError(mergeSketches(halves, { random })));
      direct.push(relativeError(halves));
    }
    yield { name: "the relative bias of a merge of two halves", ours: mean(merged), expected: 0, tolerance: 0.01 };
    yield { name: "its relative error", ours: rootMeanSquare(merged), expected: 0.052, tolerance: 0.008 };
    yield {
      name: "the error without merging",
      ours: rootMeanSquare(direct),
      expected: 0.038,
      tolerance: 0.006,
      note: "our tolerance: 15%, as for one sketch",
    };
  },
} satisfies Cases<Check>;
