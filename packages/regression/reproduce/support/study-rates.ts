// How often a task's intervals and tests are right over many draws of one study.
import { runSeededForTests } from "@hushstat/core";
import { median } from "./simulation.js";
import { drawStudy, ordinaryFit, TASKS, type Study } from "./studies.js";

/** This share of the rows is blank or outside the subgroup, which a task cannot tell apart. */
const LEFT_OUT = 0.2;

/** The least coverage of a coefficient, how often the true null is rejected, and the median widths over the ordinary ones. */
export async function ratesOf(
  study: Study,
  {
    people,
    runs,
    epsilon = 1,
    population = 400_000,
  }: { people: number; runs: number; epsilon?: number; population?: number },
): Promise<{ coverage: number; size: number; widths: number[] }> {
  const { estimates, errors } = ordinaryFit(study, drawStudy(study, population, -1).people);
  const estimator = TASKS[study.family]({ ...study.options, epsilon, delta: 1e-6 });
  const [hits, found] = [estimates.map(() => 0), estimates.map((): number[] => [])];
  let rejections = 0;
  for (let run = 0; run < runs; run++) {
    const { value } = await runSeededForTests(estimator, drawStudy(study, people, run, LEFT_OUT).data, 1e6 + run);
    value.coefficients.forEach(({ interval: [low, high] = [NaN, NaN], standardError = NaN }, axis) => {
      hits[axis] += Number(low <= estimates[axis] && estimates[axis] <= high);
      found[axis].push(standardError);
    });
    rejections += Number(Number(value.coefficients.at(-1)?.pValue) < 0.05);
  }
  const scale = Math.sqrt(population / (people * (1 - LEFT_OUT)));
  const widths = found.map((list, axis) => Number((median(list) / (errors[axis] * scale)).toPrecision(2)));
  return { coverage: Math.min(...hits) / runs, size: rejections / runs, widths };
}
