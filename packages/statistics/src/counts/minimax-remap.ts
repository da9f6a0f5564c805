import { norm, total } from "@hushstat/numeric";
import { solve, type Constraint } from "yalps";
import { lossOf, noisyChance, risksOf, unchanged, type CountProblem, type Remap } from "./risk.js";

/** The linear programme has about rows² / 2 variables. */
const MOST_ROWS = 120;
/** Beyond this many noise scales the ends gain next to nothing, and the programme is so degenerate that it stalls. */
const MOST_SCALES = 60;
/** Beyond this many, stretching a remap loses what it gains. */
const MOST_STRETCHED_SCALES = 30;
/** Checking a remap takes quadratic time. On more rows, rounding its stretched answers is too small to matter. */
const MOST_CHECKED_ROWS = 1000;

/**
 * The randomised remap of least worst-case risk, or nothing if the programme is not solved. The problem is
 * symmetric under counting the other way round, so only the lower half of the noisy and the true counts appear. It is
 * post-processing, so the solver's rounding cannot touch privacy.
 */
function solvedRemap(problem: CountProblem): Remap | undefined {
  const { rows, loss } = problem;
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

/** Shrinks a problem to the largest that can be solved, with as many noise scales across it, and stretches its remap. */
function stretchedRemap(problem: CountProblem): Remap | undefined {
  const stretch = problem.rows / MOST_ROWS;
  const coarse = solvedRemap({ ...problem, rows: MOST_ROWS, epsilon: problem.epsilon * stretch });
  if (!coarse) return undefined;
  return (noisy) => {
    const place = (noisy * MOST_ROWS) / problem.rows;
    const sides = [
      [Math.floor(place), 1 - (place % 1)],
      [Math.ceil(place), place % 1],
    ];
    return sides.flatMap(([side, weight]) =>
      coarse(side).map(([answer, chance]) => [Math.round(answer * stretch), chance * weight] as const),
    );
  };
}

/** The remap of least worst-case risk, or one close to it; or nothing where clamping alone is about as good. */
export function minimaxRemap(problem: CountProblem): Remap | undefined {
  const { rows, epsilon, loss } = problem;
  const isSmall = rows <= MOST_ROWS;
  if (rows * epsilon > (isSmall ? MOST_SCALES : MOST_STRETCHED_SCALES)) return undefined;
  // A stretched remap never gives most counts, and this loss takes no near miss.
  if (!isSmall && loss === "zero-one") return undefined;
  const remap = (isSmall ? solvedRemap : stretchedRemap)(problem);
  if (!remap || rows > MOST_CHECKED_ROWS) return remap;
  // On a degenerate programme the solver can call a poor answer optimal.
  const [worst, clamped] = [remap, unchanged].map((each) => norm(risksOf(problem, each), "max"));
  return worst <= clamped * (1 + 1e-6) ? remap : undefined;
}
