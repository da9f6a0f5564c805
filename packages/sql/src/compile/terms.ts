// Terms and keys as SQL. Each looks at one cell, by the rule that `termReader` defines.
import { InputError, type ColumnSpec, type Level, type Term, type TextKey } from "@hushstat/core";
import { termRange, termReader } from "@hushstat/data/internal";
import type { Dialect, IdForm, Sql, StoredColumn } from "../engine.js";
import { binOf, matchNumber, stepsOf } from "./numbers.js";
import { placesByDay, placesByLoweredText, placesByNumber, placesByText, placesByTidyText } from "./spellings.js";

/** One column's cell at some stage of a query. */
export interface Cell {
  readonly dialect: Dialect;
  readonly stored: StoredColumn;
  raw(): Sql;
  number(): Sql;
}

/** A value that is never NULL, and counts only where `gives` holds. */
export interface Compiled {
  readonly value: Sql;
  readonly gives?: Sql;
  /** Set if matching the value is dear, and it gives nothing just where it equals this. */
  readonly nothing?: number;
  /** What a key stands for, given the engine's answer. */
  readonly decode?: (answer: unknown) => string;
}

const fillOf = ({ missing }: ColumnSpec): Level | undefined => (missing === "skip" ? undefined : missing);

function tidyText({ dialect, stored, raw }: Cell, { name }: ColumnSpec): Sql {
  if (!stored.text) {
    const held = stored.storage === "time" ? "times" : "floating-point numbers";
    throw new InputError(`columns.${name}`, `holds ${held}, not text. Declare its levels, or cast it in a view.`);
  }
  return stored.storage === "text" ? dialect.tidy(stored.text(raw())) : stored.text(raw());
}

/** What a cell's level gives. `codeOf` takes a place among the levels; `other` is for a cell that is not blank. */
function matchLevel(
  cell: Cell,
  column: ColumnSpec,
  levels: readonly Level[],
  { codeOf, blank, other }: { codeOf: (place: number) => number; blank: number; other: number },
): Sql {
  const { dialect, stored } = cell;
  const coded = <Key>(places: ReadonlyMap<Key, number>): Map<Key, number> =>
    new Map([...places].map(([key, place]) => [key, codeOf(place)]));
  const byNumber = (places: ReadonlyMap<number, number>): Sql => {
    const matched = matchNumber(dialect, cell.number(), coded(places), other);
    return dialect.choose(dialect.isBlank(cell.number()), dialect.double(blank), matched);
  };
  if (stored.storage === "time") return byNumber(placesByDay(levels));
  if (!stored.text) return byNumber(placesByNumber(levels, { withTruths: column.type === "categorical" }));

  const byText = (text: Sql, places: ReadonlyMap<string, number>, otherwise: Sql): Sql =>
    dialect.lookup(text, coded(places).set("", blank), otherwise);
  const tidy = tidyText(cell, column);
  if (column.type === "text") return byText(tidy, placesByTidyText(levels), dialect.double(other));

  const numbers = placesByNumber(levels);
  const hasPoint = stored.storage === "text" || stored.storage === "decimal";
  const last = hasPoint && numbers.size > 0 ? byNumber(numbers) : dialect.double(other);
  const lowered = byText(dialect.lower(tidy), placesByLoweredText(levels), last);
  const loose = stored.storage === "text" ? byText(tidy, placesByTidyText(levels), lowered) : lowered;
  // Most cells are spelled as declared, and skip the tidying.
  return byText(stored.text(cell.raw()), placesByText(levels), loose);
}

function sketchCellOf(cell: Cell, term: Extract<Term, { type: "hash" }>): Compiled {
  const [{ dialect }, { column }] = [cell, term];
  if (!dialect.sketchCell || column.type === "categorical") {
    const cause = dialect.sketchCell ? "an engine takes no category" : `this ${dialect.name} lacks XXH64, the hash`;
    throw new InputError("method", `${cause} for a sketch. Use distinct-count, or export the column to a file.`);
  }
  const { value, gives } = column.type === "text" ? compileText(cell, column) : compileIdentity(cell, column);
  const hashed = dialect.sketchCell(value, column.type === "numeric", term);
  if (!gives || term.blank === undefined) return { value: dialect.truncate(hashed), gives };
  return { value: dialect.truncate(dialect.choose(gives, hashed, dialect.double(term.blank))) };
}

/** A term as a 64-bit integer. */
export function compileTerm(cell: Cell, term: Term): Compiled {
  if (term.type === "hash") return sketchCellOf(cell, term);
  const { dialect } = cell;
  const [read, nothing] = [termReader(term), termRange(term)[0] - 1];
  const orNothing = (integer = NaN): number => (Number.isNaN(integer) ? nothing : integer);
  const blank = orNothing(read(null));

  if (term.type === "levels") {
    const { column } = term;
    if (cell.stored.levels) {
      // The last code is that of a blank, or of a place that is none.
      const codes = [...cell.stored.levels.map((level) => orNothing(read(level))), blank];
      const [place, last] = [cell.raw(), dialect.double(codes.length - 1)];
      const isListed = `${place} >= ${dialect.double(0)} AND ${place} < ${last} AND ${place} = floor(${place})`;
      const value = dialect.truncate(dialect.pick(dialect.truncate(dialect.choose(isListed, place, last)), codes));
      return { value, gives: codes.includes(nothing) ? `${value} <> ${nothing}` : undefined };
    }
    const levels = column.type === "categorical" ? column.levels : term.levels;
    const codes = levels.map((level) => orNothing(read(level)));
    const other = column.type === "categorical" ? blank : orNothing(term.other);
    const value = dialect.truncate(matchLevel(cell, column, levels, { codeOf: (place) => codes[place], blank, other }));
    if (![...codes, blank, other].includes(nothing)) return { value };
    return { value, gives: `${value} <> ${nothing}`, nothing: cell.stored.storage === "text" ? nothing : undefined };
  }
  const number = cell.number();
  const isBlank = dialect.isBlank(number);
  const value =
    term.type === "steps"
      ? stepsOf(dialect, number, term, blank)
      : dialect.choose(isBlank, dialect.double(blank), binOf(dialect, number, term.edges, term.codes));
  return { value: dialect.truncate(value), gives: blank === nothing ? `NOT ${isBlank}` : undefined };
}

export function compileText(cell: Cell, column: ColumnSpec): Compiled {
  const [{ dialect }, text, fill] = [cell, tidyText(cell, column), String(fillOf(column) ?? "")];
  if (fill === "") return { value: text, gives: `${text} <> ''` };
  return { value: dialect.choose(`${text} = ''`, dialect.text(fill), text) };
}

/** A category as its place among the levels. */
function compileCategory(cell: Cell, column: Extract<ColumnSpec, { type: "categorical" }>): Compiled {
  const levels = [...new Set([...column.levels, fillOf(column) ?? ""].map(String))].filter(Boolean);
  return { ...compileTerm(cell, { type: "levels", column, levels }), decode: (place) => levels[Number(place)] };
}

/** A value that two cells share if they read the same. It is never a hash, which could take two people for one. */
export function compileIdentity(cell: Cell, column: ColumnSpec): Compiled {
  if (column.type === "categorical") return compileCategory(cell, column);
  const [{ dialect, stored }, fill] = [cell, fillOf(column)];
  if (column.type === "text") {
    if (stored.storage === "integer" && fill === undefined)
      return { value: `coalesce(${cell.raw()}, 0)`, gives: `${cell.raw()} IS NOT NULL` };
    if (stored.text || fill !== undefined) return compileText(cell, column);
  }
  const isBlank = dialect.isBlank(cell.number());
  // Adding 0 turns -0 into 0.
  const value = dialect.choose(
    isBlank,
    dialect.double(Number(fill ?? 0) + 0),
    `(${cell.number()} + ${dialect.double(0)})`,
  );
  return { value, gives: fill === undefined ? `NOT ${isBlank}` : undefined };
}

/** Whose a row is. Ids are equal where the engine says so, and despite padding. */
export function compilePerson(cell: Cell, name: string, carry: (stored: Sql) => Sql): Compiled {
  const { stored } = cell;
  if (stored.ownerForm) return { value: cell.raw() };
  if (stored.isRounded) {
    throw new InputError(
      `columns.${name}`,
      "has more digits than the engine keeps, so ids could merge. Store it as text.",
    );
  }
  const identity = compileIdentity(cell, { name, type: "text" });
  if (!stored.id) return identity;
  const value = stored.id(identity.value, carry);
  // A window cannot stand in a condition, and is blank exactly where the row's own text is.
  return { value, gives: cell.dialect.isFlat ? `${value} <> ''` : identity.gives };
}

/** The form of what {@link compilePerson} gives. */
export function idFormOf({ isFlat }: Dialect, stored: StoredColumn): IdForm {
  if (stored.ownerForm) return stored.ownerForm;
  if (stored.storage === "integer") return { kind: "integer", integerType: stored.integerType };
  return { kind: !stored.text ? "double" : stored.id && !isFlat ? "collated" : "text" };
}

export function compileKey(cell: Cell, key: Term | TextKey): Compiled {
  if (key.type !== "text") return compileTerm(cell, key);
  if (key.column.type === "categorical") return compileCategory(cell, key.column);
  const { value, gives } = compileText(cell, key.column);
  return { value: cell.dialect.wellFormed?.(value) ?? value, gives, decode: String };
}
