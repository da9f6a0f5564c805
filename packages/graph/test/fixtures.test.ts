import { assembleGraph, parseNoisyGraph } from "@hushstat/graph";
import { repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8");

test("a noisy graph of version 1 opens whole", () => {
  const graph = parseNoisyGraph(fixture("noisy-graph-v1"));
  expect(graph.nodes).toEqual([..."abc", ...repeat(32, (node) => node)]);
  expect(graph.flipProbability).toBe(0.002472623156648375);
  expect([...graph.edges()].join(" ")).toBe("a,b b,24 c,31 14,29 18,31 29,30");
});

test("edge reports of version 1 open whole", () => {
  const graph = assembleGraph({ nodes: [..."abcd"], epsilon: 8 }, JSON.parse(fixture("edge-reports-v1")));
  expect([...graph.edges()].join(" ")).toBe("a,c b,c b,d");
});
