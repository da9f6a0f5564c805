// Made-up tables, on which the defaults of synthetic-table were chosen, and the measure of error.
import { insecureSeededRandom, type ColumnSpec } from "@hushstat/core";
import { normalVariate, total } from "@hushstat/numeric";

/** Declared columns, and each one's cells. */
export interface Data {
  readonly columns: readonly ColumnSpec[];
  readonly cells: readonly (readonly number[])[];
}

export const coded = (name: string, size: number): ColumnSpec => ({
  name,
  type: "categorical",
  levels: Array.from({ length: size }, (_, level) => level),
});

/**
 * A survey of coded answers. Each column depends on up to three earlier ones and on two hidden traits. Its levels are unequal
 * in frequency, and some columns are ordered, some nearly copy another, and some are mostly 0.
 */
export function madeUpSurvey(seed: number, rows: number, width: number): Data {
  const random = insecureSeededRandom(seed);
  const normals = (length: number): number[] => Array.from({ length }, () => normalVariate(random));
  const [traits, sizes, cells] = [[normals(rows), normals(rows)], [] as number[], [] as number[][]];
  for (let column = 0; column < width; column++) {
    const size = [2, 4, 60, 8, 3, 25, 12, 120][column % 8];
    const parents = random.shuffle([...sizes.keys()]).slice(0, 1 + random.below(3));
    const effects = parents.map((parent) => [0, 1].map(() => normals(sizes[parent])));
    const [loadings, tastes] = [normals(2), [normals(size), normals(size)]];
    const [strength, decay] = [[0.3, 0.7, 1.2, 3][random.below(4)], 0.5 + 1.5 * random.uniform()];
    const [isOrdered, isMostlyZero] = [size >= 25 && random.below(3) > 0, size >= 12 && random.below(4) === 0];
    const own = Array.from({ length: rows }, (_, row) => {
      const pulls = [0, 1].map(
        (axis) =>
          0.3 * loadings[axis] * traits[axis][row] +
          (strength * total(parents.map((parent, at) => effects[at][axis][cells[parent][row]]))) /
            Math.sqrt(2 * parents.length || 1),
      );
      if (isMostlyZero && pulls[1] + normalVariate(random) < 1.5) return 0;
      if (isOrdered)
        return Math.min(
          size - 1,
          Math.floor((size / 5) * Math.exp((0.5 * (pulls[0] + normalVariate(random))) / Math.hypot(1, strength / 2))),
        );
      const weights = tastes[0].map(
        (taste, level) => (level + 1) ** -decay * Math.exp(taste * pulls[0] + tastes[1][level] * pulls[1]),
      );
      let left = random.uniform() * total(weights);
      return Math.max(
        0,
        weights.findIndex((weight) => (left -= weight) < 0),
      );
    });
    sizes.push(size);
    cells.push(own);
  }
  return { columns: sizes.map((size, at) => coded(`q${at}`, size)), cells };
}

/** The L1 distance between the real and the synthetic shares, averaged over all sets of `order` coded columns. */
export function marginalError({ cells }: Data, rows: readonly (readonly unknown[])[], order: number): number {
  const made = cells.map((_, column) => Int32Array.from(rows, (row) => Number(row[column])));
  const sizes = cells.map((own, column) => 1 + [...own, ...made[column]].reduce((most, cell) => Math.max(most, cell)));
  const errors: number[] = [];
  const extend = (places: Int32Array[], size: number, from: number, left: number): void => {
    for (let column = from; left > 0 && column < cells.length; column++) {
      const longer = [cells[column], made[column]].map((own, side) =>
        places[side].map((place, row) => place * sizes[column] + own[row]),
      );
      extend(longer, size * sizes[column], column + 1, left - 1);
    }
    if (left > 0) return;
    const gaps = new Float64Array(size);
    places.forEach((own, side) => own.forEach((place) => (gaps[place] += (side ? -1 : 1) / own.length)));
    errors.push(total(gaps.map(Math.abs)));
  };
  extend([new Int32Array(cells[0].length), new Int32Array(rows.length)], 1, 0, order);
  return total(errors) / errors.length;
}

/** Numbers in natural units and loose bounds: whole ages, skewed incomes, gains that are mostly 0, latitudes and hours. */
export function madeUpAmounts(seed: number, rows: number): Data {
  const random = insecureSeededRandom(seed);
  const records = Array.from({ length: rows }, () => {
    const [first, second, third, fourth, fifth] = Array.from({ length: 5 }, () => normalVariate(random));
    const wealth = 0.6 * first + 0.8 * second;
    return [
      Math.max(18, Math.round(45 + 12 * first)),
      40_000 * Math.exp(0.6 * wealth),
      wealth + third > 1.5 ? Math.round(3000 * Math.exp(0.4 * (wealth + fourth))) : 0,
      37 + 1.5 * (0.7 * second + 0.7 * fourth),
      Math.abs(fifth) < 0.7 ? 40 : Math.max(1, Math.round(40 + 8 * (0.8 * fifth + 0.6 * wealth))),
    ];
  });
  const bounds = { age: [0, 120], income: [0, 5e6], gain: [0, 1e6], latitude: [-90, 90], hours: [0, 168] } as const;
  const columns = Object.entries(bounds).map(([name, own]): ColumnSpec => ({ name, type: "numeric", bounds: own }));
  return { columns, cells: columns.map((_, column) => records.map((record) => record[column])) };
}
