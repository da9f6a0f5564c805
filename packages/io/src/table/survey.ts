// Finds a header without being told its names.
import { InputError } from "@hushstat/core";
import { readDate } from "../cells/date-text.js";
import { readNumber } from "../cells/number-text.js";
import { tidy } from "../cells/spellings.js";
import { filledCount, HeaderSearch, type Candidate } from "./header.js";

/** Stops a reader once the survey has seen enough. */
export class SurveyDone extends Error {}

/** An unnamed first column, as R and pandas write, counts as named. */
const widthOf = (row: Candidate): number => filledCount(row) + Number(tidy(row.fields[0]) === "");

// eslint-disable-next-line no-control-regex -- no name of a column holds these
const BINARY = /[\0-\x08\x0e-\x1f]/;

const isValue = (field = ""): boolean =>
  Boolean(readNumber(tidy(field), { leansToComma: false }) ?? readDate(tidy(field)));

/** Why the row at `place` could be a record, if anything suggests that. */
function doubtAbout(rows: readonly Candidate[], place: number): string | undefined {
  const [{ fields }, below] = [rows[place], rows.slice(place + 1)];
  if (rows.length > 1 && fields.some((field) => isValue(field))) return "holds numbers or dates";
  // Names stand out from a column of numbers. Without one, only its place at the top speaks for a header.
  if (below.some((row) => row.fields.some((field, at) => isValue(field) && tidy(fields[at] ?? "") !== "")))
    return undefined;
  if (place > 0) return "is not the first, and looks like those below it";
  const recurs = (field: string, at: number): boolean =>
    tidy(field) !== "" && below.some((row) => row.fields[at] === field);
  return fields.some(recurs) ? "holds a value that comes again below it" : undefined;
}

export class HeaderSurvey extends HeaderSearch {
  override readonly isSurvey = true;

  constructor(private readonly givenRow?: number) {
    super([], givenRow);
  }

  override giveUp(): never {
    if (this.passed.length === 0) super.giveUp();
    throw new SurveyDone();
  }

  /** The first row that is about as wide as most. One that could be a record is refused, so that none is copied. */
  result(): { names: string[]; headerRow?: number } {
    const usual = this.passed.map(widthOf).sort((one, other) => one - other)[this.passed.length >> 1];
    const place = this.passed.findIndex((row) => widthOf(row) > (2 * usual) / 3);
    const { row, fields } = this.passed[place];
    const names = [...new Set(fields.map(tidy))].filter(Boolean);
    if (this.passed.slice(0, place + 1).some((seen) => seen.fields.some((field) => BINARY.test(tidy(field))))) {
      throw new InputError(
        "data",
        "the file is not text, nor xlsx, Parquet, Arrow, Stata or SPSS. Save it as CSV, or set read.encoding.",
      );
    }
    const doubt = this.givenRow === undefined ? doubtAbout(this.passed, place) : undefined;
    if (doubt) {
      throw new InputError(
        "data",
        `row ${row} ${doubt}, so it may not be a header. Add a header, or give its row with --header-row.`,
      );
    }
    return { names, ...((place > 0 || this.givenRow) && { headerRow: row }) };
  }
}
