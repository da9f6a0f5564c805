// DuckDB's own plain answer to a query, and the ways in which ours differs from it.
import { createContext, createRegistry, insecureSeededRandom, type Context } from "@hushstat/core";
import { perform, prepareQuestion } from "@hushstat/query/internal";
import { createRequire } from "node:module";
import type { RandomQuery } from "./random-queries.js";
import { NO_NOISE, statementsFor, WIDE } from "./shop.js";

type Row = Readonly<Record<string, unknown>>;

/** Our answer with wide caps and without additive noise. A threshold keeps its own, which this epsilon makes tiny. */
export async function noiseless(
  tables: Record<string, { data: unknown }>,
  sql: string,
  more: object = {},
): Promise<Row[]> {
  const entries = Object.entries(tables);
  const declared = Object.fromEntries(entries.map(([name, { data, ...own }]) => [name, own]));
  const data = Object.fromEntries(entries.map(([name, own]) => [name, own.data])) as never;
  const question = { sql, ...NO_NOISE, ...more };
  const prepared = await prepareQuestion({ tables: declared, unit: WIDE }, question, async () => createRegistry());
  const context = createContext(insecureSeededRandom(1));
  const release: Context["release"] = (mechanism, value) =>
    "variance" in mechanism ? (value as never) : context.release(mechanism, value);
  const rehearsal = { random: context.random, contextFor: () => ({ ...context, release }) };
  return (await perform(prepared, { data, onNotes: () => undefined }, { rehearsal })).results[0].value as Row[];
}

/** Answers queries on these tables, with counts as numbers, dates as ISO text, and 0 / 0 as null. */
export async function openPlain(
  records?: Parameters<typeof statementsFor>[1],
): Promise<(sql: string) => Promise<Row[]>> {
  const { DuckDBInstance } = createRequire(new URL("../../sql/", import.meta.url))("@duckdb/node-api");
  const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
  for (const statement of statementsFor("duckdb", records)) await connection.run(statement);
  const plain = (cell: unknown): unknown =>
    Number.isNaN(cell)
      ? null
      : typeof cell === "bigint"
        ? Number(cell)
        : cell instanceof Date
          ? cell.toISOString().slice(0, 10)
          : cell;
  return async (sql) =>
    ((await connection.runAndReadAll(sql)).getRowObjectsJS() as Row[]).map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, plain(cell)])),
    );
}

/** Values are cut to 2^-25 of their range, and the root of a variance that should be 0 magnifies what is left. */
const isClose = (ours: number, plain: number): boolean => Math.abs(ours - plain) <= 0.02 + 1e-5 * Math.abs(plain);

/** A sum of no values is 0 here, and null in SQL. */
const agrees = (ours: unknown, plain: unknown): boolean =>
  ours === plain ||
  (typeof ours === "number" && (plain === null || typeof plain === "number") && isClose(ours, plain ?? 0));

/**
 * What is wrong with our rows. Two differences are by design: a listed key has a row even if no data has it, and a key that
 * is found in the data needs a few people.
 */
export async function differences(
  { sql, keys, peopleSql, isOrdered }: RandomQuery,
  ours: readonly Row[],
  ask: (sql: string) => Promise<Row[]>,
): Promise<string[]> {
  const keyOf = (row: Row): string => JSON.stringify(keys.map((key) => row[key]));
  const [plain, people] = [await ask(sql), peopleSql ? await ask(peopleSql) : []];
  if (isOrdered && ours.map(keyOf).join() !== plain.map(keyOf).join())
    return [`the rows are ${ours.map(keyOf)}, not ${plain.map(keyOf)}`];
  const figuresOf = (row: Row): [string, unknown][] => Object.entries(row).filter(([name]) => !keys.includes(name));
  const isEmpty = (row: Row): boolean => figuresOf(row).every(([, cell]) => agrees(cell, null));
  const mayBeHidden = (row: Row): boolean =>
    peopleSql ? Number(people.find((own) => keyOf(own) === keyOf(row))?.people) <= 3 : isEmpty(row);
  const [found, expected] = [ours, plain].map((rows) => new Map(rows.map((row) => [keyOf(row), row])));
  return [
    ...(found.size < ours.length ? ["a key is repeated"] : []),
    ...ours
      .filter((row) => !expected.has(keyOf(row)) && (peopleSql || !isEmpty(row)))
      .map((row) => `${JSON.stringify(row)} is made up`),
    ...plain.flatMap((row) => {
      const own = found.get(keyOf(row));
      if (!own) return mayBeHidden(row) ? [] : [`${JSON.stringify(row)} is missing`];
      return figuresOf(row).every(([name, cell]) => agrees(own[name], cell))
        ? []
        : [`${JSON.stringify(own)} should be ${JSON.stringify(row)}`];
    }),
  ];
}
