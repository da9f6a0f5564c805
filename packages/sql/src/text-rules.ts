// The rules for text that all engines share. The patterns mean the same to RE2 and to PostgreSQL.
import { ANY_RUN } from "@hushstat/data/internal";

/** White space as JavaScript has it, and the zero-width space. */
export const PADDING =
  " \t\n\v\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b\u2028\u2029\u202f\u205f\u3000\ufeff";

/** Text of more bytes keeps its Unicode form. Composing takes quadratic time at worst, so one cell could stall a query. */
export const LONGEST_COMPOSED = 4096;

/** Longer text is not a number. */
export const LONGEST_NUMBER = 400;
export const DECIMAL = "^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?$";

export const INFINITIES: ReadonlyMap<string, number> = new Map(
  ["inf", "infinity"].flatMap((word) => [
    [word, Infinity],
    [`+${word}`, Infinity],
    [`-${word}`, -Infinity],
  ]),
);

export const TRUTHS: ReadonlyMap<string, number> = new Map([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, 1] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, 0] as const),
]);

export { DAY_MILLISECONDS } from "@hushstat/data/internal";

/** Whether every engine can hold this text: it has no NUL, and no half of a surrogate pair. */
export const isStorable = (text: string): boolean => !/[\0\p{Surrogate}]/u.test(text);

/** A pattern of LIKE for RE2, to be matched with a whole text. `.` must match a line end too. */
export function patternForRe2(parts: readonly (string | number)[]): string {
  const plain = (character: string): string =>
    /[ -~]/.test(character) ? character.replace(/[^\w ]/, "\\$&") : character;
  return parts.map((part) => (typeof part === "string" ? plain(part) : part === ANY_RUN ? ".*" : ".")).join("");
}
