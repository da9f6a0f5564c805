import type { SharedDraw } from "@hushstat/core/internal";
import type { SiteWork } from "./site-protocol.js";

/** Work that has been started, and waits at its first sum or has ended. */
export interface StartedWork<Output> extends SiteWork {
  /** Its result, and how many of its sums lacked a site. It fails if the work is still waiting. */
  end(): Promise<{ output: Output; partialSums: number }>;
}

/** Turns work that awaits its sums into work that a protocol's steps can drive. */
export function startWork<Output>(
  work: (addUp: (draws: readonly SharedDraw[]) => Promise<Float64Array[]>) => Promise<Output>,
): StartedWork<Output> {
  let announce!: (draws: readonly SharedDraw[]) => void;
  let waiting: { resolve(sums: Float64Array[]): void; reject(error: Error): void } | undefined;
  const nextSum = (): Promise<readonly SharedDraw[]> => new Promise((resolve) => (announce = resolve));
  let [asked, partialSums] = [nextSum(), 0];
  const result = work(
    (draws) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        announce(draws);
      }),
  );
  const ended = result.then(() => undefined);
  // A failure reaches whoever asks for the next sum or for the end.
  ended.catch(() => undefined);
  return {
    next: () => Promise.race([ended, asked]),
    resume(sums, absent) {
      const own = waiting;
      [waiting, asked, partialSums] = [undefined, nextSum(), partialSums + Number(absent > 0)];
      own?.resolve(sums);
    },
    async end() {
      // The work then unwinds, and so closes what it has opened.
      waiting?.reject(new RangeError("The run has ended before its last sum."));
      return { output: await result, partialSums };
    },
  };
}
