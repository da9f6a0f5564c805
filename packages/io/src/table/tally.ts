/** How often each thing was seen, and where first. */
export class Tally<Thing> {
  readonly seen = new Map<Thing, { count: number; readonly first: number }>();

  add(thing: Thing, place: number): void {
    const entry = this.seen.get(thing);
    if (entry) entry.count++;
    else this.seen.set(thing, { count: 1, first: place });
  }

  /** "3 cells {what}, first at line 7", for each thing that `textOf` has words for. */
  describe(noun: string, placeName: string, textOf: (thing: Thing) => string | undefined): string[] {
    return [...this.seen].flatMap(([thing, { count, first }]) => {
      const text = textOf(thing);
      const where = count > 1 ? `s (from ${placeName} ${first})` : ` (${placeName} ${first})`;
      return text === undefined ? [] : `${count} ${noun}${where} ${text}.`;
    });
  }
}
