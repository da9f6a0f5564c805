// The ways in which people spell the same text, a missing value, and true and false.
import type { ReadOptions } from "../options.js";

const PLAIN = /^[!-~](?:[ -~]*[!-~])?$/;
// Fixed-width exports pad with NULs, and web pages with zero-width spaces.
const isPadding = (character: string): boolean => /[\s\0\u200B]/.test(character);

/** Text without padding, in Unicode's composed form. */
export function tidy(text: string): string {
  if (PLAIN.test(text)) return text;
  let [start, end] = [0, text.length];
  while (start < end && isPadding(text[start])) start++;
  while (end > start && isPadding(text[end - 1])) end--;
  return text.slice(start, end).normalize("NFC");
}

/** Text without its differences of letter case, character width and spacing. */
export function fold(text: string): string {
  return tidy(text).normalize("NFKC").toUpperCase().toLowerCase().replace(/\s+/g, " ");
}

const MISSING = new Set("na n/a n.a. #n/a <na> nan -nan nat null (null) none nil missing \\n . - -- – — ?".split(" "));
/** In free text, `Null` and `Nan` are names. */
const MISSING_TEXT = new Set("NA N/A n/a #N/A <NA> NaN NULL null None \\N".split(" "));

/** Whether tidy text spells a missing value. */
export function missingTest({ missing }: ReadOptions, isFreeText: boolean): (text: string) => boolean {
  if (isFreeText && !missing) return (text) => MISSING_TEXT.has(text);
  const spellings = missing ? new Set(missing.map((spelling) => fold(String(spelling)))) : MISSING;
  return (text) => spellings.has(fold(text));
}

const TRUTHS = new Map([
  ..."true t yes y 1 wahr vrai verdadero".split(" ").map((word) => [word, true] as const),
  ..."false f no n 0 falsch faux falso".split(" ").map((word) => [word, false] as const),
]);

/** The truth value that text spells, if any. */
export const truthOf = (text: string): boolean | undefined => TRUTHS.get(fold(text));
