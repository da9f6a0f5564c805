import { insecureSeededRandom } from "@hushstat/core";
import { expect, test } from "vitest";
import {
  copyOf,
  expr,
  hasOneRowEach,
  narrowed,
  storedByTable,
  tableOf,
  tablesSource,
  textOf,
  validateRows,
  Workspace,
} from "../src/internal.js";
import { numeric, PEOPLE, randomRows, scanOf, shopRecords, shopTables, showing, text, without } from "./shop.js";

const [id, at, code, zone] = [text("id"), numeric("at"), text("code"), text("zone")];
const [laterAt, mark] = [numeric("later"), numeric("mark")];
const TABLES = {
  visits: tableOf(5, [
    [id, ["ann", "ann", "bob", "cy", null]],
    [at, [1, 5, 2, 3, 1]],
    [code, ["DE", "FR", "DE", null, "DE"]],
  ]),
  orders: tableOf(4, [
    [id, ["ann", "ann", "bob", null]],
    [at, [2, 4, 1, 9]],
  ]),
  zones: tableOf(4, [
    [code, ["DE", "FR", "FR", null]],
    [zone, ["EU", "EU", "west", "none"]],
  ]),
};
const [visits, orders] = ["visits", "orders"].map((table) => ({ type: "scan", table, owner: id }));
const withOrders = {
  type: "join",
  from: visits,
  other: orders,
  columns: [copyOf(at)],
  otherColumns: [copyOf(at, "later")],
};
const withZones = {
  ...{ type: "join", from: visits, other: { type: "scan", table: "zones", isPublic: true } },
  ...{ columns: [copyOf(at)], otherColumns: [copyOf(zone)], keys: [[textOf(code), textOf(code)]] },
};
const isLater = expr.less(at, laterAt);

function linesOf(rows) {
  validateRows(rows);
  const { rowCount, columns } = new Workspace((name) => TABLES[name]).table(rows);
  return Array.from({ length: rowCount }, (_, row) =>
    Array.from(columns.values(), ({ cells }) => cells[row] || "-").join(" "),
  ).sort();
}

test.each([
  ["inner", undefined, ["ann 1 2", "ann 1 4", "ann 5 2", "ann 5 4", "bob 2 1"]],
  ["inner", isLater, ["ann 1 2", "ann 1 4"]],
  ["left", undefined, ["ann 1 2", "ann 1 4", "ann 5 2", "ann 5 4", "bob 2 1", "cy 3 -"]],
  ["left", isLater, ["ann 1 2", "ann 1 4", "ann 5 -", "bob 2 -", "cy 3 -"]],
  ["mark", undefined, ["ann 1 1", "ann 5 1", "bob 2 1", "cy 3 -"]],
  ["mark", isLater, ["ann 1 1", "ann 5 -", "bob 2 -", "cy 3 -"]],
])("a join of kind %s pairs rows within a person, and a blank id with nobody: %#", (kind, condition, expected) =>
  expect(linesOf({ ...withOrders, kind, condition, mark: kind === "mark" ? mark : undefined })).toEqual(expected),
);

test("a repeated public key repeats a person's row, and matches nothing where a row owns itself", () => {
  expect(linesOf({ ...withZones, kind: "left" })).toEqual(["ann 1 EU", "ann 5 EU", "ann 5 west", "bob 2 EU", "cy 3 -"]);
  const from = { type: "scan", table: "visits" };
  expect(linesOf({ ...withZones, kind: "left", from })).toEqual(["1 EU", "1 EU", "2 EU", "3 -", "5 -"]);
});

test("a join can give two rows to a person who had one, unless the other side has one too", () => {
  const [from, other] = [visits, orders].map((rows) => ({ type: "group-by-owner", from: rows, keys: [], totals: [] }));
  const joins = [withOrders, withZones, { ...withOrders, other }].map((join) => ({ ...join, kind: "left", from }));
  expect([...joins, { ...joins[0], kind: "mark" }].map(hasOneRowEach)).toEqual([false, false, true, true]);
});

test("each side of a join of many rows with many is limited first", () => {
  const busy = tableOf(20_000, [[id, Array(20_000).fill("ann")]]);
  const rows = {
    type: "join",
    kind: "inner",
    from: visits,
    other: visits,
    columns: [],
    otherColumns: [],
    sideRows: 30,
  };
  expect(new Workspace(busy).table(rows).rowCount).toBe(900);
});

test.each([
  [{ ...withZones, from: withZones.other, other: visits }, /rows of a public table by what private ones hold/],
  [{ ...withOrders, other: { type: "scan", table: "orders" } }, /needs a person in both/],
  [{ ...withOrders, from: { ...visits, day: at } }, /a person's day with one that has no day/],
  [{ ...withZones, keys: [] }, /on no key/],
  [{ ...withZones, keys: [[textOf(code), 1]] }, /a text with a number/],
  [{ ...withOrders, otherColumns: [copyOf(code, "id")] }, /"id", which holds the ids/],
  [{ ...withOrders, otherColumns: [copyOf(at)] }, /one name/],
  [{ ...withOrders, condition: textOf(zone) }, /"zone", which neither side brings/],
  [{ type: "derive", from: visits, columns: [copyOf(code, "id")] }, /"id", which holds the ids/],
])("a tree that breaks the rules is refused before a row is read: %#", (rows, message) =>
  expect(() => tablesSource(TABLES).check({ from: { kind: "inner", ...rows } })).toThrow(message),
);

test("only the columns that are wanted are read", () => {
  const read = storedByTable(narrowed({ ...withZones, kind: "inner" }, [zone]), [zone]);
  expect(Array.from(read, ([table, columns]) => [table, columns.map(({ name }) => name)])).toEqual([
    ["visits", ["code", "id"]],
    ["zones", ["zone", "code"]],
  ]);
});

async function shown(tables, tree) {
  const [{ keys, rows }] = await tablesSource(tables, insecureSeededRandom(1)).totals([showing(tree)]);
  return Array.from(rows, (count, group) => [...keys.map((list) => list[group]), count]).sort();
}

test("in a random tree, nobody's rows depend on another person, on the order of rows or on chunks", async () => {
  for (let seed = 0; seed < 120; seed++) {
    const [tree, records, person] = [randomRows(seed, { sideRows: 2 }), shopRecords(seed), seed % PEOPLE];
    const all = await shown(shopTables(records), tree);
    const chunked = Object.entries(without(records, person)).map(([name, rows]) => [
      name,
      (add) => [rows.slice(7), rows.slice(0, 7).reverse()].forEach((part) => add(shopTables({ [name]: part })[name])),
    ]);
    expect(await shown(Object.fromEntries(chunked), tree), `seed ${seed}`).toEqual(
      all.filter(([owner]) => owner !== String(person)),
    );
    // A task leaves out the cap on such rows.
    if (hasOneRowEach(tree.rows))
      expect(all.map((line) => line.at(-1))).toEqual([...new Set(all.map(([owner]) => owner))].map(() => 1));
  }
});

test("a person's day is an owner of its own, and a row without a day has none", async () => {
  const orders = [20_454, 20_454.9, 20_455, null].map((day) => ({ user_id: 7, at: day }));
  const rows = { ...scanOf("orders"), day: at };
  expect(await shown(shopTables({ orders }), { rows, columns: [] })).toEqual([
    ["20454 7", 2],
    ["20455 7", 1],
  ]);
});
