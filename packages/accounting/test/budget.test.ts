import { openBudget, runWithoutBudget, zcdpFromEpsilonDelta } from "@hushstat/accounting";
import { BudgetError } from "@hushstat/core";
import { expect, test, vi } from "vitest";
import { addTo, toFraction, ZERO } from "../src/fraction.js";

const costOf = (event, rest = {}) => ({ events: [event], neighbours: "replace-one", trust: "central", ...rest });
const pure = (epsilon, rest) => costOf({ mechanism: "pure", epsilon }, rest);
const estimator = (cost, rest) => ({ cost, estimate: vi.fn(() => ({ value: 1 })), ...rest });

test.each([
  [1, 11],
  [1, 10],
  [0.3, 7],
  [2.5, 49],
])("a budget of %d split %d ways allows that many spends and no more", (epsilon, ways) => {
  const budget = openBudget({ epsilon });
  for (let spend = 0; spend < ways; spend++) budget.charge(pure(epsilon / ways));
  expect(budget.spent).toEqual({ epsilon, delta: 0 });
  expect(() => budget.charge(pure(1e-300))).toThrow(BudgetError);
});

test("concurrent runs cannot overspend, and a refused run reads nothing", async () => {
  const budget = openBudget({ epsilon: 1 });
  const slow = estimator(pure(0.3), { estimate: vi.fn(async () => ({ value: 1 })) });
  const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => budget.run(slow, [])));
  expect(outcomes.filter(({ status }) => status === "fulfilled")).toHaveLength(3);
  expect(slow.estimate).toHaveBeenCalledTimes(3);
  expect(budget.spent.epsilon).toBe(0.9);
});

test("a failed check costs nothing and a failed run is not refunded", async () => {
  const budget = openBudget({ epsilon: 1 });
  const fail = () => {
    throw new Error("no");
  };
  await expect(budget.run(estimator(pure(0.5), { check: fail }), [])).rejects.toThrow("no");
  await expect(budget.run(estimator(pure(0.5)), [], { signal: AbortSignal.abort() })).rejects.toThrow();
  expect(budget.spent.epsilon).toBe(0);
  await expect(budget.run(estimator(pure(0.5), { estimate: fail }), [])).rejects.toThrow("no");
  expect(budget.spent.epsilon).toBe(0.5);
});

test("add-remove costs double under replace-one, and the reverse is refused", async () => {
  const cost = costOf({ mechanism: "approximate", epsilon: 0.25, delta: 1e-7 }, { neighbours: "add-remove" });
  const { guarantee } = await openBudget({ epsilon: 1, delta: 1e-6 }).run(estimator(cost), []);
  expect(guarantee).toMatchObject({ epsilon: 0.5, neighbours: "replace-one" });
  expect(guarantee.delta).toBeCloseTo((1 + Math.exp(0.25)) * 1e-7, 18);
  expect(() => openBudget({ epsilon: 1, neighbours: "add-remove" }).charge(pure(0.1))).toThrow(/does not imply/);
});

test("rows and people never share a budget", () => {
  const budget = openBudget({ epsilon: 1 });
  budget.charge(pure(0.1, { unit: "person" }));
  expect(() => budget.charge(pure(0.1))).toThrow(/protects a person/);
});

test("delta is a limit too", () => {
  const cost = costOf({ mechanism: "approximate", epsilon: 0.1, delta: 6e-7 });
  const budget = openBudget({ epsilon: 1, delta: 1e-6 });
  budget.charge(cost);
  expect(() => budget.charge(cost)).toThrow(BudgetError);
  expect(() => openBudget({ epsilon: 1, delta: 1e-6, filter: "zcdp" }).charge(cost)).toThrow(/reservedDelta/);
});

test.each(["zcdp", "renyi"])("the %s filter admits Gaussian releases up to the converted limit", (filter) => {
  const budget = openBudget({ epsilon: 1, delta: 1e-6, filter });
  const cost = costOf({ mechanism: "zcdp", rho: zcdpFromEpsilonDelta(1, 1e-6) / 100.5 });
  for (let spend = 0; spend < 100; spend++) budget.charge(cost);
  expect(() => budget.charge(cost)).toThrow(BudgetError);
  expect(budget.spent.epsilon).toBeGreaterThan(0.99);
  expect(budget.spent.epsilon).toBeLessThanOrEqual(1);
});

test("an ex-post release is charged its worst case and typed apart", async () => {
  const budget = openBudget({ epsilon: 1 });
  const release = await budget.run(estimator(pure(0.8), { estimate: () => ({ value: 1, exPostEpsilon: 0.2 }) }), []);
  expect(release.guarantee).toMatchObject({ type: "ex-post", epsilon: 0.2, worstCaseEpsilon: 0.8 });
  expect(budget.spent.epsilon).toBe(0.8);
});

test("no budget takes random DP or a method that is not private", async () => {
  const random = estimator(pure(0.1, { randomDpGamma: 0.05 }));
  for (const each of [random, estimator(null)]) {
    await expect(openBudget({ epsilon: 1 }).run(each, [])).rejects.toThrow(/not differentially private/);
  }
  expect((await runWithoutBudget(random, [])).guarantee.type).toBe("random-dp");
  expect((await runWithoutBudget(estimator(null), [])).guarantee).toBeNull();
});

test("there is no default epsilon, and a negative charge buys nothing back", () => {
  expect(() => openBudget({})).toThrow(/epsilon: is required/);
  expect(() => openBudget({ epsilon: 1 }).charge(pure(1, { stated: { epsilon: -1, delta: 0 } }))).toThrow(/epsilon/);
});

test("group privacy doubles an ex-post loss along with its worst case", async () => {
  const budget = openBudget({ epsilon: 4 });
  const cost = pure(0.8, { neighbours: "add-remove" });
  const doubled = { type: "ex-post", neighbours: "replace-one", epsilon: 0.4, worstCaseEpsilon: 1.6 };
  const release = await budget.run(estimator(cost, { estimate: () => ({ value: 1, exPostEpsilon: 0.2 }) }), []);
  expect(release.guarantee).toMatchObject(doubled);
  expect(budget.open({ cost, open: () => ({}), exPostEpsilon: () => 0.2 }).guarantee).toMatchObject(doubled);
});

test.each(["sum", "zcdp", "renyi"])("the %s filter charges a cost that is only a stated point", (filter) => {
  const budget = openBudget({ epsilon: 1, delta: 1e-6, filter });
  expect(() => budget.charge(pure(0, { events: [], stated: { epsilon: 5, delta: 0 } }))).toThrow(BudgetError);
});

test("a method that was not set up, or has no sessions, is refused at no cost", async () => {
  const budget = openBudget({ epsilon: 1 });
  await expect(budget.run(() => estimator(pure(0.5)), [])).rejects.toThrow(/with its options first/);
  expect(() => budget.open(estimator(pure(0.5)))).toThrow(/Use budget.run/);
  expect(budget.spent.epsilon).toBe(0);
});

test("a sum of many unrelated amounts keeps few digits, and is only ever rounded up, by next to nothing", () => {
  let [sum, top, bottom] = [ZERO, 0n, 1n];
  for (let index = 0; index < 300; index++) {
    const amount = Math.sqrt(index + 0.5);
    const part = toFraction(amount);
    [sum, top, bottom] = [addTo(sum, amount), top * part.bottom + part.top * bottom, bottom * part.bottom];
  }
  const excess = sum.top * bottom - top * sum.bottom;
  expect([excess > 0n, excess << 1080n < sum.bottom * bottom, sum.bottom < 1n << 2200n]).toEqual([true, true, true]);
});
