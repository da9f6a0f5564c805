import { chargeLedger, checkLedger, type LedgerCharge } from "@hushstat/accounting/node";
import { InputError } from "@hushstat/core";
import { basename } from "node:path";
import type { Allocation } from "../plan/allocate.js";
import type { Analysis } from "../plan/analysis.js";
import { publicColumns } from "../plan/execute.js";
import type { Plan } from "../plan/schema.js";

/** Refuses a plan that the ledger would not take. Nothing is charged until the function that it gives is called. */
export async function preparePayment(
  ledger: string,
  planPath: string,
  plan: Plan,
  analyses: readonly Analysis[],
  allocation: Allocation,
): Promise<() => Promise<unknown>> {
  const uncovered = allocation.estimators.findIndex(({ cost }) => !cost || cost.randomDpGamma !== undefined);
  if (uncovered >= 0) {
    throw new InputError(
      analyses[uncovered].path,
      "is not differentially private, so no ledger covers this run. Remove it, or run without --ledger.",
    );
  }
  const facts = [...new Set(allocation.estimators.flatMap(({ cost }) => cost?.public ?? []))].filter(
    (fact) => !publicColumns(plan).includes(fact),
  );
  const charge: LedgerCharge = {
    ...allocation.spent,
    label: planPath === "-" ? "standard input" : basename(planPath),
    analyses: analyses.map(({ name }) => name),
    neighbours: plan.neighbours,
    unit: plan.unit?.column ?? null,
    public: publicColumns(plan),
    ...(facts.length > 0 && { facts }),
  };
  await checkLedger(ledger, charge, plan.budget);
  return () => chargeLedger(ledger, charge, plan.budget);
}
