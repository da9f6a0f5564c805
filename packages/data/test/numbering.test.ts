import { repeat } from "#support";
import { expect, test } from "vitest";
import { TextNumbers } from "../src/totals/numbering.js";

test("texts keep their numbers as they grow from few to many", () => {
  const [numbering, numbers] = [new TextNumbers(), new Float64Array(3000)];
  const textOf = (place) => (place % 2 ? `id ${place}` : String(place));
  for (const start of [0, 2000, 4000, 0, 6000]) {
    const places = repeat(3000, (row) => start + row);
    numbering.numberAll(places.map(textOf), numbers);
    expect(Array.from(numbers)).toEqual(places);
  }
});
