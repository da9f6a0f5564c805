import { InputError } from "@hushstat/core";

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
