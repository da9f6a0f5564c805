import {
  InputError,
  suggest,
  type Aggregation,
  type ColumnSpec,
  type Estimator,
  type RoleName,
  type TotalsForm,
  type TotalsInput,
  type TotalsQuery,
  type TotalsSource,
} from "@hushstat/core";
import { requireWithinCaps } from "../plans/caps.js";
import { validateAggregation } from "./validate.js";

/** The declared columns that an estimator reads, by role, and the one that says whose each row is. */
export type SourceColumns = Partial<Pick<TotalsInput, "x" | "y" | "group" | "person">>;

/** A size at which a query is tried before the real one is known. */
const TRIAL_SIZE = 10_000;

/** The one column of a role. Refuses any other number. */
export function soleColumn(input: TotalsInput, role: RoleName): ColumnSpec {
  if (input[role].length !== 1) throw new InputError(role, "must name one column.");
  return input[role][0];
}

/** A form whose results name the method that a task chose. */
export function namedForm<Value>(method: string, form?: TotalsForm<Value>): TotalsForm<Value> | undefined {
  return (
    form && {
      ...form,
      query(input) {
        const query = form.query(input);
        const { aggregations } = query;
        return {
          aggregations,
          estimate: async (totals, context) => ({ ...(await query.estimate(totals, context)), method }),
        };
      },
    }
  );
}

/** Counts the rows, or the people. That is the size that is public under replace-one. */
export function sizeAggregation(person?: ColumnSpec): Aggregation {
  return person ? { unit: { column: person, maxRows: 1 } } : {};
}

/**
 * A form's query, with `where` added to each aggregation. One that does not cap people itself gets one row of each.
 * Without the size that the form needs, the query serves only to be checked.
 */
export function restrictedQuery<Value>(
  form: TotalsForm<Value>,
  { x = [], y = [], group = [], person, size = TRIAL_SIZE }: SourceColumns & Pick<TotalsInput, "size">,
  where?: Aggregation["where"],
): TotalsQuery<Value> {
  const query = form.query({ x, y, group, person, filtered: Boolean(where), ...(form.needsSize && { size }) });
  const aggregations = query.aggregations.map((own) => ({
    ...own,
    ...(!own.unit && sizeAggregation(person)),
    ...(where && { where: where.flatMap((terms) => (own.where ?? [[]]).map((others) => [...terms, ...others])) }),
  }));
  aggregations.forEach(validateAggregation);
  return { aggregations, estimate: (totals, context) => query.estimate(totals, context) };
}

const SOURCE_KEYS = ["x", "y", "group", "person"];
const MISPLACED: Record<string, string> = {
  unit: "is not read here. Give the column of ids as person, and the caps as the estimator's own unit.",
  where: "is not read here, so all rows would count. Filter in a plan or in a view.",
};

/** A key that is passed over could leave people or a filter out of the release without a word. */
function requireKnownKeys(columns: SourceColumns): void {
  const [stray] =
    Object.entries(columns).find(([key, value]) => value !== undefined && !SOURCE_KEYS.includes(key)) ?? [];
  if (stray) throw new InputError(stray, MISPLACED[stray] ?? `unknown key. ${suggest(stray, SOURCE_KEYS)}`);
}

/**
 * An estimator as one whose data is a source of totals, such as a database, at the same cost. With a `person`, an
 * estimator that has no `unit` of its own sees one row of each, chosen at random.
 */
export function onSource<Value>(
  { cost, fromTotals: form }: Estimator<never, Value>,
  columns: SourceColumns,
): Estimator<TotalsSource, Value> {
  if (!form) throw new InputError("estimator", "needs the rows themselves, so it cannot run on totals. Pass it rows.");
  if (form.needsSize && cost && cost.neighbours !== "replace-one") {
    throw new InputError("estimator", "needs the number of rows, which is public only under replace-one.");
  }
  requireKnownKeys(columns);
  const { person } = columns;
  const queryAt = (size?: number): TotalsQuery<Value> => {
    const query = restrictedQuery(form, { ...columns, size });
    if (person && !cost?.unit) requireWithinCaps(query.aggregations, person, { maxRows: 1 });
    return query;
  };
  const trial = queryAt();
  const notes = [...(cost?.notes ?? []), "it sees one row of each person, chosen at random"];
  return {
    cost: cost && person ? { ...cost, ...(!cost.unit && { unit: "person", notes }), idColumn: person.name } : cost,
    check(source) {
      if (typeof source?.totals !== "function") {
        throw new InputError("data", "must be a source of totals, such as tableSource or a database gives.");
      }
      for (const aggregation of trial.aggregations) source.check?.(aggregation);
    },
    async estimate(source, context) {
      const { signal, onProgress, random } = context;
      const [counted] = form.needsSize ? await source.totals([sizeAggregation(person)], { signal, random }) : [];
      const query = counted ? queryAt(counted.rows[0] ?? 0) : trial;
      return query.estimate(await source.totals(query.aggregations, { signal, onProgress, random }), context);
    },
  };
}
