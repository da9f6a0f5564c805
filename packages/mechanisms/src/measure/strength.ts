// An allowance together with the noise that spends it.
import { pureAllowance, type Allowance, type DrawKind } from "@hushstat/accounting/internal";
import { integerLaplace } from "../additive/integer-noise.js";
import { laplaceNoise } from "../additive/laplace-noise.js";
import { bareCost, type AdditiveMechanism } from "../additive/shared.js";
import type { Run } from "./request.js";
import type { Norms } from "./sensitivity.js";

/** How private a task is. */
export interface Strength {
  readonly allowance: Allowance;
  /** The noise that a share pays for. */
  noise(kind: DrawKind, share: number, sensitivity: Norms): AdditiveMechanism;
  /** The epsilon that a share gives to a selection or, if the allowance is an epsilon, to a choice of keys. */
  epsilonOf(kind: DrawKind, share: number): number;
}

/** Laplace noise, for pure DP. Only a choice of keys has a delta. */
export function pureStrength(...settings: Parameters<typeof pureAllowance>): Strength {
  const allowance = pureAllowance(...settings);
  return {
    allowance,
    noise(kind, share, { l1 }) {
      const epsilon = allowance.amount * share;
      if (kind === "counts") return integerLaplace(Math.ceil(l1), epsilon);
      const event =
        kind === "table"
          ? { mechanism: "laplaceTable" as const, noiseMultiplier: 2 / epsilon }
          : { mechanism: "laplace" as const, noiseMultiplier: 1 / epsilon };
      return laplaceNoise(l1 / epsilon, l1, bareCost(event));
    },
    epsilonOf: (_, share) => allowance.amount * share,
  };
}

/** Spends a share on a selection, and gives its epsilon. */
export const epsilonForPick = (run: Run, share: number): number =>
  run.strength.epsilonOf(run.spend(["select"], share), share);
