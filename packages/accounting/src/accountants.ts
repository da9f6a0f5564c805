import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { zcdpToEpsilon } from "./conversions.js";
import { ownDelta, pureEpsilon, sumOver, zcdpRho } from "./events.js";
import { accountant, basicRule, gdpRule, hasEpsilon, pldRule, renyiRule } from "./rules.js";

const noOptions = z.strictObject({}).optional();

/** Adds epsilons and deltas. With delta 0 this is pure composition. */
export const basicAccountant = defineMethod({
  id: "basic-accountant",
  kind: "accountant",
  summary: "Adds epsilons and deltas exactly.",
  citation: 'Dwork and Roth, "The Algorithmic Foundations of Differential Privacy", 2014',
  options: noOptions,
  create: basicRule,
});

/** The closed-form bound for many (epsilon, delta) releases, which grows as the root of their number. */
export const advancedAccountant = defineMethod({
  id: "advanced-accountant",
  kind: "accountant",
  summary: "Advanced composition of (epsilon, delta) releases.",
  citation: 'Kairouz, Oh and Viswanath, "The Composition Theorem for Differential Privacy", 2015',
  options: noOptions,
  create: () =>
    accountant("Advanced composition", hasEpsilon, (events, delta) => {
      const spare = delta - ownDelta(events);
      if (spare < 0) return Infinity;
      const drift = sumOver(events, (event) => pureEpsilon(event) * Math.tanh(pureEpsilon(event) / 2));
      const squares = sumOver(events, (event) => pureEpsilon(event) ** 2);
      return Math.min(sumOver(events, pureEpsilon), squares && drift + Math.sqrt(-2 * squares * Math.log(spare)));
    }),
});

/** Adds the rhos of zero-concentrated DP. */
export const zcdpAccountant = defineMethod({
  id: "zcdp-accountant",
  kind: "accountant",
  summary: "Zero-concentrated DP: adds rhos and converts once.",
  citation: 'Bun and Steinke, "Concentrated Differential Privacy", 2016',
  options: noOptions,
  create: () =>
    accountant(
      "zCDP",
      () => true,
      (events, delta) =>
        ownDelta(events) > delta ? Infinity : zcdpToEpsilon(sumOver(events, zcdpRho), delta - ownDelta(events)),
    ),
});

/** Exact composition of Gaussian mechanisms: their mus add in squares. */
export const gdpAccountant = defineMethod({
  id: "gdp-accountant",
  kind: "accountant",
  summary: "Gaussian DP: exact for Gaussian noise.",
  citation: 'Dong, Roth and Su, "Gaussian Differential Privacy", 2022',
  options: noOptions,
  create: gdpRule,
});

/** Renyi DP. It takes every event, with Poisson and without-replacement sampling. */
export const renyiAccountant = defineMethod({
  id: "renyi-accountant",
  kind: "accountant",
  summary: "Renyi DP, with Poisson and without-replacement sampling.",
  citation: 'Mironov, "Renyi Differential Privacy", 2017',
  options: z
    .strictObject({
      orders: z.array(z.number().gt(1).max(4096)).min(1).optional().describe("the orders to try; by default all"),
    })
    .optional(),
  create: (options) => renyiRule(options?.orders),
});

/** Privacy loss distributions: the tightest bound, valid only where no cost depends on an earlier release. */
export const pldAccountant = defineMethod({
  id: "pld-accountant",
  kind: "accountant",
  summary: "Privacy loss distributions: near-exact for costs fixed in advance.",
  citation: 'Doroshenko, Ghazi, Kamath, Kumar and Manurangsi, "Connect the Dots", 2022',
  options: noOptions,
  create: pldRule,
});
