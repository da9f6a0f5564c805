import { InputError } from "@hushstat/core";
import { clamp, defineTask } from "@hushstat/mechanisms";
import { norm, symmetricEigen, total } from "@hushstat/numeric";
import * as z from "zod";
import { parseModel } from "../models/parse-model.js";
import { storedColumn } from "../models/stored.js";
import { progressOf } from "../progress.js";
import { bounded, requireColumns } from "../survey/columns.js";
import { openPurse } from "../survey/purse.js";
import { heapWarning, sketchColumns } from "../survey/sketch.js";
import { MORE_SIGNAL, percent } from "../wording.js";
import { measureCovariance } from "./covariance.js";
import { componentsOf } from "./model.js";

const MOST_COLUMNS = 200;
const MOST_HEAPS_NAMED = 3;
const SKETCHES_SHARE = 0.2;

/** An eigenvector's sign is arbitrary, so one is fixed. Entries that differ by rounding alone count as equal. */
function oriented(vector: Float64Array): number[] {
  const largest = vector.find((entry) => Math.abs(entry) > 0.999 * norm(vector, "max")) ?? 1;
  return Array.from(vector, (entry) => entry * Math.sign(largest) + 0);
}

/** About the largest variance that noise alone would give along a direction, given each column's noisy unit. */
function noiseAlong(component: readonly number[], factors: readonly number[], deviation: number): number {
  const own = norm(component.map((entry, axis) => entry * factors[axis]));
  return 2 * deviation * own ** 2 * Math.sqrt(total(factors.map((factor) => Math.min(1, (factor / own) ** 2))));
}

/**
 * The `k` directions along which the rows vary most, and the variance along each. Choose it to reduce many numeric columns
 * to a few scores. It finds where the data lies, clips each row to a ball of that size, and takes the eigenvectors of a
 * noisy covariance (Dwork, Talwar, Thakurta and Zhang, "Analyze Gauss", 2014).
 *
 * @example
 * ```ts
 * import { openBudget } from "@hushstat/accounting";
 * import { pca } from "@hushstat/learning";
 *
 * const heights = Array.from({ length: 10_000 }, (_, row) => 150 + (row % 41));
 * const spans = heights.map((height, row) => height + (row % 7));
 * const x = ["height", "span"].map((name) => ({ name, type: "numeric", bounds: [0, 250] }) as const);
 * const { value } = await openBudget({ epsilon: 1 }).run(pca({ columns: { x }, k: 1, epsilon: 1 }), { x: [heights, spans] });
 * console.log(value.components, value.variances, value.predict({ height: 180, span: 184 }));
 * ```
 */
export const pca = defineTask({
  id: "pca",
  summary: "The k principal components of some columns, and the variance along each.",
  citation: 'Dwork, Talwar, Thakurta and Zhang, "Analyze Gauss", 2014',
  resultKind: "components",
  restore: parseModel,
  roles: { x: { types: ["numeric"], many: true } },
  options: {
    k: z.int().min(1).describe("the number of components, at most that of the columns."),
    scale: z
      .enum(["none", "sd", "bounds"])
      .default("none")
      .describe("what each column is divided by; choose sd if the columns have different units."),
  },
  example: { k: 1 },
  uses: ["rounds"],
  *run({ x, k, scale, onProgress }) {
    requireColumns("x", x, MOST_COLUMNS);
    if (k > x.length)
      throw new InputError("k", `is ${k}, and x names ${x.length}. Ask for at most one for each column.`);
    const [columns, rows, progress] = [x.map(bounded), [{ complete: x }], progressOf(onProgress, 3)];
    const purse = yield* openPurse(rows, x[0]);
    progress.step();
    const sketches = yield* sketchColumns(columns, rows, purse, SKETCHES_SHARE);
    progress.step();
    const fixed = columns.map(({ bounds }) => (scale === "bounds" ? bounds[1] - bounds[0] : 1));
    // A column that counts for little is measured in a larger unit than its deviation, which leaves more of the ball to
    // the others. The geometric mean with the largest deviation gives the least squared error over all entries.
    const largest = Math.max(...sketches.map(({ sd }, axis) => sd / fixed[axis]));
    const units = sketches.map(({ sd }, axis) => (scale === "sd" ? sd : Math.sqrt(sd * largest * fixed[axis])));
    const { matrix, means, deviation, lostShare } = yield* measureCovariance(columns, { sketches, units }, rows, purse);
    progress.end();

    const deviations = units.map((unit, axis) => unit * Math.sqrt(Math.max(matrix[axis][axis], deviation, 1e-12)));
    const scales = scale === "sd" ? deviations : fixed;
    const factors = units.map((unit, axis) => unit / scales[axis]);
    const scaled = matrix.map((row, one) => row.map((entry, other) => entry * factors[one] * factors[other]));
    const { values, vectors } = symmetricEigen(scaled);
    const ownVariances = scaled.map((row, axis) => Math.max(0, row[axis]));
    const value = componentsOf({
      components: vectors.toReversed().slice(0, k).map(oriented),
      variances: values
        .toReversed()
        .slice(0, k)
        .map((variance) => Math.max(0, variance)),
      totalVariance: total(ownVariances),
      means: means.map((mean, axis) => clamp(mean, columns[axis].bounds)),
      scales,
      columns: x.map(storedColumn),
      guarantee: null,
    });

    const warnings = x.flatMap(({ name }, axis) => heapWarning(`"${name}"`, sketches[axis])).slice(0, MOST_HEAPS_NAMED);
    const clear = value.components.findIndex(
      (own, at) => value.variances[at] <= 2 * noiseAlong(own, factors, deviation),
    );
    if (clear === 0) warnings.push(`No component stands out from the noise. ${MORE_SIGNAL}`);
    if (clear > 0) warnings.push(`Only the first ${clear} of the components can be told from the noise.`);
    if (lostShare > 0.1)
      warnings.push(
        `Far rows were drawn in to limit the noise, which cut off roughly ${percent(lostShare)} of the variance.`,
      );
    const ruler = ownVariances.findIndex((variance) => variance > 0.99 * value.totalVariance);
    if (scale === "none" && x.length > 1 && ruler >= 0)
      warnings.push(
        `"${x[ruler].name}" has nearly all of the variance. If the columns' units differ, set scale to sd.`,
      );
    return { value, ...(warnings.length > 0 && { warnings }) };
  },
});
