// Ways to look inside a run, and to list several checks at once.
import { createContext, insecureSeededRandom, type Estimator } from "@hushstat/core";
import type { LinearModel } from "@hushstat/regression";
import type { Check } from "../../../../bench/cases.js";

/** One call of a mechanism. */
export interface Draw<Input> {
  readonly sensitivity: number;
  readonly scale: number;
  readonly input: Input;
}

/** What a seeded run gives to each mechanism that it calls. */
export async function drawsOf<Input = Float64Array>(
  estimator: Estimator<never, unknown>,
  data: unknown,
): Promise<Draw<Input>[]> {
  const [context, draws] = [createContext(insecureSeededRandom(1)), [] as Draw<Input>[]];
  await estimator.estimate(data as never, {
    ...context,
    release(mechanism, input) {
      const { sensitivity, scale = NaN } = mechanism as { sensitivity: number; scale?: number };
      draws.push({ sensitivity, scale, input: input as unknown as Input });
      return context.release(mechanism, input);
    },
  });
  return draws;
}

/** One check for each entry of a list. */
export function entries(
  name: string,
  ours: ArrayLike<number>,
  expected: readonly number[],
  tolerance: number,
): Check[] {
  return expected.map((value, at) => ({
    name: `${name}, entry ${at + 1}`,
    ours: ours[at],
    expected: value,
    tolerance,
  }));
}

export const estimatesOf = ({ coefficients }: LinearModel): number[] => coefficients.map(({ estimate }) => estimate);
