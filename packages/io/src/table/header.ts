// Finds the header. Only the header and what is above it have a say, so no record changes how another is read.
import { InputError, suggest } from "@hushstat/core";
import { fold, tidy } from "../cells/spellings.js";
import { LIMITS } from "../options.js";

/** A line near the top of a file, split in one way. */
export interface Candidate {
  readonly row: number;
  readonly fields: readonly string[];
}

/** Finds the fields that bear a name: those that match exactly, or else those that match in another letter case. */
export function placeFinder(fields: readonly string[]): (name: string) => number[] {
  const [exact, folded] = [tidy, fold].map((form) => {
    const places = new Map<string, number[]>();
    fields.map(form).forEach((field, place) => {
      const known = places.get(field);
      if (known) known.push(place);
      else places.set(field, [place]);
    });
    return places;
  });
  return (name) => exact.get(tidy(name)) ?? folded.get(fold(name)) ?? [];
}

export const filledCount = ({ fields }: Candidate): number => fields.filter((field) => tidy(field) !== "").length;

/** A split at the wrong separator leaves some quoted names unopened. */
const strayQuotes = ({ fields }: Candidate): number => fields.filter((field) => field.startsWith('"')).length;

/** The refusal of a name that the data lacks. */
export function noSuchColumn(name: string, fields: readonly string[], hint = ""): InputError {
  const known = fields.map((field) => tidy(field).slice(0, 60)).filter(Boolean);
  return new InputError(`columns.${name}`, `the data has no such column. ${suggest(name, known)}${hint}`);
}

/** Looks for the first row that has every name. */
export class HeaderSearch {
  /** The best split of each row that was passed over and is not empty. */
  readonly passed: Candidate[] = [];
  /** Whether the names are what is sought, and no row is to be read. */
  readonly isSurvey: boolean = false;

  constructor(
    private readonly names: readonly string[],
    private readonly pinnedRow?: number,
  ) {}

  private matches({ fields }: Candidate): number {
    const folded = new Set(fields.map(fold));
    return this.names.filter((name) => folded.has(fold(name))).length;
  }

  /** Judges one row, split in each possible way. Returns the best split, and whether it is the header. */
  offer<Split extends Candidate>(splits: readonly Split[]): { best: Split; isHeader: boolean } {
    const [{ best, matches }] = splits
      .map((split) => ({ best: split, matches: this.matches(split), quotes: strayQuotes(split) }))
      .sort(
        (one, other) =>
          other.matches - one.matches || one.quotes - other.quotes || other.best.fields.length - one.best.fields.length,
      );
    if (best.row < (this.pinnedRow ?? 0) || filledCount(best) === 0) return { best, isHeader: false };
    if (best.fields.length > LIMITS.columns) {
      throw new InputError("data", `the file has more than the limit of ${LIMITS.columns} columns. Remove some.`);
    }
    if (this.pinnedRow !== undefined && best.row > this.pinnedRow)
      throw new InputError("read.headerRow", `row ${this.pinnedRow} is empty. Give the header's row, counting from 1.`);
    if (!this.isSurvey && matches === this.names.length) return { best, isHeader: true };
    this.passed.push(best);
    if (this.pinnedRow !== undefined || this.passed.length >= LIMITS.headerRows) this.giveUp();
    return { best, isHeader: false };
  }

  /** Each name's place in the header. */
  locate(fields: readonly string[]): number[] {
    const taken = new Map<number, string>();
    const placesOf = placeFinder(fields);
    return this.names.map((name) => {
      const [place, another] = placesOf(name);
      if (another !== undefined) throw new InputError(`columns.${name}`, "the header has it twice. Rename one.");
      // Two names for one column could declare it both public and private.
      if (taken.has(place))
        throw new InputError(`columns.${name}`, `is the same column as "${taken.get(place)}". Declare it once.`);
      taken.set(place, name);
      return place;
    });
  }

  /** Ends a search that found nothing. */
  giveUp(): never {
    if (this.passed.length === 0) throw new InputError("data", "the file is empty. It needs at least a header.");
    const likeliest = this.passed.find((row) => filledCount(row) > 1) ?? this.passed[0];
    const { fields } = this.passed.reduce(
      (best, row) => (this.matches(row) > this.matches(best) ? row : best),
      likeliest,
    );
    const placesOf = placeFinder(fields);
    const name = this.names.find((each) => placesOf(each).length === 0) ?? "";
    const hints = [
      this.passed[0].fields.length === 1 ? " If this is text with several columns, set read.separator." : "",
      /[^ -~]/.test(name) ? " If the file is in a code page, set read.encoding." : "",
    ];
    throw noSuchColumn(name, fields, hints.join(""));
  }
}
