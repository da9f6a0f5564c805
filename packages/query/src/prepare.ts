import type { RegistryFor } from "./methods.js";
import { allocate, type Allocation } from "./plan/allocate.js";
import { bindAnalyses, type Analysis } from "./plan/analysis.js";
import { parsePlan, type Plan } from "./plan/schema.js";

/** A plan that has passed every check which needs no data. */
export interface Prepared {
  /** The plan as it was given. */
  readonly document: unknown;
  readonly plan: Plan;
  readonly analyses: readonly Analysis[];
  readonly allocation: Allocation;
}

export async function prepare(given: unknown, registryFor: RegistryFor): Promise<Prepared> {
  const document = snapshot(given);
  const plan = await parsePlan(document);
  const analyses = bindAnalyses(plan, await registryFor(plan.analyses.map(({ method }) => method)));
  return { document, plan, analyses, allocation: allocate(analyses, plan.budget) };
}

/** A copy of a plan or a question, taken before anything is awaited, since its caller may go on to change it. */
export function snapshot<Document>(document: Document): Document {
  if (Array.isArray(document)) return document.map(snapshot) as Document;
  if (typeof document !== "object" || document === null || Object.getPrototypeOf(document) !== Object.prototype)
    return document;
  return Object.fromEntries(Object.entries(document).map(([key, value]) => [key, snapshot(value)])) as Document;
}
