import { sensitivitySearch } from "@hushstat/audit";
import { dcaBayesLinear, dcaSecureSum, infemblerSiteRelease } from "@hushstat/federated";
import { expect, test } from "vitest";

const unit = { bounds: [-1, 1] };
const model = { features: [unit], target: unit, rho: 1 };
const [first, second] = [
  { x: [9, 0], y: [9, 0] },
  { x: [9, 0], y: [-9, 0] },
];

test.each([
  [
    "a sum",
    dcaSecureSum({ columns: [unit], rho: 1 }),
    [
      [9, 0],
      [-9, 0],
    ],
  ],
  ["cross-products", dcaBayesLinear({ ...model, intercept: false }), [first, second]],
  ["a site's summary", infemblerSiteRelease({ ...model, neighbours: "add-remove" }), [first, { x: [0], y: [0] }]],
])("the sensitivity of %s is met and not passed", async (_, method, pair) => {
  const { finding, worstShare } = await sensitivitySearch(method, { pairs: [pair] });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.999);
});

test("a score and a Hessian given in code are clipped, whatever they hold", async () => {
  const rowTerms = (_, [x], y) => ({ score: [50 * y], hessian: [[50 * x * y]] });
  const method = infemblerSiteRelease({ ...model, intercept: false, rowTerms });
  const { finding, worstShare } = await sensitivitySearch(method, { pairs: [[first, second]] });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.999);
});
