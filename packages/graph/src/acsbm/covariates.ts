import { InputError, type Level } from "@hushstat/core";
import { inOrderOfAppearance } from "../communities.js";

/** The nodes that agree in every covariate. */
export interface Stratum {
  /** One code a covariate. */
  readonly codes: readonly number[];
  readonly members: number[];
}

const MOST_COMMUNITIES = 32;
const MOST_GROUPS = 128;

/** Splits the nodes by their public covariates, the largest stratum first. Refuses what the model cannot fit. */
export function stratify(covariates: Readonly<Record<string, readonly Level[]>>, nodes: number, k: number): Stratum[] {
  const columns = Object.entries(covariates);
  if (columns.length === 0) throw new InputError("covariates", "is empty. Name one, or use edge-flip-spectral-dcbm.");
  if (k > MOST_COMMUNITIES) throw new InputError("k", `can be at most ${MOST_COMMUNITIES} with covariates. Lower it.`);
  const splits = new Map<string, string>();
  const coded = columns.map(([name, values]) => {
    const [path, codes] = [`covariates.${name}`, inOrderOfAppearance(values.map(String))];
    if (values.length !== nodes)
      throw new InputError(path, `has ${values.length} values for ${nodes} nodes. Give one a node.`);
    if (!codes.includes(1))
      throw new InputError(path, "is the same for every node, so it has no effect to find. Remove it.");
    const twin = splits.get(codes.join());
    if (twin !== undefined)
      throw new InputError(path, `splits the nodes exactly as "${twin}" does. Remove one of them.`);
    splits.set(codes.join(), name);
    return codes;
  });

  const byCodes = new Map<string, Stratum>();
  for (let place = 0; place < nodes; place++) {
    const codes = coded.map((column) => column[place]);
    const stratum = byCodes.get(codes.join()) ?? { codes, members: [] };
    byCodes.set(codes.join(), stratum);
    stratum.members.push(place);
  }
  const strata = [...byCodes.values()].sort((first, second) => second.members.length - first.members.length);
  if (strata.length * k > MOST_GROUPS) {
    throw new InputError(
      "covariates",
      `have ${strata.length} combinations, and k times that exceeds ${MOST_GROUPS}. Merge some values.`,
    );
  }
  const { members } = strata[strata.length - 1];
  if (members.length < k) {
    const combination = columns.map(([name, values]) => `${name}=${values[members[0]]}`).join(", ");
    throw new InputError("covariates", `fewer than k nodes have ${combination}. Merge some values, or lower k.`);
  }
  return strata;
}
