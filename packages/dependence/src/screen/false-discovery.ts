/**
 * Adjusts p-values so that keeping those at most q holds the false discovery rate to q. Benjamini and Hochberg's rule
 * holds for independent or positively dependent tests, and Benjamini and Yekutieli's under any dependence.
 */
export function adjustPValues(pValues: readonly number[], anyDependence: boolean): number[] {
  const count = pValues.length;
  const factor = anyDependence ? pValues.reduce((sum, _, index) => sum + 1 / (index + 1), 0) : 1;
  const ascending = [...pValues.keys()].sort((first, second) => pValues[first] - pValues[second]);
  const adjusted = new Array<number>(count);
  for (let rank = count, least = 1; rank >= 1; rank--) {
    const test = ascending[rank - 1];
    adjusted[test] = least = Math.min(least, (factor * count * pValues[test]) / rank);
  }
  return adjusted;
}
