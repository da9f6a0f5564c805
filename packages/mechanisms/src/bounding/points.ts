import { InputError, suggest, type Cells } from "@hushstat/core";
import { isBlank, isList, pluck } from "@hushstat/data/internal";

/** Records of one or more coordinates: a list of cells, a list of rows (arrays or objects), or whole columns. */
export type Points = Cells | { readonly columns: readonly Cells[] };

/** The number of records. Refuses what is not {@link Points}. */
export function countPoints(points: Points, path = "data"): number {
  if (isList(points)) return points.length;
  const columns = points?.columns;
  if (!Array.isArray(columns) || columns.length === 0 || !columns.every(isList)) {
    throw new InputError(path, "must be a list of values, a list of rows, or { columns: [...] }.");
  }
  if (columns.some((column) => column.length !== columns[0].length)) {
    throw new InputError(path, "has columns of different lengths. Give each one cell a row.");
  }
  return columns[0].length;
}

/**
 * The number of coordinates of points whose columns are not declared. It is part of their public shape, so rows that
 * disagree on it are refused: any rule that settled the matter would let one row change how all others are read.
 */
export function widthOfPoints(points: Points): number {
  if (!isList(points)) return points.columns.length;
  if (!Array.isArray(points)) return 1;
  const widths = new Set<number>();
  for (const row of points) widths.add(isList(row) ? row.length : Number(!isBlank(row)));
  widths.delete(0);
  if (widths.size > 1)
    throw new InputError("data", "its rows differ in length. Declare the columns, or pass { columns }.");
  return [...widths][0] ?? 1;
}

/** One list of cells for each name. A row that is an object is read by name, an array by position. */
export function toColumns(points: Points, names: readonly (string | undefined)[]): readonly Cells[] {
  if (!isList(points)) return names.map((_, axis) => points.columns[axis] ?? new Array(countPoints(points)));
  if (!Array.isArray(points) && names.length === 1) return [points];
  return names.map((name, axis) =>
    pluck(points, (row: unknown) => {
      if (isList(row)) return row[axis];
      if (typeof row === "object") return (row as Record<string, unknown>)[name ?? axis];
      return axis === 0 ? row : undefined;
    }),
  );
}

/** Refuses two inputs that do not pair up row by row. Their number is public under replace-one. */
export function requirePaired(data: { readonly x: Points; readonly y: Points }, least = 1): number {
  const [rows, others] = [countPoints(data?.x, "x"), countPoints(data.y, "y")];
  if (rows !== others) throw new InputError("y", `has ${others} rows and x has ${rows}. Give one y for each x.`);
  if (rows < least) throw new InputError("x", `has ${rows} rows. This method needs at least ${least}.`);
  return rows;
}

/**
 * Refuses the wrong number of columns, or rows of which none has the declared shape. That is a fault of the program,
 * and counts as public. A row of another shape among good ones is read as far as it goes, since an error would give it away.
 */
export function requireShape(
  x: Points,
  features: readonly { readonly name?: string }[],
  path = "x",
  declaredBy = "features",
): void {
  const width = features.length;
  const refuse = (problem: string): never => {
    throw new InputError(path, `${problem} and ${declaredBy} lists ${width}. Give one for each, in the same order.`);
  };
  if (!isList(x)) {
    if (x.columns.length !== width) refuse(`has ${x.columns.length} columns`);
    return;
  }
  const isNamed = features.every(({ name }) => name !== undefined);
  const isObject = (row: unknown): boolean => typeof row === "object" && row !== null && !isList(row);
  const fits = (row: unknown): boolean =>
    isList(row) ? row.length === width : isObject(row) ? isNamed : width === 1 || isBlank(row);
  for (let row = 0; row < x.length; row++) if (fits(x[row])) return;
  if (x.length === 0) return;
  if (isObject(x[0])) throw new InputError(declaredBy, "need names, since the rows are objects. Give each a name.");
  refuse("has another number of cells to a row,");
}

/** As {@link requireShape}, for a model's input. An absent key is a blank, unless all are absent or one looks misspelt. */
export function requireModelInput(rows: Points, features: readonly { readonly name?: string }[], path: string): void {
  requireShape(rows, features, path);
  const objects = Array.isArray(rows)
    ? rows.filter((row) => typeof row === "object" && row !== null && !isList(row))
    : [];
  const names = features.flatMap(({ name }) => name ?? []);
  const absent = objects.length === 0 ? [] : names.filter((name) => !objects.some((row) => name in row));
  const isMisspelt = (name: string): boolean =>
    suggest(
      name,
      Object.keys(objects[0]).filter((key) => !names.includes(key)),
    ).startsWith("Did you mean");
  const slip = absent.length === names.length ? absent[0] : absent.find(isMisspelt);
  if (slip !== undefined) throw new InputError(path, `has no key "${slip}". Give each feature, with null for a blank.`);
}
