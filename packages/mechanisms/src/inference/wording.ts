/** A number for a warning, to a few significant digits. */
export const shortly = (value: number, digits = 3): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: digits });

const MOST_NAMED = 8;

/** Some names for a warning, as in `"a", "b" and "c"`. Of a long list it gives the first few. */
export function quoted(names: readonly unknown[], last: "and" | "or"): string {
  const all = names.map((name) => `"${name}"`);
  if (all.length > MOST_NAMED) all.splice(MOST_NAMED - 1, Infinity, `${all.length - MOST_NAMED + 1} others`);
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} ${last} ${all.at(-1)}` : all.join();
}

/**
 * Says what each group has too little of, with one sentence for the groups that lack the same. A key that is `undefined`
 * stands for all the data.
 */
export function groupsLack(keys: readonly unknown[], lacks: readonly (string | undefined)[]): string[] {
  return [...new Set(lacks.filter(Boolean))].map((lack) => {
    const own = keys.filter((_, place) => lacks[place] === lack);
    if (own[0] === undefined) return `The data have ${lack}.`;
    return own.length > 1 ? `The groups ${quoted(own, "and")} have ${lack}.` : `The group "${own[0]}" has ${lack}.`;
  });
}
