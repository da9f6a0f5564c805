/**
 * What can be said about one cell. A `fate` says that the cell is missing, and why; without one, the cell was read on
 * an assumption. `text` completes "3 cells ...".
 */
export interface Remark {
  readonly fate?: "blank" | "unreadable" | "undeclared";
  readonly text?: string;
}

/** A cell's value, if it has one, and what there is to say about it. */
export interface Reading<Value> {
  readonly value?: Value;
  readonly remark?: Remark;
}

const unreadable = (text: string): Remark => ({ fate: "unreadable", text });

export const REMARKS = {
  blank: { fate: "blank" },
  spelledBlank: { fate: "blank", text: "read as missing from a spelling such as NA; read.missing lists the spellings" },
  missingCode: { fate: "blank", text: "with a code that the file declares missing, so missing" },
  undeclared: { fate: "undeclared", text: "of no declared level, so missing; add the level if it is public knowledge" },
  junk: unreadable("unreadable as a number, so missing"),
  percent: unreadable("with a percent sign, which could mean 12 or 0.12, so missing; save plain numbers"),
  otherMark: unreadable("with another decimal mark than read.decimal, so missing"),
  ambiguousDate: unreadable("with a date such as 01/02/2024, so missing; set read.dates to day-first or month-first"),
  badDate: unreadable("with a two-digit year or a date that does not exist, so missing; save dates as 2024-01-31"),
  nested: unreadable("holding a list, an object or bytes, so missing"),
  repeatedKey: unreadable("under two keys that differ only in letter case, so missing"),
  error: unreadable("holding a spreadsheet error, so missing"),
  unsavedFormula: unreadable(
    "holding a formula with no saved result, so missing; recalculate the workbook in a spreadsheet program, and save it",
  ),
  /** The whole row is told about once. */
  spoiledRow: { fate: "unreadable" },
  decimalComma: { text: "read with a decimal comma; read.decimal pins the mark" },
  commaAsDecimal: { text: 'such as 1,234 read with a decimal comma; if it marks thousands, set read.decimal to "."' },
  commaAsThousands: {
    text: 'such as 1,234 read as thousands; if the comma is the decimal mark, set read.decimal to ","',
  },
  pointAsDecimal: { text: 'such as 1.234 read with a decimal point; if it marks thousands, set read.decimal to ","' },
  grouped: { text: "read with thousands separators; read.decimal pins the decimal mark" },
  accounting: { text: "such as (5) or 5- read as negative" },
  currency: { text: "read without the currency sign" },
  truth: { text: "read as a spelling of true or false" },
  date: { text: "read as days since 1970-01-01" },
  dateOrder: { text: "with a date read in the only order of day and month that fits; read.dates pins it" },
  percentStyle: { text: "shown as a percentage and read as a fraction, so that 12% is 0.12" },
  byLabel: { text: "read by the value label; to match levels with the codes alone, set read.valueLabels to false" },
  byCode: {
    text: "with a value label, read as the code; declare levels to use the labels, and list a code for no answer in read.missing",
  },
  windows: { text: "not in UTF-8, read as Windows-1252; read.encoding pins the code page" },
  notUtf8: unreadable("not in the UTF-8 that read.encoding pins, so missing"),
} as const satisfies Record<string, Remark>;

/** A cell that a format's reader has already judged. */
export class Judged {
  constructor(
    readonly remark: Remark,
    readonly cell?: unknown,
  ) {}
}
