// Every paper's fitting method with its required options alone, on skewed and off-centre columns under loose bounds.
import { total } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";
import { allTrials, nameOf, score, TARGETS, verdict, type Trial } from "./support/default-fits.js";

const [ROWS, RUNS] = [5000, 5];

/** Passes from `least` up to `most`. */
const between = (name: string, ours: number, least: number, most: number): Check => ({
  name,
  ours,
  expected: (least + most) / 2,
  tolerance: (most - least) / 2,
});

const atLeastTheGain = (name: string, gain: number): Check =>
  between(`${name}: gain at epsilon 100`, Math.min(1, gain), TARGETS.leastGain, 1.2);

export default {
  async *"Defaults that converge"() {
    const byMethod = new Map<string, Trial[]>();
    for (const trial of await allTrials())
      byMethod.set(trial.method.id, [...(byMethod.get(trial.method.id) ?? []), trial]);
    const alarms: number[] = [];
    for (const [id, trials] of byMethod) {
      const verdicts = [];
      for (const trial of trials) verdicts.push(await verdict(trial, ROWS, RUNS));
      const gains = verdicts.flatMap(({ gain }) => gain ?? []);
      if (gains.length > 0) yield atLeastTheGain(`${id}, at its worst`, Math.min(...gains));
      const worst = Math.max(...verdicts.map(({ silentError }) => silentError));
      yield between(`${id}: largest error at epsilon 1 with no warning`, worst, 0, TARGETS.mostError);
      alarms.push(...verdicts.map(({ falseAlarms }) => falseAlarms));
    }
    yield between("share of all runs that warn of a good fit", total(alarms) / alarms.length, 0, 0.02);
  },
  async *"Defaults with as many parties as a method asks for"() {
    const isWanted = ({ method, shape, response }: Trial): boolean =>
      method.id === "federated-clip-sgd" && shape === "skewed" && response === "number";
    for (const trial of (await allTrials()).filter(isWanted)) {
      const { gain, forewarnings } = await score(
        { ...trial, options: { parties: 2000 } },
        { epsilon: 100, rows: 20_000, seed: 1 },
      );
      yield between(`${nameOf(trial)}, 2,000 parties: warnings before the charge`, forewarnings.length, 0, 0);
      yield atLeastTheGain(`${nameOf(trial)}, 2,000 parties`, gain);
    }
  },
} satisfies Cases<Check>;
