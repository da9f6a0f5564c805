import { defineMethod, InputError, parseWith, secureRandom, suggest, type Cells, type Estimator } from "@hushstat/core";
import {
  bitFlip,
  option,
  requireCells,
  storedForm,
  toNumber,
  type FlippedBits,
  type StoredHead,
} from "@hushstat/mechanisms";
import { countBits, maskTail } from "@hushstat/numeric";
import * as z from "zod";
import { ancestrySchema, joinAncestries, newMark } from "./ancestry.js";
import { bitsPerNeighbour, CITATION, itemBinding, itemCost, itemOptions, itemsOf } from "./item-options.js";
import { deviationsFor, type CountEstimate } from "./likelihood.js";
import type { MergeOptions } from "./merge.js";
import { noisyNot, noisyOr, noisyXor, requireSignal } from "./noisy-logic.js";

/** A set of positions after symmetric randomised response, as plain JSON in the format `hushstat-noisy-bits`. */
export interface NoisyBits extends StoredHead {
  readonly length: number;
  readonly flipProbability: number;
  /** Position i is bit `i % 32` of word `i >> 5`. */
  readonly words: readonly number[];
  /** Marks of the releases that went into it. */
  readonly ancestry: readonly string[];
}

const length = z
  .int()
  .min(1)
  .max(2 ** 28)
  .describe("the public number of positions, which are counted from 0.");

const form = storedForm<Omit<NoisyBits, keyof StoredHead>>("hushstat-noisy-bits", {
  length,
  flipProbability: z.number().min(0).lt(0.5),
  words: z.array(z.uint32()),
  ancestry: ancestrySchema,
});

function readBits(document: unknown, path: string): Omit<NoisyBits, keyof StoredHead> {
  const bits = form.read(document, path);
  if (bits.words.length === Math.ceil(bits.length / 32)) return bits;
  throw new InputError(
    `${path}.words`,
    "must hold one word for every 32 positions. Copy them again from their source.",
  );
}

export function toNoisyBits(
  { words, flipProbability }: FlippedBits,
  length: number,
  ancestry: readonly string[],
): NoisyBits {
  return form.write({ length, flipProbability, words: Array.from(maskTail(words, length)), ancestry });
}

/**
 * Releases which of the positions 0..length-1 occur in the rows; any other cell is left out. Adding or removing a row
 * changes at most one bit and replacing it two, times `itemsPerRow`. Every bit then gets randomised response.
 */
export const noisyBits = defineMethod({
  id: "noisy-bits",
  kind: "estimator",
  summary: "Which of the numbers 0..length-1 occur in x, as noisy bits that allow NOT, OR, AND and XOR.",
  citation: CITATION,
  options: itemOptions.extend({ length }),
  create(options): Estimator<Cells, NoisyBits> {
    const flip = bitFlip({ epsilon: options.epsilon, sensitivity: bitsPerNeighbour(options) });
    return {
      cost: itemCost(options),
      check: (data) => requireCells(data),
      estimate(data, context) {
        const [items, words] = [itemsOf(data, options), new Uint32Array(Math.ceil(options.length / 32))];
        for (let row = 0; row < items.length; row++) {
          const place = toNumber(items[row]);
          if (Number.isInteger(place) && place >= 0 && place < options.length) words[place >>> 5] |= 1 << (place & 31);
        }
        return { value: toNoisyBits(context.release(flip, words), options.length, [newMark(context.random)]) };
      },
    };
  },
  plan: itemBinding,
  audit: (epsilon) =>
    (["replace-one", "add-remove"] as const).map((neighbours) => ({
      options: { epsilon, neighbours, length: 2 },
      table: { domains: [{ type: "categorical", levels: [0, 1, 2] }], rows: 2, data: ([cells]) => cells },
    })),
});

const OPERATIONS = ["not", "or", "and", "xor"] as const;

/**
 * A Boolean operation on noisy bits of one length: NOT of one operand, or OR, AND or XOR of several independent ones.
 * The result is the true answer under randomised response at its own, higher `flipProbability`. It costs no privacy.
 */
export function rrBitOps(
  operation: (typeof OPERATIONS)[number],
  given: readonly NoisyBits[],
  { random = secureRandom() }: MergeOptions = {},
): NoisyBits {
  if (!OPERATIONS.includes(operation))
    throw new InputError("operation", `is unknown. ${suggest(String(operation), OPERATIONS)}`);
  if (!Array.isArray(given) || given.length === 0) throw new InputError("operands", "must list at least one operand.");
  const operands = given.map((operand, index) => readBits(operand, `operands[${index}]`));
  const [{ length }] = operands;
  if (operation === "not" && operands.length > 1) throw new InputError("operands", "must list one operand for NOT.");
  const odd = operands.findIndex((operand) => operand.length !== length);
  if (odd >= 0) {
    throw new InputError(
      `operands[${odd}]`,
      `has length ${operands[odd].length}, not ${length}. Release all with one length.`,
    );
  }
  const ancestry = joinAncestries(
    operands.map((operand) => operand.ancestry),
    "operands",
  );
  const bits = operands.map(({ words, flipProbability }): FlippedBits => ({
    words: Uint32Array.from(words),
    flipProbability,
  }));
  const anyOf = (list: FlippedBits[]): FlippedBits => list.reduce((union, next) => noisyOr(union, next, random));
  const result = {
    not: () => noisyNot(bits[0]),
    or: () => anyOf(bits),
    and: () => noisyNot(anyOf(bits.map(noisyNot))),
    xor: () => bits.reduce(noisyXor),
  }[operation]();
  requireSignal(result.flipProbability, "operands");
  return toNoisyBits(result, length, ancestry);
}

/** An unbiased estimate of how many of the true bits are set, so it can lie outside 0..length. */
export function countSetBits(
  bits: NoisyBits,
  options: { readonly confidence?: number } = {},
): Omit<CountEstimate, "saturated"> {
  const { length, words, flipProbability: flip } = readBits(bits, "bits");
  const { confidence } = parseWith(z.strictObject({ confidence: option.confidence }), options);
  const value = (countBits(words, 0, length) - flip * length) / (1 - 2 * flip);
  const standardError = Math.sqrt(length * flip * (1 - flip)) / (1 - 2 * flip);
  const margin = deviationsFor(confidence) * standardError;
  return { value, standardError, interval: [value - margin, value + margin] };
}
