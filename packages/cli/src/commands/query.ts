// One question in SQL about a plan's tables, and the explanation of that or of the whole plan.
import { BudgetError, InputError } from "@hushstat/core";
import { explainPrepared, inOwnWords, prepareQuestion, type Prepared } from "@hushstat/query/internal";
import { explanationText } from "@hushstat/report/internal";
import { readDocument } from "../document.js";
import { printJson } from "../output/json.js";
import { paidRun, type ReleaseFlags } from "../paid-run.js";
import { locateData, preparePlanFile, type DataFlags } from "../plan-file.js";
import { loadRegistry } from "../registry.js";
import type { Terminal } from "../terminal.js";

const COSTS = ["epsilon", "delta", "rho"] as const;
const CAPS = ["maxRows", "maxGroups", "maxRowsPerGroup"] as const;

export interface QueryFlags
  extends DataFlags, ReleaseFlags, Partial<Record<(typeof COSTS | typeof CAPS)[number], string>> {
  readonly parameter?: string[];
  readonly plugin?: string[];
}

/** A number or another JSON value if it is one, and else the text itself. A long id stays text, and so keeps its digits. */
function valueOf(text: string): unknown {
  try {
    return /^\d{16,}$/.test(text) ? text : JSON.parse(text);
  } catch {
    return /^\.\d/.test(text) ? Number(text) : text;
  }
}

async function prepareQuery(planPath: string, sql: string, flags: QueryFlags): Promise<Prepared> {
  if ((flags.epsilon === undefined) === (flags.rho === undefined))
    throw new InputError("--epsilon", "give either --epsilon or --rho, to say what this query may spend.");
  const given = (keys: readonly (keyof QueryFlags)[]): [string, unknown][] =>
    keys.flatMap((key) => (flags[key] === undefined ? [] : [[key, valueOf(String(flags[key]))]]));
  const question = {
    sql,
    ...Object.fromEntries(given(COSTS)),
    ...(given(CAPS).length > 0 && { unit: Object.fromEntries(given(CAPS)) }),
    parameters: flags.parameter?.map(valueOf),
  };
  const plan = Object(await readDocument(planPath, "plan"));
  return inOwnWords(() => prepareQuestion(plan, question, (wanted) => loadRegistry([], wanted)));
}

export async function query(terminal: Terminal, planPath: string, sql: string, flags: QueryFlags): Promise<void> {
  const prepared = await prepareQuery(planPath, sql, flags);
  const [{ budget }, { spent }] = [prepared.plan, prepared.allocation];
  if (flags.ledger === undefined) {
    if (budget && flags.rho === undefined && (spent.epsilon > budget.epsilon || spent.delta > budget.delta))
      throw new BudgetError(
        `budget: the query is over the plan's budget of epsilon ${budget.epsilon} and delta ${budget.delta}. Ask for less.`,
      );
    terminal.error("No ledger records this query, so nothing adds up its cost with that of others. Pass --ledger.\n");
  }
  const data = locateData(prepared.plan, planPath, flags);
  await inOwnWords(() => paidRun(terminal, prepared, { data, label: "a query" }, flags));
}

export async function explain(
  terminal: Terminal,
  planPath: string,
  sql: string | undefined,
  flags: QueryFlags,
): Promise<void> {
  if (sql === undefined && [...COSTS, ...CAPS, "parameter" as const].some((key) => flags[key] !== undefined))
    throw new InputError(
      "",
      "a cost, a cap or a parameter needs a query. Give one after the plan, or write them in the plan.",
    );
  const prepared =
    sql === undefined ? await preparePlanFile(planPath, flags.plugin) : await prepareQuery(planPath, sql, flags);
  const { plan } = prepared;
  const places = plan.tables ? Array.from(plan.tables.values(), ({ data }) => data) : [plan.data];
  const isPlaced = flags.data !== undefined || places.every((place) => place !== undefined);
  const explanations = await explainPrepared(prepared, isPlaced ? locateData(plan, planPath, flags) : undefined);
  if (flags.json) printJson(terminal, { analyses: explanations });
  else terminal.out(explanations.map(explanationText).join("\n"));
}
