import type { RunOptions } from "@hushstat/core";

/** Reports on work of at most `total` steps, which may end early. */
export function progressOf(onProgress: RunOptions["onProgress"], total: number): { step(): void; end(): void } {
  let done = 0;
  return {
    step: () => onProgress?.({ done: Math.min(++done, total - 1), total }),
    end: () => onProgress?.({ done: total, total }),
  };
}
