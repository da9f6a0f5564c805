/** A number for a warning, to a few significant digits. */
export const shortly = (value: number, digits = 3): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: digits });

/** Some names for a warning, as in `"a", "b" and "c"`. */
export function quoted(names: readonly unknown[], last: "and" | "or"): string {
  const all = names.map((name) => `"${name}"`);
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} ${last} ${all.at(-1)}` : all.join();
}
