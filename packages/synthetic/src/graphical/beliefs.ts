// Belief propagation, planned once for a tree and then run for many weights.
import { total } from "@hushstat/numeric";
import { ONE, type Heap, type Table } from "./heap.js";
import type { Clique } from "./junction-tree.js";
import { isWithin, type Factor, type Scope } from "./space.js";

/** A table that is multiplied into a clique: a factor, a child's message, or the product of two such. */
interface Term {
  readonly table: Table;
  readonly parts?: readonly Term[];
  /** The model's chances over the same scope. */
  chances?: Table;
}

/** The chances of a model over its cliques and its factors' scopes. Making one frees all that its heap held. */
export class Beliefs {
  /** For each clique, its chances. */
  readonly cliques: Table[] = [];
  readonly #factors: Term[];
  readonly #steps: (() => void)[] = [];
  #logTotal = 0;

  /** The caller sets the weights over each of `scopes`, while the `fixed` factors keep theirs. */
  constructor(
    readonly heap: Heap,
    readonly tree: readonly Clique[],
    fixed: readonly Factor[],
    scopes: readonly Scope[] = [],
  ) {
    heap.used = ONE.size;
    this.#factors = [...scopes, ...fixed.map(({ scope }) => scope)].map((scope) => ({ table: heap.reserve(scope) }));
    fixed.forEach(({ weights }, at) => this.weightsOf(scopes.length + at).set(weights));
    const terms = tree.map((): Term[] => []);
    const bySize = [...tree.keys()].sort(
      (one, other) => heap.space.cellsIn(tree[one].scope) - heap.space.cellsIn(tree[other].scope),
    );
    for (const factor of this.#factors)
      terms[Number(bySize.find((at) => isWithin(factor.table.scope, tree[at].scope)))].push(factor);
    const returns = [...tree.keys()].toReversed().map((at) => this.#planClique(at, terms));
    for (const planReturn of returns.toReversed()) planReturn();
  }

  /** Where to write a factor's weights. */
  weightsOf(factor: number): Float64Array {
    return this.heap.valuesOf(this.#factors[factor].table);
  }

  /** The chances over a factor's scope, after {@link Beliefs.propagate}. */
  chancesOf(factor: number): Float64Array {
    return this.heap.valuesOf(this.#factors[factor].chances as Table);
  }

  /** Works out the chances. Gives the logarithm of the weight of all rows, which is not finite if none is possible. */
  propagate(): number {
    this.#logTotal = 0;
    for (const step of this.#steps) step();
    return this.#logTotal;
  }

  #contract(scope: Scope, first: Table, second?: Table): Table {
    const result = this.heap.reserve(scope);
    const step = this.heap.plan(result, first, second);
    this.#steps.push(() => this.heap.run(step));
    return result;
  }

  /** Multiplies the smallest pairs first, so that few of the products are as large as the clique. */
  #multiply(terms: Term[]): Term {
    const { space } = this.heap;
    while (terms.length > 1) {
      let [pair, least] = [[0, 1], Infinity];
      for (let one = 0; one < terms.length; one++) {
        for (let other = one + 1; other < terms.length; other++) {
          const [first, second] = [terms[one].table, terms[other].table];
          const cells = first.size * space.cellsIn(second.scope.filter((variable) => !first.scope.includes(variable)));
          if (cells < least) [pair, least] = [[one, other], cells];
        }
      }
      const parts = pair.toReversed().flatMap((at) => terms.splice(at, 1));
      const [first, second] = parts.map(({ table }) => table);
      terms.push({ table: this.#contract(space.scopeOf(first.scope, second.scope), first, second), parts });
    }
    return terms[0];
  }

  /** Sums the chances down to each part, by the way that the parts were multiplied. */
  #handDown(term: Term, chances: Table): void {
    const { scope } = term.table;
    term.chances = scope.length === chances.scope.length ? chances : this.#contract(scope, chances);
    for (const part of term.parts ?? []) this.#handDown(part, term.chances);
  }

  /** Plans a clique's message to its parent, and gives what plans the way back. */
  #planClique(at: number, terms: Term[][]): () => void {
    const [{ heap }, { scope, separator, parent }] = [this, this.tree[at]];
    const unweighted = scope.filter((variable) => !terms[at].some(({ table }) => table.scope.includes(variable)));
    if (unweighted.length > 0) {
      const table = heap.reserve(unweighted);
      heap.valuesOf(table).fill(1);
      terms[at].push({ table });
    }
    const product = this.#multiply(terms[at]);
    const sums = this.#contract(separator, product.table);
    const message: Term = { table: heap.reserve(separator), chances: ONE };
    terms[parent]?.push(message);
    this.#steps.push(() => {
      // A message adds up to 1, so that a long chain of them cannot underflow.
      const [raw, scaled] = [heap.valuesOf(sums), heap.valuesOf(message.table)];
      const sum = total(raw);
      for (let cell = 0; cell < raw.length; cell++) scaled[cell] = raw[cell] / sum;
      this.#logTotal += Math.log(sum);
    });
    return () => {
      this.#steps.push(() => {
        const [ratios, wanted] = [heap.valuesOf(sums), heap.valuesOf(message.chances as Table)];
        for (let cell = 0; cell < ratios.length; cell++) ratios[cell] = divided(wanted[cell], ratios[cell]);
      });
      this.cliques[at] = this.#contract(scope, product.table, sums);
      this.#handDown(product, this.cliques[at]);
    };
  }
}

/** A quotient in which a divisor that is 0, or so near it that the result could overflow, gives 0. */
export const divided = (value: number, by: number): number => (by > 1e-300 ? value / by : 0);
