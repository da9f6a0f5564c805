import {
  InputError,
  type Aggregation,
  type ColumnSpec,
  type RoleName,
  type TotalsForm,
  type TotalsInput,
  type TotalsQuery,
} from "@hushstat/core";
import { bothFilters, validateAggregation } from "@hushstat/data/internal";

/** The declared columns that an estimator reads, by role, and the one that says whose each row is. */
export type SourceColumns = Partial<Pick<TotalsInput, "x" | "y" | "group" | "person">>;

/** A size at which a query is tried before the real one is known. */
const TRIAL_SIZE = 10_000;

/** The one column of a role. Refuses any other number. */
export function soleColumn(input: Pick<TotalsInput, RoleName>, role: RoleName): ColumnSpec {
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
    ...(where && { where: bothFilters(where, own.where) }),
  }));
  aggregations.forEach(validateAggregation);
  return { aggregations, estimate: (totals, context) => query.estimate(totals, context) };
}
