import { dataRows } from "../../../bench/cases.js";

/** Doctor visits in the RAND Health Insurance Experiment: under free care, and under coinsurance of 95% or more. */
export function visitsByPlan(transform: (visits: number) => number): { x: number[]; y: number[] } {
  const rows = dataRows("rand-hie-year1.csv");
  const visits = (keep: (row: Record<string, string>) => boolean): number[] =>
    rows.filter(keep).map((row) => transform(Number(row.doctor_visits)));
  return {
    x: visits((row) => Number(row.coinsurance) === 0 && Number(row.deductible_plan) === 0),
    y: visits((row) => Number(row.coinsurance) >= 95),
  };
}
