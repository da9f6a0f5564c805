// What the clients and the server of a local test share. It stays free of schemas, so that a web page can load it.
import type { Interval, Level } from "@hushstat/core";
import {
  binIndex,
  clamp,
  levelIndexer,
  toColumns,
  type LocalMechanismName,
  type LocalProtocol,
  type LocalReport,
  type Points,
} from "@hushstat/mechanisms";
import { normalCdf } from "@hushstat/numeric";

/** One coordinate and its public map to [0, 1]: by `bounds`, or else by Φ((x - centre) / scale). */
export interface BinnedColumn {
  readonly name?: string;
  readonly bounds?: Interval;
  readonly centre?: number;
  readonly scale?: number;
  readonly missing?: number;
}

/** The statistics that a server can compute from reports. */
export type LocalStatisticName = "l2" | "chi" | "projchi";

/** What a local test asks of its users, and how it reads their answers. */
export type LocalTestTerms = {
  readonly mechanism: LocalMechanismName;
  readonly statistic: LocalStatisticName;
  /** The loss of one user's whole report. */
  readonly epsilon: number;
} & (
  | { readonly levels: number | readonly Level[]; readonly missing?: Level }
  | {
      readonly columns: readonly BinnedColumn[];
      /** The bins on each axis, for each scale. */
      readonly bins: readonly number[];
      /** Whether each user answers one scale at the whole epsilon, or every scale at a share of it. */
      readonly split: "users" | "budget";
    }
);

/** The plain JSON that a server sends to its clients. `id` is a checksum of the rest. */
export type LocalTestProtocol = LocalTestTerms & {
  readonly format: "hushstat-local-test";
  readonly version: 1;
  readonly id: string;
};

/** One user's message, as plain JSON: an answer for each scale, or `null` where none was asked. */
export interface LocalTestReport {
  readonly format: "hushstat-local-report";
  readonly version: 1;
  /** The protocol's id. Reports made under different settings would break the level. */
  readonly protocol: string;
  readonly answers: readonly (LocalReport | null)[];
}

/** One question: how a value's position becomes a category, and how that is randomised. */
export interface Scale {
  readonly randomizer: LocalProtocol & { readonly levels: number };
  placeOf(positions: readonly Float64Array[], user: number): number;
}

/** The randomiser that each statistic is made for. Only l2 takes any other. */
export const OWN_MECHANISM = { l2: "ldp-subset-selection", chi: "ldp-genrr", projchi: "ldp-rappor" } as const;

const UNIT: Interval = [0, 1];

function positionOf(cell: unknown, { bounds, centre = 0, scale = 1, missing }: BinnedColumn): number {
  if (bounds) return clamp(cell, bounds, missing);
  const deviations = (clamp(cell, [-1e100, 1e100], missing ?? centre) - centre) / scale;
  return normalCdf(clamp(deviations, [-40, 40]));
}

/**
 * Makes the function from users' values to their positions, as one list of numbers for each coordinate. Every value,
 * junk included, has a position.
 */
export function locator(terms: LocalTestTerms): (values: Points) => Float64Array[] {
  const [names, readers] =
    "levels" in terms
      ? [[undefined], [levelReader(terms.levels, terms.missing)]]
      : [
          terms.columns.map(({ name }) => name),
          terms.columns.map((column) => (cell: unknown) => positionOf(cell, column)),
        ];
  return (values) =>
    toColumns(values, names).map((cells, axis) =>
      new Float64Array(cells.length).map((_, user) => readers[axis](cells[user])),
    );
}

function levelReader(declared: number | readonly Level[], missing?: Level): (cell: unknown) => number {
  const levels = typeof declared === "number" ? Array.from({ length: declared }, (_, at) => at) : declared;
  return levelIndexer(levels, levelIndexer(levels, 0)(missing));
}

/** Whether each user answers only one of several scales. */
export function splitsUsers(terms: LocalTestTerms): boolean {
  return "split" in terms && terms.split === "users" && terms.bins.length > 1;
}

/** The questions of a test. */
export function scalesOf(terms: LocalTestTerms): Scale[] {
  const { mechanism } = terms;
  if ("levels" in terms) {
    const levels = typeof terms.levels === "number" ? terms.levels : terms.levels.length;
    return [{ randomizer: { mechanism, levels, epsilon: terms.epsilon }, placeOf: ([places], user) => places[user] }];
  }
  const { columns } = terms;
  const epsilon = splitsUsers(terms) ? terms.epsilon : terms.epsilon / terms.bins.length;
  return terms.bins.map((bins) => ({
    randomizer: { mechanism, levels: bins ** columns.length, epsilon },
    placeOf: (positions, user) =>
      columns.reduce(
        (place, { bounds = UNIT }, axis) => place * bins + binIndex(positions[axis][user], bounds, bins),
        0,
      ),
  }));
}
