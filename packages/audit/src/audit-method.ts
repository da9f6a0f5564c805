import { InputError, type AnyMethod, type Runnable } from "@hushstat/core";
import { claimsDp } from "./claim.js";
import { otherForms } from "./forms/forms.js";
import { sensitivitySearch, type Finding, type SearchOptions } from "./sensitivity-search.js";
import { statisticalAudit, type StatisticalOptions, type StatisticalResult } from "./statistical-audit.js";

/** The settings of {@link auditMethod}. `runs` is shared among the pairs, and so is `falseAlarm`. */
export interface AuditOptions extends StatisticalOptions, SearchOptions {
  /** The claim to set the method to; 1 by default. */
  readonly epsilon?: number;
  /** Lowers `runs` as needed to end in about this time, which makes the result depend on the machine. */
  readonly seconds?: number;
}

/** Both instruments' verdict on a method. The figures are from the pair that came closest to its claim. */
export interface AuditReport extends StatisticalResult {
  readonly worstShare: number;
  readonly findings: readonly Finding[];
  /** The forms in which the method was searched: its own rows, totals, and the settings of its plan binding. */
  readonly forms: readonly string[];
}

interface Subject {
  readonly runnable: Runnable<unknown, unknown>;
  readonly pair: readonly [unknown, unknown];
}

/** A method has up to 16 other forms, so each gets a part of the trials. */
const FORM_SHARE = 1 / 8;
const PILOT_RUNS = [40, 2000];
/** Fewer runs than this could not flag even a method with no noise at all. */
const FEWEST_TIMED_RUNS = 400;

async function affordableRuns({ runnable, pair }: Subject, seconds: number): Promise<number> {
  let affordable = 0;
  for (const runs of PILOT_RUNS) {
    const started = performance.now();
    await statisticalAudit(runnable, pair, { runs });
    const elapsed = (performance.now() - started) / 1000;
    affordable = Math.floor((runs * seconds) / elapsed);
    if (elapsed > seconds / 50) break;
  }
  return affordable;
}

/** Runs both instruments on every setting that a method offers, and on its forms for totals and for plans. */
export async function auditMethod(method: AnyMethod, options: AuditOptions = {}): Promise<AuditReport> {
  const { epsilon = 1, runs = 20_000, falseAlarm = 1e-6, seconds, seed } = options;
  const findings: Finding[] = [];
  const subjects: Subject[] = [];
  let worstShare = 0;
  const settings = (method.audit?.(epsilon) ?? []).map((setting) => ({
    setting,
    runnable: method(setting.options as never) as Runnable<unknown, unknown>,
  }));
  // A method may be private in some settings only. If it is in none, the search says so.
  const claims = settings.filter(({ runnable }) => claimsDp(runnable.cost));
  for (const { setting, runnable } of claims.length > 0 ? claims : settings) {
    const search = await sensitivitySearch(runnable, setting, options);
    worstShare = Math.max(worstShare, search.worstShare);
    if (search.finding) findings.push(search.finding);
    const pairs = new Set([...(setting.pairs ?? []), ...(search.worstPair ? [search.worstPair] : [])]);
    if (search.finding?.kind !== "error") subjects.push(...[...pairs].map((pair) => ({ runnable, pair })));
  }
  if (subjects.length + findings.length === 0) {
    throw new InputError("", `${method.id} offers no neighbouring inputs, so there is nothing to audit.`);
  }

  const forms = await otherForms(
    method,
    claims.map(({ setting }) => setting),
    seed,
  );
  const trials = Math.ceil((options.trials ?? 400) * FORM_SHARE);
  let onTotals: Subject | undefined;
  for (const { name, estimator, table } of findings.length > 0 ? [] : forms) {
    const { finding, worstPair: pair } = await sensitivitySearch(estimator, { table }, { trials, seed });
    if (finding) findings.push({ ...finding, message: `on ${name}, ${finding.message}` });
    // The form for totals may draw from a mechanism that the rows never meet.
    else if (pair && name.startsWith("totals")) onTotals ??= { runnable: estimator, pair };
  }
  if (onTotals) subjects.push(onTotals);

  let closest: StatisticalResult | undefined;
  for (const subject of subjects) {
    const affordable = seconds === undefined ? Infinity : await affordableRuns(subject, seconds / subjects.length);
    const result = await statisticalAudit(subject.runnable, subject.pair, {
      runs: Math.max(8, Math.min(Math.ceil(runs / subjects.length), Math.max(affordable, FEWEST_TIMED_RUNS))),
      falseAlarm: falseAlarm / subjects.length,
      seed,
    });
    if (!closest || result.lowerBound / result.claimed > closest.lowerBound / closest.claimed) closest = result;
  }
  closest ??= { claimed: epsilon, delta: 0, lowerBound: 0, violated: false, event: "" };
  const violated = closest.violated || findings.length > 0;
  return { ...closest, violated, worstShare, findings, forms: ["its own rows", ...forms.map(({ name }) => name)] };
}
