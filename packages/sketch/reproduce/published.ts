import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { mergeSketches, RawSketch, ReleasedSketch, sfmCardinality, sfmSketch, sfmSketchXor } from "@hushstat/sketch";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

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
  *presto() {
    const bytes = Buffer.from(dataRows("sfm-presto-golden.csv")[0].base64, "base64");
    const sketch = ReleasedSketch.fromPresto(bytes);
    const { value } = sfmCardinality(sketch, { compatibility: "presto" });
    yield { name: "Presto's estimate", ours: value, expected: 927_499, tolerance: 0.5 };
    yield {
      name: "with the top level's true share",
      ours: sfmCardinality(sketch).value,
      expected: 909_482,
      tolerance: 0.5,
    };
    yield {
      name: "written back byte for byte",
      ours: Number(bytes.equals(sketch.toPresto())),
      expected: 1,
      tolerance: 0,
    };
  },
  async *error() {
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
  async *union() {
    const random = insecureSeededRandom(-1);
    const [merged, direct]: number[][] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const halves = await Promise.all(
        [2 * run, 2 * run + 1].map((part) => release(rawPart(part, ITEMS / 2), 1, part)),
      );
      merged.push(relativeError(mergeSketches(halves, { random })));
      direct.push(relativeError(halves));
    }
    yield { name: "bias of a merge of two halves", ours: mean(merged), expected: 0, tolerance: 0.01 };
    yield { name: "its relative error", ours: rootMeanSquare(merged), expected: 0.052, tolerance: 0.008 };
    yield { name: "the error without merging", ours: rootMeanSquare(direct), expected: 0.038, tolerance: 0.006 };
  },
} satisfies Cases<Check>;
