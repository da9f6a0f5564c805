// The spellings of declared levels. Engines differ in what they know of Unicode, so the variants are listed here, and
// an engine only trims a cell, lowers A to Z, and looks it up.
import type { Level } from "@hushstat/core";
import { isoDays } from "@hushstat/data/internal";
import { PADDING, TRUTHS } from "../text-rules.js";

const ENDS = new RegExp(`^[${PADDING}]+|[${PADDING}]+$`, "g");

const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const trim = (level: Level): string => String(level).replace(ENDS, "");
const inBothForms = (text: string): string[] => [text, text.normalize("NFC"), text.normalize("NFD")];

/** Each level's place by each of its keys. A key that two levels share finds neither. */
function placesBy<Key>(levels: readonly Level[], keysOf: (level: Level) => Key[]): Map<Key, number> {
  const [places, shared] = [new Map<Key, number>(), new Set<Key>()];
  levels.forEach((level, place) => {
    for (const key of keysOf(level)) {
      if ((places.get(key) ?? place) !== place) shared.add(key);
      places.set(key, place);
    }
  });
  for (const key of shared) places.delete(key);
  return places;
}

/** Only a pair of levels is a truth value: beside M, the level F is not false. */
function truthsOf(levels: readonly Level[]): (level: Level) => number[] {
  const truthOf = (level: Level): number => TRUTHS.get(trim(level).toLowerCase()) ?? NaN;
  const isPair = levels.length === 2 && truthOf(levels[0]) + truthOf(levels[1]) === 1;
  return (level) => (isPair ? [truthOf(level)] : []);
}

/** Places by a cell's text as it is. */
export const placesByText = (levels: readonly Level[]): Map<string, number> =>
  placesBy(levels, (level) => [String(level)]);

/** Places by a cell's tidy text. */
export const placesByTidyText = (levels: readonly Level[]): Map<string, number> =>
  placesBy(levels, (level) => inBothForms(trim(level)));

/** Places by a cell's tidy text with A to Z lowered. Other letters may be as declared, small, capital or initial. */
export function placesByLoweredText(levels: readonly Level[]): Map<string, number> {
  const truths = truthsOf(levels);
  return placesBy(levels, (level) => {
    const [text, small] = [trim(level), trim(level).toLowerCase()];
    const initials = [/^\p{L}/u, /(?<![\p{L}\p{M}])\p{L}/gu].map((start) =>
      small.replace(start, (letter) => letter.toUpperCase()),
    );
    const words = [...TRUTHS].flatMap(([word, truth]) => (truths(level).includes(truth) ? word : []));
    return [text, small, text.toUpperCase(), ...initials, ...words].flatMap(inBothForms).map(lowerAscii);
  });
}

/** Places by a cell's number, so that 1.0 is the level 1. */
export function placesByNumber(levels: readonly Level[], { withTruths = false } = {}): Map<number, number> {
  const truths = truthsOf(withTruths ? levels : []);
  return placesBy(levels, (level) => {
    const number = Number(level);
    return Math.abs(number) < Number.MAX_VALUE && String(number) === String(level) ? [number] : truths(level);
  });
}

/** Places by a cell's days since 1970, for levels in ISO 8601. */
export const placesByDay = (levels: readonly Level[]): Map<number, number> =>
  placesBy(levels, (level) => [isoDays(level) ?? []].flat());
