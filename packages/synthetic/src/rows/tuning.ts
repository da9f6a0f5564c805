// The constants of synthetic-table. They were chosen on the made-up tables of `reproduce/made-up.ts`.

export const TUNING = {
  /** The part of the allowance that measures each column alone. */
  surveyShare: { gaussian: 0.25, laplace: 0.3 },
  /** The first rounds spend as if there were to be this many for each column. */
  roundsPerColumn: 12,
  /**
   * Laplace noise grows in proportion to the rounds, and Gaussian noise with their root. So it gets fewer, down to one for
   * each column, until there are this many rows to a standard deviation of the noise.
   */
  laplaceSignal: 5000,
  /** The part of a round that picks its table. */
  pickShare: { gaussian: 0.1, laplace: 0.2 },
  /** Where tables cannot be picked privately, the part of the rounds' share that first measures them all. */
  roughShare: 0.25,
  /** A table's score is lowered by this multiple of the noise in measuring it. The fit removes some of that noise. */
  noisePenalty: 0.6,
  /** Levels are pooled if their counts are below this many standard deviations of a typical round's noise. */
  poolBelow: 2,
  /** A number gets so many bins that a mean cell of a pair's table holds about this many of those deviations. */
  binSize: 10,
  /** Tables of numbers are also seen in this many bands. */
  bands: 4,
  /** The fit halves what a measurement says of a cell whose count is this many standard deviations of its noise. */
  smoothing: 0.4,
  /** When to stop the fit after each round, and the last fit. */
  roundFit: { tolerance: 0.04, steps: 50 },
  lastFit: { tolerance: 0.01, steps: 200 },
};
