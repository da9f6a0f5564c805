import { chargeLedger, checkLedger, type LedgerCharge } from "@hushstat/accounting/node";
import { InputError } from "@hushstat/core";
import { basename } from "node:path";
import type { Allocation } from "../plan/allocate.js";
import type { Analysis } from "../plan/analysis.js";
import { publicColumns } from "../plan/execute.js";
import type { Plan } from "../plan/schema.js";

/** A plan that a ledger would take, and the way to pay for it. */
export interface Payment {
  /** The allocation, whose first estimate pays: after the public checks, which are free, and before any noise. */
  readonly allocation: Allocation;
  /** Charges the ledger once, however often it is called. */
  pay(): Promise<unknown>;
}

/** Refuses a plan that the ledger would not take. Nothing is charged yet. */
export async function preparePayment(
  ledger: string,
  planPath: string,
  plan: Plan,
  analyses: readonly Analysis[],
  allocation: Allocation,
): Promise<Payment> {
  const uncovered = allocation.estimators.findIndex(({ cost }) => !cost || cost.randomDpGamma !== undefined);
  if (uncovered >= 0) {
    throw new InputError(
      analyses[uncovered].path,
      "is not differentially private, so no ledger covers this run. Remove it, or run without --ledger.",
    );
  }
  const charge: LedgerCharge = {
    ...allocation.spent,
    label: planPath === "-" ? "standard input" : basename(planPath),
    analyses: analyses.map(({ name }) => name),
    neighbours: plan.neighbours,
    unit: plan.unit?.column ?? null,
    public: publicColumns(plan),
  };
  await checkLedger(ledger, charge, plan.budget);

  let charging: Promise<unknown> | undefined;
  const pay = (): Promise<unknown> => (charging ??= chargeLedger(ledger, charge, plan.budget));
  const estimators = allocation.estimators.map((estimator): typeof estimator => ({
    ...estimator,
    estimate: (data, context) => pay().then(() => estimator.estimate(data, context)),
  }));
  return { allocation: { ...allocation, estimators }, pay };
}
