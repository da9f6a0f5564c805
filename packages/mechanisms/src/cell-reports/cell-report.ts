import type { Mechanism, RandomSource } from "@hushstat/core";
import { sampleBernoulli } from "../exact/discrete.js";
import { localChannel } from "../local/protocol.js";

/** One noisy bit a cell, one cell that may be a lie, or bits tuned for the least noise in empty cells. */
export type CellReportName = "rr" | "grr" | "oue";

/** Reports one of several cells as the ascending list of cells that are marked. */
export interface CellReport extends Mechanism<number, number[]> {
  readonly name: CellReportName;
  /** A cell is marked with probability `base`, plus `gain` if it is the true one. */
  readonly base: number;
  readonly gain: number;
}

type Law = Pick<CellReport, "base" | "gain" | "sample">;

const marked = (bits: readonly unknown[]): number[] => bits.flatMap((bit, place) => (bit ? [place] : []));

const LAWS: Record<CellReportName, (cells: number, epsilon: number) => Law> = {
  rr(levels, epsilon) {
    const { base, gain, randomize } = localChannel({ mechanism: "ldp-rappor", levels, epsilon });
    return { base, gain, sample: (place, random) => marked(randomize(place, random) as number[]) };
  },
  grr(levels, epsilon) {
    const { base, gain, randomize } = localChannel({ mechanism: "ldp-genrr", levels, epsilon });
    return { base, gain, sample: (place, random) => [randomize(place, random) as number] };
  },
  // Two bits differ between cells, so the odds are at most (1/2) / q · (1 - q) / (1/2) = e^epsilon.
  oue(length, epsilon) {
    const { base } = localChannel({ mechanism: "ldp-genrr", levels: 2, epsilon });
    const sample = (place: number, random: RandomSource): number[] =>
      marked(Array.from({ length }, (_, cell) => sampleBernoulli(cell === place ? 0.5 : base, random)));
    return { base, gain: 0.5 - base, sample };
  },
};

/**
 * An epsilon-locally-private report of a place in 0..cells-1. `auto` takes whichever of `grr` and `oue` has less noise.
 * Wang, Blocki, Li and Jha, "Locally Differentially Private Protocols for Frequency Estimation", 2017.
 */
export function cellReport(choice: CellReportName | "auto", cells: number, epsilon: number): CellReport {
  const name = choice === "auto" ? (cells < 3 * Math.exp(epsilon) + 2 ? "grr" : "oue") : choice;
  return {
    name,
    cost: { events: [{ mechanism: "pure", epsilon }], neighbours: "replace-one", trust: "local" },
    sensitivity: 1,
    distance: (first, second) => Number(first !== second),
    ...LAWS[name](cells, epsilon),
  };
}
