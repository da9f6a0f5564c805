// What every engine must do.
import { openBudget } from "@hushstat/accounting";
import type { Aggregation, Term, TotalsSource } from "@hushstat/core";
import { onSource, quantizer, tableSource } from "@hushstat/mechanisms";
import { mean } from "@hushstat/statistics";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  anyAggregation,
  byLevel,
  category,
  NUMBER_COLUMNS,
  numberTerms,
  numeric,
  text,
  whole,
} from "./aggregations.js";
import { EVIL, lines, literal, SAMPLE, sampleSql, TABLE, tableOf, WORDS, type EngineName } from "./sample.js";

export interface Harness {
  readonly engine: EngineName;
  /** Makes a table, with alternate rows on each shard if there are shards, and opens it. */
  create(table: string, columns: string, rows: readonly string[]): Promise<TotalsSource>;
}

export async function answer(source: TotalsSource, aggregation: Aggregation): Promise<string[]> {
  return lines((await source.totals([aggregation]))[0]);
}

/** The message of a refusal, which holds none of the engine's own text. */
export async function refusal(work: Promise<unknown>): Promise<string> {
  const error = await work.catch((thrown) => thrown);
  expect([error.name, error.cause]).toEqual(["InputError", undefined]);
  expect(error.stack).not.toContain("secret");
  return error.message;
}

export function engineSuite({ engine, create }: Harness, propertyRuns: number): void {
  const typeOf = (duckDb: string, postgres: string, clickHouse: string) =>
    ({ DuckDB: duckDb, PostgreSQL: postgres, ClickHouse: clickHouse })[engine];
  const [integer, string] = [typeOf("bigint", "int8", "Int64"), typeOf("varchar", "text", "Nullable(String)")];
  const createOf = (table: string, type: string, cells: unknown[]) =>
    create(
      table,
      `c ${type}`,
      cells.map((cell) => literal(engine, cell)),
    );

  let opened: Promise<TotalsSource> | undefined;
  const sample = () => (opened ??= create(TABLE, sampleSql(engine).columns, sampleSql(engine).rows));
  async function expectAsInMemory(aggregations: Aggregation[]): Promise<void> {
    const [ours, reference] = await Promise.all(
      [await sample(), tableSource(SAMPLE)].map((source) => source.totals(aggregations)),
    );
    expect(ours.map(lines)).toEqual(reference.map(lines));
  }

  test.each(NUMBER_COLUMNS)("each cell of %s gives the integer that it gives in memory", (name) =>
    expectAsInMemory([...numberTerms(name).map((key) => ({ keys: [key] })), { distinct: numeric(name) }]),
  );

  test("counts, levels, texts and filters are as in memory", () => {
    const isSmall: Term = { type: "bins", column: numeric(EVIL), edges: [2], codes: [1, 0] };
    const values = [quantizer([0, 100], 32).term(numeric(EVIL), NaN)];
    return expectAsInMemory([
      {},
      { where: [] },
      { where: [[isSmall, byLevel("word", WORDS)], [whole(numeric("h_0"))]], values, sums: [[0]] },
      { keys: [byLevel("word", WORDS), byLevel("word", WORDS), byLevel("h_0", [2, 1])], values, sums: [[0], [0]] },
      { keys: [{ type: "text", column: text("word") }], distinct: text("person") },
      { keys: [{ type: "text", column: text("long", "none") }], distinct: text("long") },
      { unit: { column: text("person"), maxRows: 1 } },
      { unit: { column: text("long"), maxRows: 70 } },
    ]);
  });

  test("random aggregations are as in memory", () =>
    fc.assert(
      fc.asyncProperty(anyAggregation, (aggregation) => expectAsInMemory([aggregation])),
      { seed: 9, numRuns: propertyRuns, endOnFailure: true },
    ));

  test("weights give the integers that they give in memory, wherever a person's rows are", () => {
    const values = [quantizer([0, 100], 40).term(numeric(EVIL), NaN), whole(numeric("h_0"))];
    const keys = [{ type: "text", column: text("word") }, byLevel("h_0", [0, 1, 2])] as const;
    const totals = { values, sums: [[0], [0, 1]], distinct: text("person") };
    const unit = (maxRows, groups?) => ({ column: text("person"), maxRows, groups, mayWeigh: true });
    return expectAsInMemory([
      { unit: unit(7) },
      { ...totals, unit: unit(3) },
      { ...totals, keys, unit: unit(11) },
      { ...totals, keys, unit: unit(13, { keys: 1, most: 99, maxRows: 1 }) },
      { ...totals, keys: keys.toReversed(), unit: unit(7, { keys: 1, most: 3, maxRows: 5 }) },
      { ...totals, keys, unit: unit(99, { keys: 2, most: 99, maxRows: 1 }) },
    ] as Aggregation[]);
  });

  test("the choice of one row of each person keeps a huge cell, for the bounds to clamp", async () => {
    const rows = [1e200, -Infinity].map((cell, id) => `${id}, ${literal(engine, cell, "Float")}`);
    const source = await create("huge", `id ${integer}, x ${typeOf("double", "float8", "Float64")}`, rows);
    const from = {
      type: "one-row",
      from: { type: "scan", owner: text("id") },
      columns: [numeric("x")],
      seed: 1,
    } as const;
    expect(await answer(source, { from, keys: [whole(numeric("x"))] })).toEqual(["-1000 1", "1000 1"]);
  });

  test("totals are exact beyond 2^64, in both directions", async () => {
    const [rows, big] = [10_001n, 2n ** 26n - 1n];
    const source = await create("big", `x ${integer}, y ${integer}`, Array(Number(rows)).fill(`${big}, ${-big}`));
    const values = [whole(numeric("x"), 2 ** 26), whole(numeric("y"), 2 ** 26)];
    expect(await answer(source, { values, sums: [[0, 0], [0, 1], [1]] })).toEqual([
      `${rows} ${rows * big * big} ${-rows * big * big} ${-rows * big}`,
    ]);
  });

  test("levels match despite padding, letter case and Unicode form, but not across two that differ so", async () => {
    const cells = ["Été", " été\u00a0", "ÉTÉ", "e\u0301te\u0301", "ete", "ab", " AB", "Ab", "1.0", "None", " ", null];
    const source = await createOf("spellings", string, cells);
    const key = { ...byLevel("c", ["Été", "ab", "AB", 1, "none"]), blank: 9 };
    const expected = ["0 4", "1 1", "2 1", "3 1", "4 1", "9 4"];
    expect(await answer(source, { keys: [key] })).toEqual(expected);
    expect(await answer(source, { values: [key], sums: [[0]] })).toEqual(["12 46"]);
  });

  test("no text makes a query fail, or changes what another row gives", async () => {
    const pieces = [
      ..."019.eE+-_, \t\n\\'%é\u0301\u00a0\ufeff\uffffİß😀",
      "Infinity",
      "nan",
      "e308",
      "e-324",
      "9".repeat(200),
    ];
    const cells = fc.sample(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 }), { seed: 9, numRuns: 1500 });
    cells.push(`1${" ".repeat(1e5)}x`, `a${"\u0301\u0323".repeat(1e5)}`);
    const rows = cells.map((cell, row) => `${row}, ${literal(engine, cell)}`);
    const [all, odd] = [
      await create("texts", `place ${integer}, c ${string}`, rows),
      await create("odd", `place ${integer}, c ${string}`, rows.filter((_, row) => row % 2).reverse()),
    ];
    const place = whole(numeric("place"), 1e4);
    const steps = { ...quantizer([-100, 100], 20).term(numeric("c"), NaN), blank: -1 };
    const textKey = { type: "text", column: text("c", "blank") } as const;
    for (const key of [steps, { ...byLevel("c", ["é", 1, "SS"]), blank: 9 }, textKey]) {
      const found = await answer(all, { keys: [place, key], unit: { column: text("c", "blank"), maxRows: 1e4 } });
      const alone = await answer(odd, { keys: [place, key], unit: { column: text("c", "blank"), maxRows: 1e4 } });
      expect(alone.length).toBeGreaterThan(500);
      expect(found.filter((line) => parseInt(line) % 2)).toEqual(alone);
    }
    const table = tableOf({ place: [...cells.keys()], c: cells });
    expect(await answer(all, { keys: [place, steps] })).toEqual(
      await answer(tableSource(table), { keys: [place, steps] }),
    );
  });

  test("truth values are 0 and 1, and match a pair of levels", async () => {
    const cells = engine === "ClickHouse" ? [1, 0, 1, null] : [true, false, true, null];
    const source = await createOf("truths", typeOf("boolean", "bool", "Nullable(UInt8)"), cells);
    for (const key of [whole(numeric("c")), byLevel("c", ["no", "yes"]), byLevel("c", [false, true])])
      expect(await answer(source, { keys: [key] })).toEqual(["0 1", "1 2"]);
  });

  test("dates and times are days since 1970, in UTC", async () => {
    const days = await createOf("days", typeOf("date", "date", "Nullable(Date)"), ["1970-01-01", "2020-03-01", null]);
    expect(await answer(days, { keys: [whole(numeric("c"), 1e6)] })).toEqual(["0 1", "18322 1"]);
    expect(await answer(days, { keys: [byLevel("c", ["x", "2020-03-01"])] })).toEqual(["1 1"]);
    expect(await answer(days, { keys: [{ type: "text", column: text("c") }] })).toEqual([
      "1970-01-01 1",
      "2020-03-01 1",
    ]);
    const noon = engine === "ClickHouse" ? 1583064000 : "2020-03-01 21:00:00+09";
    const times = await createOf("times", typeOf("timestamptz", "timestamptz", "Nullable(DateTime)"), [noon, null]);
    expect(await answer(times, { keys: [{ ...whole(numeric("c"), 1e6), scale: 2 } as Term] })).toEqual(["36645 1"]);
  });

  test("an empty table has no group", async () => {
    const source = await create("empty", `c ${integer}`, []);
    const values = [whole(numeric("c"))];
    for (const unit of [undefined, { column: text("c"), maxRows: 2 }])
      expect(await answer(source, { values, sums: [[0]], unit })).toEqual([]);
  });

  // Each of 1,200 people has the values 0, 0, 1 and 2 in each of three groups, and rows on both shards.
  const PEOPLE = 1200;
  let visitsOpened: Promise<TotalsSource> | undefined;
  const visitRows = Array.from({ length: 12 * PEOPLE }, (_, row) => [
    Math.floor(row / 12),
    row % 3,
    Math.max(0, (row % 4) - 1),
  ]);
  const visits = () =>
    (visitsOpened ??= create("visits", `id ${integer}, g ${integer}, x ${integer}`, visitRows.map(String)));
  const [person, group, x] = [
    { type: "text", column: text("id") } as const,
    byLevel("g", [0, 1, 2]),
    whole(numeric("x")),
  ];

  test("a person is capped once, wherever their rows are", async () => {
    const source = await visits();
    expect(await answer(source, { unit: { column: text("id"), maxRows: 5 } })).toEqual([`${5 * PEOPLE}`]);
    const [each] = await source.totals([
      { keys: [person], unit: { column: text("id"), maxRows: 7 }, distinct: numeric("g") },
    ]);
    expect([each.rows.length, new Set(Array.from(each.rows))]).toEqual([PEOPLE, new Set([7])]);
    for (const [most, maxRows] of [
      [1, 9],
      [2, 7],
    ]) {
      const unit = { column: text("id"), maxRows, groups: { keys: 1, most } };
      const [{ rows }] = await source.totals([{ keys: [group, person], unit }]);
      const total = Array.from(rows).reduce((sum, count) => sum + count);
      expect([rows.length, total]).toEqual([most * PEOPLE, Math.min(4 * most, maxRows) * PEOPLE]);
    }
  });

  test.each([
    [2, 5, undefined, 5],
    [2, 9, undefined, 8],
    [1, 9, 3, 3],
    [2, 5, 3, 5],
  ])(
    "weights keep %i whole groups of each person, and their rows weigh what the caps allow",
    async (most, maxRows, inGroup, weight) => {
      const unit = { column: text("id"), maxRows, groups: { keys: 1, most, maxRows: inGroup }, mayWeigh: true };
      const [{ keys, rows }] = await (await visits()).totals([{ keys: [group, person], unit }]);
      expect(rows).toHaveLength(most * PEOPLE);
      expect(Array.from(rows).filter((own) => !(own <= weight / most && own > weight / most - 1e-9))).toEqual([]);
      // Seven standard deviations, as below.
      const inFirst = Array.from(keys[0]).filter((key) => key === 0).length;
      expect(Math.abs(inFirst - (most * PEOPLE) / 3)).toBeLessThan(7 * Math.sqrt((2 * PEOPLE) / 9));
    },
  );

  test("every row has the same chance to be kept, and all sums see the same rows", async () => {
    const unit = { column: text("id"), maxRows: 1, groups: { keys: 1, most: 1 } };
    const [{ keys, rows, sums }] = await (
      await visits()
    ).totals([{ keys: [group, x], values: [x], sums: [[0], [0, 0]], unit }]);
    expect(rows).toHaveLength(9);
    Array.from(rows).forEach((count, at) => {
      const value = Number(keys[1][at]);
      const expected = PEOPLE / (value === 0 ? 6 : 12);
      // The seed is secret, so this cannot be seeded. Seven standard deviations: under 1e-9 false alarms.
      expect(Math.abs(count - expected)).toBeLessThan(7 * Math.sqrt(expected));
      expect([sums[0][at], sums[1][at]]).toEqual([BigInt(count * value), BigInt(count * value * value)]);
    });
  });

  test("an estimator runs on it", async () => {
    const estimator = onSource(mean({ bounds: [0, 2], epsilon: 50 }), { x: [numeric("x")] });
    const { value } = await openBudget({ epsilon: 50 }).run(estimator, await visits());
    expect(value).toBeCloseTo(0.75, 3);
  });

  test("what cannot run is refused from public facts", async () => {
    const source = await sample();
    const refuses = (key, message: RegExp) => expect(() => source.check?.({ keys: [key] })).toThrow(message);
    refuses(whole(numeric("pricey")), /no such column.*price/);
    refuses({ type: "text", column: text("single") }, /floating-point/);
    refuses({ type: "text", column: category("word", ["a\0"]) }, /NUL/);
    refuses({ type: "bins", column: numeric("price"), edges: Array(70_000).fill(0) }, /limit of 65536/);
    const lists = await create("lists", `c ${typeOf("int[]", "int[]", "Array(Int8)")}`, []);
    expect(() => lists.check?.({ values: [whole(numeric("c"))] })).toThrow(/cannot be read/);
  });
}
