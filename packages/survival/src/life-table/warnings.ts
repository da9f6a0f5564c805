import { total } from "@hushstat/numeric";
import { countsFrom, isFirm, type LifeTable } from "./life-table.js";

/** Names the groups in which the noise hides the people, or the events. */
export function groupWarnings({ groups, noise }: LifeTable): string[] {
  return groups.flatMap(({ key, pieces }) => {
    const subject = key === undefined ? "The data" : `The group "${key}"`;
    if (!isFirm(pieces[0].entered, countsFrom(0, pieces.length), noise))
      return `${subject} has too few people to stand out from the noise, and may have none.`;
    if (!isFirm(total(pieces.map(({ events }) => events)), pieces.length, noise))
      return `${subject} has too few events to stand out from the noise, and may have none.`;
    return [];
  });
}
