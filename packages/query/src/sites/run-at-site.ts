// One real site's part in a plan.
import type { Context, RandomSource, RunOptions } from "@hushstat/core";
import type { Sites } from "@hushstat/core/internal";
import type { PlanRelease } from "../plan/execute.js";
import type { Prepared } from "../prepare.js";
import { perform, type Reading } from "../run-plan.js";
import { onSites } from "./across-sites.js";

/** What all sites must agree on: the whole plan, but for where each keeps its rows and how it reads them. */
export function sharedPlan({ document }: Prepared): unknown {
  const withoutPlace = ({ data, read, $schema, ...rest }: Record<string, unknown>): object => rest;
  const { tables } = document as { tables?: Record<string, Record<string, unknown>> };
  const shared = tables && Object.entries(tables).map(([name, table]) => [name, withoutPlace(table)]);
  return { ...withoutPlace(document as Record<string, unknown>), ...(shared && { tables: shared }) };
}

/** Runs a plan on this site's rows. All of its noise comes through `sites`, and `random` chooses among a person's rows. */
export function runAtSite(
  prepared: Prepared,
  reading: Reading & RunOptions,
  { sites, random }: { readonly sites: Required<Sites>; readonly random: RandomSource },
): Promise<PlanRelease> {
  const refuse = (): never => {
    throw new RangeError("A site draws no noise outside a secure sum.");
  };
  const { signal, onProgress } = reading;
  const context: Context = { signal, onProgress, random, release: refuse, open: refuse };
  const rehearsal = { random, contextFor: () => context };
  return perform({ ...prepared, allocation: onSites(prepared.allocation, sites) }, reading, { signal, rehearsal });
}

/** Warns in every result that some of the run's sums lacked a site. */
export function withAbsences(release: PlanRelease, partialSums: number): PlanRelease {
  if (partialSums === 0) return release;
  const warning = `A site was missing from ${partialSums} of the run's sums, so figures may leave out its rows, or rest on different rows from one another.`;
  return {
    ...release,
    results: release.results.map((result) => ({ ...result, warnings: [...(result.warnings ?? []), warning] })),
  };
}
