import { InputError, secureRandom, type Estimator, type RandomSource } from "@hushstat/core";
import { oneRowEach, pluck, requireCells } from "@hushstat/mechanisms";
import { propertiesRead } from "@hushstat/mechanisms/internal";

/** How {@link oneRowPerPerson} reads rows. */
export interface PersonReading<Row, Data> {
  /** Whose a row is. A row with a blank id is left out. */
  person(row: Row): unknown;
  /** What is protected, such as `"household"`; `"person"` by default. A budget takes one kind alone. */
  readonly name?: string;
  /** Lays the chosen rows out as the estimator's input. It must treat each row alone, and never throw. */
  data(rows: Row[]): Data;
}

/**
 * Makes any estimator protect people: it sees one row of each person, chosen at random, in a random order. A changed
 * person is then one changed row, so the cost stays the same. Under replace-one the number of people is public.
 */
export function oneRowPerPerson<Row, Data, Value>(
  estimator: Estimator<Data, Value>,
  reading: PersonReading<Row, NoInfer<Data>>,
): Estimator<readonly Row[], Value> {
  const { cost } = estimator;
  if (cost?.unit) throw new InputError("unit", `the estimator already protects a ${cost.unit}. Run it as it is.`);
  const missing = (["person", "data"] as const).find((key) => typeof reading?.[key] !== "function");
  if (missing)
    throw new InputError(missing, "must be a function. Pass { person: (row) => id, data: (rows) => input }.");
  const inputFrom = (rows: readonly Row[], random: RandomSource): Data =>
    reading.data(Array.from(oneRowEach({ people: pluck(rows, reading.person) }, random), (row) => rows[row]));
  const idColumn = propertiesRead(reading.person);
  const notes = [...(cost?.notes ?? []), "it sees one row of each person, chosen at random"];
  return {
    cost: cost && { ...cost, unit: reading.name ?? "person", notes, ...(idColumn && { idColumn }) },
    check(rows) {
      requireCells(rows);
      // The public shape is the same for every choice of rows.
      estimator.check?.(inputFrom(rows, secureRandom()));
    },
    estimate: (rows, context) => estimator.estimate(inputFrom(rows, context.random), context),
  };
}
