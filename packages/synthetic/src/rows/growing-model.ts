// A graphical model to which measured tables are added one by one.
import type { Beliefs } from "../graphical/beliefs.js";
import { factorOf, fit, type Target } from "../graphical/fit.js";
import { Heap } from "../graphical/heap.js";
import { cellsInAll, cliqueScopes, junctionTree } from "../graphical/junction-tree.js";
import { Marginals } from "../graphical/marginals.js";
import { isWithin, sumByPlace, type Factor, type Margin, type Scope, type Space } from "../graphical/space.js";
import { TUNING } from "./tuning.js";

/** The measurements so far, and the model that fits them. */
export class GrowingModel {
  cliques: readonly Scope[];
  readonly #targets = new Map<Margin, Target>();
  readonly #heap: Heap;
  /** A table that was once too large stays so, since the model only grows. */
  readonly #tooLarge = new WeakSet<Margin>();
  readonly #estimates = new Map<Margin, Float64Array>();
  #marginals?: Marginals;

  /** The `fixed` factors cover every variable. `cliques` hold them all. */
  constructor(
    readonly space: Space,
    private readonly fixed: readonly Factor[],
    cliques: readonly Scope[],
    private readonly maxCells: number,
    /** The number of rows, or the best estimate of it. */
    public rows: number,
  ) {
    this.#heap = new Heap(space);
    this.cliques = cliques;
  }

  get factors(): Factor[] {
    return [...this.fixed, ...Array.from(this.#targets.values(), factorOf)];
  }

  /** The cliques once a scope is added. They are found afresh, so the fill of earlier trees is not kept. */
  #cliquesWith(scope: Scope): readonly Scope[] {
    if (this.cliques.some((clique) => isWithin(scope, clique))) return this.cliques;
    return cliqueScopes(this.space, [...[...this.fixed, ...this.#targets.keys()].map((own) => own.scope), scope]);
  }

  hasRoomFor(margin: Margin): boolean {
    if (this.#tooLarge.has(margin)) return false;
    const cliques = this.#cliquesWith(margin.scope);
    if (cliques === this.cliques || Math.max(margin.size, cellsInAll(this.space, cliques)) <= this.maxCells)
      return true;
    this.#tooLarge.add(margin);
    return false;
  }

  /** Adds a measurement. Two of one table become their mean, weighted by precision. */
  add(margin: Margin, counts: Float64Array, variances: Float64Array): void {
    this.cliques = this.#cliquesWith(margin.scope);
    const known = this.#targets.get(margin);
    if (!known) {
      this.#targets.set(margin, {
        margin,
        counts: counts.slice(),
        variances,
        logWeights: new Float64Array(margin.size),
      });
      return;
    }
    counts.forEach((count, cell) => {
      const part = known.variances[cell] / (known.variances[cell] + variances[cell]);
      known.counts[cell] += part * (count - known.counts[cell]);
      known.variances[cell] = part * variances[cell];
    });
  }

  /**
   * Adds a measurement once more, summed to a coarser table. The fit would shrink a broad trend as much as it shrinks each
   * of its cells, although their sums stand far out of the noise. This holds it to those sums as firmly as their noise allows.
   */
  addSums(coarse: Margin, fine: Margin, counts: Float64Array, deviation: number): void {
    const places = new Int32Array(fine.size);
    fine.places.forEach((cell, at) => (places[cell] = coarse.places[at]));
    const members = sumByPlace(
      counts.map(() => 1),
      places,
      coarse.size,
    );
    this.add(
      coarse,
      sumByPlace(counts, places, coarse.size),
      members.map((cells) => Math.sqrt(cells) * deviation ** 2),
    );
  }

  /** Fits again, from the last fit. `deviation` is that of the noise in a typical measurement. */
  refit(deviation: number, { tolerance, steps }: { tolerance: number; steps: number }): void {
    const settings = { rows: this.rows, smoothing: TUNING.smoothing / deviation, tolerance, steps };
    const beliefs: Beliefs = fit(
      this.#heap,
      junctionTree(this.cliques),
      this.fixed,
      [...this.#targets.values()],
      settings,
    );
    this.#marginals = new Marginals(beliefs);
    this.#estimates.clear();
  }

  /** The counts that the last fit has in a table. */
  estimate(margin: Margin): Float64Array {
    let counts = this.#estimates.get(margin);
    if (!counts) {
      counts = margin.gather((this.#marginals as Marginals).over(margin.scope));
      for (let cell = 0; cell < counts.length; cell++) counts[cell] *= this.rows;
      this.#estimates.set(margin, counts);
    }
    return counts;
  }
}
