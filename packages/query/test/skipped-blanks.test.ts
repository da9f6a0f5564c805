// A column may say that its blanks are skipped. Every method of the registry must then leave them out, or refuse.
import { createContext, createRegistry, insecureSeededRandom } from "@hushstat/core";
import { toJson } from "@hushstat/data/internal";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { builtInPlugins } from "../../cli/src/built-in.js";
import { perform, prepare } from "../src/internal.js";

const registry = (await builtInPlugins()).reduce((all, plugin) => all.use(plugin), createRegistry());
const random = insecureSeededRandom(3);

/** Each role has a number and a category of its own. They all rise together, and never take the value that fills a blank. */
const ROLES = ["x", "y", "group"];
const ROWS = repeat(90, (row) => {
  const size = row / 90;
  const cells = ROLES.flatMap((role) => [
    [`${role}_numeric`, 7 + Math.round(20 * size + 10 * random.uniform()) / 10],
    [`${role}_categorical`, size + random.uniform() < 0.8 ? "a" : "b"],
  ]);
  return { ...Object.fromEntries(cells), x_other: 10 * random.uniform() };
});
const DOMAINS = { numeric: { bounds: [0, 10] }, categorical: { levels: ["a", "b"] } };
const FILLS = { numeric: 5, categorical: "a" };
const NEEDS = { k: 2, x: ["x_numeric", "x_other"] };

const costOf = ({ plan }) => ({ epsilon: 20, ...(plan.usesDelta && { delta: 1e-6 }) });

function planOf(method, analysis, skipped) {
  const columns = Object.keys(ROWS[0]).map((name) => {
    const [role, type] = name.split("_");
    const isPublic = method.plan.roles[role]?.public;
    return [
      name,
      {
        ...(DOMAINS[type] ?? DOMAINS.numeric),
        ...(isPublic && { public: true }),
        ...(name === skipped && { missing: "skip" }),
      },
    ];
  });
  const marked = { ...analysis, ...(method.private === false ? { private: false } : costOf(method)) };
  return prepare(
    { columns: Object.fromEntries(columns), budget: { epsilon: 20, delta: 1e-6 }, analyses: [marked] },
    async () => registry,
  );
}

/** Every exact value that a run adds noise to, and its result. */
async function measuredBy(prepared, data) {
  const [context, measured] = [createContext(insecureSeededRandom(1)), []];
  const release = (mechanism, value) => (measured.push(toJson(value ?? null)), context.release(mechanism, value));
  const rehearsal = { random: insecureSeededRandom(2), contextFor: () => ({ ...context, release }) };
  const { results } = await perform(prepared, { data, onNotes() {} }, { rehearsal });
  return String([measured, toJson(results[0].value)]);
}

/** Whether a plan passes every check that comes before its charge. */
async function canRun(method, analysis) {
  const beforeNoise = () => Promise.reject("passed");
  const run = async () => perform(await planOf(method, analysis), { data: ROWS, onNotes() {} }, { beforeNoise });
  return (await run().catch((reason) => reason)) === "passed";
}

/** For each column that a method can take, an analysis that takes it. */
async function usesOf(method) {
  const typesOf = (role) => method.plan.roles[role].types.filter((type) => type in DOMAINS);
  const roles = ROLES.filter((role) => method.plan.roles[role] && typesOf(role).length > 0);
  const uses = [];
  for (const [role, type] of roles.flatMap((role) => typesOf(role).map((type) => [role, type]))) {
    const others = roles.filter((other) => !method.plan.roles[other].optional);
    const named = {
      method: method.id,
      ...Object.fromEntries(others.map((other) => [other, `${other}_${typesOf(other)[0]}`])),
      [role]: `${role}_${type}`,
    };
    for (const extra of [
      {},
      { y: "y_categorical" },
      { y: "y_numeric" },
      { y: ["y_numeric", "y_categorical"] },
      { group: "group_categorical" },
      { k: NEEDS.k },
      { x: NEEDS.x },
      NEEDS,
    ]) {
      const analysis = { ...named, ...extra };
      const isValid = [analysis[role]].flat().includes(`${role}_${type}`) && (await canRun(method, analysis));
      if (!isValid) continue;
      uses.push({ analysis, column: `${role}_${type}`, fill: FILLS[type] });
      break;
    }
  }
  return uses;
}

/** These count the answers of yes, or look at the set of values, so a blank and the first level come to the same. */
const BLIND_TO_THE_FILL = /-count$|one-way-margins|select-partitions|sfm-sketch/;
const methods = registry.list().flatMap(({ method }) => (method.plan ? [[method.id, method]] : []));

const untried = [];

test.each(methods)("%s honours or refuses a column's missing: skip", async (_id, method) => {
  const [uses, filledAnyway] = [await usesOf(method), []];
  if (uses.length === 0) untried.push(method.id);
  for (const { analysis, column, fill } of uses) {
    const prepared = await planOf(method, analysis, column).catch((error) => error);
    if (prepared instanceof Error) {
      expect(prepared.message).toMatch(/skip.*fill/s);
      continue;
    }
    const withEvery = (cell) => ROWS.map((row, at) => (at % 2 === 0 ? { ...row, [column]: cell } : row));
    const [skipped, filled] = [
      await measuredBy(prepared, withEvery(null)),
      await measuredBy(prepared, withEvery(fill)),
    ];
    if (skipped === filled && !(fill === "a" && BLIND_TO_THE_FILL.test(method.id))) filledAnyway.push(column);
  }
  expect(filledAnyway).toEqual([]);
});

test("only the methods that need options of their own were not tried", () => {
  expect(untried.filter((id) => !/random-dp|edge-flip|acsbm|uic-smoothed|noisy-bits|deep-q/.test(id))).toEqual([]);
});
