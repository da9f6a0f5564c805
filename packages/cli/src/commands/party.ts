import { InputError, secureRandom } from "@hushstat/core";
import type { FederatedProtocol } from "@hushstat/federated";
import { joinRun, natsBroker, parseRoster, partyKey } from "@hushstat/federated/node";
import { readTable } from "@hushstat/io/node";
import { analysisCells } from "@hushstat/mechanisms/internal";
import {
  columnsToRead,
  fileNotes,
  hasOwnProtocol,
  methodsIn,
  outlineOf,
  parsePlan,
  planForParties,
  publicColumns,
  readOptionsOf,
  toResult,
  usedColumns,
  type PartyPlan,
} from "@hushstat/query/internal";
import { releaseText } from "@hushstat/report";
import { printable } from "@hushstat/report/internal";
import { readDocument } from "../document.js";
import { locateData, tellNotes } from "../plan-file.js";
import { printRelease } from "../paid-run.js";
import { loadRegistry } from "../registry.js";
import { printJson } from "../output/json.js";
import type { Terminal } from "../terminal.js";
import { joinAsSite } from "./party-sites.js";

export interface JoinFlags {
  readonly roster: string;
  readonly folder: string;
  readonly broker: string;
  readonly data?: string;
  readonly table?: string;
  readonly ledger?: string;
  readonly out?: string;
  readonly report?: string;
  readonly timeout?: string;
  readonly stepSeconds?: string;
  readonly insecureTestSeed?: string;
  readonly json?: boolean;
  readonly plugin?: string[];
}

const SEEDED = "NOT PRIVATE: the noise came from a test seed. Do not publish this output.";

/** Prints the public key of the party in a folder, after making one if there is none. */
export async function key(terminal: Terminal, folder: string, { json }: { readonly json?: boolean }): Promise<void> {
  const publicKey = await partyKey(folder);
  if (json) printJson(terminal, { key: publicKey });
  else terminal.out(`${publicKey}\n`);
}

async function ownData(terminal: Terminal, { plan, analysis }: PartyPlan<unknown>, data: string): Promise<unknown> {
  const path = locateData(plan, "", { data });
  if (typeof path !== "string") throw new InputError("data", "must be a file here. Export the party's table to one.");
  const table = await readTable(path, columnsToRead(plan, usedColumns([analysis])), readOptionsOf(plan));
  tellNotes(terminal, fileNotes(table));
  return analysis.binding.data(analysisCells(analysis, table, secureRandom()), analysis.spec);
}

/** Joins a run as one party. The plan may be another's, so it names neither this party's file nor its budget. */
export async function join(terminal: Terminal, planPath: string, flags: JoinFlags, release: string): Promise<void> {
  if ([planPath, flags.roster, flags.data].filter((path) => path === "-").length > 1) {
    throw new InputError("", "only one of the plan, the roster and the data can come from standard input.");
  }
  const document = await readDocument(planPath, "plan");
  const given = await parsePlan(document);
  const roster = parseRoster(await readDocument(flags.roster, "roster"));
  const numberOf = (text?: string): number | undefined => (text === undefined ? text : Number(text.trim() || NaN));
  const options = {
    folder: flags.folder,
    roster,
    broker: natsBroker(flags.broker),
    ledger: flags.ledger,
    timeout: numberOf(flags.timeout),
    stepSeconds: numberOf(flags.stepSeconds),
    software: `hushstat ${release}`,
    onNote: (note: string) => terminal.error(`${printable(note)}\n`),
  };
  const registry = await loadRegistry(flags.plugin, methodsIn(given));
  if (!hasOwnProtocol(given, registry))
    return joinAsSite(terminal, [document, planPath], flags, { ...options, settings: release });
  const unused = (["table", "out", "report"] as const).find((flag) => flags[flag] !== undefined);
  if (unused) throw new InputError(`--${unused}`, "is not for a method with a protocol of its own. Remove it.");
  const run = planForParties<FederatedProtocol<unknown, unknown>>(given, roster, registry);
  const { analysis, settings } = run;
  // A column that no party reads, such as a simulation's group, is no part of the guarantee.
  const plan = { ...run.plan, columns: new Map(usedColumns([analysis]).map((spec) => [spec.name, spec])) };

  const { party, value, guarantee } = await joinRun(run.protocol, {
    ...options,
    // Another release may mean something else by the same plan.
    settings: { plan: settings, release },
    data: flags.data === undefined ? undefined : await ownData(terminal, run, flags.data),
    entry: { analyses: [analysis.name], public: publicColumns(plan) },
    insecureTestSeed: numberOf(flags.insecureTestSeed),
  });

  const results = value === undefined ? [] : [toResult(plan, analysis, { value, guarantee }, [])];
  const output = { ...(!guarantee && { warning: SEEDED }), results, spent: run.allocation.spent };
  if (flags.json) return printRelease(terminal, output);
  if (results.length > 0)
    return printRelease(terminal, output, () => releaseText(output, outlineOf({ plan, analyses: [analysis] })));
  if (output.warning) terminal.error(`${SEEDED}\n`);
  const done = printable(`"${party}" has done its part in "${roster.run}". The result goes to another node.`);
  terminal.out(`${[done, output.warning ?? []].flat().join("\n")}\n`);
}
