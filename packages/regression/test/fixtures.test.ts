// Files that the first release wrote. Every later one must open them unchanged.
import { histOfTreeClient, histOfTreeServer, parseModel } from "@hushstat/regression";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectAllClose, expectRelative } from "#support";

const read = (name) => readFileSync(new URL(`fixtures/${name}-v1.json`, import.meta.url), "utf8");
const rows = [
  { age: 31, smoker: "yes" },
  { age: 77, smoker: "no" },
  { age: null, smoker: null },
];

test.each([
  ["linear", "linear", [106.1436, 137.1368, 99.93091], "Residual scale: 6.681"],
  ["linear-logit", "linear", [0.2678782, 0.8312482, 0.1660304], "smoker=yes 1.389 0.06971 19.93 <0.0001 1.252 1.526"],
  ["linear-log", "linear", [1.796567, 4.285531, 2.129679], "age 0.0189"],
  [
    "bayes-classifier",
    "bayes-classifier",
    ["low", "high", "low"],
    "high: share 0.4705; mean age 60.18, smoker=yes 0.5483",
  ],
  ["binned-means", "binned-means", [95.93292, 136.4465, 115.918], "Noise deviation: 26.52 over a bin's rows"],
  ["binned-means-smoothed", "binned-means", [93.96722, 137.7964, 100.7352], "Noise deviation: 26.52 over a bin's rows"],
  ["gaussian-process-cloaked", "gaussian-process", [100.7885, 132.6846, 93.43614], "Noise deviation: 5.332"],
  ["gaussian-process-prior", "gaussian-process", [104.5342, 140.6146, 99.08207], "Noise deviation: 7.071"],
  ["kernel-classifier", "kernel-classifier", ["low", "high", "low"], "Noise deviation: 0.2"],
  ["kernel-regression", "kernel-regression", [115.7594, 135.502, 104.0042], "Noise deviation: 1.588"],
  ["hist-of-tree", "hist-of-tree", [111.0433, 125.4742, 96.79379], "4 cells, from 96.79 to 138.1"],
])("the stored model %s opens whole", (name, kind, predictions, lastLine) => {
  const model = parseModel(read(name));
  expect(model.kind).toBe(kind);
  predictions.forEach((expected, row) => {
    if (typeof expected === "number") expectRelative(model.predict(rows[row]), expected, 1e-6);
    else expect(model.predict(rows[row])).toBe(expected);
  });
  expect(model.summary().split("\n").at(-1).replace(/ +/g, " ")).toBe(lastLine);
  expect(JSON.parse(JSON.stringify(model))).toEqual(JSON.parse(read(name)));
});

test("the stored messages of a tree's two rounds give the same partition and fit", () => {
  const { protocol, labels, partition, cells } = JSON.parse(read("hist-of-tree-messages"));
  const { features, target } = protocol;
  const server = histOfTreeServer({ features, target, hidden: ["smoker"], depth: 1, epsilon: 30, estimator: "ratio" });
  expect(server.protocol).toEqual(protocol);
  expect(server.partition(labels)).toEqual(partition);
  expectAllClose(server.fit(partition, labels, cells).values, [80.796507, 100.35096, 110.87232, 135.76422], 1e-4);
  const client = histOfTreeClient(protocol, { maxEpsilon: 30, publish: ["age"] }, { x: { age: 35 }, y: 100 });
  expect(client.label().published).toEqual([0.25, null]);
  expect(client.cell(partition).marked).toHaveLength(1);
});
