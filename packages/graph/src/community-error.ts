import { InputError, type Cells } from "@hushstat/core";
import { isList } from "@hushstat/mechanisms";
import { total, zeros, type Rows } from "@hushstat/numeric";
import { cheapestMatching } from "./assignment.js";
import { inOrderOfAppearance, MOST_DIMENSIONS, type Membership } from "./communities.js";

const leastTotal = (costs: Rows): number => total(cheapestMatching(costs).map((row, column) => costs[row][column]));

/**
 * How far found communities are from known labels, one a node, under the best renaming: the share of all nodes that
 * are misplaced, and that share in the worst true community. It reads the labels exactly, so it is not private.
 */
export function communityError(
  found: readonly Membership[],
  truth: Cells,
): { readonly overall: number; readonly worstCommunity: number } {
  if (!Array.isArray(found) || !isList(truth) || found.length !== truth.length || found.length === 0) {
    throw new InputError("truth", "must hold one label for each node of the communities found, in their order.");
  }
  const [actual, guessed] = [truth, found.map(({ community }) => community)].map(inOrderOfAppearance);
  const size = Math.max(new Set(actual).size, new Set(guessed).size);
  if (size > MOST_DIMENSIONS)
    throw new InputError("truth", `has over ${MOST_DIMENSIONS} communities. Pass labels, not node names.`);
  const counts = zeros(size);
  actual.forEach((label, place) => counts[label][guessed[place]]++);
  const misplaced = counts.map((row) => row.map((count) => total(row) - count));
  const shares = misplaced.map((row, label) => row.map((count) => count / (total(counts[label]) || 1)));

  // The least share that some renaming keeps every community within.
  const candidates = Float64Array.from(shares.flatMap((row) => [...row])).sort();
  let [low, high] = [0, candidates.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (leastTotal(shares.map((row) => row.map((share) => Number(share > candidates[middle])))) === 0) high = middle;
    else low = middle + 1;
  }
  return { overall: leastTotal(misplaced) / found.length, worstCommunity: candidates[low] };
}
