import type { Interval } from "@hushstat/core";
import type { Partition } from "./partition.js";
import type { LabelMessage } from "./protocol.js";

type Report = Pick<LabelMessage, "published" | "label">;
type Split = Partition["splits"][number];

/** Under heavy-tailed noise the best free cut only isolates outliers, so each side keeps this share of the rows. */
const LEAST_SIDE = 0.1;

/** The variance that a cut explains, per row, so that features with different numbers of publishers compare. */
function gainOf(leftRows: number, leftSum: number, rows: number, sum: number): number {
  const rightRows = rows - leftRows;
  if (leftRows === 0 || rightRows === 0) return 0;
  return (leftRows * rightRows * (leftSum / leftRows - (sum - leftSum) / rightRows) ** 2) / rows ** 2;
}

/** The gain of a cut, on the users who publish its feature. */
export function splitGain(reports: readonly Report[], { feature, threshold }: Split): number {
  let [leftRows, leftSum, rows, sum] = [0, 0, 0, 0];
  for (const { published, label } of reports) {
    const value = published[feature];
    if (value === null) continue;
    rows++;
    sum += label;
    if (value < threshold) {
      leftRows++;
      leftSum += label;
    }
  }
  return gainOf(leftRows, leftSum, rows, sum);
}

function halveLongestSide(reports: readonly Report[], box: readonly Interval[], features: readonly number[]): Split {
  const sideOf = (feature: number): number => box[feature][1] - box[feature][0];
  const longest = Math.max(...features.map(sideOf));
  const splits = features
    .filter((feature) => sideOf(feature) === longest)
    .map((feature) => ({ feature, threshold: (box[feature][0] + box[feature][1]) / 2 }));
  const gains = splits.map((split) => splitGain(reports, split));
  return splits[gains.indexOf(Math.max(...gains))];
}

function bestCut(reports: readonly Report[], features: readonly number[]): Split | undefined {
  let best: { split: Split; gain: number } | undefined;
  for (const feature of features) {
    const valueOf = ({ published }: Report): number => published[feature] as number;
    const sorted = reports
      .filter(({ published }) => published[feature] !== null)
      .sort((one, other) => valueOf(one) - valueOf(other));
    const sum = sorted.reduce((all, { label }) => all + label, 0);
    for (let left = 1, leftSum = 0; left < sorted.length; left++) {
      leftSum += sorted[left - 1].label;
      const [below, above] = [valueOf(sorted[left - 1]), valueOf(sorted[left])];
      if (below === above || Math.min(left, sorted.length - left) < LEAST_SIDE * sorted.length) continue;
      const gain = gainOf(left, leftSum, sorted.length, sum);
      if (gain > (best?.gain ?? 0)) best = { split: { feature, threshold: (below + above) / 2 }, gain };
    }
  }
  return best?.split;
}

/** Grows a complete tree on the noisy labels. A user who hides a node's feature plays no part below that node. */
export function growTree(
  reports: readonly Report[],
  features: readonly number[],
  depth: number,
  rule: "max-edge" | "cart",
): Split[] {
  const splits: Split[] = [];
  const grow = (node: number, members: readonly Report[], box: readonly Interval[]): void => {
    if (node >= 2 ** depth - 1) return;
    const split = (rule === "cart" && bestCut(members, features)) || halveLongestSide(members, box, features);
    const { feature, threshold } = (splits[node] = split);
    const sides: Report[][] = [[], []];
    for (const member of members) {
      const value = member.published[feature];
      if (value !== null) sides[value < threshold ? 0 : 1].push(member);
    }
    grow(2 * node + 1, sides[0], box.with(feature, [box[feature][0], threshold]));
    grow(2 * node + 2, sides[1], box.with(feature, [threshold, box[feature][1]]));
  };
  grow(0, reports, new Array<Interval>(Math.max(-1, ...features) + 1).fill([0, 1]));
  return splits;
}
