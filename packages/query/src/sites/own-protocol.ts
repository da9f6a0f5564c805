// From an ordinary plan and a roster to the protocol that they describe.
import { describeSchema, InputError, type Cost, type Registry } from "@hushstat/core";
import { allocate, type Allocation } from "../plan/allocate.js";
import { atPath, bindAnalyses, type Analysis } from "../plan/analysis.js";
import type { AnalysisEntry, Plan } from "../plan/schema.js";

/** What a plan must know of a roster and of a protocol, both of which `federated` defines. */
interface Roster {
  readonly run: string;
  readonly parties: readonly { readonly name: string; readonly rows?: number }[];
}

interface Checked {
  cost(id: string): Cost | null | undefined;
  check(id: string, data: unknown): void;
}

/** One analysis, ready to run between the parties of a roster. */
export interface PartyPlan<Protocol> {
  /** The plan without what only a simulation needs. */
  readonly plan: Plan;
  /** What the parties must agree on: all of the plan but where each keeps its file and how it reads it. */
  readonly settings: unknown;
  readonly analysis: Analysis;
  readonly allocation: Allocation;
  readonly protocol: Protocol;
}

const PATH = "analyses[0]";

/** A plan may say how a simulation deals out one table. The roster takes the place of that, and must agree with it. */
function entryFor({ analyses: [{ group, split, ...entry }], columns }: Plan, names: readonly string[]): AnalysisEntry {
  const column = columns.get(String(group));
  const planned = column?.type === "categorical" ? column.levels : (entry.parties ?? names);
  const isSame = Array.isArray(planned)
    ? JSON.stringify(planned.map(String)) === JSON.stringify(names)
    : planned === names.length;
  if (isSame) return { ...entry, parties: names };
  const problem = `gives the parties ${JSON.stringify(planned)}, and the roster ${JSON.stringify(names)}.`;
  throw new InputError(`${PATH}.${column ? "group" : "parties"}`, `${problem} Make them agree, in order too.`);
}

function sizesOf(roster: Roster, plan: Plan): number[] | undefined {
  const isPublic = plan.neighbours === "replace-one";
  roster.parties.forEach((party, place) => {
    const refuse = (problem: string): never => {
      throw new InputError(`roster.parties[${place}].rows`, problem);
    };
    if (party.rows === undefined && isPublic && holdsData(party))
      refuse(`is required under replace-one. Add the number of rows of "${party.name}".`);
    if (party.rows !== undefined && !holdsData(party)) refuse(`"${party.name}" holds no data. Remove it.`);
    if (party.rows !== undefined && !isPublic) refuse("is secret under add-remove. Remove it.");
  });
  return isPublic ? roster.parties.flatMap(({ rows }) => rows ?? []) : undefined;
}

const holdsData = ({ name }: Roster["parties"][number]): boolean => !/^\(.*\)$/.test(name);

/** A protocol knows the roster's rows as its `sizes`. */
function checkRows(protocol: Checked, { parties }: Roster, id: string, data: unknown): void {
  try {
    protocol.check(id, data);
  } catch (error) {
    if (!(error instanceof InputError) || error.path !== "sizes") throw error;
    throw new InputError(`roster.parties[${parties.findIndex(({ name }) => name === id)}].rows`, error.problem);
  }
}

/** Whether a plan names a paper's method for parties. Any other runs across sites, on secure sums. */
export function hasOwnProtocol({ analyses }: Plan, registry: Registry): boolean {
  const takesParties = (id: string): unknown => describeSchema(registry.get(id).method.options).properties?.parties;
  return analyses.some(
    ({ method, sql }, place) => sql === undefined && atPath(`analyses[${place}].method`, () => takesParties(method)),
  );
}

/** Checks that a plan can run between parties, and makes its protocol. It reads no data. */
export function planForParties<Protocol extends Checked>(
  given: Plan,
  roster: Roster,
  registry: Registry,
): PartyPlan<Protocol> {
  if (given.analyses.length > 1) {
    throw new InputError("analyses", "a run between parties has one analysis. Give each its own plan and run.");
  }
  const misplaced = given.tables ? "tables" : given.sites ? "sites" : given.analyses[0].from && `${PATH}.from`;
  if (misplaced) throw new InputError(misplaced, "cannot go with a method that has a protocol of its own. Remove it.");
  if (given.unit) {
    throw new InputError("unit", "cannot hold between parties, since one person may have rows at several. Remove it.");
  }
  if (given.derived.length > 0) {
    throw new InputError(
      `columns.${given.derived[0].column.name}.expression`,
      "cannot be derived between parties. Store the column in each party's file.",
    );
  }

  const plan = {
    ...given,
    analyses: [
      entryFor(
        given,
        roster.parties.filter(holdsData).map(({ name }) => name),
      ),
    ],
  };
  const [analysis, search] = bindAnalyses(plan, registry);
  if (search)
    throw new InputError(`${search.path}.bounds`, 'must be the same for all parties. Replace "auto" with a range.');
  const allocation = allocate([analysis], plan.budget);
  const [estimator] = allocation.estimators as readonly {
    readonly cost: Cost | null;
    protocol?(run: { id: string; sizes?: number[] }): Protocol;
  }[];
  const sizes = sizesOf(roster, plan);
  const own = atPath(PATH, () => estimator.protocol?.({ id: roster.run, sizes }));
  if (!own || !estimator.cost)
    throw new InputError(`${PATH}.method`, `${analysis.method.id} does not run between parties with these options.`);
  // Each party pays what `run --ledger` would charge for the simulation.
  const cost = { ...estimator.cost, stated: allocation.spent };
  const { neighbours, columns, budget, analyses } = plan;
  return {
    plan,
    settings: { neighbours, columns: Object.fromEntries(columns), budget, analyses },
    analysis,
    allocation,
    protocol: {
      ...own,
      cost: (id: string) => own.cost(id) && cost,
      check: (id: string, data: unknown) => checkRows(own, roster, id, data),
    },
  };
}
