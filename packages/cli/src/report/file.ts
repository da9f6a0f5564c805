import { InputError } from "@hushstat/core";
import { parseHTML } from "linkedom";
import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Analysis } from "../plan/analysis.js";
import type { PlanRelease } from "../plan/execute.js";
import type { Plan } from "../plan/schema.js";
import { reportPage } from "./page.js";

function requireReportPath(path: string): void {
  // This also keeps a slip of the hand from overwriting the data, the plan or a ledger.
  if (!/\.html?$/i.test(path)) throw new InputError("--report", `${path} must end in .html.`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("a folder");
    accessSync(existing ? path : dirname(resolve(path)), constants.W_OK);
  } catch {
    throw new InputError("--report", `cannot write ${path}. Name a file in a folder that exists and is writable.`);
  }
}

/** Refuses at once a path that cannot take the report, so that nothing is spent on a page that would be lost. */
export function reportWriter(path: string): (plan: Plan, analyses: readonly Analysis[], release: PlanRelease) => void {
  requireReportPath(path);
  return (plan, analyses, release) => {
    const subjects = analyses.map(({ method, spec }) => ({ ...spec, kind: method.resultKind }));
    const page = reportPage(plan, release, subjects, parseHTML("<html></html>").document);
    try {
      writeFileSync(path, page);
    } catch (error) {
      throw new InputError("--report", `cannot write ${path}: ${(error as Error).message}. The results were printed.`);
    }
  };
}
