import type { Data, TablesData } from "./data/input.js";
import type { RegistryFor } from "./methods.js";
import { allocate, type Allocation } from "./plan/allocate.js";
import { bindAnalyses, type Analysis } from "./plan/analysis.js";
import { parsePlan, type Plan } from "./plan/schema.js";
import { acrossSites } from "./sites/across-sites.js";
import { siteTerms } from "./sites/terms.js";

/** A plan that has passed every check which needs no data. */
export interface Prepared {
  /** The plan as it was given. */
  readonly document: unknown;
  readonly plan: Plan;
  readonly analyses: readonly Analysis[];
  readonly allocation: Allocation;
  /** The data of the tables that were given their rows. */
  readonly held?: TablesData;
}

/** `listedSites` is the number of sites in a roster, for a plan that is to run across them. */
export async function prepare(given: unknown, registryFor: RegistryFor, listedSites?: number): Promise<Prepared> {
  const { declaration, held } = withoutRows(given);
  const document = snapshot(declaration);
  const plan = await parsePlan(document);
  const registry = await registryFor(methodsIn(plan));
  const analyses = bindAnalyses(plan, registry);
  if ((plan.sites ?? listedSites) === undefined)
    return { document, plan, analyses, allocation: allocate(analyses, plan.budget), held };
  const terms = siteTerms(plan.sites, plan.columns, listedSites);
  return { document, plan, held, ...(await acrossSites(plan, analyses, terms, [registry, registryFor])) };
}

/** The ids that a plan needs of the registry. */
export const methodsIn = ({ analyses }: Plan): string[] =>
  analyses.filter(({ sql }) => sql === undefined).map(({ method }) => method);

const isPlace = (data: unknown): boolean =>
  typeof data !== "object" || data === null || typeof (data as { url?: unknown }).url === "string";

/** In code, a table's `data` may be its rows or a pool. Those are no part of the declaration, and are never copied. */
export function withoutRows<Document>(given: Document): { declaration: Document; held?: TablesData } {
  const { tables } = Object(given) as { tables?: Record<string, { data?: Data } | undefined> };
  const entries = Object.entries(Object(tables) as NonNullable<typeof tables>);
  const held = entries.flatMap(([name, own]) => (own?.data && !isPlace(own.data) ? [[name, own.data] as const] : []));
  if (held.length === 0) return { declaration: given };
  const declared = entries.map(([name, own]) => [name, isPlace(own?.data) ? own : { ...own, data: undefined }]);
  return { declaration: { ...given, tables: Object.fromEntries(declared) }, held: Object.fromEntries(held) };
}

/** A copy of a plan or a question, taken before anything is awaited, since its caller may go on to change it. */
export function snapshot<Document>(document: Document): Document {
  if (Array.isArray(document)) return document.map(snapshot) as Document;
  if (typeof document !== "object" || document === null || Object.getPrototypeOf(document) !== Object.prototype)
    return document;
  return Object.fromEntries(Object.entries(document).map(([key, value]) => [key, snapshot(value)])) as Document;
}
