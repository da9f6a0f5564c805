// One made-up result of each kind that has a layout of its own, with the columns that its plan would name.
import { repeat } from "#support";

const guarantee = { type: "dp", epsilon: 0.25, delta: 0, neighbours: "add-remove", trust: "central" };
const numeric = (name) => ({ name, type: "numeric", bounds: [0, 100] });
const sex = { name: "sex", type: "categorical", levels: ["F", "M"] };
const around = (value, margin) => [value - margin, value + margin];

const CASES = {
  description: [
    { x: [numeric("age")], group: [sex] },
    ["F", "M"].flatMap((group, at) => [
      {
        column: "age",
        group,
        count: 400.4 + at,
        mean: 61.25 + at,
        sd: 9.87,
        quartiles: [54, 60, 68],
        interval: around(61.25 + at, 1),
      },
      { column: "smoker", group, level: "no", count: 300, share: 0.75 },
      { column: "smoker", group, level: "yes", count: 100, share: 0.25 },
    ]),
  ],
  comparison: [
    { x: [numeric("age")], group: [sex] },
    {
      groups: ["F", "M"].map((key, at) => ({ key, count: 400, mean: 2 + at, interval: around(2 + at, 0.5) })),
      difference: 1,
      differenceInterval: [0.3, 1.7],
      ratio: 1.5,
      ratioInterval: [1.1, null],
      pValue: 0.0002,
    },
  ],
  survival: [
    { x: [numeric("years")], group: [sex] },
    ["F", "M"].flatMap((key, curve) =>
      repeat(6, (at) => {
        const survival = Math.exp(-0.1 * (1 + curve) * at);
        return {
          key,
          at,
          survival,
          interval: around(survival, 0.01 * at),
          median: curve ? 3.47 : null,
          medianInterval: [3.1, 3.9],
        };
      }),
    ),
  ],
  coefficients: [
    { y: [numeric("death")] },
    {
      ratioName: "odds ratio",
      coefficients: [
        ["(intercept)", -3, [0.02, 0.1]],
        ["age", 0.1, [1.05, 1.16]],
        ["sex=M", 0.7, [1.2, 3.4]],
        ["rare=yes", 0.2, [0, Infinity]],
      ].map(([name, estimate, ratioInterval]) => ({
        name,
        estimate,
        standardError: 0.1,
        ratio: Math.exp(estimate),
        ratioInterval,
        pValue: 0.04,
      })),
    },
  ],
  rows: [
    {},
    repeat(30, (day) => ({ day: `2026-01-${String(day + 1).padStart(2, "0")}`, users: 1000 + 10 * day })),
    {
      columns: ["day", "users"],
      keys: ["day"],
      intervals: repeat(30, (day) => ({ users: around(1000 + 10 * day, 40) })),
    },
  ],
  tables: [
    {},
    [
      { columns: ["sex"], cells: ["F", null].map((key) => ({ keys: [key], count: 20, interval: [15, 25] })) },
      {
        columns: ["sex", "town"],
        cells: repeat(4, (at) => ({ keys: ["FM"[at >> 1], "ab"[at & 1]], count: 10, interval: [5, 15] })),
      },
    ],
  ],
  "synthetic-rows": [
    {},
    {
      columns: ["age", "sex"],
      rows: repeat(200, (row) => [row % 7 ? Math.floor(Math.sqrt(row * 37)) : null, "FM"[row % 2]]),
      errors: [{ columns: ["age", "sex"], bound: 0.125 }],
      model: { weights: [1, 2, 3] },
    },
  ],
  centres: [
    { x: [numeric("age"), numeric("income")] },
    {
      centres: [
        [30, 20],
        [60, 45],
      ],
      sizes: [700.2, 300],
    },
  ],
  components: [
    { x: [numeric("age"), numeric("income")] },
    { components: [[0.6, -0.8]], variances: [3], totalVariance: 4 },
  ],
  trees: [{ y: [sex] }, { importances: [{ column: "age", share: 1 }], ensembles: [{ trees: [{}, {}] }] }],
  evaluation: [
    {},
    {
      auc: 0.81,
      aucInterval: [0.79, 0.83],
      confusion: repeat(4, (at) => ({ truth: "ny"[at >> 1], predicted: "ny"[at & 1], count: 10 * at })),
      roc: repeat(5, (at) => ({ falsePositiveRate: at / 4, truePositiveRate: Math.sqrt(at / 4) })),
    },
  ],
};

/** A release of these kinds, and its plan's outline. */
export function releaseOf(kinds = Object.keys(CASES)) {
  const results = kinds.map((kind) => {
    const [, value, beside] = CASES[kind];
    return {
      name: kind,
      method: kind,
      value,
      guarantee,
      covers: kind === "rows" ? "noise" : "noise and sampling",
      ...beside,
    };
  });
  const analyses = kinds.map((kind) => ({ x: [], y: [], group: [], ...CASES[kind][0], kind, confidence: 0.95 }));
  const spent = { epsilon: 0.25 * kinds.length, delta: 0 };
  return [
    { results, spent },
    { neighbours: "add-remove", columns: [], budget: spent, analyses },
  ];
}
