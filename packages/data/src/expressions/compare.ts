// Equality between values of any kind, with SQL's rule that a blank equals nothing.
import type { Expression, Level } from "@hushstat/core";
import { asCell } from "../rows/where.js";
import { expr } from "./build.js";
import { asNumber, asText, constantOf, isBlankPart, placeAmong, spelledNumber, type Part } from "./values.js";

/** A balanced tree keeps a long list shallow. */
function reduced(tests: readonly Expression[], combine: typeof expr.or): Expression {
  const half = tests.length >> 1;
  return half === 0 ? tests[0] : combine(reduced(tests.slice(0, half), combine), reduced(tests.slice(half), combine));
}

/** Whether a column of text or a category is one of some constants. It refuses one that is no level. */
function amongConstants({ column }: Part, items: readonly Part[]): Expression | undefined {
  const values = items.map(constantOf);
  if (!column || column.type === "numeric" || values.includes(undefined) || values.includes("")) return undefined;
  // A column of ids is text, and is often compared with a number.
  const cells = values.map((value) => asCell(column.type === "text" ? String(value) : value, column, ""));
  return expr.isIn(column, [...new Set<Level>(cells)]);
}

export function equal(first: Part, second: Part): Expression {
  const listed = amongConstants(first, [second]) ?? amongConstants(second, [first]);
  if (listed !== undefined) return listed;
  // Empty text is the same as a blank, so that is what a comparison with it asks.
  if (constantOf(first) === "" || constantOf(second) === "")
    return isBlankPart(constantOf(first) === "" ? second : first);
  const [one, other] = [first, second].map(spelledNumber);
  if ([first, second].some(({ isText, levels }) => !isText && !levels))
    return expr.equal(asNumber(one), asNumber(other));
  if (first.isText || second.isText) return { op: "sameText", texts: [asText(first), asText(second)] };
  return expr.equal(first.expression, placeAmong(first.levels ?? [], second, -1));
}

export function isAmong(part: Part, items: readonly Part[]): Expression {
  const listed = amongConstants(part, items);
  if (listed !== undefined) return listed;
  const tests = items.map((item) => equal(part, item));
  // Against constants, either every test is blank or none is, so their sum says as much as a chain of OR.
  const areAlike = items.every((item) => (constantOf(item) ?? "") !== "");
  return areAlike ? expr.less(0, reduced(tests, expr.add)) : reduced(tests, expr.or);
}
