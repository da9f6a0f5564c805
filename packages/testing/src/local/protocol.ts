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
  readonly version: 1;
  /** The protocol's id. Reports made under different settings would break the level. */
  readonly protocol: string;
  readonly answers: readonly (LocalReport | null)[];
}

/** One question: how a value becomes a category, and how that is randomised. */
export interface Scale {
  readonly randomizer: LocalProtocol & { readonly levels: number };
  placeOf(value: unknown): number;
}

/** The randomiser that each statistic is made for. Only l2 takes any other. */
export const OWN_MECHANISM = { l2: "ldp-subset-selection", chi: "ldp-genrr", projchi: "ldp-rappor" } as const;

function binOf(cell: unknown, { bounds, centre = 0, scale = 1, missing }: BinnedColumn, bins: number): number {
  if (bounds) return binIndex(clamp(cell, bounds, missing), bounds, bins);
  const deviations = (clamp(cell, [-1e100, 1e100], missing ?? centre) - centre) / scale;
  return binIndex(normalCdf(clamp(deviations, [-40, 40])), [0, 1], bins);
}

/** Whether each user answers only one of several scales. */
export function splitsUsers(terms: LocalTestTerms): boolean {
  return "split" in terms && terms.split === "users" && terms.bins.length > 1;
}

/** The questions of a test. Every value, junk included, has a category. */
export function scalesOf(terms: LocalTestTerms): Scale[] {
  const { mechanism } = terms;
  if ("levels" in terms) {
    const levels =
      typeof terms.levels === "number" ? Array.from({ length: terms.levels }, (_, at) => at) : terms.levels;
    const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(terms.missing));
    return [{ randomizer: { mechanism, levels: levels.length, epsilon: terms.epsilon }, placeOf }];
  }
  const { columns } = terms;
  const names = columns.map(({ name }) => name);
  const epsilon = splitsUsers(terms) ? terms.epsilon : terms.epsilon / terms.bins.length;
  return terms.bins.map((bins) => ({
    randomizer: { mechanism, levels: bins ** columns.length, epsilon },
    placeOf: (point) =>
      toColumns([point], names).reduce((place, cells, axis) => place * bins + binOf(cells[0], columns[axis], bins), 0),
  }));
}
