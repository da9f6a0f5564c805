// Audits a whole plan, from the bytes of neighbouring data sets to what the command prints and its exit code.
import {
  insecureSeededRandom,
  isHushstatError,
  type ColumnSpec,
  type Context,
  type Cost,
  type Estimator,
  type RandomSource,
  type Relation,
} from "@hushstat/core";
import { underGroupPrivacy } from "../group-privacy.js";
import { NeighbourSpace } from "../neighbours.js";
import { pairJudge, type Finding } from "../pair-judge.js";
import { recordSpace, type MadeUpRecord } from "../records.js";
import { storedTable, type StoredTable, type Types } from "./stored-table.js";

/** Somewhere to put made-up data: a format of file, or a table in an engine. */
export interface Store<Place> {
  readonly name: string;
  readonly types: Types;
  readonly flaws: readonly string[];
  /** Writes over what it last wrote for that side. */
  write(table: StoredTable, side: number): Promise<Place>;
}

/** What a run shows. Standard error is for the data's holder, so it is not compared. */
export interface Outcome {
  readonly code: number;
  readonly out: string;
  readonly error: string;
}

/** A plan, as the auditor sees it. */
export interface PlanSubject<Place> {
  /** Everything that the plan draws, and what it says that it spends. */
  readonly cost: Cost;
  /** The columns in use, but for the ids. */
  readonly columns: readonly ColumnSpec[];
  readonly unit?: { readonly column: string; readonly maxRows: number; readonly maxGroups: number };
  run(place: Place, rehearsal: { random: RandomSource; contextFor(provedUnder?: Relation): Context }): Promise<Outcome>;
}

/** What the audit of a plan found in each store. */
export interface PlanAuditReport {
  readonly violated: boolean;
  readonly stores: readonly StoreReport[];
}

interface StoreReport {
  readonly name: string;
  /** How many pairs of neighbours were compared. */
  readonly pairs: number;
  readonly finding?: Finding;
  /** Why the plan does not run on this store. */
  readonly refusal?: string;
}

/** Small data shows a fault best, and some methods need more. */
const SIZES = [4, 24, 150, 1000];
/** These make a file damaged, so that it may be refused whole. */
const DAMAGE: readonly unknown[] = ["wide", "wide note", "cut"];
const [INTERNAL_FAULT, REFUSED_INPUT] = [1, 2];

/** Each analysis has coins of its own, so that one which takes more on a larger data set leaves the others in step. */
function asEstimator<Place>(
  plan: PlanSubject<Place>,
  onOutcome: (outcome: Outcome, place: Place) => void,
): Estimator<Place, unknown> {
  return {
    cost: plan.cost,
    async estimate(place, context) {
      const fork = (): RandomSource => insecureSeededRandom(context.random.uint32());
      const contextFor = (provedUnder?: Relation): Context =>
        underGroupPrivacy({ ...context, random: fork() }, provedUnder, plan.cost.neighbours);
      const outcome = await plan.run(place, { random: fork(), contextFor });
      onOutcome(outcome, place);
      if (outcome.code === INTERNAL_FAULT) throw new Error(outcome.error.split("\n").slice(0, 2).join(" "));
      return { value: { code: outcome.code, out: outcome.out } };
    },
  };
}

async function auditStore<Place>(
  plan: PlanSubject<Place>,
  store: Store<Place>,
  trials: number,
  seed: number,
): Promise<StoreReport> {
  const { columns, unit, cost } = plan;
  const { name } = store;
  // An empty record has no id, and so is nobody's. Nor may a flaw take a public cell away.
  const keepsAll = (flaw: string): boolean => ["short", "note"].includes(flaw);
  const flaws = store.flaws.filter(
    (flaw) => keepsAll(flaw) || !(columns.some((column) => column.public) || (unit && flaw === "empty")),
  );
  const { domains, records } = recordSpace({ columns, caps: unit, flaws });
  // Empty rows at the very end of a file are outside the guarantee, so both neighbours end in the same sound record.
  const last: MadeUpRecord = { owner: SIZES[SIZES.length - 1] + 1, cells: columns.map(() => 0) };
  const tableOf = (cells: unknown[][]): StoredTable =>
    storedTable([...records(cells), last], columns, unit?.column, store.types);

  let outcomes: [Outcome, Place][] = [];
  const judge = pairJudge(asEstimator(plan, (...seen) => outcomes.push(seen)));
  const random = insecureSeededRandom(seed);
  let [pairs, size, refusal] = [0, 0, ""];
  for (let trial = 0; pairs < trials && trial < 4 * trials + SIZES.length && size < SIZES.length; trial++) {
    const space = new NeighbourSpace(domains, SIZES[size], cost.neighbours, random);
    const candidate = space.fresh();
    const tables = space.columns(candidate).map(tableOf);
    const places: Place[] = [];
    try {
      for (const [side, table] of tables.entries()) places.push(await store.write(table, side));
    } catch (error) {
      // A database may lack a type, such as citext.
      if (!isHushstatError(error) || pairs > 0) throw error;
      return { name, pairs, refusal: error.message };
    }
    outcomes = [];
    const { finding } = await judge(trial % 2 ? places.toReversed() : places, seed * 2 ** 20 + trial);

    const refused = outcomes.filter(([{ code }]) => code === REFUSED_INPUT);
    const isDamaged = ([{ error }, place]: [Outcome, Place]): boolean =>
      /\bdamaged\b/.test(error) && tables[places.indexOf(place)].flaws.some((flaw) => DAMAGE.includes(flaw));
    if (refused.some(isDamaged)) continue;
    if (finding)
      return {
        name,
        pairs: pairs + 1,
        finding: explained(
          finding,
          outcomes.map(([outcome]) => outcome),
        ),
      };
    if (refused.length === 0) pairs++;
    else if (pairs === 0) [size, refusal] = [size + 1, lastLine(refused[0][0])];
  }
  return { name, pairs, ...(pairs === 0 && { refusal }) };
}

const lastLine = ({ error }: Outcome): string =>
  error
    .trim()
    .split("\n")
    .at(-1)
    ?.replace(/^hushstat: /, "") ?? "";

/** Says what a user would see, where the exit codes tell neighbours apart. */
function explained(finding: Finding, outcomes: readonly Outcome[]): Finding {
  const failed = outcomes.find(({ code }) => code === REFUSED_INPUT);
  return failed ? { kind: "leak", message: `only one of two neighbours is refused: ${lastLine(failed)}` } : finding;
}

/** Compares the plan's runs on `trials` pairs of neighbours in each store, with the same noise on both. */
export async function auditPlan<Place>(
  plan: PlanSubject<Place>,
  stores: readonly Store<Place>[],
  { trials, seed }: { readonly trials: number; readonly seed: number },
): Promise<PlanAuditReport> {
  const reports: StoreReport[] = [];
  for (const [place, store] of stores.entries()) reports.push(await auditStore(plan, store, trials, 64 * seed + place));
  return { violated: reports.some(({ finding }) => finding), stores: reports };
}
