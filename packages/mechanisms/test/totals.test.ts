import { insecureSeededRandom, type Aggregation, type Table, type Totals } from "@hushstat/core";
import { describe, expect, test } from "vitest";
import { binIndex, equalBinEdges, justAbove, quantizer, tableSource } from "../src/index.js";

const x = { name: "x", type: "numeric" } as const;
const y = { name: "y", type: "numeric" } as const;
const word = { name: "word", type: "text" } as const;
const id = { name: "id", type: "text" } as const;

function tableOf(cells: Record<string, ArrayLike<unknown>>): Table {
  const columns = new Map(Object.entries(cells).map(([name, list]) => [name, { domain: word, cells: list }]));
  return { rowCount: Object.values(cells)[0].length, columns };
}

/** One line for each group, sorted: its keys, its rows, its sums and its distinct cells. */
function lines({ keys, rows, sums, distinct }: Totals) {
  const lists = [...keys, rows, ...sums, ...(distinct ? [distinct] : [])];
  return Array.from(rows, (_, group) => lists.map((list) => list[group]).join(" ")).sort();
}

async function answer(aggregation: Aggregation, cells: Record<string, ArrayLike<unknown>>, seed = 1) {
  return lines((await tableSource(tableOf(cells), insecureSeededRandom(seed)).totals([aggregation]))[0]);
}

const whole = (column, high = 10) =>
  ({ type: "steps", column, bounds: [-high, high], origin: 0, scale: 1, offset: 0 }) as const;
const JUNK = [NaN, null, undefined, "junk", Infinity, -Infinity, 1e308, "2.5", true, -0.5];

describe("terms", () => {
  test("steps clamp, cut towards zero, and leave blanks out unless they are filled", async () => {
    expect(await answer({ keys: [whole(x)] }, { x: JUNK })).toEqual(["-10 1", "0 1", "1 1", "10 2", "2 1"]);
    const sum = (term) => answer({ values: [term], sums: [[0]] }, { x: JUNK });
    expect(await sum({ ...whole(x), blank: 100 })).toEqual(["10 413"]);
    expect(await sum({ ...whole({ ...x, missing: 50 }), blank: 100 })).toEqual(["10 53"]);
  });

  test("a value on an edge is in the bin above it", async () => {
    const keys = [{ type: "bins", column: x, edges: [0, justAbove(0), 2.5], codes: [-7, 0, 5, 9] }] as const;
    const cells = { x: [-Infinity, -5e-324, -0, 0, 5e-324, 2.5, NaN] };
    expect(await answer({ keys }, cells)).toEqual(["-7 2", "0 2", "5 1", "9 1"]);
  });

  test("levels compare as text, and tell blanks from other values", async () => {
    const term = { type: "levels", column: word, levels: [1, "b"], other: 7, blank: 8 } as const;
    const cells = { word: [1, "1", "b", "c", "", null] };
    expect(await answer({ keys: [term] }, cells)).toEqual(["0 2", "1 1", "7 1", "8 2"]);
    const column = { name: "word", type: "categorical", levels: [1, "b"], missing: "b" } as const;
    expect(await answer({ keys: [{ ...term, column }] }, cells)).toEqual(["0 2", "1 4"]);
    expect(await answer({ keys: [{ type: "text", column }] }, cells)).toEqual(["1 2", "b 4"]);
  });

  test("a hash gives the cell of XXH64", async () => {
    // XXH64 of "a" is d24ec4f1a98c6e5b, and of "abc" 44bc2cf5ad770999.
    const keys = [{ type: "hash", column: word, buckets: 256, precision: 4 }] as const;
    expect(await answer({ keys }, { word: ["a", null, "abc", "a"] })).toEqual([`${0xd2} 2`, `${0x44} 1`]);
  });

  test("the edges of equal bins give exactly binIndex", () => {
    for (const bounds of [
      [-1, 1],
      [0.1, 0.7],
      [1e15, 1e15 + 3],
    ] as const) {
      equalBinEdges(bounds, 6).forEach((edge, below) => {
        expect(binIndex(edge, bounds, 6)).toBeGreaterThan(below);
        expect(binIndex(-justAbove(-edge), bounds, 6)).toBeLessThanOrEqual(below);
      });
    }
  });
});

test("sums and products stay exact far beyond 2^53", async () => {
  const values = [whole(x, 2 ** 26), whole(y, 2 ** 26), quantizer([0, 2 ** 26], 41).term(x, NaN)];
  const [rows, big] = [10_001n, 2n ** 26n - 1n];
  const cells = { x: new Float64Array(10_001).fill(2 ** 26 - 1), y: new Float64Array(10_001).fill(2 - 2 ** 26) };
  expect(await answer({ values, sums: [[0, 0], [0, 1], [2]] }, cells)).toEqual([
    `${rows} ${rows * big * big} ${rows * big * (1n - big)} ${rows * big * 2n ** 15n}`,
  ]);
});

test("a sum by whole codes clamps, skips and fills as any other", async () => {
  const keys = [{ type: "levels", column: word, levels: [3, 0] }] as const;
  const cells = { x: [...JUNK, 1, 1], word: Int8Array.of(0, 0, 0, 0, 3, 0, 3, 3, 3, 0, 1, -1) };
  expect(await answer({ keys, values: [whole(x)], sums: [[0]] }, cells)).toEqual(["0 4 23", "1 2 -10"]);
  expect(await answer({ keys, values: [{ ...whole(x), blank: 7 }], sums: [[0]] }, cells)).toEqual(["0 4 23", "1 6 18"]);
  const others = [{ ...keys[0], column: { name: "word", type: "categorical", levels: [0, 1, 3] }, other: 2 }] as const;
  expect(await answer({ keys: others, values: [whole(x)], sums: [[0]] }, cells)).toContain("2 1 1");
});

test("a row passes if all terms of one list give 1", async () => {
  const atLeast = (column, edge) => ({ type: "bins", column, edges: [edge] }) as const;
  const where = [[atLeast(x, 2), atLeast(y, 2)], [atLeast(x, 9)]];
  expect(await answer({ where, keys: [whole(x)] }, { x: [1, 2, 3, 4, 9], y: [5, 5, 1, NaN, NaN] })).toEqual([
    "2 1",
    "9 1",
  ]);
  expect(await answer({ where: [] }, { x: [1] })).toEqual([]);
});

test("every layout of keys agrees with a plain loop, whole or in chunks", async () => {
  const random = insecureSeededRandom(3);
  const draw = (size) => Array.from({ length: 5000 }, () => (random.below(20) ? random.below(size) : null));
  const cells = { x: draw(9), y: draw(300), word: draw(40).map((n) => (n === null ? n : `w${n}`)), id: draw(50) };
  const typed = {
    ...cells,
    y: Int16Array.from(cells.y, (n) => n ?? -1),
    x: Float64Array.from(cells.x, (n) => n ?? NaN),
  };
  const listed = { type: "levels", column: { ...word, name: "y" }, levels: [...Array(300).keys()] } as const;
  const text = { type: "text", column: word } as const;
  for (const keys of [[], [text], [listed], [listed, whole(x)], [text, listed], [whole(x, 2 ** 40)]]) {
    const groups = new Map();
    cells.x.forEach((value, row) => {
      const key = keys.map(({ column }) => cells[column.name][row]);
      if (value === null || key.includes(null)) return;
      const group = groups.get(key.join()) ?? { key, rows: 0, sum: 0, ids: new Set([null]) };
      groups.set(key.join(), { ...group, rows: group.rows + 1, sum: group.sum + value });
      group.ids.add(cells.id[row]);
    });
    for (const distinct of [undefined, id]) {
      const expected = [...groups.values()]
        .map(({ key, rows, sum, ids }) => [...key, rows, sum, ...(distinct ? [ids.size - 1] : [])].join(" "))
        .sort();
      const aggregation = { keys, values: [whole(x)], sums: [[0]], distinct } as const;
      expect(await answer(aggregation, cells)).toEqual(expected);
      expect(await answer(aggregation, typed)).toEqual(expected);
      const chunked = tableSource((add) => {
        for (let start = 0; start < 5000; start += 777) {
          add(
            tableOf(Object.fromEntries(Object.entries(typed).map(([k, list]) => [k, list.slice(start, start + 777)]))),
          );
        }
      });
      expect(lines((await chunked.totals([aggregation]))[0])).toEqual(expected);
    }
  }
});

describe("caps", () => {
  const keys = [{ type: "text", column: word }] as const;

  test("a person whose rows span chunks is capped once, and rows that do not count take no place", async () => {
    const chunk = tableOf({ id: ["a", "a", "a", "b", null], x: [NaN, NaN, 1, 1, 1] });
    const source = tableSource((add) => [chunk, chunk, chunk, chunk].forEach(add));
    const [totals] = await source.totals([{ values: [whole(x)], unit: { column: id, maxRows: 3 }, distinct: id }]);
    expect(lines(totals)).toEqual(["6 2"]);
  });

  test("groups are capped before rows", async () => {
    const cells = { id: new Array(60).fill("a"), word: Array.from({ length: 60 }, (_, row) => `w${row % 20}`) };
    const unit = { column: id, maxRows: 6, groups: { keys: 1, most: 2 } };
    expect((await answer({ keys, unit }, cells)).map((line) => line.split(" ")[1])).toEqual(["3", "3"]);
  });

  test("nobody else's rows change a person's choice", async () => {
    const own = { id: ["a", "a", "a", "a"], word: ["p", "q", "r", "s"] };
    const joined = { id: ["b", "b", ...own.id], word: ["y", "z", ...own.word] };
    const unit = { column: id, maxRows: 1, groups: { keys: 1, most: 2 } };
    for (let seed = 0; seed < 30; seed++) {
      expect((await answer({ keys, unit }, joined, seed))[0]).toBe((await answer({ keys, unit }, own, seed))[0]);
    }
  });

  test("where a public column shows which row was kept, private cells have no say", async () => {
    const aggregation = {
      keys: [{ type: "text", column: { ...word, public: true } }],
      values: [whole(x)],
      unit: { column: id, maxRows: 1 },
    } as const;
    for (let seed = 0; seed < 30; seed++) {
      const kept = (values) => answer(aggregation, { id: [1, 1, 1], word: ["p", "q", "r"], x: values }, seed);
      expect(await kept([1, 2, 3])).toEqual(await kept([7, 0, 4]));
    }
  });
});

test.each([
  [{ keys: [whole(y)] }, /no column "y"/],
  [{ values: [whole(x, 2 ** 27)], sums: [[0, 0]] }, /at most 2\^52/],
  [{ values: [whole(x)], sums: [[1]] }, /name one or two values/],
  [{ keys: [{ type: "bins", column: x, edges: [2, 1] }] }, /ascending/],
  [{ keys: [{ ...whole(x), blank: 0.5 }] }, /must give integers/],
  [{ keys: [{ type: "levels", column: x, levels: [1] }] }, /is numeric/],
])("an unsound aggregation is refused before any row is read: %#", (aggregation, message) => {
  expect(() => tableSource(tableOf({ x: [1] })).check?.(aggregation as Aggregation)).toThrow(message);
});
