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

export class HeaderSurvey extends HeaderSearch {
  override readonly isSurvey = true;

  constructor(private readonly givenRow?: number) {
    super([], givenRow);
  }

  override giveUp(): never {
    if (this.passed.length === 0) super.giveUp();
    throw new SurveyDone();
  }

  /** The first row that is about as wide as most. One that looks like a record is refused, so that none is copied. */
  result(): { names: string[]; headerRow?: number } {
    const usual = this.passed.map(widthOf).sort((one, other) => one - other)[this.passed.length >> 1];
    const place = this.passed.findIndex((row) => widthOf(row) > (2 * usual) / 3);
    const { row, fields } = this.passed[place];
    const names = [...new Set(fields.map(tidy))].filter(Boolean);
    const isValue = (name: string): boolean => Boolean(readNumber(name, { leansToComma: false }) ?? readDate(name));
    if (this.givenRow === undefined && this.passed.length > 1 && names.some(isValue)) {
      throw new InputError(
        "data",
        `row ${row} holds numbers or dates, so it may not be a header. Add a header, or give its row with --header-row.`,
      );
    }
    return { names, ...((place > 0 || this.givenRow) && { headerRow: row }) };
  }
}
