// The example study across three simulated sites, beside the same plan on the pooled rows.
import { createContext, createRegistry, insecureSeededRandom, type Interval } from "@hushstat/core";
import { perform, prepare } from "@hushstat/query/internal";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import type { Cases, Check } from "../../../bench/cases.js";
import { makeTrial } from "../../../examples/study/make-data.js";
import { builtInPlugins } from "../dist/built-in.js";
import { checkWithin, NO_NOISE } from "../../mechanisms/test/studies.js";

const [STUDIES, PATIENTS] = [60, 6000];

/** What the made-up trial's effects are, by the analysis and the term. */
const TRUTHS: Record<string, Record<string, number>> = {
  "Systolic pressure after treatment": { difference: -5 },
  Dizziness: { difference: 0.03 },
  "Hazard of death": { drug: Math.log(0.75), age: Math.log(1.07), male: Math.log(1.4), current: Math.log(1.8) },
  "Rate of admissions": { drug: Math.log(0.85), age: Math.log(1.02) },
};

interface Figure {
  readonly kind: "counts" | "means and shares" | "differences" | "coefficients";
  readonly value: number;
  readonly isCovered?: boolean;
}

interface Value extends Iterable<{ count: number; mean?: number; share?: number }> {
  readonly difference: number;
  readonly differenceInterval: Interval;
  readonly coefficients?: readonly { name: string; estimate: number; interval: Interval }[];
}

function figuresOf(name: string, method: string, value: Value): Figure[] {
  const coverage = (term: string, [low, high]: Interval): boolean | undefined => {
    const truth = Object.entries(TRUTHS[name] ?? {}).find(([own]) => term.includes(own))?.[1];
    return truth === undefined ? undefined : low <= truth && truth <= high;
  };
  if (method === "compare")
    return [
      { kind: "differences", value: value.difference, isCovered: coverage("difference", value.differenceInterval) },
    ];
  if (method === "describe") {
    return [...value].flatMap(({ count, mean, share }): Figure[] => [
      { kind: "counts", value: count },
      { kind: "means and shares", value: Number(mean ?? share) },
    ]);
  }
  return (value.coefficients ?? []).map(({ name: term, estimate, interval }) => ({
    kind: "coefficients",
    value: estimate,
    isCovered: coverage(term, interval),
  }));
}

export default {
  async *"the example study of 6,000 patients across three sites, 60 times"(): AsyncGenerator<Check> {
    const registry = (await builtInPlugins()).reduce((all, plugin) => all.use(plugin), createRegistry());
    const plan = parse(readFileSync(new URL("../../../examples/study/plan.yaml", import.meta.url), "utf8"));
    const variants = [{ budget: { ...plan.budget, epsilon: NO_NOISE } }, {}, { sites: 3 }];
    const prepared = await Promise.all(variants.map((own) => prepare({ ...plan, ...own }, async () => registry)));
    const random = insecureSeededRandom(21);
    const rehearsal = { random, contextFor: () => createContext(random) };
    const [exact, pooled, apart]: Figure[][][] = [[], [], []];
    for (let study = 0; study < STUDIES; study++) {
      const data = makeTrial(PATIENTS, 1 + random.below(2 ** 30));
      for (const [place, runs] of [exact, pooled, apart].entries()) {
        const { results } = await perform(prepared[place], { data, onNotes() {} }, { rehearsal });
        runs.push(results.flatMap(({ name, method, value }) => figuresOf(name, method, value as Value)));
      }
    }

    const squaredError = (runs: Figure[][], at: number): number =>
      runs.reduce((sum, run, study) => sum + (run[at].value - exact[study][at].value) ** 2, 0);
    for (const kind of new Set(exact[0].map(({ kind }) => kind))) {
      const ratios = exact[0].flatMap((figure, at) =>
        figure.kind === kind ? Math.sqrt(squaredError(apart, at) / squaredError(pooled, at)) : [],
      );
      const mean = ratios.reduce((sum, ratio) => sum + ratio) / ratios.length;
      const note = `The largest of ${ratios.length} is ${Math.max(...ratios).toFixed(2)}; each has a standard error of 13%.`;
      yield { ...checkWithin(`${kind}: mean ratio of the noise to the pooled run's`, mean, 0, 1.5), note };
    }
    const covered = apart.flat().flatMap(({ isCovered }) => (isCovered === undefined ? [] : Number(isCovered)));
    const coverage = covered.reduce((sum, own) => sum + own) / covered.length;
    yield checkWithin(`coverage of ${covered.length} intervals of effects`, coverage, 0.93, 1);
  },
} satisfies Cases<Check>;
