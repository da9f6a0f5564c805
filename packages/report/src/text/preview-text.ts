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

/** A line for each kind of figure, with the row that is worst off where that is clearly worse than the typical one. */
function figureLines({ figures = [] }: Forecast): string[][] {
  const lines = figures.map(({ figure, error, worst }) => {
    const worse =
      worst.error > 1.5 * error ? `${rough(worst.error)} in ${worst.row}, on a value of ${rough(worst.value)}` : "";
    return [`  ${figure}`, "", "", `error ${rough(error)}`, "", worse && `up to ${worse}`];
  });
  return lines.length > 1 || lines[0]?.[5] ? lines : [];
}

/** The forecasts as a table, and what they assume. */
export function previewText(forecasts: readonly Forecast[], rows: number): string {
  const table = alignColumns([
    ["analysis", "method", "epsilon", "expect", "trials", ""],
    ...forecasts.flatMap((forecast) => [
      [
        forecast.name,
        forecast.method,
        forecast.epsilon === null ? "none" : formatNumber(forecast.epsilon),
        expectationText(forecast),
        String(forecast.trials ?? ""),
        adviceText(forecast),
      ],
      ...figureLines(forecast),
    ]),
  ]);
  return (
    `${table}\nSimulated on ${rows} made-up rows; no data was read and nothing was spent. An error is the root mean square ` +
    `of the noise on a typical figure, in its own units. Power is against a correlation of ${SYNTHETIC_CORRELATION}.\n` +
    "Unless you say what to expect (--mean, --sd, --shares), numbers fill their bounds and groups are of one size. Skewed " +
    "numbers, loose bounds and small groups do far worse.\n"
  );
}
