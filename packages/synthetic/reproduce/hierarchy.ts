// A made-up census of regions, counties, and sex by age, in which each level is compared with releasing it alone.
import { insecureSeededRandom, runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { discreteLaplace } from "@hushstat/mechanisms";
import { normalVariate, total } from "@hushstat/numeric";
import { consistentTables } from "@hushstat/synthetic";
import type { Cases, Check } from "../../../bench/cases.js";
import { coded } from "./made-up.js";

const [REGIONS, COUNTIES, AGES, RUNS] = [5, 60, 18, 100];
const columns: ColumnSpec[] = [
  coded("region", REGIONS),
  coded("county", COUNTIES),
  coded("sex", 2),
  coded("age", AGES),
];
const TABLES = [["region"], ["county"], ["county", "sex", "age"]];
const regionOf = (county: number): number => Math.floor((county * REGIONS) / COUNTIES);
const counties = [...Array(COUNTIES).keys()];
const levels = Object.fromEntries(
  [...Array(REGIONS).keys()].map((region) => [region, counties.filter((county) => regionOf(county) === region)]),
);

/** About 50,000 people, in counties of some tens to some thousands. */
function census(): number[][] {
  const random = insecureSeededRandom(7);
  return counties.flatMap((county) =>
    Array.from({ length: Math.round(400 * Math.exp(1.25 * normalVariate(random))) }, () => [
      regionOf(county),
      county,
      random.below(2),
      Math.floor(AGES * (1 - Math.sqrt(1 - random.uniform()))),
    ]),
  );
}

async function* hierarchy(epsilon: number): AsyncGenerator<Check> {
  const people = census();
  const x = columns.map((_, at) => people.map((person) => person[at]));
  const truths = TABLES.map((table) => {
    const counts = new Map<string, number>();
    for (const person of people) {
      const key = table.map((name) => person[columns.findIndex((column) => column.name === name)]).join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return counts;
  });
  const nested = [{ column: "county", within: "region", levels }];
  const task = consistentTables({ epsilon, neighbours: "add-remove", columns: { x: columns }, tables: TABLES, nested });
  const smallest = counties
    .toSorted((one, other) => Number(truths[1].get(`${one}`)) - Number(truths[1].get(`${other}`)))
    .slice(0, 10);
  const [squares, gains] = [TABLES.map(() => 0), [] as number[]];
  for (let run = 0; run < RUNS; run++) {
    const { value } = await runSeededForTests(task, { x }, run);
    const gaps = value.map(({ cells }, at) =>
      cells.map(({ keys, count }) => count - (truths[at].get(keys.join()) ?? 0)),
    );
    gaps.forEach((own, at) => (squares[at] += total(own.map((gap) => gap ** 2)) / own.length / RUNS));
    gains.push(total(smallest.map((county) => gaps[1][county])) / smallest.length);
  }
  const alone = Math.sqrt(discreteLaplace({ sensitivity: 1, epsilon: epsilon / TABLES.length }).variance);
  for (const [at, table] of TABLES.entries()) {
    yield {
      name: `root mean squared error of ${table.join(" by ")} at epsilon ${epsilon}`,
      ours: Math.sqrt(squares[at]),
      expected: 0,
      tolerance: alone,
      note: "The limit is the error of that table alone, on a third of epsilon.",
    };
  }
  const size = total(smallest.map((county) => Number(truths[1].get(`${county}`)))) / smallest.length;
  yield {
    name: `mean gain of the ten smallest counties, of ${Math.round(size)} people, at epsilon ${epsilon}`,
    ours: total(gains) / RUNS,
    expected: 0,
    tolerance: size / 100 + (3 * alone) / Math.sqrt(RUNS * smallest.length),
    note: "The limit is 1% of their size, and three standard errors of this simulation.",
  };
}

export default {
  async *hierarchy() {
    for (const epsilon of [0.3, 1, 3]) yield* hierarchy(epsilon);
  },
} satisfies Cases<Check>;
