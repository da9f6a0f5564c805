// The results of a study, as a journal prints them.
import type { Coefficient, Level } from "@hushstat/core";
import {
  brief,
  intervalName,
  labelOf,
  namesOf,
  percent,
  pText,
  rangeText,
  tableOf,
  withRange,
  type Layout,
  type Range,
  type Subject,
} from "./layout.js";

/** One row of what `describe` gives. */
export interface Described {
  readonly column: string;
  readonly group?: Level;
  readonly level?: Level;
  readonly count: number;
  readonly share?: number;
  readonly mean?: number;
  readonly sd?: number;
  readonly quartiles?: readonly number[];
  readonly interval?: Range;
}

/** What `compare` gives. */
export interface Compared {
  readonly groups: readonly { key: Level; count: number; mean: number; interval?: Range }[];
  readonly difference: number;
  readonly differenceInterval: Range;
  readonly ratio: number;
  readonly ratioInterval: Range;
  readonly pValue: number;
}

/** One point of what `kaplan-meier` gives. */
export interface Surviving {
  readonly key?: Level;
  readonly at: number;
  readonly survival: number;
  readonly interval: Range;
  readonly atRisk?: number;
  readonly median?: number | null;
  readonly medianInterval?: Range;
}

/** A fitted model whose coefficients have been tested. */
export interface Fitted {
  readonly coefficients: readonly (Coefficient & { pValue?: number; ratio?: number; ratioInterval?: Range })[];
  readonly ratioName?: string;
  readonly outcome?: string;
}

/** Items by a key of theirs, in the order in which the keys first appear. */
export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item)))?.push(item);
  return [...groups.values()];
}

/** Stands for a figure that the noise hides. */
const HIDDEN = "–";

const whole = (count: number): string => brief(Math.round(count));

/** Table 1: a column for each group, and a few rows for each variable. */
export function descriptionLayout(value: readonly Described[], subject: Subject): Layout {
  const groups = groupedBy(value, ({ group }) => group).map(([{ group }]) => group);
  const line = (label: string, own: readonly Described[], textOf: (cell: Described) => string): string[][] => {
    const cells = groups.map((key) => own.find(({ group }) => group === key)).map((cell) => (cell ? textOf(cell) : ""));
    return cells.some(Boolean) ? [[label, ...cells]] : [];
  };
  const rows = groupedBy(value, ({ column }) => column).flatMap((own) => {
    const { column, level } = own[0];
    if (level !== undefined) {
      const shares = groupedBy(own, (cell) => cell.level).flatMap((cells) =>
        line(
          `  ${labelOf(cells[0].level)}`,
          cells,
          ({ count, share }) => `${whole(count)} (${share === undefined ? HIDDEN : percent(share)})`,
        ),
      );
      return [[`${column}, n (%)`, ...groups.map(() => "")], ...shares];
    }
    return [
      ...line(`${column}, n`, own, ({ count }) => whole(count)),
      ...line(own.some(({ sd }) => sd !== undefined) ? "  mean (SD)" : "  mean", own, ({ mean, sd, interval }) =>
        mean === undefined ? HIDDEN : brief(mean, interval) + (sd === undefined ? "" : ` (${brief(sd)})`),
      ),
      ...line(`  ${intervalName(subject)} of the mean`, own, ({ interval }) => rangeText(interval)),
      ...line("  median [quartiles]", own, ({ quartiles: [low, median, high] = [] }) =>
        median === undefined ? "" : `${brief(median)} [${brief(low)}, ${brief(high)}]`,
      ),
    ];
  });
  const [by] = namesOf(subject.group);
  const heading = [
    "",
    ...groups.map((group) => (group === undefined ? "all" : `${by ? `${by}: ` : ""}${labelOf(group)}`)),
  ];
  return { tables: [{ heading, rows }] };
}

/** What a comparison averages: a number, or the share of a column's second level. */
export function comparedFigure({ x: [column] = [] }: Subject): string {
  if (!column) return "mean";
  return column.type === "categorical"
    ? `share with ${column.name} = ${labelOf(column.levels[1])}`
    : `mean of ${column.name}`;
}

export function comparisonLayout(value: Compared, subject: Subject): Layout {
  const [first, second] = value.groups.map(({ key }) => labelOf(key));
  const rows = [
    ...value.groups.map(({ key, count, mean, interval }) => [
      labelOf(key),
      whole(count),
      brief(mean, interval),
      rangeText(interval),
    ]),
    [
      `${second} minus ${first}`,
      "",
      brief(value.difference, value.differenceInterval),
      rangeText(value.differenceInterval),
    ],
    [`${second} over ${first}`, "", brief(value.ratio, value.ratioInterval), rangeText(value.ratioInterval)],
  ];
  const heading = [namesOf(subject.group)[0] ?? "group", "n", comparedFigure(subject), intervalName(subject)];
  const test = `p ${value.pValue < 0.001 ? "< 0.001" : `= ${pText(value.pValue)}`}`;
  const headline = `difference ${withRange(value.difference, value.differenceInterval)}, ${test}`;
  return { headline, tables: [{ heading, rows }] };
}

export function survivalLayout(value: readonly Surviving[], subject: Subject): Layout {
  const curves = groupedBy(value, ({ key }) => key);
  const names = curves.map(([{ key }]) => (key === undefined ? "all" : labelOf(key)));
  const pointText = (point?: Surviving): string => (point ? withRange(point.survival, point.interval, percent) : "");
  const times = tableOf(
    [namesOf(subject.x)[0] ?? "time", ...names.map((name) => `${name} (${intervalName(subject)})`)],
    curves[0],
    ({ at }) => [brief(at), ...curves.map((curve) => pointText(curve.find((point) => point.at === at)))],
  );
  const medians = curves.map(([{ median, medianInterval }]) =>
    typeof median === "number" ? withRange(median, medianInterval) : "not reached",
  );
  const isWhole = times.rows.length === times.total;
  const atRisk = tableOf([times.heading[0], ...names.map((name) => `${name}, at risk`)], curves[0], ({ at }) => [
    brief(at),
    ...curves.map((curve) => whole(curve.find((point) => point.at === at)?.atRisk ?? NaN)),
  ]);
  return {
    tables: [
      isWhole ? { heading: times.heading, rows: [...times.rows, ["median", ...medians]] } : times,
      ...(value[0].atRisk === undefined ? [] : [atRisk]),
    ],
  };
}

/** Only a model with p-values is laid out so. Any other shows its fields as they are. */
export function coefficientsLayout(
  { coefficients, ratioName = "ratio", outcome }: Fitted,
  subject: Subject,
): Layout | undefined {
  if (!coefficients.some(({ pValue }) => pValue !== undefined)) return undefined;
  const hasRatios = coefficients.some(({ ratio }) => ratio !== undefined);
  const heading = ["term", "estimate", "standard error", ...(hasRatios ? [ratioName] : []), intervalName(subject), "p"];
  const table = tableOf(
    heading,
    coefficients,
    ({ name, estimate, standardError, interval, ratio, ratioInterval, pValue }) => [
      name,
      brief(estimate, interval),
      brief(standardError),
      ...(hasRatios ? [brief(ratio, ratioInterval), rangeText(ratioInterval)] : [rangeText(interval)]),
      pText(pValue),
    ],
  );
  const target = outcome ?? namesOf(subject.y)[0];
  return { headline: target && `outcome: ${target}`, tables: [table] };
}
