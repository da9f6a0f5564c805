import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { average, expectMean, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { consistentTables } from "../src/index.js";

const coded = (name, size) => ({ name, type: "categorical", levels: repeat(size, (level) => level) });
const COLUMNS = [coded("region", 3), coded("county", 12), coded("sex", 2), coded("age", 6), coded("job", 3)];
const NAMES = COLUMNS.map(({ name }) => name);
const NESTED = [
  { column: "county", within: "region", levels: { 0: [0, 3, 6, 9], 1: [1, 4, 7, 10], 2: [2, 5, 8, 11] } },
];
const NO_CHILD_WORKS = [{ age: [0, 1], job: { "!=": 0 } }];

const random = insecureSeededRandom(1);
/** County 0 has 12 people, and county 11 has 375. */
const PEOPLE = repeat(12, (county) =>
  repeat(12 + 3 * county ** 2, () => {
    const age = random.below(6);
    return { region: county % 3, county, sex: random.below(2), age, job: age < 2 ? 0 : random.below(3) };
  }),
).flat();

const dataOf = (people) => ({ x: NAMES.map((name) => people.map((person) => person[name])) });
const task = (options) =>
  consistentTables({ epsilon: 1, neighbours: "add-remove", columns: { x: COLUMNS }, ...options });
const run = (options, people = PEOPLE, seed = 1) => runSeededForTests(task(options), dataOf(people), seed);

function sumsBy(records, names) {
  const sums = {};
  for (const { count = 1, ...record } of records) {
    const key = names.map((name) => record[name]).join();
    if (count > 0) sums[key] = (sums[key] ?? 0) + count;
  }
  return sums;
}

/** A table's cells as records, in which a county brings its region. */
const recordsOf = ({ columns, cells }) =>
  cells.map(({ keys, count }) => {
    const record = Object.fromEntries(columns.map((name, at) => [name, keys[at]]));
    return { ...("county" in record && { region: record.county % 3 }), ...record, count };
  });

const gapsOf = (table) => {
  const truth = sumsBy(PEOPLE, table.columns);
  return table.cells.map(({ keys, count }) => count - (truth[keys.join()] ?? 0));
};

const LISTS = {
  hierarchy: [[], ["region"], ["county"], ["region", "sex", "age"], ["age", "county", "sex"]],
  cycle: [
    ["county", "sex"],
    ["sex", "age"],
    ["age", "job"],
    ["job", "region"],
    ["job", "county"],
  ],
  triples: [
    ["sex", "age", "job"],
    ["county", "age", "job"],
    ["county", "sex", "job"],
    ["county", "sex", "age"],
  ],
  apart: [["region"], ["sex"], ["sex"], ["job"], ["age"]],
  total: [[]],
};

test.each(Object.entries(LISTS))(
  "the tables of a %s list are whole, possible and agree, at any epsilon",
  async (_, tables) => {
    for (const epsilon of [0.001, 0.1, 3]) {
      const { value } = await run({ tables, epsilon, nested: NESTED, impossible: NO_CHILD_WORKS });
      expect(value.map(({ columns }) => columns)).toEqual(tables);
      const all = value.map(recordsOf);
      expect(all.flat().filter(({ count }) => !(Number.isInteger(count) && count >= 0))).toEqual([]);
      expect(all.flat().filter(({ age, job, count }) => age < 2 && job > 0 && count > 0)).toEqual([]);
      for (const one of all) {
        for (const other of all) {
          const shared = NAMES.filter((name) => name in one[0] && name in other[0]);
          expect(sumsBy(one, shared)).toEqual(sumsBy(other, shared));
        }
      }
    }
  },
);

test.each(Object.entries(LISTS))("at a huge epsilon a %s list has the true counts", async (name, tables) => {
  const { value, warnings } = await run({ tables, epsilon: 1e4, nested: NESTED, impossible: NO_CHILD_WORKS });
  // Tables that form a cycle are rounded by a search, which may stop a row or two away.
  const slack = ["cycle", "triples"].includes(name) ? 2 : 0;
  expect(Math.max(...value.flatMap(gapsOf).map(Math.abs))).toBeLessThanOrEqual(slack);
  expect(warnings).toBeUndefined();
});

test("in a hierarchy each level beats its own release, small counties are not inflated, and intervals cover", async () => {
  const tables = [["region"], ["county"], ["county", "sex", "age"]];
  const runs = (await seededRuns(task({ tables, nested: NESTED }), dataOf(PEOPLE), 200)).map(({ value }) => value);
  const gaps = runs.map((value) => value.map(gapsOf));
  const ratio = Math.exp(-1 / 3);
  const alone = (2 * ratio) / (1 - ratio) ** 2;
  tables.forEach((_, at) => expect(average(gaps.flatMap((own) => own[at]).map((gap) => gap ** 2))).toBeLessThan(alone));
  expectMean(
    gaps.map((own) => own[1][0] + own[1][1] + own[1][2]),
    0,
  );
  const covered = runs.flatMap((value, at) =>
    value[1].cells.map(({ count, interval: [low, high] }, cell) => {
      expect(low <= count && count <= high).toBe(true);
      return Number(low <= count - gaps[at][1][cell] && count - gaps[at][1][cell] <= high);
    }),
  );
  expect(average(covered)).toBeGreaterThan(0.95 - rateTolerance(0.95, covered.length));
  expect(average(covered)).toBeLessThan(0.99);
});

test("with no list, it gives each column and all of them crossed, and a public size is the total", async () => {
  const { value, covers } = await run({ neighbours: "replace-one" });
  expect(value.map(({ columns }) => columns)).toEqual([...NAMES.map((name) => [name]), NAMES]);
  for (const { cells } of value) expect(total(cells.map(({ count }) => count))).toBe(PEOPLE.length);
  expect(covers).toBe("noise");
});

test("nested levels are listed only together, in any depth, and a coarser column need not be stored", async () => {
  const nested = [{ column: "region", within: "half", levels: { north: [0, 2], south: [1] } }, ...NESTED];
  const { value } = await run({ tables: [["half", "county"], ["half"]], nested, epsilon: 1e4 });
  expect(value[0].cells.map(({ keys }) => keys.join())).toEqual([
    ...[0, 2, 3, 5, 6, 8, 9, 11].map((county) => `north,${county}`),
    ...[1, 4, 7, 10].map((county) => `south,${county}`),
  ]);
  expect(value[1].cells[1].count).toBe(PEOPLE.filter(({ region }) => region === 1).length);
});

test("an impossible cell is exactly 0, as are those that follow from it", async () => {
  const impossible = [
    { age: 5, sex: 0 },
    { age: 5, sex: 1 },
    { region: 2, job: 2 },
  ];
  const { value, warnings } = await run({ tables: [["age"], ["county", "job"]], nested: NESTED, impossible });
  expect(value[0].cells[5]).toEqual({ keys: [5], count: 0, interval: [0, 0] });
  expect(value[1].cells[5 * 3 + 2]).toEqual({ keys: [5, 2], count: 0, interval: [0, 0] });
  expect(warnings[0]).toMatch(/About \d+ rows are in no table/);
});

test.each(["add-remove", "replace-one"])(
  "under %s, a row with a blank is in no table unless blanks are a level",
  async (neighbours) => {
    const people = PEOPLE.map((person, row) => ({
      ...person,
      job: null,
      sex: row < 100 ? ["junk", null][row % 2] : person.sex,
    }));
    const options = { tables: [["sex"], ["age"]], epsilon: 1e4, neighbours };
    const skipped = await run(options, people);
    expect(total(skipped.value[1].cells.map(({ count }) => count))).toBe(people.length - 100);
    expect(skipped.warnings).toEqual([expect.stringContaining("About 100 rows")]);
    const { value } = await run({ ...options, blanks: "level" }, people);
    expect(value[0].cells[2]).toMatchObject({ keys: [null], count: 100 });
    expect(total(value[1].cells.map(({ count }) => count))).toBe(people.length);
  },
);

test("a larger share narrows its table's intervals, and a swamped table is named", async () => {
  const { value, warnings } = await run({ tables: [["sex"], ["county", "age"]], shares: [99, 1] });
  const [low, high] = value[0].cells[0].interval;
  expect(high - low).toBeLessThanOrEqual(8);
  expect(warnings).toEqual([expect.stringMatching(/noise alone could explain: county by age\./)]);
});

test("no rows give empty tables", async () => {
  const { value } = await run({ tables: LISTS.cycle, nested: NESTED, neighbours: "replace-one" }, []);
  expect(value.flatMap(({ cells }) => cells).every(({ count }) => count === 0)).toBe(true);
});

test("it tells its progress, and stops on a signal", () => {
  const [stop, seen] = [new AbortController(), []];
  const onProgress = ({ done }) => seen.push(done) === 2 && stop.abort(new Error("enough"));
  const context = createContext(insecureSeededRandom(1), { signal: stop.signal, onProgress });
  expect(() => task({}).estimate(dataOf(PEOPLE), context)).toThrow("enough");
  expect(seen).toEqual([1, 2]);
});

const wide = repeat(6, (at) => coded(`c${at}`, 20));
const pairs = wide.flatMap((one, at) => wide.slice(0, at).map((other) => [one.name, other.name]));
const nest = (levels, rest) => ({ nested: [{ column: "job", within: "work", levels, ...rest }] });

test.each([
  [{ tables: [["sex", "agee"]] }, /tables\[0\].*"agee" is not a column of x.*"age"/],
  [{ tables: [["sex", "sex"]] }, /tables\[0\].*twice/],
  [{ tables: [["sex"]], shares: [1, 2] }, /shares.*one weight for each/],
  [{ columns: { x: wide } }, /tables.*64,000,120 cells, and the limit is 1,000,000/],
  [{ columns: { x: wide }, tables: pairs }, /making them agree takes 64,000,000 cells/],
  [nest({ no: [0], yes: [1] }), /nested\[0\].levels.*"2" is in no level of work/],
  [nest({ no: [0, 1], yes: [1, 2] }), /"1" is listed twice/],
  [nest({ no: [0], yes: [1, 2, 3] }), /"3" is not a level of job/],
  [nest({ 5: [0, 1, 2] }, { within: "sex" }), /"5" is not a level of sex/],
  [nest({ 0: [0, 1, 2] }, { within: "job" }), /not lie within itself/],
  [{ nested: [...NESTED, { column: "sex", within: "region", levels: { 0: [0, 1] } }] }, /already follows from another/],
  [{ impossible: [{ height: 1 }] }, /impossible\[0\].height.*not a column of x/],
  [{ impossible: [{ sex: 0 }, { job: 7 }] }, /impossible\[1\].job.*not a level/],
  [{ impossible: [{ sex: [0, 1] }] }, /rules out every row/],
])("it refuses %j before any noise", (options, message) => {
  const x = (options.columns?.x ?? COLUMNS).map(() => []);
  expect(() => task(options).check({ x })).toThrow(message);
});
