// The variables of a model, and the ways to lay out tables over them.

/** Some variables, in the order that {@link Space.scopeOf} gives. In a table over them, the last varies fastest. */
export type Scope = readonly number[];

/** A variable, or a coarser function of it, as a region is of a county. */
export interface View {
  readonly variable: number;
  readonly size: number;
  /** The view's level for each level of the variable. */
  readonly codes: ArrayLike<number>;
}

/** Non-negative numbers for each cell of a scope. A model gives each row a chance in proportion to their product. */
export interface Factor {
  readonly scope: Scope;
  readonly weights: ArrayLike<number>;
}

export const isWithin = <Item>(part: readonly Item[], whole: readonly Item[]): boolean =>
  part.every((item) => whole.includes(item));

export const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);

/** How far apart the levels of each axis lie in a table whose last axis varies fastest. */
export const stridesOf = (sizes: readonly number[]): number[] => sizes.map((_, at) => productOf(sizes.slice(at + 1)));

/** For each cell of a table, the sum of what its level of each axis adds. */
export function sumsOverCells(parts: readonly ArrayLike<number>[]): Int32Array {
  let sums = new Int32Array(1);
  for (const part of parts) {
    const longer = new Int32Array(sums.length * part.length);
    for (let before = 0, cell = 0; before < sums.length; before++)
      for (let level = 0; level < part.length; level++) longer[cell++] = sums[before] + part[level];
    sums = longer;
  }
  return sums;
}

/** Adds up `values` by the place that each has. */
export function sumByPlace(values: ArrayLike<number>, places: ArrayLike<number>, size: number): Float64Array {
  const sums = new Float64Array(size);
  for (let at = 0; at < places.length; at++) sums[places[at]] += values[at];
  return sums;
}

/** Variables that are numbered from 0, each with some levels. */
export class Space {
  constructor(readonly sizes: readonly number[]) {}

  /** The largest variable comes last, so that the kernel's innermost loops are long. */
  scopeOf(...lists: readonly (readonly number[])[]): Scope {
    const scope: number[] = [];
    for (const list of lists) for (const variable of list) if (!scope.includes(variable)) scope.push(variable);
    return scope.sort((one, other) => this.sizes[one] - this.sizes[other] || one - other);
  }

  cellsIn(scope: Scope): number {
    return scope.reduce((cells, variable) => cells * this.sizes[variable], 1);
  }

  /** A variable as it is. */
  viewOf(variable: number): View {
    const size = this.sizes[variable];
    return { variable, size, codes: Array.from({ length: size }, (_, level) => level) };
  }

  /** For each variable of a scope, what each of its levels adds to the place of a cell in the table of some views. */
  partsOf(scope: Scope, views: readonly View[]): Int32Array[] {
    const strides = stridesOf(views.map(({ size }) => size));
    return scope.map((variable) => {
      const part = new Int32Array(this.sizes[variable]);
      views.forEach((view, at) => {
        if (view.variable === variable) part.forEach((_, level) => (part[level] += strides[at] * view.codes[level]));
      });
      return part;
    });
  }

  /** For each cell of a scope, its place in the table over a part of that scope. */
  placesIn(scope: Scope, part: Scope): Int32Array {
    return sumsOverCells(this.partsOf(scope, part.map(this.viewOf, this)));
  }
}

/** The table of some views, in their own order, and how it follows from the table of their variables. */
export class Margin {
  readonly scope: Scope;
  readonly size: number;
  #places?: Int32Array;

  constructor(
    private readonly space: Space,
    readonly views: readonly View[],
  ) {
    this.scope = space.scopeOf(views.map(({ variable }) => variable));
    this.size = productOf(views.map(({ size }) => size));
  }

  /** For each cell of the scope, its cell in this table. */
  get places(): Int32Array {
    return (this.#places ??= sumsOverCells(this.space.partsOf(this.scope, this.views)));
  }

  /** This table, from the one over its scope. */
  gather(values: ArrayLike<number>): Float64Array {
    return sumByPlace(values, this.places, this.size);
  }

  /** Gives each cell of the scope the entry of its cell in this table. */
  spread(entries: ArrayLike<number>, values: Float64Array = new Float64Array(this.places.length)): Float64Array {
    const { places } = this;
    for (let cell = 0; cell < places.length; cell++) values[cell] = entries[places[cell]];
    return values;
  }
}
