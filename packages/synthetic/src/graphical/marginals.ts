// The chances of a model over any few variables, also where no clique holds them all.
import { divided, type Beliefs } from "./beliefs.js";
import type { Table } from "./heap.js";
import { isWithin, type Scope } from "./space.js";

/** Beyond this many numbers, the tables that questions share are forgotten. */
const MOST_KEPT = 2 ** 22;

/** The way from a clique to one next to it. */
interface Link {
  readonly to: number;
  readonly separator: Scope;
  /** The variables that are found only on the far side. */
  readonly beyond: ReadonlySet<number>;
}

/** Answers many questions about beliefs that do not change meanwhile, and shares the work between them. */
export class Marginals {
  readonly #links: Link[][];
  readonly #known = new Map<string, Table>();
  readonly #floor: number;

  constructor(private readonly beliefs: Beliefs) {
    const { tree, heap } = beliefs;
    const [all, below] = [
      heap.space.scopeOf(...tree.map(({ scope }) => scope)),
      tree.map(({ scope }) => new Set(scope)),
    ];
    this.#links = tree.map(() => []);
    for (let child = tree.length - 1; child > 0; child--) {
      const { parent, separator } = tree[child];
      const own = [...below[child]].filter((variable) => !separator.includes(variable));
      for (const variable of own) below[parent].add(variable);
      const others = all.filter((variable) => !below[child].has(variable));
      this.#links[parent].push({ to: child, separator, beyond: new Set(own) });
      this.#links[child].push({ to: parent, separator, beyond: new Set(others) });
    }
    this.#floor = heap.used;
  }

  /** The chances over a scope. They are valid only until the next question. */
  over(scope: Scope): Float64Array {
    const { heap, tree, cliques } = this.beliefs;
    if (heap.used - this.#floor > MOST_KEPT) {
      this.#known.clear();
      heap.used = this.#floor;
    }
    // The other variables are carried along the tree to the largest, which is the last.
    const held = (at: number): number => scope.filter((variable) => tree[at].scope.includes(variable)).length;
    let [home] = [...tree.keys()]
      .filter((at) => tree[at].scope.includes(scope[scope.length - 1]))
      .sort((one, other) => held(other) - held(one) || cliques[one].size - cliques[other].size);
    const leadsToAll = ({ separator, beyond }: Link): boolean =>
      scope.some((variable) => beyond.has(variable)) &&
      scope.every((variable) => beyond.has(variable) || separator.includes(variable));
    for (let link; (link = this.#links[home].find(leadsToAll));) home = link.to;
    return heap.valuesOf(this.#joint(home, scope));
  }

  #kept(key: string, make: () => Table): Table {
    const table = this.#known.get(key) ?? make();
    this.#known.set(key, table);
    return table;
  }

  /** The chances over part of a clique. */
  #within(at: number, scope: Scope): Table {
    const { heap, cliques } = this.beliefs;
    if (scope.length === cliques[at].scope.length) return cliques[at];
    return this.#kept(`chances ${scope}`, () => heap.contract(scope, cliques[at]));
  }

  /** The chances of some variables beyond a link, given its separator. */
  #given({ to, separator }: Link, wanted: Scope): Table {
    const { heap } = this.beliefs;
    return this.#kept(`${wanted} given ${separator}`, () => {
      const inverse = this.#kept(`inverse ${separator}`, () => {
        const [chances, table] = [this.#within(to, separator), heap.reserve(separator)];
        heap.valuesOf(table).set(heap.valuesOf(chances).map((chance) => divided(1, chance)));
        return table;
      });
      const scope = heap.space.scopeOf(separator, wanted);
      return heap.contract(scope, this.#joint(to, scope), inverse);
    });
  }

  /** The chances over a scope, from one clique and what its links bring. */
  #joint(at: number, scope: Scope): Table {
    const { heap, tree } = this.beliefs;
    if (isWithin(scope, tree[at].scope)) return this.#within(at, scope);
    const links = this.#links[at].filter(({ beyond }) => scope.some((variable) => beyond.has(variable)));
    const neededAfter = (done: number, held: Scope): Scope =>
      held.filter(
        (variable) =>
          scope.includes(variable) || links.slice(done).some(({ separator }) => separator.includes(variable)),
      );
    return links.reduce(
      (table, link, done) => {
        const wanted = scope.filter((variable) => link.beyond.has(variable));
        const held = heap.space.scopeOf(table.scope, wanted);
        return heap.contract(neededAfter(done + 1, held), table, this.#given(link, wanted));
      },
      this.#within(at, neededAfter(0, tree[at].scope)),
    );
  }
}
