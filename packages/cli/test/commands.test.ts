import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith, hushstat } from "./harness.js";

test("methods lists the registry and explains one method", async () => {
  const listing = JSON.parse((await hushstat("methods", "--json")).out);
  expect(listing.find(({ id }) => id === "mean")).toMatchObject({
    package: "@hushstat/statistics",
    kind: "estimator",
    options: { type: "object" },
  });
  expect((await hushstat("methods", "dp-mmd")).out).toMatch(/Kim and Schrab[^]*marked public[^]*permutations +2000/);
  expect(await hushstat("methods", "dp-mdm")).toEqual({
    code: 2,
    out: "",
    error: expect.stringMatching(/Did you mean "dp-mmd"/),
  });
});

test("account prints the tightest epsilon, and refuses what has none", async () => {
  const events = [{ mechanism: "gaussian", noiseMultiplier: 1, count: 1 }];
  const folder = folderWith({ good: { events, delta: 1e-5 }, pure: { events, delta: 0 }, torn: '{"events": [' });
  expect(JSON.parse((await hushstat("account", join(folder, "good"), "--json")).out)).toEqual({
    epsilon: expect.closeTo(4.3771780957, 9),
  });
  for (const name of ["pure", "torn", "absent"])
    expect(await hushstat("account", join(folder, name))).toMatchObject({ code: 2, out: "" });
});

test("audit passes a sound method and flags a plugin's false claim", async () => {
  const source = `
    import { laplace } from "${pathToFileURL(resolve("packages/mechanisms/dist/index.js"))}";
    const create = (options) => ({ ...laplace(options), sample: (value) => value });
    export const plugin = { name: "leaky", interfaceVersion: 1, methods: [Object.assign(create, laplace, { id: "leaky" })] };`;
  const plugin = join(folderWith({ "leaky.mjs": source }), "leaky.mjs");
  const verdict = async (id) =>
    JSON.parse((await hushstat("audit", id, "--json", "--seconds", "0.5", "--plugin", plugin)).out);
  expect(await verdict("laplace")).toMatchObject({ claimed: 1, violated: false });
  expect(await verdict("leaky")).toMatchObject({ claimed: 1, violated: true });
});

test.each([
  ["run"],
  ["frobnicate"],
  ["methods", "--plugin", "no-such-plugin"],
  ["audit", "micr"],
  ["audit", "mean", "--epsilon", "x"],
])("a bad command line exits with 2: %s", async (...args) =>
  expect(await hushstat(...args)).toMatchObject({ code: 2, out: "" }),
);

test("a plan doubles the ex-post loss of a method that it converts by group privacy", async () => {
  const source = `
    const cost = { events: [{ mechanism: "pure", epsilon: 0.5 }], neighbours: "add-remove", trust: "central" };
    const create = () => ({ cost, estimate: () => ({ value: 1, exPostEpsilon: 0.2 }) });
    const entry = { id: "early", options: { "~standard": {} }, plan: { roles: {}, options: () => ({}), data: () => [] } };
    export const plugin = { name: "early", interfaceVersion: 1, methods: [Object.assign(create, entry)] };`;
  const plan = { data: "data.csv", budget: { epsilon: 1 }, analyses: [{ method: "early" }] };
  const folder = folderWith({ "early.mjs": source, "plan.json": plan, "data.csv": "age\n1\n" });
  const { out } = await hushstat("run", join(folder, "plan.json"), "--json", "--plugin", join(folder, "early.mjs"));
  expect(JSON.parse(out).results[0].guarantee).toMatchObject({ type: "ex-post", epsilon: 0.4, worstCaseEpsilon: 1 });
});

test('"private": false picks a method\'s plain form', async () => {
  const plan = { data: "data.csv", analyses: [{ method: "mic-screen", x: ["first", "second"], private: false }] };
  const folder = folderWith({ "plan.json": plan, "data.csv": `first,second\n${"1,2\n2,3\n3,5\n4,1\n".repeat(10)}` });
  const { results } = JSON.parse((await hushstat("run", join(folder, "plan.json"), "--json")).out);
  expect(results).toMatchObject([{ method: "mic-screen-plain", guarantee: null }]);
});
