// The steps of `monthOf` and `monthStart` as SQL. An engine's own calendar would fail or wrap on a far date.
import { EPOCH_DAY, EPOCH_MONTH } from "@hushstat/data/internal";
import type { Layered, Step } from "./layers.js";

export function monthSql(date: Layered, step: Step): Layered {
  const day = step([date], (own) => `(floor(${own}) + ${EPOCH_DAY})`);
  const century = step([day], (own) => `floor((4 * ${own} + 3) / 146097)`);
  const julian = step([day, century], (own, centuries) => `(${own} + ${centuries} - floor(${centuries} / 4))`);
  const year = step([julian], (own) => `floor((4 * ${own} + 3) / 1461)`);
  return step(
    [julian, year],
    (own, years) => `(12 * ${years} + floor((5 * (${own} - floor(1461 * ${years} / 4)) + 2) / 153) - ${EPOCH_MONTH})`,
  );
}

export function monthStartSql(month: Layered, step: Step): Layered {
  const count = step([month], (own) => `(floor(${own}) + ${EPOCH_MONTH})`);
  const year = step([count], (own) => `floor(${own} / 12)`);
  return step([count, year], (own, years) => {
    const leapDays = `(floor(${years} / 4) - floor(${years} / 100) + floor(${years} / 400))`;
    return `(365 * ${years} + ${leapDays} + floor((153 * (${own} - 12 * ${years}) + 2) / 5) - ${EPOCH_DAY})`;
  });
}
