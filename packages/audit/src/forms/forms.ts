// The ways in which data can reach a method apart from its own rows: as totals, and through its plan binding.
import { estimatorUnder } from "@hushstat/accounting";
import {
  asEstimator,
  createContext,
  insecureSeededRandom,
  isHushstatError,
  type AnyMethod,
  type AuditCase,
  type ColumnSpec,
  type Context,
  type Estimate,
  type Estimator,
  type PlanBinding,
  type Runnable,
  type Table,
} from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { tableSource } from "@hushstat/data";
import { analysisCells, answerRounds, finishRounds, roundsOf } from "@hushstat/mechanisms/internal";
import { claimsDp } from "../claim.js";
import { underGroupPrivacy } from "../group-privacy.js";
import { NeighbourSpace } from "../neighbours.js";
import { recordSpace, tableOf } from "../records.js";
import { CAPS, makeUpAnalysis, PERSON, TWISTS, type MadeUpAnalysis } from "./analyses.js";

/** A method in one form, as an estimator of whole tables. */
export interface Form {
  /** Such as "totals in a plan under add-remove with a unit". */
  readonly name: string;
  readonly estimator: Estimator<Table, unknown>;
  readonly table: NonNullable<AuditCase<unknown, Table>["table"]>;
}

type Setting = AuditCase<unknown, unknown>;
/** Makes the public checks on a table, and gives the rest of the run. */
type Feed = (table: Table, context: Context) => Promise<() => Estimate<unknown> | Promise<Estimate<unknown>>>;

const COLUMN_TRIES = 8;
const SIZES = [6, 24, 96];
const REFUSED = "refused: ";

function rowsFeed(binding: PlanBinding<unknown, unknown>, analysis: MadeUpAnalysis): Feed {
  return async (table, context) => {
    const cells = analysisCells(analysis, table, context.random);
    const data = binding.data(cells, analysis.spec);
    analysis.estimator.check?.(data);
    return () => analysis.estimator.estimate(data, context);
  };
}

function totalsFeeds({ estimator: { fromTotals: form, cost }, spec, person, filter }: MadeUpAnalysis): Feed[] {
  if (!form || (form.needsSize && (cost?.neighbours !== "replace-one" || filter))) return [];
  const feed: Feed = async (table, context) => {
    const source = tableSource(table);
    const scan: RowSet = { type: "scan", owner: person };
    const rows: RowSet = filter ? { type: "filter", from: scan, where: filter } : scan;
    const input = { x: spec.x, y: spec.y, group: spec.group, rows };
    // A public size is part of the checks, since what is asked after it may still be refused.
    const trial = roundsOf(form, input, createContext(insecureSeededRandom(0)), {});
    for (let next = trial.next(); !next.done && next.value.isFree;)
      next = trial.next((await answerRounds(source, [next.value], {}))[0]);
    // The caps are held only now, so that a form which passes them is a fault and not a refusal.
    return () => {
      const rounds = roundsOf(form, input, context, { caps: spec.unit ?? { maxRows: 1 } });
      return finishRounds(rounds, rounds.next(), source, { random: context.random });
    };
  };
  return [feed];
}

/** A refusal is an output like any other: it is a leak unless the neighbour is refused in the same words. */
function estimatorOf(feed: Feed, { estimator: { cost }, spec }: MadeUpAnalysis): Estimator<Table, unknown> {
  const estimate = async (table: Table, context: Context): Promise<Estimate<unknown>> => {
    const finish = await feed(table, underGroupPrivacy(context, cost?.neighbours, spec.neighbours)).catch((error) => {
      if (!isHushstatError(error)) throw error;
      return () => ({ value: REFUSED + error.message });
    });
    return finish();
  };
  return estimatorUnder({ cost, estimate }, spec.neighbours);
}

/** The form at the least size that the method takes, or nothing if it refuses them all. */
async function sizedForm(name: string, feed: Feed, analysis: MadeUpAnalysis, own: Setting): Promise<Form[]> {
  const { columns, person } = analysis;
  const { domains, records } = recordSpace({ columns, caps: person && CAPS });
  const data = (cells: unknown[][]): Table => tableOf(records(cells), columns, person);
  for (const rows of [...(own.table ? [own.table.rows] : []), ...SIZES]) {
    const space = new NeighbourSpace(domains, rows, "replace-one", insecureSeededRandom(1));
    const isTaken = await feed(data(space.columns(space.fresh())[0]), createContext(insecureSeededRandom(1))).then(
      () => true,
      // The search reports any other error.
      (error) => !isHushstatError(error),
    );
    if (isTaken) return [{ name, estimator: estimatorOf(feed, analysis), table: { domains, rows, data } }];
  }
  return [];
}

function describe({ spec, person, filter, columns }: MadeUpAnalysis): string {
  const hasFills = columns.some(({ missing }) => missing !== undefined);
  const extras = [person && "a unit", filter && "a filter", hasFills && "fills"].filter(Boolean);
  return `in a plan under ${spec.neighbours}${extras.length > 0 ? ` with ${extras.join(", ")}` : ""}`;
}

async function planForms(method: AnyMethod, settings: readonly Setting[], seed: number): Promise<Form[]> {
  const [binding, random] = [method.plan as PlanBinding<unknown, unknown>, insecureSeededRandom(seed)];
  const forms: Form[] = [];
  for (const [place, twist] of TWISTS.entries()) {
    for (let attempt = 0, known = forms.length; attempt < COLUMN_TRIES && forms.length === known; attempt++) {
      const setting = settings[(place + attempt) % settings.length];
      const analysis = makeUpAnalysis(method, binding, setting.options, twist, random);
      if (!analysis) continue;
      forms.push(...(await sizedForm(`rows ${describe(analysis)}`, rowsFeed(binding, analysis), analysis, setting)));
      for (const feed of totalsFeeds(analysis)) {
        forms.push(...(await sizedForm(`totals ${describe(analysis)}`, feed, analysis, setting)));
      }
    }
  }
  return forms;
}

/** Without a binding nothing says which role a setting's column has, so the last is tried in each. */
async function bareTotalsForms(method: AnyMethod, setting: Setting): Promise<Form[]> {
  const { options, table } = setting;
  const estimator = asEstimator(method(options as never) as Runnable<unknown, unknown>);
  const { cost } = estimator;
  if (!table || !claimsDp(cost)) return [];
  const all = table.domains.map((domain, place): ColumnSpec => ({ ...domain, name: `column ${place}` }));
  const neighbours = cost.neighbours === "add-remove" ? "add-remove" : "replace-one";
  const unit = cost.unit ? { ...CAPS, ...(options as { unit?: object }).unit } : undefined;
  // A setting for people may list a person's columns twice.
  for (const columns of unit ? [all, all.slice(0, all.length / 2)] : [all]) {
    const [x, last] = [columns.slice(0, -1), columns.slice(-1)];
    for (const roles of [{ x: columns }, { x, y: last }, { x, group: last }, { x: last, group: x }]) {
      const spec = { y: [], group: [], ...roles, neighbours, filtered: false, unit, options: {} } as const;
      const forms: Form[] = [];
      for (const person of unit ? [PERSON] : [undefined, PERSON]) {
        const analysis = { spec, person, columns, estimator };
        const name = person ? "totals with a unit" : "totals";
        for (const feed of totalsFeeds(analysis)) forms.push(...(await sizedForm(name, feed, analysis, setting)));
      }
      if (forms.length > 0) return forms;
    }
  }
  return [];
}

/** Every other form of a method that the auditor can make up an input for. */
export async function otherForms(method: AnyMethod, settings: readonly Setting[], seed = 1): Promise<Form[]> {
  const forms = method.plan && settings.length > 0 ? await planForms(method, settings, seed) : [];
  if (forms.some(({ name }) => name.startsWith("totals"))) return forms;
  for (const setting of settings) forms.push(...(await bareTotalsForms(method, setting)));
  return forms;
}
