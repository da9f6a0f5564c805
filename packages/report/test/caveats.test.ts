import { expect, test } from "vitest";
import { notesOn } from "../src/text/notes.js";
import { releaseText } from "../src/index.js";
import { reportPage } from "../src/page.js";

const guarantee = { type: "dp", epsilon: 1, delta: 0, neighbours: "add-remove", trust: "central" };
const outline = { neighbours: "add-remove", columns: [], analyses: [{ x: [], y: [], group: [] }] };
const releaseWith = (extra) => ({
  results: [{ name: "age", method: "mean", value: 40, interval: [30, 50], guarantee, ...extra }],
  spent: { epsilon: 1, delta: 0 },
});

test.each([
  ["the terminal", releaseText],
  ["the page", reportPage],
])("%s shows a result's warnings, and what its intervals allow for", (_name, show) => {
  const shown = show(releaseWith({ warnings: ["The group is too small."], covers: "noise" }), outline);
  expect(shown).toContain("The group is too small.");
  expect(shown).toContain("the noise, but not for sampling");
  expect(show(releaseWith({ covers: "noise and sampling" }), outline)).toContain("the noise and for sampling");
  expect(show(releaseWith({}), outline)).not.toContain("sampling");
});

test("a covariate is named only if the means were adjusted for it", () => {
  const subject = { covariate: "before", weights: "design" };
  const weighted = "rows are weighted by design, and strata and clusters are not modelled";
  expect(notesOn({}, subject)).toEqual(["means are adjusted for before", weighted]);
  expect(notesOn({ warnings: ["The means are not adjusted, since it explains too little."] }, subject)).toEqual([
    weighted,
  ]);
});
