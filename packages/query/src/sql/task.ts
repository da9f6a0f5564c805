// The task that answers a query. Like any task it only measures and selects, so it sees nothing but noisy totals.
import type { AnyMethod, Level } from "@hushstat/core";
import {
  defineTask,
  measureByKeys,
  selectQuantiles,
  together,
  unknownKeys,
  type PolynomialRequest,
} from "@hushstat/mechanisms";
import { listedGroups } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import { stagedForm, formOf, type AnyEstimator } from "../caps/staged.js";
import type { Aggregate, Quantity } from "./aggregates.js";
import { drawingFor, NoisyTally, percentileFigure, type Figure } from "./figures.js";
import { keyValue } from "./keys.js";
import type { Query } from "./outer-query.js";
import { hasPublicKeys, listPublicKeys } from "./public-keys.js";
import { aggregatesIn, plainFigure, resultRows, type Figures, type Shown } from "./result-rows.js";
import type { SqlEstimate } from "./result.js";
import { tallyOf, type Tally } from "./tallies.js";

/** Keys are found from the released count, unless a person can add more rows than this to it. A share then pays for them. */
const [MOST_ROWS_FOR_FREE_KEYS, KEYS_SHARE] = [2, 0.5];
/** What the percentiles of one value get beside a count's 1, and the part of that which pays for their intervals. */
const [PERCENTILE_WEIGHT, INTERVALS_PART] = [3, 1 / 3];
/** The chance that a query shows some row which it should have left out as empty. */
const FALSE_ROW_CHANCE = 1e-3;

/** A tally of rows or of people, with the aggregates that it serves. */
interface Planned extends Tally {
  readonly aggregates: readonly Aggregate[];
  readonly onRows: Pick<PolynomialRequest, "rows" | "maxRowsPerGroup">;
}

/** With `choosesKeys`, the first tally has the count on which a threshold is set. */
function talliesOf({ aggregates: all, keys, quantities }: Query, choosesKeys: boolean): Planned[] {
  const summed = all.filter(({ kind }) => kind !== "percentile");
  const groupByOwner = quantities
    .filter(({ isOfPeople }) => isOfPeople)
    .map(({ column }) => ({ column, of: column, aggregate: "max" }) as const);
  const ofPeople = { rows: [{ groupByOwner, keys: keys.map(({ column }) => column) }], maxRowsPerGroup: 1 };
  return [true, false].flatMap((isOfPeople) => {
    const aggregates = summed.filter((own) => own.isOfPeople === isOfPeople);
    // Percentiles alone cannot tell an empty group.
    const isFirst = isOfPeople === summed.some((own) => own.isOfPeople);
    const countsRows =
      aggregates.some(({ quantity }) => !quantity) ||
      (isFirst && (choosesKeys || (summed.length === 0 && keys.length > 0)));
    if (aggregates.length === 0 && !countsRows) return [];
    return {
      ...tallyOf(aggregates, countsRows, isFirst && choosesKeys),
      aggregates,
      onRows: isOfPeople ? ofPeople : {},
    };
  });
}

const findsKeys = ({ keys }: Query): boolean => keys.some(({ values, origin }) => !values && !origin);

/** The groups to show. One that is not expected, such as that of blank keys, must stand out from the noise. */
function shownGroups(query: Query, measured: readonly (readonly Level[])[], tallies: readonly NoisyTally[]): Shown {
  const all = measured.map((own, group) => ({ group, keys: query.keys.map((key, at) => keyValue(key, own[at])) }));
  const isSparse = query.keys.some((key) => key.isSparse);
  const isDoubtful = ({ keys }: Shown[number]): boolean => !findsKeys(query) && (isSparse || keys.includes(null));
  const chance = FALSE_ROW_CHANCE / (all.filter(isDoubtful).length * tallies.length || 1);
  const tests = tallies.map((tally) => tally.standingOut(chance));
  return all.filter((row) => !isDoubtful(row) || tests.some((standsOut) => standsOut(row.group)));
}

function warningsOn(query: Query, shown: Shown, tallies: readonly NoisyTally[]): string[] {
  const tests = tallies.map((tally) => tally.standingOut(0.05 / tallies.length));
  const lost = shown.filter(({ group }) => tests.length > 0 && !tests.some((standsOut) => standsOut(group))).length;
  const hasOthers = shown.some(({ keys }) => keys.some((key, at) => key === null && query.keys[at].values));
  return [
    ...(shown.length === 0 && findsKeys(query)
      ? ["No key has enough people to be shown. Spend more, lower maxGroups, or declare the levels."]
      : []),
    ...(2 * lost > shown.length
      ? [
          `In ${lost} of ${shown.length} groups the noise is as large as the totals. Spend more, lower the caps, or use coarser groups.`,
        ]
      : []),
    ...(hasOthers
      ? [
          "A null key stands for the rows whose key is blank, outside its declared bounds or levels, or a number between two listed keys.",
        ]
      : []),
  ];
}

function answerOf(query: Query, shown: Shown, figures: Figures, warnings: readonly string[]): SqlEstimate {
  const [{ rows, intervals }, { outputs }] = [resultRows(query, shown, figures), query];
  const margins = outputs.map((output) => [output.alias, plainFigure(output, query, figures)?.margin] as const);
  return {
    value: rows,
    intervals,
    covers: "noise",
    columns: outputs.map(({ alias }) => alias),
    keys: outputs.filter((output) => aggregatesIn(output, query).length === 0).map(({ alias }) => alias),
    margins: Object.fromEntries(margins.filter((entry): entry is [string, number] => entry[1] !== undefined)),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** `publicKeys` are the groups, if a public table lists them. */
function taskFor(query: Query, publicKeys?: readonly (readonly Level[])[]): AnyMethod {
  const columns = query.keys.map(({ column }) => column);
  const percentiles = query.aggregates.filter(({ kind }) => kind === "percentile");
  const ranked = [...new Set(percentiles.map(({ quantity }) => quantity))].map((quantity) =>
    percentiles.filter((own) => own.quantity === quantity),
  );
  // A figure holds while all of its percentiles do.
  const mostCombined = Math.max(
    1,
    ...query.outputs.map(
      (output) => aggregatesIn(output, query).filter((at) => percentiles.includes(query.aggregates[at])).length,
    ),
  );
  return defineTask({
    id: "sql",
    summary: "The aggregates of a SELECT, each with its interval.",
    resultKind: "rows",
    roles: {},
    uses: [
      ...(findsKeys(query) ? ["unknown keys" as const] : []),
      ...(percentiles.length > 0 ? ["select" as const] : []),
    ],
    *run({ confidence, random, unit: caps }) {
      const inGroup = query.aggregates.some(({ isOfPeople }) => isOfPeople)
        ? 1
        : Math.min(caps?.maxRows ?? 1, caps?.maxRowsPerGroup ?? Infinity);
      const keysShare = findsKeys(query) && inGroup > MOST_ROWS_FOR_FREE_KEYS ? KEYS_SHARE : undefined;
      const tallies = talliesOf(query, findsKeys(query) && !keysShare);
      const unit =
        (1 - (keysShare ?? 0)) / (total(tallies.map(({ weight }) => weight)) + PERCENTILE_WEIGHT * ranked.length);
      const by = findsKeys(query)
        ? unknownKeys(columns, keysShare)
        : publicKeys
          ? listedGroups(columns, publicKeys)
          : columns;
      const drawing = drawingFor(confidence, random);
      const pick = (own: readonly Aggregate[]): ReturnType<typeof selectQuantiles> => {
        const [{ column, bounds }, share] = [own[0].quantity as Required<Quantity>, unit * PERCENTILE_WEIGHT];
        return selectQuantiles({
          by,
          value: { of: column, bounds },
          quantiles: own.map(({ q }) => Number(q)),
          share: share * (1 - INTERVALS_PART),
          intervalShare: share * INTERVALS_PART,
          confidence: 1 - (1 - confidence) / mostCombined,
        });
      };
      const [sums, picks] = yield* together(
        together(
          ...tallies.map((own) => measureByKeys({ ...own.request, ...own.onRows, by, share: unit * own.weight })),
        ),
        together(...ranked.map(pick)),
      );
      const noisy = sums.map((measured, at) => new NoisyTally(tallies[at], measured, drawing));
      const figureOf = (aggregate: Aggregate): Figure => {
        const list = ranked.findIndex((own) => own.includes(aggregate));
        if (list < 0) return noisy[tallies.findIndex((own) => own.aggregates.includes(aggregate))].figureOf(aggregate);
        const at = ranked[list].indexOf(aggregate);
        return percentileFigure(
          picks[list].groups.map(({ values, intervals = [] }) => [values[at], ...intervals[at]]),
          drawing,
        );
      };
      const shown = shownGroups(query, sums[0]?.keys ?? [[]], noisy);
      return answerOf(query, shown, { all: query.aggregates.map(figureOf), drawing }, warningsOn(query, shown, noisy));
    },
  }) as unknown as AnyMethod;
}

/** The method that answers one query. */
export function methodFor(query: Query): AnyMethod {
  const plain = taskFor(query, hasPublicKeys(query.keys) ? [] : undefined);
  if (!hasPublicKeys(query.keys)) return plain;
  // The noise, and so the cost, is the same for any list of keys.
  const create = (options: never): AnyEstimator => {
    const unlisted = plain(options) as AnyEstimator;
    const fromTotals = stagedForm(unlisted, true, function* (input, context) {
      const listed = taskFor(query, yield* listPublicKeys(query.keys));
      return yield* formOf(listed(options) as AnyEstimator).start(input, context);
    });
    return { ...unlisted, fromTotals };
  };
  return Object.assign(create, plain);
}
