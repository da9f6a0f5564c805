// Coverage and size over 1,000 studies whose models are not exactly right, at epsilon 1.
import type { Cases, Check } from "../../../bench/cases.js";
import { STUDIES } from "./support/studies.js";
import { ratesOf } from "./support/study-rates.js";

async function* check(name: string): AsyncGenerator<Check> {
  for (const people of [2000, 20_000]) {
    const { coverage, size, widths } = await ratesOf(STUDIES[name], { people, runs: 1000 });
    const note = `Widths are ${widths.join(", ")} times the ordinary ones.`;
    yield { name: `${people} people, least coverage`, ours: coverage, expected: 1, tolerance: 0.07 + 1e-9, note };
    yield { name: `${people} people, true nulls rejected`, ours: size, expected: 0, tolerance: 0.065 };
  }
}

export default Object.fromEntries(
  Object.keys(STUDIES).map((name) => [`Regression tasks: ${name}`, () => check(name)]),
) satisfies Cases<Check>;
