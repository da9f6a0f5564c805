import type { Progress } from "@hushstat/core";
import type { Terminal } from "../terminal.js";

const FIRST_PAUSE_MILLISECONDS = 3000;
const LONGEST_PAUSE_MILLISECONDS = 60_000;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** Says how far long work has come, in lines that grow rarer. Quick work says nothing. */
export function progressLines(terminal: Terminal, now: () => number = Date.now): (progress: Progress) => void {
  let pause = FIRST_PAUSE_MILLISECONDS;
  let due = now() + pause;
  return ({ done, total, secondsLeft }) => {
    if (now() < due || done >= total) return;
    pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS);
    due = now() + pause;
    const left = secondsLeft === undefined ? "" : `, about ${duration(secondsLeft)} left`;
    terminal.error(`Working: ${done} of ${total} (${Math.floor((100 * done) / total)}%)${left}.\n`);
  };
}
