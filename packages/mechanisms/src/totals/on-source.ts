import { InputError, suggest, type ColumnSpec, type Estimator, type TotalsSource } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { compileWhere, type Conditions } from "@hushstat/data/internal";
import type { SourceColumns } from "./restricted-query.js";
import { checkRounds, finishRounds, roundsOf, taskOf } from "./rounds.js";

/** Where in a source an estimator finds its rows. */
export interface SourceRows extends SourceColumns {
  /** Conditions as in a plan, on the columns of the roles and on `columns`. */
  readonly where?: Conditions | readonly Conditions[];
  /** Further columns that `where` names. */
  readonly columns?: readonly ColumnSpec[];
}

const SOURCE_KEYS = ["x", "y", "group", "person", "where", "columns"];

/** A key that is passed over could leave people or a filter out of the release without a word. */
function requireKnownKeys(given: SourceRows): void {
  const [stray] = Object.entries(given).find(([key, value]) => value !== undefined && !SOURCE_KEYS.includes(key)) ?? [];
  if (stray === "unit")
    throw new InputError(
      stray,
      "is not read here. Give the column of ids as person, and the caps as the estimator's own unit.",
    );
  if (stray) throw new InputError(stray, `unknown key. ${suggest(stray, SOURCE_KEYS)}`);
}

/**
 * An estimator as one whose data is a source of totals, such as a database, at the same cost. With a `person`, an
 * estimator that has no `unit` of its own sees one row of each, chosen at random. Only a task takes a `where`.
 */
export function onSource<Value>(
  { cost, fromTotals: form }: Estimator<never, Value>,
  given: SourceRows,
): Estimator<TotalsSource, Value> {
  if (!form) throw new InputError("estimator", "needs the rows themselves, so it cannot run on totals. Pass it rows.");
  if (form.needsSize && cost && cost.neighbours !== "replace-one") {
    throw new InputError("estimator", "needs the number of rows, which is public only under replace-one.");
  }
  requireKnownKeys(given);
  const { x = [], y = [], group = [], person, where, columns = [] } = given;
  if (where && (!taskOf(form) || cost?.public?.length)) {
    throw new InputError(
      "where",
      "makes the number of rows secret, and this method needs it. Use a task, or ask through a plan.",
    );
  }
  const scan: RowSet = { type: "scan", owner: person };
  const declared = new Map([...x, ...y, ...group, ...columns].map((column) => [column.name, column]));
  const input = {
    x,
    y,
    group,
    rows: where ? ({ type: "filter", from: scan, where: compileWhere(where, declared) } as const) : scan,
  };
  const caps = cost?.unit ? undefined : { maxRows: 1 };
  checkRounds(form, input, { caps });

  const notes = [
    ...(cost?.notes ?? []),
    ...(where ? [`only rows where ${JSON.stringify(where)}`] : []),
    ...(person && caps ? ["it sees one row of each person, chosen at random"] : []),
  ];
  const people = person && { unit: cost?.unit ?? "person", idColumn: person.name };
  return {
    cost: cost && { ...cost, ...people, ...(notes.length > 0 && { notes }) },
    check(source) {
      if (typeof source?.totals !== "function") {
        throw new InputError("data", "must be a source of totals, such as tableSource or a database gives.");
      }
      checkRounds(form, input, { caps, isPlainSource: !source.answersRowSets }, source);
    },
    async estimate(source, context) {
      const { signal, onProgress, random } = context;
      const rounds = roundsOf(form, input, context, { caps, isPlainSource: !source.answersRowSets });
      return finishRounds(rounds, rounds.next(), source, { signal, onProgress, random });
    },
  };
}
