// Whole plans among sites that share this process and a broker, each with its own folder and ledger.
import { createLedger, readLedger } from "@hushstat/accounting/node";
import { createRegistry, insecureSeededRandom } from "@hushstat/core";
import { toJson } from "@hushstat/data/internal";
import { siteNoise } from "@hushstat/mechanisms/internal";
import { norm, subtract } from "@hushstat/numeric";
import { previewPlan, runPlan } from "@hushstat/query";
import { prepare, runAtSite, sharedPlan, siteTerms, wholeCost } from "@hushstat/query/internal";
import { average, expectMean, repeat } from "#support";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtInPlugins } from "../../cli/src/built-in.js";
import { joinSites } from "../src/internal.js";
import { partyKey } from "../src/node.js";
import { memoryBroker, scratch } from "./network-support.js";

const plugins = await builtInPlugins();
const registry = plugins.reduce((all, plugin) => all.use(plugin), createRegistry());
const NAMES = ["north", "south", "west"];

const random = insecureSeededRandom(21);
/** A person's rows are alike, so it does not matter which of them a cap keeps. */
const rowsOf = (site) =>
  repeat(200, (person) => {
    const age = 20 + random.below(60) + 5 * site;
    const row = {
      id: `${site} ${person}`,
      age,
      arm: "ab"[random.below(2)],
      ill: 100 * random.uniform() < age ? "yes" : "no",
    };
    return repeat(1 + (person % 3), () => row);
  }).flat();
const ROWS = NAMES.map((_, site) => rowsOf(site));
const columns = { age: { bounds: [0, 100] }, arm: { levels: ["a", "b"] }, ill: { levels: ["no", "yes"] } };
const planOf = (analyses, epsilon = 1e6, more = {}) => ({
  columns,
  budget: { epsilon, delta: 1e-6 },
  analyses,
  ...more,
});

async function sitesOf(plan, broker = memoryBroker()) {
  const root = scratch();
  const parties = [];
  for (const name of NAMES) {
    parties.push({ name, key: await partyKey(join(root, name)) });
    await createLedger(join(root, `${name}.ledger`), plan.budget);
  }
  const start = async (site, { own = plan, around = (sites) => sites, ...more } = {}) => {
    const prepared = await prepare(own, async () => registry, NAMES.length);
    const terms = {
      ...siteTerms(prepared.plan.sites, prepared.plan.columns, NAMES.length),
      cost: wholeCost(prepared),
      mostSums: 200,
    };
    const [folder, ledger] = [NAMES[site], `${NAMES[site]}.ledger`].map((name) => join(root, name));
    const options = {
      folder,
      ledger,
      broker,
      roster: { version: 1, run: "trial", parties },
      settings: sharedPlan(prepared),
      ...more,
    };
    const reading = { data: ROWS[site], onNotes() {} };
    return joinSites(terms, options, (seat) => runAtSite(prepared, reading, { ...seat, sites: around(seat.sites) }));
  };
  const charges = () =>
    Promise.all(NAMES.map(async (name) => (await readLedger(join(root, `${name}.ledger`))).charges.length));
  return { start, charges, broker };
}

test("every site gets the same release, which is the pooled one, under a unit and a filter", async () => {
  const analyses = [
    { method: "count", where: { arm: "a" } },
    { method: "group-by", group: "arm", x: "age" },
    { method: "quantile", x: "age", q: [0.25, 0.5], whole: true },
    { method: "compare", x: "ill", group: "arm" },
    { sql: "SELECT arm, COUNT(DISTINCT id) AS people, SUM(age) AS years FROM data GROUP BY arm" },
    { method: "logistic-regression", formula: "ill ~ age" },
  ];
  const plan = planOf(analyses, 1e6, { neighbours: "add-remove", unit: { column: "id", maxRows: 2 } });
  const sites = await sitesOf(plan);
  const [first, ...others] = (await Promise.all([0, 1, 2].map((site) => sites.start(site)))).map(({ output }) =>
    toJson(output),
  );
  expect(others).toEqual([first, first]);
  expect(await sites.charges()).toEqual([1, 1, 1]);

  const figures = ({ results: [count, groups, quantiles, compared, rows, model] }) => [
    count.value,
    ...groups.value.flatMap(({ count, mean }) => [count, mean]),
    ...quantiles.value,
    compared.value.difference + 1,
    ...rows.value.flatMap(({ people, years }) => [people, years]),
    ...model.value.coefficients.map(({ estimate }) => estimate),
  ];
  const pooled = figures(await runPlan(plan, { plugins, data: ROWS.flat(), onNotes() {} }));
  const release = JSON.parse(first);
  expect(figures(release).map((figure, place) => figure / pooled[place])).toEqual(
    pooled.map(() => expect.closeTo(1, 1.5)),
  );
  expect(release.results[0].guarantee).toMatchObject({ trust: "distributed", unit: "person" });
});

test("the sum has every site's noise, of which any two sites' is enough, as its intervals say", async () => {
  const levels = repeat(3000, (level) => `level ${level}`);
  const plan = {
    ...planOf([{ method: "histogram", x: "arm", allowNegative: true }], 1),
    columns: { arm: { levels } },
    neighbours: "add-remove",
  };
  const sites = await sitesOf(plan);
  const [{ output }] = await Promise.all(
    [0, 1, 2].map((site) => sites.start(site, { ledger: undefined, insecureTestSeed: site })),
  );
  const [{ rho }] = wholeCost(await prepare(plan, async () => registry, 3)).events;
  const counts = output.results[0].value.map(({ count }) => count);
  // Rounding to whole counts adds a twelfth.
  expectMean(
    counts.map((count) => count ** 2),
    1.5 / (2 * rho) + 1 / 12,
  );
  expect(
    average(output.results[0].value.map(({ interval: [low, high] }) => Number(low <= 0 && high >= 0))),
  ).toBeGreaterThan(0.93);
});

test("whole steps move by no more than their stated sensitivity, also if an owner changes sites", () => {
  for (const length of [1, 7, 400]) {
    const { encode, step, sensitivity, variance } = siteNoise(
      { sensitivity: 1, rho: 0.1, values: new Float64Array(length) },
      2,
    );
    expect(2 * variance).toBeGreaterThanOrEqual(sensitivity ** 2 / (2 * 0.1));
    // Each of two sites moves by half of the most, from just below a boundary to just above one.
    const half = (Math.floor(0.5 / Math.sqrt(length) / step - 0.02) + 0.02) * step;
    const [before, after] = [0, half].map((move) => encode(new Float64Array(length).fill(0.49 * step + move)));
    expect(2 * norm(subtract(after, before))).toBeLessThanOrEqual(sensitivity);
    expect(2 * norm(subtract(after, before))).toBeGreaterThan((2 * half * Math.sqrt(length)) / step);
  }
});

const TWO = [
  { method: "mean", x: "age" },
  { method: "quantile", x: "age" },
];

test("a site that is stopped before any of its sums resumes, sends the same bytes, and is charged once", async () => {
  const sites = await sitesOf(planOf(TWO, 1, { unit: { column: "id", maxRows: 2 } }));
  const others = [1, 2].map((site) => sites.start(site));
  let [last, stops] = [undefined, 0];
  while (!last) {
    let sums = 0;
    const around = (own) => ({
      ...own,
      addUp: (draws) => (sums++ > stops ? Promise.reject(new Error("killed")) : own.addUp(draws)),
    });
    last = await sites.start(0, { around }).catch((error) => void (expect(error.message).toBe("killed"), stops++));
  }
  expect(stops).toBeGreaterThan(3);
  for (const { output } of await Promise.all(others)) expect(output).toEqual(last.output);
  expect(await sites.charges()).toEqual([1, 1, 1]);
});

test("sites that hold different plans say whom they wait for, and none is charged", async () => {
  const sites = await sitesOf(planOf(TWO, 1));
  const notes = [];
  const settings = (site) => ({
    timeout: 0.5,
    onNote: (note) => notes.push(note),
    own: planOf(site === 2 ? TWO.slice(1) : TWO, 1),
  });
  const ends = await Promise.allSettled([0, 1, 2].map((site) => sites.start(site, settings(site))));
  expect(ends.map(({ reason }) => reason.message)).toEqual(
    repeat(3, () => expect.stringContaining("Nothing was charged")),
  );
  expect(notes).toContain('Waiting for "west".');
  expect(notes.join()).toContain('in the name of "west" have other settings');
  expect(await sites.charges()).toEqual([0, 0, 0]);
});

test("a site that asks for less noise than the plan allows is refused, and nothing is added up", async () => {
  const sites = await sitesOf(planOf(TWO, 1));
  const greedy = (own) => ({
    ...own,
    addUp: (draws) => own.addUp(draws.map((draw) => ({ ...draw, rho: 100 * draw.rho }))),
  });
  const ends = await Promise.allSettled(
    [0, 1, 2].map((site) => sites.start(site, site === 2 ? { around: greedy } : {})),
  );
  expect(ends[0].reason.message).toContain('"west" asks for other totals or other noise');
  expect(sites.broker.log.filter(({ topic }) => /0-[123]$/.test(topic))).toEqual([]);
});

test("the roster's last site may be missing if the plan allows it, and the others' noise then suffices", async () => {
  const sites = await sitesOf(planOf([{ method: "count" }], 1e6, { sites: { dropouts: 1 } }));
  const [{ output, partialSums }] = await Promise.all([0, 1].map((site) => sites.start(site, { timeout: 1 })));
  expect([output.results[0].value, partialSums]).toEqual([ROWS[0].length + ROWS[1].length, 1]);
  expect(siteTerms({ dropouts: 1, colluders: 0 }, new Map(), 3).hidden).toBe(1);
});

test.each([
  [
    { analyses: [{ method: "micr-lap", x: "age", y: "age" }] },
    /cannot run across sites. Those that can include .*count.*logistic-regression/,
  ],
  [
    { analyses: [{ method: "select-partitions", x: "town" }], columns: { town: { type: "text" } } },
    /Declare the levels/,
  ],
  [{ columns: { age: { bounds: "auto" } } }, /must be declared across sites/],
  [{ budget: { epsilon: 1 } }, /budget.delta: must be above 0/],
  [{ sites: { count: 3, colluders: 2 } }, /need at least 4 sites/],
  [{ sites: { column: "arm" } }, /"public": true/],
  [{ analyses: [{ method: "count", epsilon: 2 }] }, /over budget/],
])("a simulation with %j is refused before it reads a row", async (change, message) => {
  await expect(runPlan({ ...planOf(TWO, 1), sites: 3, ...change }, { plugins, data: "absent.csv" })).rejects.toThrow(
    message,
  );
});

test("a simulation has the same noise and the same cost as the sites would", async () => {
  const plan = planOf([{ method: "count", epsilon: 0.5 }, { method: "count" }], 1, { sites: 3 });
  const sites = await sitesOf(plan);
  const [[{ output }], simulated] = await Promise.all([
    Promise.all([0, 1, 2].map((site) => sites.start(site))),
    runPlan(plan, { plugins, data: ROWS.flat() }),
  ]);
  const promised = ({ results, spent }) => [spent, ...results.map(({ guarantee }) => guarantee)];
  expect(promised(simulated)).toEqual(promised(output));
  // Whole ends make a width vary by one.
  const widthOf = ({ results: [{ interval }] }) => interval[1] - interval[0];
  expect(Math.abs(widthOf(simulated) - widthOf(output))).toBeLessThanOrEqual(1);
  expect(simulated.results[0].guarantee.epsilon).toBeCloseTo(0.5, 6);
});

test("a preview shows the noise of the sites: a hundred add ten times as much if each must suffice alone", async () => {
  const errorWith = async (sites) => {
    const plan = { ...planOf([{ method: "count" }], 1), neighbours: "add-remove", sites };
    return (await previewPlan(plan, { plugins, rows: 500 }))[0].error;
  };
  // Each error is the root mean square of 200 runs, so the ratio's standard error is 0.7, and this allows four.
  const ratio = (await errorWith({ count: 100, colluders: 98 })) / (await errorWith(100));
  expect(Math.abs(ratio - Math.sqrt(99))).toBeLessThan(2.8);
});
