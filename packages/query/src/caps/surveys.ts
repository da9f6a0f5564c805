// Two small tasks on the number of rows that each person has. Each person is one row in them, so they are cheap.
import type { ColumnSpec, Expression, Interval } from "@hushstat/core";
import { clamp, defineTask, expr, measure, type RowStep } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { MOST_AUTO_ROWS, type Caps } from "../plan/unit.js";

const numeric = (name: string): ColumnSpec => ({ name: `\u0001${name}`, type: "numeric" });
const [IN_GROUP, ROWS, GROUPS, FULLEST] = ["rows in a group", "rows", "groups", "fullest group"].map(numeric);

/** Above every cap, so that a count which is clamped to it is still seen to be capped. */
const MOST_COUNTED = 2 ** 20;

/** One row for each person, with their rows, their groups, and the rows in their fullest group. */
function perPerson(keys: readonly ColumnSpec[]): RowStep[] {
  const summaries = [
    { column: ROWS, of: IN_GROUP, aggregate: "sum", bounds: [0, MOST_COUNTED] },
    { column: GROUPS, of: 1, aggregate: "count" },
    { column: FULLEST, of: IN_GROUP, aggregate: "max" },
  ] as const;
  return keys.length > 0
    ? [{ groupByOwner: [{ column: IN_GROUP, of: 1, aggregate: "count" }], keys }, { groupByOwner: summaries }]
    : [{ groupByOwner: [{ column: ROWS, of: 1, aggregate: "count" }] }];
}

/** What both tasks must know of the analysis that they serve. */
const options = {
  keys: z.custom<readonly ColumnSpec[]>().describe("the columns by which it groups."),
  countsPeople: z.boolean().describe("it sees one row of a person in each group."),
};

const classes = (name: string, count: number): ColumnSpec => ({
  name: `\u0001${name}`,
  type: "categorical",
  levels: Array.from({ length: count }, (_, place) => place),
});

function isCapped(caps: Caps, isGrouped: boolean, countsPeople: boolean): Expression {
  const { maxRows, maxGroups, maxRowsPerGroup = maxRows } = caps;
  if (countsPeople) return expr.less(Math.min(maxRows, maxGroups), GROUPS);
  const inAll = expr.less(maxRows, ROWS);
  return isGrouped ? expr.greatest(inAll, expr.less(maxGroups, GROUPS), expr.less(maxRowsPerGroup, FULLEST)) : inAll;
}

/** The share of the people of whom the caps leave something out. */
export const cappedShare = defineTask({
  id: "capped-share",
  summary: "The share of people who have more rows or groups than the caps allow.",
  roles: {},
  options,
  *run({ unit, keys, countsPeople, confidence }) {
    const capped = classes("capped", 2);
    // The groups matter only if a cap on them can bind before the one on all rows does.
    const { maxRows = 1, maxGroups = maxRows, maxRowsPerGroup = maxRows } = unit ?? {};
    const bound = countsPeople || Math.min(maxGroups, maxRowsPerGroup) < maxRows ? keys : [];
    const test = isCapped({ maxRows, maxGroups, maxRowsPerGroup }, bound.length > 0, countsPeople);
    const { groups, noise } = yield* measure({
      rows: [...perPerson(bound), { derive: capped, as: test }],
      by: [capped],
    });
    const [within, beyond] = groups.map(({ sums }) => sums[0]);
    // While both noises stay within this margin, the true share is between the ends.
    const margin = noise[0].errorBound(Math.sqrt(confidence));
    const shareAt = (shift: number): number => clamp((beyond + shift) / (within + beyond), [0, 1]);
    const isKnown = within + beyond > 0;
    const interval: Interval = isKnown ? [shareAt(-margin), shareAt(margin)] : [0, 1];
    return { value: isKnown ? shareAt(0) : 0.5, interval };
  },
});

/** 1, 2, 3, 4, 6, 8, 12 and so on. */
export const CANDIDATE_CAPS = Array.from({ length: 2 * Math.log2(MOST_AUTO_ROWS) }, (_, place) =>
  place === 0 ? 1 : (place % 2 === 1 ? 2 : 3) * 2 ** Math.floor((place - 1) / 2),
);

/** The people who have up to four times a cap's rows. Those with more are summed with much more noise. */
const NEAR_CLASSES = 4;

/**
 * A cap on each person's rows. Raising it by one adds a row for each person above it, and some noise to each group, so it
 * is worth raising while those people outnumber that noise (Amin, Kulesza, Munoz and Vassilvitskii, "Bounding User
 * Contributions: A Bias-Variance Trade-off in Differential Privacy", 2019). They must also stand out from the noise of
 * this count, or chance would carry the cap far beyond everyone.
 */
export const chosenCap = defineTask({
  id: "chosen-cap",
  summary: "A cap on each person's rows that balances what it leaves out against the noise.",
  roles: {},
  options: {
    ...options,
    noiseRatio: z.number().describe("the noise in all its groups at a cap of 1, over this task's."),
  },
  *run({ keys, countsPeople, noiseRatio }) {
    const size = classes("size", CANDIDATE_CAPS.length + 1);
    const place = expr.add(0, ...CANDIDATE_CAPS.map((cap) => expr.less(cap, countsPeople ? GROUPS : ROWS)));
    const rows = [...perPerson(countsPeople ? keys : []), { derive: size, as: place }];
    const { groups, noise } = yield* measure({ rows, by: [size] });
    const [counts, deviation] = [groups.map(({ sums }) => sums[0]), Math.sqrt(noise[0].variance)];
    const standOut = (above: readonly number[], deviations: number): boolean =>
      total(above) > Math.max(0.5, deviation * noiseRatio, deviation * deviations * Math.sqrt(above.length));
    const cap = CANDIDATE_CAPS.find((_, at) => {
      const above = counts.slice(at + 1);
      return !standOut(above.slice(0, NEAR_CLASSES), 2) && !standOut(above, 5);
    });
    return { value: cap ?? MOST_AUTO_ROWS };
  },
});
