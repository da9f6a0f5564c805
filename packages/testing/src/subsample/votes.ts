// Splits the records into disjoint parts, and lets a test that is not private vote on each.
import { InputError, type AuditCase, type Scope } from "@hushstat/core";
import { attempt, countPoints, isList, option, rejectionRank, requirePaired, type Points } from "@hushstat/mechanisms";
import { requireWork, workOptions } from "@hushstat/mechanisms/internal";
import { countUp, resamplingPValue } from "@hushstat/numeric";
import * as z from "zod";
import { groupsTable, pairsTable, UNIT } from "../audit-settings.js";
import { columnsOf } from "../columns.js";
import { KERNEL_ASSUMPTION } from "../kernel/embedding.js";
import { designOptions, kernelStatistic, ownRecords } from "../permutation/design.js";
import { FEWER, advance, permutationsOption, withPValue, type Work } from "../permutation/statistic.js";
import { PUBLIC_GROUPS, requireGroups, type TwoSamples } from "../two-samples.js";

/** Two samples or pairs; or, in the one-sample design, `x` alone. */
export interface Samples {
  readonly x: Points;
  readonly y?: Points;
}

/** The options of both subsample-and-aggregate tests. */
export const votingOptions = designOptions.extend({
  epsilon: option.epsilon,
  alpha: option.alpha,
  ...workOptions,
  design: z
    .enum(["two-sample", "paired", "one-sample"])
    .default("two-sample")
    .describe("whether x and y are two groups or two parts of the same rows, or x stands alone."),
  test: option
    .callback<(x: never[], y: never[], level: number) => number | boolean>()
    .optional()
    .describe("from one part's records and a level to a p-value or a decision; by default an MMD or HSIC test."),
  permutations: permutationsOption(999).describe("how many permutations the default test draws on each part."),
});

/** Above the error of a kernel statistic from a low-rank factor, so that this error cannot break a tie. */
const TIE_TOLERANCE = 1e-5;

type Settings = z.output<typeof votingOptions>;

/** A test on disjoint parts. One record is in one part, so it changes one vote at most. */
export interface Voters {
  readonly scope: Pick<Scope, "neighbours" | "public" | "notes">;
  /** The public number of records to split: the smaller group's, for two samples. */
  sizeOf(data: Samples): number;
  /** Refuses data that does not fill `parts` parts. */
  check(data: Samples, parts: number): void;
  vote(data: Samples, parts: number, work: Work): boolean[];
}

function pick(points: Points, rows: readonly number[]): Points {
  if (isList(points)) return rows.map((row) => points[row]);
  return { columns: points.columns.map((cells) => rows.map((row) => cells[row])) };
}

/** Random rows for each part, as even in number as they can be. */
function deal(size: number, parts: number, work: Work): number[][] {
  const hands = Array.from({ length: parts }, (): number[] => []);
  work.random.shuffle(countUp(size)).forEach((row, place) => hands[place % parts].push(row));
  return hands;
}

/** A test that is not private. `prepare` sees the shape of the whole data, and makes the test of one part. */
interface PartTest {
  readonly notes?: readonly string[];
  check(data: TwoSamples, parts: number): void;
  prepare(whole: TwoSamples): (part: TwoSamples, work: Work) => boolean;
}

/** The plain kernel permutation test. The number of columns comes from the whole, so all parts agree on it. */
function kernelTest(settings: Settings, level: number): PartTest {
  const { design, kernel, permutations } = settings;
  if (design === "one-sample") throw new InputError("test", "is required in the one-sample design. Add one.");
  const { scope, check } = kernelStatistic(settings);
  const shapeOf = ({ x, y }: TwoSamples): Partial<Settings> =>
    design === "paired"
      ? { xColumns: columnsOf(x, settings.xColumns), yColumns: columnsOf(y, settings.yColumns) }
      : { columns: columnsOf(x, settings.columns) };
  return {
    // Only the votes come out, so the guarantee does not rest on the kernel.
    notes: scope.notes?.filter((note) => note !== KERNEL_ASSUMPTION),
    check(data, parts) {
      // The level follows from epsilon, and a plan tries several of those before it settles on one.
      rejectionRank(permutations, level);
      requireWork(check(data, permutations) / parts, settings, FEWER);
    },
    prepare(whole) {
      const { compute } = kernelStatistic(typeof kernel === "string" ? { ...settings, ...shapeOf(whole) } : settings);
      return (part, { random }) => {
        const { values } = compute(part, permutations, { random });
        return withPValue(resamplingPValue(values[0], values.subarray(1), TIE_TOLERANCE), level).reject;
      };
    },
  };
}

/** The caller's test. If it throws or returns NaN, it does not reject. */
function ownTest(settings: Settings, level: number): PartTest {
  const { notes, check, read } = ownRecords(settings, "test");
  return {
    notes: [...notes, "assumes that the test keeps nothing from one part to the next"],
    check,
    prepare: () => (part) => {
      const [x, y] = read(part);
      const outcome = attempt(() => settings.test?.(x, y, level));
      return outcome === true || (typeof outcome === "number" && outcome <= level);
    },
  };
}

/** The voters of these settings, each testing at `level`. */
export function votersFor(settings: Settings, level: number): Voters {
  const { design } = settings;
  const test = (settings.test ? ownTest : kernelTest)(settings, level);
  const sizeOf = (data: Samples): number => {
    if (design === "one-sample") return countPoints(data?.x, "x");
    return design === "paired" ? requirePaired(data as TwoSamples) : Math.min(...requireGroups(data as TwoSamples));
  };
  return {
    scope: { neighbours: "replace-one", ...(design === "two-sample" && { public: PUBLIC_GROUPS }), notes: test.notes },
    sizeOf,
    check(data, parts) {
      const size = sizeOf(data);
      if (size < parts) {
        const rows = design === "two-sample" ? "rows in each group" : "rows";
        throw new InputError("x", `is too small for ${parts} parts. Give at least ${parts} ${rows}, not ${size}.`);
      }
      if (design === "one-sample" && data.y !== undefined) {
        throw new InputError("y", "does not fit the one-sample design. Remove it, or choose another design.");
      }
      test.check({ x: data.x, y: data.y ?? [] }, parts);
    },
    vote({ x, y = [] }, parts, work) {
      const rejects = test.prepare({ x, y });
      const hands = deal(countPoints(x), parts, work);
      const partners = design === "paired" ? hands : deal(design === "two-sample" ? countPoints(y) : 0, parts, work);
      return hands.map((rows, part) => {
        advance(work, part, parts);
        return rejects({ x: pick(x, rows), y: pick(y, partners[part]) }, work);
      });
    },
  };
}

/** Settings in which one record can turn a vote. `parts` is the least number of rows that the method needs. */
export function votingAudits(epsilon: number, parts: number): AuditCase<z.input<typeof votingOptions>, Samples>[] {
  const test = (x: unknown[], y: unknown[]): boolean => x.includes(1) !== y.includes(1);
  return [
    { options: { epsilon, alpha: 0.3, test }, table: groupsTable([UNIT], 2 * parts + 3) },
    { options: { epsilon, alpha: 0.3, test, design: "paired" }, table: pairsTable(UNIT, UNIT, parts + 2) },
  ];
}
