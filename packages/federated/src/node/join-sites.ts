// One site's process in a plan that runs across sites.
import type { RandomSource } from "@hushstat/core";
import type { Sites } from "@hushstat/core/internal";
import { keyedRandom } from "@hushstat/mechanisms";
import { createHash, createHmac } from "node:crypto";
import { hiddenSites, siteProtocol, type SiteTerms } from "../measuring/site-protocol.js";
import { startWork } from "../measuring/site-work.js";
import { joinAs, type JoinOptions } from "./join-run.js";
import { readKeys } from "./party-key.js";

/** What a site's run of the plan is given. */
export interface Seat {
  readonly sites: Required<Sites>;
  /** Chooses which of a person's rows count. It is secret, and the same when the run resumes. */
  readonly random: RandomSource;
}

/**
 * Runs `work` as one of the roster's sites. Up to its first sum it runs before anything is sent, so that what it refuses costs
 * nothing. The site is then charged once it has heard that the others hold the same roster and settings.
 */
export async function joinSites<Output>(
  terms: Omit<SiteTerms, "run" | "names">,
  { onCharge, ...options }: Omit<JoinOptions<unknown>, "data"> & { onCharge?(): void },
  work: (seat: Seat) => Promise<Output>,
): Promise<{ output: Output; partialSums: number }> {
  const { run, parties } = options.roster;
  const names = parties.map(({ name }) => name);
  const { secretKey } = await readKeys(options.folder);
  const random = keyedRandom(createHmac("sha256", secretKey).update(`hushstat caps ${run}`).digest());
  const coins = (): RandomSource => keyedRandom(createHash("sha256").update(`hushstat coins ${run}`).digest());
  const started = startWork((addUp) =>
    work({ random, sites: { count: names.length, hidden: hiddenSites(names.length, terms), coins, addUp } }),
  );
  await started.next();
  try {
    // The journal tells a change of the data by the shares that it would now send.
    const extras = { dataMark: "totals", meets: names.slice(0, names.length - terms.dropouts), onCharge };
    await joinAs(siteProtocol({ ...terms, run, names }), { ...options, data: started, onProgress: undefined }, extras);
  } catch (error) {
    await started.end().catch(() => undefined);
    throw error;
  }
  return started.end();
}
