import type { Forecast } from "@hushstat/query";
import { SYNTHETIC_CORRELATION } from "@hushstat/query/internal";
import { alignColumns, formatNumber } from "./table.js";

const rough = (value: number): string => formatNumber(Number(value.toPrecision(2)));

/** The expected error or power, in a few words. */
export function expectationText({ power, error, relativeError = 0 }: Forecast): string {
  if (power !== undefined) return `power ${Math.round(100 * power)}%`;
  return error === undefined ? "" : `error ${rough(error)} (${rough(100 * relativeError)}%)`;
}

function adviceText({ useless, needs, note }: Forecast): string {
  const remedies = [needs?.epsilon && `epsilon ${rough(needs.epsilon)}`, needs?.rows && `${needs.rows} rows`].filter(
    Boolean,
  );
  const advice = needs && (remedies.length > 0 ? `needs about ${remedies.join(" or ")}` : "the target is out of reach");
  return [useless && "USELESS at this budget", advice, note].filter(Boolean).join("; ");
}

/** The forecasts as a table, and what they assume. */
export function previewText(forecasts: readonly Forecast[], rows: number): string {
  const table = alignColumns([
    ["analysis", "method", "epsilon", "expect", "trials", ""],
    ...forecasts.map((forecast) => [
      forecast.name,
      forecast.method,
      forecast.epsilon === null ? "none" : formatNumber(forecast.epsilon),
      expectationText(forecast),
      String(forecast.trials ?? ""),
      adviceText(forecast),
    ]),
  ]);
  return (
    `${table}\nSimulated on ${rows} made-up rows; no data was read and nothing was spent. An error is the root mean square ` +
    `of the noise on a typical figure. Power is against a correlation of ${SYNTHETIC_CORRELATION}.\n`
  );
}
