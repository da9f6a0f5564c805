// Reference values come from closed forms in high precision and from Google's dp_accounting.
import * as accounting from "@hushstat/accounting";
import { expectRelative } from "#support";
import { describe, expect, test } from "vitest";
import { normalize } from "../src/events.js";
import { composedCurve } from "../src/renyi-curves.js";
import cases from "./accounting.reference.json";

const { pldAccountant, renyiAccountant, tightestEpsilon } = accounting;
const INTEGER_ORDERS = [...Array.from({ length: 63 }, (_, index) => index + 2), 128, 256];

test.each(cases.filter((each) => !each.input.events))("$id", ({ kind, input, expected }) => {
  expectRelative(accounting[kind](...Object.values(input)), Object.values(expected)[0], 1e-9);
});

describe.each(cases.filter((each) => each.input.events))("$id", ({ input: { events, delta }, expected }) => {
  test("Renyi divergences and their epsilon match", () => {
    for (const [order, divergence] of Object.entries(expected.rdpAtOrder)) {
      expectRelative(composedCurve(normalize(events))(Number(order)), divergence, 1e-8);
    }
    expectRelative(renyiAccountant({ orders: INTEGER_ORDERS }).epsilon(events, delta), expected.rdpEpsilon, 1e-8);
    const atBest = renyiAccountant({ orders: [expected.rdpBestOrder] }).epsilon(events, delta);
    expectRelative(atBest, expected.rdpEpsilon, 1e-8);
  });

  test("real orders do at least as well as the reference, and stay valid", () => {
    const epsilon = renyiAccountant({}).epsilon(events, delta);
    expect(epsilon).toBeLessThanOrEqual((expected.rdpEpsilonFractionalOrders ?? expected.rdpEpsilon) * (1 + 1e-9));
    expect(epsilon).toBeGreaterThan(expected.tightEpsilon ?? 0.9 * expected.rdpEpsilon);
  });

  if (expected.tightEpsilon) {
    test("PLD is never below the true epsilon and at most 0.1% above", () => {
      for (const epsilon of [pldAccountant({}).epsilon(events, delta), tightestEpsilon(events, delta)]) {
        expect(epsilon).toBeGreaterThanOrEqual(expected.tightEpsilon - 1e-5);
        expect(epsilon).toBeLessThanOrEqual(expected.tightEpsilon * 1.001);
      }
    });
  }
});
