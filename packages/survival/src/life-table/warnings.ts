// What may make a life table mislead.
import { groupsLack, shortly } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import type { Curve } from "./curve.js";
import { countsFrom, isFirm, type LifeTable, type Piece } from "./life-table.js";

const hasPeople = (pieces: readonly Piece[], { noise }: LifeTable): boolean =>
  isFirm(pieces[0].entered, countsFrom(0, pieces.length), noise);

const keysOf = ({ groups }: LifeTable): unknown[] => groups.map(({ key }) => key);

/** Names the groups in which the noise hides the people, or the events. */
export function groupWarnings(table: LifeTable): string[] {
  const lacks = table.groups.map(({ pieces }) => {
    const hasEvents = isFirm(total(pieces.map(({ events }) => events)), pieces.length, table.noise);
    const lacking = !hasPeople(pieces, table) ? "people" : hasEvents ? undefined : "events";
    return lacking && `too few ${lacking} to stand out from the noise, and may have none`;
  });
  return groupsLack(keysOf(table), lacks);
}

/** Names the curves that are shown beyond their follow-up. `times` has the start and then the end of each piece. */
export function endWarnings(
  table: LifeTable,
  curves: readonly Curve[],
  times: readonly number[],
  lastShown: number,
): string[] {
  const lacks = curves.map(({ known }, group) =>
    hasPeople(table.groups[group].pieces, table) && times[known + 1] <= lastShown
      ? `too few people followed beyond ${shortly(times[known])} to stand out from the noise. From there the curve is only carried on, and its band reaches down to 0`
      : undefined,
  );
  return groupsLack(keysOf(table), lacks);
}
