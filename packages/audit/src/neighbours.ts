import type { Domain, RandomSource, Relation } from "@hushstat/core";

/** Cells that real files hold and methods forget. */
export const JUNK: readonly unknown[] = [
  NaN,
  Infinity,
  -Infinity,
  1e308,
  -1e308,
  null,
  undefined,
  "",
  "junk",
  {},
  5e-324,
];

/** A data set, and the row that its neighbour has in place of row `changed`, or in addition. */
export interface Candidate {
  readonly rows: readonly (readonly unknown[])[];
  readonly changed: number;
  readonly other: readonly unknown[];
}

/** Makes small neighbouring data sets, rich in corners, ties and junk. */
export class NeighbourSpace {
  constructor(
    private readonly domains: readonly Domain[],
    private readonly size: number,
    private readonly relation: Relation,
    private readonly random: RandomSource,
  ) {}

  /** Rows are copies of a few prototypes, so ties are the rule. */
  fresh(): Candidate {
    const prototypes = Array.from({ length: this.pick([1, 2, 3, this.size]) }, () => this.row());
    // Under add-remove the size is secret, so tiny and empty data sets count too.
    const length = this.relation === "add-remove" ? this.pick([0, 1, this.size, this.size]) : this.size;
    const rows = Array.from({ length }, (_, index) => this.withPublicCells(this.pick(prototypes), index));
    return { rows, changed: this.random.below(Math.max(1, length)), other: this.row() };
  }

  /** One step of a hill climb. */
  mutate({ rows, changed, other }: Candidate): Candidate {
    const column = this.random.below(this.domains.length);
    const cell = this.cell(this.domains[column]);
    const move = rows.length === 0 ? 0 : this.random.below(5);
    if (move === 0) return { rows, changed, other: other.with(column, cell) };
    const index = move === 1 ? changed : this.random.below(rows.length);
    if (move === 2) return { rows, changed: index, other };
    const row = move === 3 ? this.pick([...rows, other]) : rows[index].with(column, cell);
    return { rows: rows.with(index, this.withPublicCells(row, index)), changed, other };
  }

  /** Both data sets, column by column. An added row comes last, so that earlier rows meet the same coins. */
  columns({ rows, changed, other }: Candidate): unknown[][][] {
    // A zeroed-out row is one of blanks, which contributes nothing.
    const replacement = this.relation === "zero-out" ? other.map(() => NaN) : other;
    const neighbour =
      this.relation === "add-remove"
        ? [...rows, other]
        : rows.with(changed, this.withPublicCells(replacement, changed));
    return [rows, neighbour].map((table) => this.domains.map((_, column) => table.map((row) => row[column])));
  }

  /** Public cells follow from the row's place, so they agree in neighbours and cover every level. */
  private withPublicCells(row: readonly unknown[], index: number): unknown[] {
    return this.domains.map((domain, column) => {
      if (!domain.public) return row[column];
      if (domain.type === "categorical") return domain.levels[index % domain.levels.length];
      if (domain.type === "text") return `key ${index}`;
      const [low, high] = domain.bounds ?? [0, 1];
      return low + (high - low) * ((index * 0.618 + column * 0.382) % 1);
    });
  }

  private row(): unknown[] {
    return this.domains.map((domain) => this.cell(domain));
  }

  private cell(domain: Domain): unknown {
    if (this.random.below(6) === 0) return this.pick(JUNK);
    if (domain.type !== "numeric") return this.pick(domain.type === "text" ? ["a", "b", "c", "d"] : domain.levels);
    const [low, high] = domain.bounds ?? [-10, 10];
    const along = this.pick([0, 1, 0, 1, 0.5, -3, 4, this.random.uniform(), this.random.uniform()]);
    return low + along * (high - low);
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }
}
