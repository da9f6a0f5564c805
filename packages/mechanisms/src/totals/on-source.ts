import {
  InputError,
  type Aggregation,
  type ColumnSpec,
  type Estimator,
  type RoleName,
  type TotalsForm,
  type TotalsInput,
  type TotalsQuery,
  type TotalsSource,
} from "@hushstat/core";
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
  const trial = restrictedQuery(form, columns);
  const notes = [...(cost?.notes ?? []), "it sees one row of each person, chosen at random"];
  return {
    cost: cost && columns.person && !cost.unit ? { ...cost, unit: "person", notes } : cost,
    check(source) {
      if (typeof source?.totals !== "function") {
        throw new InputError("data", "must be a source of totals, such as tableSource or a database gives.");
      }
      for (const aggregation of trial.aggregations) source.check?.(aggregation);
    },
    async estimate(source, context) {
      const { signal, onProgress } = context;
      const [counted] = form.needsSize ? await source.totals([sizeAggregation(columns.person)], { signal }) : [];
      const query = counted ? restrictedQuery(form, { ...columns, size: counted.rows[0] ?? 0 }) : trial;
      return query.estimate(await source.totals(query.aggregations, { signal, onProgress }), context);
    },
  };
}
