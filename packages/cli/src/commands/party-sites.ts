// An ordinary plan, run as one of the sites of a roster.
import { InputError } from "@hushstat/core";
import { joinSites } from "@hushstat/federated/internal";
import type { JoinOptions, Roster } from "@hushstat/federated/node";
import { chargeOf, prepare, runAtSite, sharedPlan, siteTerms, wholeCost, withAbsences } from "@hushstat/query/internal";
import { deliver } from "../paid-run.js";
import { locateData, tellNotes } from "../plan-file.js";
import { loadRegistry } from "../registry.js";
import type { Terminal } from "../terminal.js";
import type { JoinFlags } from "./party.js";

/** A fit takes some tens of sums, and a forest some hundreds. */
const [LEAST_SUMS, SUMS_EACH] = [4096, 64];

function requireSitesAlone({ parties }: Roster): void {
  parties.forEach(({ name, rows }, place) => {
    if (/^\(.*\)$/.test(name))
      throw new InputError(
        `roster.parties[${place}]`,
        `"${name}" has no part, since the sites add up among themselves. Remove it.`,
      );
    if (rows !== undefined) throw new InputError(`roster.parties[${place}].rows`, "is secret across sites. Remove it.");
  });
}

export async function joinAsSite(
  terminal: Terminal,
  [document, planPath]: readonly [unknown, string],
  flags: JoinFlags,
  { settings: release, ...options }: Omit<JoinOptions<unknown>, "data">,
): Promise<void> {
  const count = options.roster.parties.length;
  const prepared = await prepare(document, (wanted) => loadRegistry(flags.plugin, wanted), count);
  const { plan, analyses } = prepared;
  requireSitesAlone(options.roster);
  if (flags.insecureTestSeed !== undefined)
    throw new InputError("--insecure-test-seed", "is not for a plan across sites. Try the plan with `hushstat run`.");
  if (flags.data === undefined && !plan.tables)
    throw new InputError("--data", "is required. Name this site's file or database.");
  const reading = {
    data: locateData(plan, planPath, flags),
    onNotes: (notes: readonly string[]) => tellNotes(terminal, notes),
  };
  const terms = {
    ...siteTerms(plan.sites, plan.columns, count),
    cost: wholeCost(prepared),
    mostSums: Math.max(LEAST_SUMS, SUMS_EACH * analyses.length),
  };
  // Another release may mean something else by the same plan.
  const own = { ...options, settings: { plan: sharedPlan(prepared), release }, entry: chargeOf(prepared, "") };
  await deliver(terminal, prepared, flags, async (charged) => {
    const onCharge = (): void => charged(" The same command resumes the run at no new cost.");
    const { output, partialSums } = await joinSites(terms, { ...own, onCharge }, (seat) =>
      runAtSite(prepared, reading, seat),
    );
    return withAbsences(output, partialSums);
  });
}
