import { InputError, type RandomSource } from "@hushstat/core";
import { localChannel, option, rejectionRank, type LocalReport } from "@hushstat/mechanisms";
import { requireWebAssembly } from "@hushstat/mechanisms/internal";
import { chiSquareSurvival, incompleteBeta, resamplingPValue } from "@hushstat/numeric";
import * as z from "zod";
import { drawGroupMasks, requireMaskRoom } from "../permutation/group-masks.js";
import { permutationsOption, withPValue } from "../permutation/statistic.js";
import type { TestResult } from "../two-samples.js";
import {
  scalesOf,
  splitsUsers,
  type LocalStatisticName,
  type LocalTestReport,
  type LocalTestTerms,
  type Scale,
} from "./protocol.js";
import { reportStatistics, sumReports, type ReportSums } from "./report-statistics.js";

const MOST_DOUBLES = 2 ** 27;
const MOST_PROJECTED_LEVELS = 2048;

/** The choices that are the server's alone. */
export const serverOptions = z.strictObject({
  alpha: option.alpha,
  permutations: permutationsOption(999),
  reference: z
    .enum(["permutation", "chi-square"])
    .default("permutation")
    .describe("where the p-value comes from; chi-square is a large-sample law, unreliable with many categories."),
});
type ServerSettings = z.output<typeof serverOptions>;

/** What the reports of one scale show. */
export interface ScaleResult {
  readonly categories: number;
  readonly pValue: number;
  /** Absent if a group has fewer than two answers. */
  readonly statistic?: number;
  /** For the l2 statistic: an unbiased estimate of ‖p - q‖² between the groups' true shares. It can be negative. */
  readonly squaredDistance?: number;
}

/** What a server learns. With several scales, `pValue` is the least of theirs times their number. */
export interface LocalTestResult extends Required<TestResult> {
  readonly scales: readonly ScaleResult[];
}

/** Refuses settings under which the test cannot work, whatever the groups' sizes. */
export function checkSettings(terms: LocalTestTerms, { alpha, permutations, reference }: ServerSettings): void {
  const scales = "bins" in terms ? terms.bins.length : 1;
  if (reference === "permutation") rejectionRank(permutations, alpha / scales);
  else if (terms.statistic === "l2") throw new InputError("reference", "chi-square does not fit l2. Use permutation.");

  const listed = "levels" in terms ? terms.levels : Math.max(...terms.bins) ** terms.columns.length;
  const categories = typeof listed === "number" ? listed : listed.length;
  const most = Math.min(
    Math.floor(MOST_DOUBLES / (permutations + 1)),
    terms.statistic === "projchi" ? MOST_PROJECTED_LEVELS : 2 ** 24,
  );
  if (categories > most) {
    const path = "levels" in terms ? "levels" : "bins";
    throw new InputError(path, `${categories} categories do not fit in memory. Use at most ${most}.`);
  }
  for (const { randomizer } of scalesOf(terms)) localChannel(randomizer);
}

/** Refuses a number of users whose reports do not fit in memory. */
export function requireReportRoom(terms: LocalTestTerms, users: number, permutations: number): void {
  requireMaskRoom(users, permutations);
  if (terms.mechanism !== "ldp-genrr") requireWebAssembly();
  const scales = scalesOf(terms);
  const widest = Math.max(...scales.map(({ randomizer }) => randomizer.levels));
  const most = Math.floor((2 * MOST_DOUBLES) / widest) * (splitsUsers(terms) ? scales.length : 1);
  if (users > most && terms.mechanism !== "ldp-genrr") {
    throw new InputError("x", `${users} reports of ${widest} categories do not fit in memory. Use at most ${most}.`);
  }
}

/** A scale for each of `users`, in equal shares and random order. */
export function dealScales(users: number, scales: number, random: RandomSource): number[] {
  return random.shuffle(Array.from({ length: users }, (_, user) => user % scales));
}

/**
 * The projected statistic divides by an estimated covariance, which inflates it unless the reports far outnumber the
 * categories. Hotelling's law allows for that, and tends to the chi-square law.
 */
function largeSamplePValue(name: LocalStatisticName, statistic: number, { size, pooled }: ReportSums): number {
  const degrees = pooled.length - 1;
  if (name === "chi") return chiSquareSurvival(statistic, degrees);
  const spare = size - 2 - degrees;
  return spare < 1 ? 1 : incompleteBeta((size - 2) / (size - 2 + statistic), spare / 2, degrees / 2);
}

function testScale(
  { randomizer }: Scale,
  groups: LocalReport[][],
  { statistic: name, permutations, reference }: ServerSettings & Pick<LocalTestTerms, "statistic">,
  random: RandomSource,
): ScaleResult {
  const categories = randomizer.levels;
  const [smaller, larger] = groups.toSorted((first, second) => first.length - second.length);
  if (smaller.length < 2) return { categories, pValue: 1 };
  const [channel, reports] = [localChannel(randomizer), smaller.concat(larger)];
  const isLargeSample = reference === "chi-square";
  const masks = drawGroupMasks(reports.length, smaller.length, isLargeSample ? 0 : permutations, random);
  const sums = sumReports(channel, reports, masks, smaller.length);
  const values = reportStatistics(name, sums, isLargeSample);
  const [statistic] = values;
  if (isLargeSample) return { categories, statistic, pValue: largeSamplePValue(name, statistic, sums) };
  if (name !== "l2") return { categories, statistic, pValue: resamplingPValue(statistic, values.subarray(1)) };
  // This statistic is a small difference of terms about as large as a report's squared norm.
  const pValue = resamplingPValue(statistic, values.subarray(1), (1e-13 * sums.pooledNorms) / sums.size);
  return { categories, statistic, pValue, squaredDistance: statistic / channel.gain ** 2 };
}

/** Tests each scale by permuting its answers, which are well formed, and combines the scales by Bonferroni's bound. */
export function analyseAnswers(
  terms: LocalTestTerms,
  groups: readonly (readonly LocalTestReport["answers"][])[],
  settings: ServerSettings,
  random: RandomSource,
): LocalTestResult {
  const scales = scalesOf(terms).map((scale, index) => {
    const answers = groups.map((users) => users.map((given) => given[index]).filter((answer) => answer !== null));
    return testScale(scale, answers, { ...settings, statistic: terms.statistic }, random);
  });
  const pValue = Math.min(1, scales.length * Math.min(...scales.map((scale) => scale.pValue)));
  return { ...withPValue(pValue, settings.alpha), scales };
}
