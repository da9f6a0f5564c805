import { InputError } from "@hushstat/core";

const tidy = (name: string): string => name.trim().normalize("NFC");
const fold = (name: string): string => tidy(name).normalize("NFKC").toUpperCase().toLowerCase().replace(/\s+/g, " ");

/** Finds the places of a name in a header: those that match exactly, or else those that match in another letter case. */
export function placeFinder(names: readonly string[]): (name: string) => number[] {
  const forms = [String, tidy, fold].map((form) => {
    const places = new Map<string, number[]>();
    names.map(form).forEach((name, place) => places.get(name)?.push(place) ?? places.set(name, [place]));
    return { form, places };
  });
  return (name) => forms.map(({ form, places }) => places.get(form(name))).find(Boolean) ?? [];
}

/** Refuses a second name for one column, since the two could declare it both public and private. */
export function oneNameEach(): (column: string, declared: string) => void {
  const taken = new Map<string, string>();
  return (column, declared) => {
    const earlier = taken.get(column) ?? declared;
    if (earlier !== declared)
      throw new InputError(`columns.${declared}`, `is the same column as "${earlier}". Declare it once.`);
    taken.set(column, declared);
  };
}
