import { expectAllClose } from "#support";
import { test } from "vitest";
import { binomialLowerBound, binomialUpperBound } from "../src/binomial-bounds.js";

test("Clopper-Pearson bounds match the tabulated 95% interval for 3 of 10", () => {
  expectAllClose([binomialLowerBound(3, 10, 0.025), binomialUpperBound(3, 10, 0.025)], [0.06674, 0.65245], 1e-5);
});
