import { parseTable } from "@hushstat/io";

export const COLUMNS = [
  { name: "age", type: "numeric" },
  { name: "income", type: "numeric" },
  { name: "smoker", type: "categorical", levels: [false, true] },
  { name: "city", type: "categorical", levels: ["Zürich", "São Paulo", "None"] },
  { name: "joined", type: "numeric" },
  { name: "note", type: "text" },
];

/** The sample as text, header first. The files in samples/ hold it too, as pyarrow and openpyxl write it. */
export const GRID = [
  COLUMNS.map(({ name }) => name),
  ["34", "1250.5", "true", "Zürich", "2020-03-01", "a, b"],
  ["51", "48000", "false", "São Paulo", "2021-12-25", "plain"],
  ["", "-0.25", "true", "Zürich", "2019-07-04", "two\nlines"],
  ["7", "1234567.12", "false", "None", "2022-01-13", "€ 👩"],
];

export const EXPECTED = [
  [34, 51, NaN, 7],
  [1250.5, 48000, -0.25, 1234567.12],
  [true, false, true, false],
  ["Zürich", "São Paulo", "Zürich", "None"],
  [18322, 18986, 18081, 19005],
  ["a, b", "plain", "two\nlines", "€ 👩"],
];

export const cellsOf = (table) => [...table.columns.values()].map(({ cells }) => Array.from(cells));
export const notesOf = (table) => table.report.notes.join("\n");
export const read = (content, options, columns = COLUMNS) => parseTable(Buffer.from(content), columns, options);

export function csvOf(grid = GRID, { separator = ",", end = "\n", quoteAll = false, gap = "" } = {}) {
  const quote = (cell) =>
    quoteAll || /["\r\n]/.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return grid.map((row) => row.map(quote).join(separator + gap) + end).join("");
}

/** The grid with other cells in one column. */
export function withColumn(name, cells) {
  return GRID.map((row, index) => (index === 0 ? row : row.with(GRID[0].indexOf(name), cells[index - 1])));
}
