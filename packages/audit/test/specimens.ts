// Methods whose privacy claims are false. Each claims epsilon 1 unless it says otherwise.
import { defineMethod } from "@hushstat/core";
import { clamp, discreteLaplace, gaussian, laplace, permutationDecision, toNumber } from "@hushstat/mechanisms";
import { kernel, total } from "@hushstat/numeric";
import { repeat } from "#support";
import * as z from "zod";

const PURE = { events: [{ mechanism: "pure", epsilon: 1 }], neighbours: "replace-one", trust: "central" };
const UNIT = { type: "numeric", bounds: [0, 1] };
const column = { domains: [UNIT], rows: 6, data: ([cells]) => cells };

const specimen = (runnable, setting) =>
  defineMethod({
    id: "specimen",
    kind: "estimator",
    summary: "Not private.",
    options: z.strictObject({}),
    create: () => runnable,
    audit: () => [{ options: {}, ...setting }],
  });
const estimator = (estimate, cost = PURE) => ({
  cost,
  estimate: (data, context) => ({ value: estimate(data, context) }),
});
/** Its inputs are always within its sensitivity, so only the statistical audit can see the fault. */
const mechanism = (sample, cost = PURE) => ({ name: "specimen", cost, sensitivity: 1, distance: () => 1, sample });

const exponentialNoise = (random) => -Math.log(1 - random.uniform());
const floatLaplace = (random, scale) => (random.uint32() & 1 ? scale : -scale) * exponentialNoise(random);
const safeLaplace = (value, random, epsilon) => laplace({ sensitivity: 1, epsilon }).sample(value, random);

/** The mutual information of a table, in bits. */
function information(table) {
  const entropy = (counts) =>
    -total(counts.map((count) => (count > 0 ? (count / total(counts)) * Math.log2(count / total(counts)) : 0)));
  return (
    entropy(table.map(total)) +
    entropy(table[0].map((_, at) => total(table.map((row) => row[at])))) -
    entropy(table.flat())
  );
}

/** Fresh noise at the full epsilon for each grid, then the best normalised score. */
function publishedMicrGeom({ x, y }, context) {
  const scores = repeat(19, (index) => {
    const rows = index + 2;
    const counts = new Float64Array(2 * rows);
    x.forEach((_, point) => counts[2 * Math.min(rows - 1, Math.floor(y[point] * rows)) + Number(x[point] >= 0.5)]++);
    const noisy = context.release(discreteLaplace({ sensitivity: 2, epsilon: 1 }), counts);
    return information(repeat(rows, (row) => [0, 1].map((side) => Math.max(0, noisy[2 * row + side]))));
  });
  return Math.max(...scores);
}

/** MICe on a 2 by 2 grid. x is cut where the counts are most even, and ties stay together. */
function miceOnTies({ x, y }) {
  const imbalance = (cut) => Math.abs(x.filter((value) => value <= cut).length - x.length / 2);
  const [cut] = [...new Set(x)].sort((first, second) => imbalance(first) - imbalance(second) || first - second);
  return information(
    [true, false].map((low) =>
      [0, 1].map((label) => x.filter((value, at) => value <= cut === low && y[at] === label).length),
    ),
  );
}

function medianHeuristicMmd({ x, y }, context) {
  const pooled = [...x, ...y];
  const gaps = Float64Array.from(
    pooled.flatMap((one, at) => pooled.slice(0, at).map((other) => Math.abs(one - other))),
  ).sort();
  const similarity = kernel("gaussian", gaps[gaps.length >> 1]);
  const mmd = (points) => {
    const weights = new Map();
    points.forEach((point, at) => weights.set(point, (weights.get(point) ?? 0) + (at < x.length ? 1 : -1) / x.length));
    return Math.sqrt(
      total([...weights].flatMap(([one, w]) => [...weights].map(([other, v]) => w * v * similarity([one], [other])))),
    );
  };
  const decision = permutationDecision({ sensitivity: Math.SQRT2 / x.length, epsilon: 1, permutations: 19 });
  return context.release(decision, [mmd(pooled), ...repeat(19, () => mmd(context.random.shuffle([...pooled])))]);
}

const copies = (...runs) => runs.flatMap(([count, value]) => new Array(count).fill(value));
const corners = { x: copies([125, 0], [125, 1]), y: copies([125, 0], [125, 1]) };
const tied = { x: copies([250, 0], [500, 1], [250, 2]), y: copies([250, 1], [750, 0]) };
const clusters = { x: copies([52, 0], [48, 100]), y: copies([55, 1], [45, 100]) };
const unitGaussian = gaussian({ sensitivity: 1, epsilon: 1, delta: 1e-3 });

/** Each specimen, with the instrument that must flag it: a kind of finding, or `statistical`. */
export const SPECIMENS = {
  "noise halved": [
    "statistical",
    specimen(
      mechanism((value, random) => safeLaplace(value, random, 2)),
      { pairs: [[0, 1]] },
    ),
  ],
  "noise halved inside an estimator": [
    "overspend",
    specimen(
      estimator((cells, context) => context.release(laplace({ sensitivity: 1, epsilon: 2 }), clamp(cells[0], [0, 1]))),
      { table: column },
    ),
  ],
  "no clipping": [
    "sensitivity",
    specimen(
      estimator((cells, context) =>
        context.release(laplace({ sensitivity: 1, epsilon: 1 }), total(cells.map((cell) => toNumber(cell) || 0))),
      ),
      { table: column },
    ),
  ],
  "floating-point Laplace": [
    "statistical",
    specimen(
      mechanism((value, random) => value + floatLaplace(random, 1)),
      { pairs: [[0, 1]] },
    ),
  ],
  "sparse vector without query noise": [
    "statistical",
    specimen(
      mechanism((queries, random) => {
        const threshold = safeLaplace(0, random, 0.5);
        return queries.findIndex((query) => query >= threshold);
      }),
      {
        pairs: [
          [
            [0, 1],
            [1, 0],
          ],
        ],
      },
    ),
  ],
  "MICr-Geom as published": [
    "overspend",
    specimen(estimator(publishedMicrGeom), { pairs: [[corners, { ...corners, x: corners.x.with(249, 0) }]] }),
  ],
  "MICe-Lap on ties": [
    "sensitivity",
    specimen(
      estimator((data, context) => context.release(laplace({ sensitivity: 0.099, epsilon: 1 }), miceOnTies(data))),
      {
        pairs: [[tied, { ...tied, x: tied.x.with(500, 2) }]],
      },
    ),
  ],
  "a median-heuristic bandwidth": [
    "sensitivity",
    specimen(estimator(medianHeuristicMmd), { pairs: [[clusters, { ...clusters, x: clusters.x.with(99, 0) }]] }),
  ],
  "the local discrete Laplace as published": [
    "statistical",
    specimen(
      mechanism((category, random) =>
        discreteLaplace({ sensitivity: 2 * Math.SQRT2, epsilon: 1 })
          .sample([0, 0], random)
          .map((noise, at) => noise + Math.SQRT2 * (at === category)),
      ),
      { pairs: [[0, 1]] },
    ),
  ],
  "matrix noise without the factor √2": [
    "sensitivity",
    specimen(
      estimator(
        (columns, context) => {
          const rows = columns[0].map((_, row) => columns.map((cells) => clamp(cells[row], [-1, 1])));
          const unit = rows.map((row) => row.map((entry) => entry / Math.max(1, Math.hypot(...row))));
          return context.release(
            unitGaussian,
            [
              [0, 0],
              [0, 1],
              [1, 1],
            ].map(([i, j]) => total(unit.map((row) => row[i] * row[j]))),
          );
        },
        { ...unitGaussian.cost, neighbours: "replace-one" },
      ),
      { table: { domains: [UNIT, UNIT], rows: 3, data: (columns) => columns } },
    ),
  ],
  "one coin for a whole vector": [
    "statistical",
    specimen(
      mechanism(
        (vector, random) => {
          const last = safeLaplace(vector, random, 2);
          return random.uniform() < 1 / 16 ? last : safeLaplace(last, random, 0.5);
        },
        { ...PURE, events: [{ mechanism: "pure", epsilon: 0.5 }] },
      ),
      { pairs: [[new Array(10).fill(0), new Array(10).fill(0).with(0, 1)]] },
    ),
  ],
  "noisy max with the sign flipped": [
    "statistical",
    specimen(
      mechanism((scores, random) => {
        const noisy = scores.map((score) => score - exponentialNoise(random));
        return noisy.indexOf(Math.max(...noisy));
      }),
      { pairs: [[new Array(21).fill(0), new Array(21).fill(0).with(0, -1)]] },
    ),
  ],
  "bounds read from the data": [
    "sequence",
    specimen(
      estimator((cells, context) => {
        const values = cells.map((cell) => clamp(cell, [-1e6, 1e6]));
        return context.release(
          laplace({ sensitivity: Math.max(...values) - Math.min(...values) || 1, epsilon: 1 }),
          total(values),
        );
      }),
      { table: column },
    ),
  ],
  "an exact count beside the noisy one": [
    "leak",
    specimen(
      estimator((cells, context) => {
        const rows = cells.filter(Number.isFinite).length;
        return { rows, noisy: context.release(laplace({ sensitivity: 1, epsilon: 1 }), rows) };
      }),
      { table: column },
    ),
  ],
};
