import { total } from "@hushstat/numeric";
import { solve, type Constraint } from "yalps";
import { lossOf, noisyChance, type CountProblem, type Remap } from "./risk.js";

/** The linear programme has about rows² / 2 variables. */
const MOST_ROWS = 120;
/** Beyond this many noise scales the ends gain next to nothing, and the programme is so degenerate that it stalls. */
const MOST_SCALES = 60;

/**
 * The randomised remap of least worst-case risk, or nothing if the programme is too large or not solved. The problem is
 * symmetric under counting the other way round, so only the lower half of the noisy and the true counts appear. It is
 * post-processing, so the solver's rounding cannot touch privacy.
 */
export function minimaxRemap(problem: CountProblem): Remap | undefined {
  const { rows, loss } = problem;
  if (rows > MOST_ROWS || rows * problem.epsilon > MOST_SCALES) return undefined;
  const lowerHalf = Array.from({ length: Math.floor(rows / 2) + 1 }, (_, count) => count);
  const riskAdded = (noisy: number, answer: number, truth: number): number =>
    (noisyChance(problem, noisy, truth) * lossOf(loss, answer - truth) +
      noisyChance(problem, rows - noisy, truth) * lossOf(loss, rows - answer - truth)) /
    (2 * noisy === rows ? 2 : 1);

  const constraints = new Map<string, Constraint>();
  for (const count of lowerHalf) constraints.set(`risk ${count}`, { max: 0 }).set(`mass ${count}`, { min: 1 });
  const variables = new Map<readonly [noisy: number, answer: number], [string, number][]>();
  variables.set([-1, -1], [["worst", 1], ...lowerHalf.map((truth): [string, number] => [`risk ${truth}`, -1])]);
  for (const noisy of lowerHalf) {
    for (let answer = 0; answer <= rows; answer++) {
      const risks = lowerHalf.map((truth): [string, number] => [`risk ${truth}`, riskAdded(noisy, answer, truth)]);
      variables.set([noisy, answer], [[`mass ${noisy}`, 1], ...risks]);
    }
  }
  const solution = solve({ direction: "minimize", objective: "worst", constraints, variables });
  const choices = lowerHalf.map((noisy) => solution.variables.filter(([[from], mass]) => from === noisy && mass > 0));
  if (solution.status !== "optimal" || choices.some((list) => list.length === 0)) return undefined;

  return (noisy) => {
    const list = choices[Math.min(noisy, rows - noisy)];
    const sides = [...(2 * noisy <= rows ? [false] : []), ...(2 * noisy >= rows ? [true] : [])];
    const mass = total(list.map(([, weight]) => weight)) * sides.length;
    return sides.flatMap((isMirrored) =>
      list.map(([[, answer], weight]) => [isMirrored ? rows - answer : answer, weight / mass] as const),
    );
  };
}
