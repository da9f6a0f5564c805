import { toSql } from "pgsql-ast-parser";
import { expect, test } from "vitest";
import { expressionIn, placed, statementsIn } from "../src/expressions/syntax.js";

const printed = (text) => toSql.expr(expressionIn(text));

function refusalOf(text) {
  try {
    statementsIn(text);
  } catch (error) {
    return placed(error, text);
  }
}

test.each([
  ["a-2", "a - 2"],
  ["a * 1e3 + 2.5E-1", "a * 1000.0 + .25"],
  ["a + interval '1' day", "a + interval '1 day'"],
  ["a = 1 is not true", "(a = 1) is not true"],
  ["(a) = (b) is null", "(a = b) is null"],
  ["a /* ( */ + -- it's\n b", "a + b"],
  ["id = 12345678901234567890", "id = '12345678901234567890'"],
])("%j is read as %s", (text, same) => expect(printed(text)).toBe(printed(same)));

test("brackets, quoted text and names stay as they are", () => {
  expect(expressionIn("a = (b is null)").op).toBe("=");
  expect(expressionIn("'it''s 1e9 -- a-2'").value).toBe("it's 1e9 -- a-2");
  expect(expressionIn('a1e9 + "1e9"')).toMatchObject({ left: { name: "a1e9" }, right: { name: "1e9" } });
});

test("a comma at the end of a bracketed SELECT belongs to it", () => {
  expect(expressionIn("exists (select 1 from t, u)").args[0].from).toHaveLength(2);
  expect(expressionIn("a in (select a from t group by a, b)").right.groupBy).toHaveLength(2);
});

test("a subquery in FROM needs no alias", () => {
  expect(statementsIn("select 1 from (select a from t) join (select a from u) v using (a)")[0].from).toMatchObject([
    { alias: expect.stringMatching(/^subquery/) },
    { alias: "v" },
  ]);
});

test("places are those of the original text", () => {
  expect(expressionIn("1.5e10-2 + late").right._location.start).toBe(11);
  expect(refusalOf("select 1e9, 'a\nb'\nfrom t where where")).toMatch(/^at line 3, character 14, it cannot be read\./);
  expect(refusalOf("select a from")).toMatch(/cannot be read at its end/);
  expect(refusalOf(`select ${"1 + ".repeat(3000)}1`)).toMatch(/limit of 10000 characters/);
  expect(refusalOf(`select ${"(".repeat(51)}1${")".repeat(51)}`)).toMatch(/50 levels of brackets/);
});
