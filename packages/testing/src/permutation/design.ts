// What the general tests share: they take two samples or pairs, and use a kernel statistic unless given their own.
import { InputError, type PlanBinding } from "@hushstat/core";
import * as z from "zod";
import { blanksNote, columnsOption, recordsOf, requireWidth, type Columns } from "../columns.js";
import { independencePlan } from "../kernel/dp-hsic.js";
import { twoSamplePlan } from "../kernel/dp-mmd.js";
import { kernelOptions } from "../kernel/embedding.js";
import { hsicStatistic } from "../kernel/hsic-statistics.js";
import { mmdStatistic } from "../kernel/mmd-statistics.js";
import { ANY_COLUMNS, GROUP_ROLE, pairUp, splitByGroup, type TwoSamples } from "../two-samples.js";
import type { PermutedStatistic } from "./statistic.js";

/** The design of the data, and the options of the kernel statistic for it. */
export const designOptions = z.strictObject({
  design: z
    .enum(["two-sample", "paired"])
    .default("two-sample")
    .describe("whether x and y are two groups, or two parts of the same rows."),
  ...kernelOptions,
  columns: columnsOption,
  xColumns: columnsOption,
  yColumns: columnsOption,
});

type Design = Omit<z.output<typeof designOptions>, "design"> & { readonly design: string };

/** The declared columns of x and of y. Refuses those of another design. */
function declaredColumns(options: Design): [Columns | undefined, Columns | undefined] {
  const isPaired = options.design === "paired";
  const stray = (isPaired ? (["columns"] as const) : (["xColumns", "yColumns"] as const)).find((key) => options[key]);
  if (stray) {
    const fix = isPaired ? "Use xColumns and yColumns." : 'Use columns, or add design: "paired".';
    throw new InputError(stray, `does not fit the ${options.design} design. ${fix}`);
  }
  return isPaired ? [options.xColumns, options.yColumns] : [options.columns, options.columns];
}

/** MMD for two samples, and HSIC for pairs. */
export function kernelStatistic(options: Design): PermutedStatistic {
  declaredColumns(options);
  return options.design === "paired" ? hsicStatistic(options) : mmdStatistic(options);
}

/** How a caller's own code gets its records. */
export interface OwnRecords {
  readonly notes: readonly string[];
  check(data: TwoSamples): void;
  read(data: TwoSamples): never[][];
}

/** Records for the code in the option `own`. Its sensitivity may rest on the declared columns, so they are enforced. */
export function ownRecords(options: Design, own: string): OwnRecords {
  if (options.kernel !== "gaussian" || options.bandwidth !== undefined) {
    const path = options.bandwidth === undefined ? "kernel" : "bandwidth";
    throw new InputError(path, `does not apply to a ${own} of your own. Remove it.`);
  }
  const [xColumns, yColumns] = declaredColumns(options);
  const declared = options.columns ?? [...(xColumns ?? []), ...(yColumns ?? [])];
  return {
    notes: declared.length > 0 ? [blanksNote(declared)] : [],
    check({ x, y }) {
      if (xColumns) requireWidth(x, xColumns, "x");
      if (yColumns) requireWidth(y, yColumns, "y");
    },
    read: ({ x, y }) => [recordsOf(x, xColumns), recordsOf(y, yColumns)] as never[][],
  };
}

/** A plan names a `group` for two samples, or a `y` for pairs. */
export const eitherDesignPlan: PlanBinding<z.input<typeof designOptions>, TwoSamples> = {
  roles: { x: ANY_COLUMNS, y: { ...ANY_COLUMNS, optional: true }, group: { ...GROUP_ROLE, optional: true } },
  options(analysis) {
    if ((analysis.y.length === 0) === (analysis.group.length === 0)) {
      throw new InputError("group", "give exactly one of group, to compare two groups, and y, to test independence.");
    }
    if ("design" in analysis.options) throw new InputError("design", "follows from group or y in a plan. Remove it.");
    if (analysis.group.length > 0) return twoSamplePlan.options(analysis);
    return { design: "paired", ...independencePlan.options(analysis) };
  },
  data: (cells, analysis) => (analysis.group.length > 0 ? splitByGroup(cells, analysis) : pairUp(cells)),
};
