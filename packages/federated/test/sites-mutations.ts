import type { Mutation } from "../../../scripts/mutation.js";

const halved = (family: string, file: string, find: string, replace: string, only: string): Mutation => ({
  family,
  fault: "half the noise",
  file,
  find,
  replace,
  test: "packages/federated/test/across-sites.test.ts",
  only,
});
const NOISE = "packages/mechanisms/src/distributed/site-noise.ts";

export default [
  halved("a site's draw", NOISE, "Gaussian(variance, random)", "Gaussian(variance / 4, random)", "every site's noise"),
  halved("a site's rounding", NOISE, "given / step + rounding", "given / step", "whole steps"),
  halved(
    "the sites whose noise is hidden",
    "packages/query/src/sites/terms.ts",
    "count - 1 - colluders",
    "count - colluders",
    "every site's noise",
  ),
] satisfies Mutation[];
