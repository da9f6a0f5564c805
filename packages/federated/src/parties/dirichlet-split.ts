import { insecureSeededRandom, parseWith, type Cells } from "@hushstat/core";
import { requireCells } from "@hushstat/mechanisms";
import { gammaVariate, total } from "@hushstat/numeric";
import * as z from "zod";

const splitOptions = z.strictObject({
  parties: z.int().min(1).max(1e6),
  concentration: z.number().min(1e-6).max(1e9),
  seed: z.int().min(0).default(0),
});

/**
 * Each party's row numbers, with every label shared out in Dirichlet proportions: the lower the `concentration`, the
 * more the parties differ. It is for experiments. It reads the labels, so a guarantee then holds for neighbours of the
 * parties' data sets, not of the table that they came from.
 */
export function dirichletSplit(
  labels: Cells,
  options: { readonly parties: number; readonly concentration: number; readonly seed?: number },
): number[][] {
  const { parties, concentration, seed } = parseWith(splitOptions, options);
  requireCells(labels, "labels");
  const random = insecureSeededRandom(seed);
  const classes = new Map<unknown, number[]>();
  for (let row = 0; row < labels.length; row++) {
    if (!classes.get(labels[row])?.push(row)) classes.set(labels[row], [row]);
  }
  const dealt = Array.from({ length: parties }, (): number[] => []);
  for (const rows of classes.values()) {
    // In logarithms, because a gamma variate of small shape underflows.
    const logs = dealt.map(
      () => Math.log(gammaVariate(random, concentration + 1)) + Math.log1p(-random.uniform()) / concentration,
    );
    const largest = logs.reduce((most, log) => Math.max(most, log));
    const weights = logs.map((log) => Math.exp(log - largest));
    const sum = total(weights);
    random.shuffle(rows);
    let [next, running] = [0, 0];
    weights.forEach((weight, party) => {
      running += weight;
      while (next < Math.round((rows.length * running) / sum)) dealt[party].push(rows[next++]);
    });
  }
  return dealt.map((rows) => rows.sort((first, second) => first - second));
}
