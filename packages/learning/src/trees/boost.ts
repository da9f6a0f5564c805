// Gradient boosting on noisy tables. Each round measures a few small tables in one visit to the data, and grows a tree on each.
import type { ColumnSpec, RandomSource } from "@hushstat/core";
import { together, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { storedColumn } from "../models/stored.js";
import type { Purse } from "../survey/purse.js";
import { axesOf, FeatureChooser, type Feature } from "./features.js";
import { growTree } from "./grow.js";
import type { Loss } from "./losses.js";
import type { Ensemble } from "./model.js";
import { TreeTables } from "./tree-tables.js";
import { mapLeaves, type Tree } from "./tree.js";

/** How an ensemble spends its share. */
export interface Schedule {
  readonly rounds: number;
  readonly tablesPerRound: number;
  readonly tableShare: number;
  /** The curvature of all rows over the noise on a slope. A leaf with this part of the rows is off by 1. */
  readonly signal: number;
}

/** An ensemble, and what it has found. */
export interface Boosted extends Ensemble {
  /** For each feature, the loss that its splits have removed. */
  readonly explained: readonly number[];
  /** The largest gain of a tree, in units of chi-square. */
  readonly bestGain: number;
}

const [USUAL_ROUNDS, LEAST_TABLES, TABLES_PER_FEATURE] = [30, 4, 12];
/** More tables are measured until the signal of each falls to this. */
const AIMED_SIGNAL = 60;

/** As many tables as the signal can pay for, and at least one for each feature. */
export function scheduleOf(features: number, loss: Loss, purse: Purse, share: number, given?: number): Schedule {
  const signalOf = (tables: number): number => loss.weight / purse.deviation(share / tables);
  const mostPerRound = Math.min(Math.ceil(features / 2), Math.max(4, Math.ceil(features / 8)));
  const most = Math.min(TABLES_PER_FEATURE * features, USUAL_ROUNDS * mostPerRound);
  let tables = Math.max(LEAST_TABLES, features);
  while (tables < most && signalOf(tables + 1) >= AIMED_SIGNAL) tables++;
  const tablesPerRound = Math.min(features, Math.ceil(tables / (given ? Math.min(given, USUAL_ROUNDS) : USUAL_ROUNDS)));
  const rounds = given ?? Math.ceil(tables / tablesPerRound);
  return {
    rounds,
    tablesPerRound,
    tableShare: share / rounds / tablesPerRound,
    signal: signalOf(rounds * tablesPerRound),
  };
}

/** Once each feature has had a table, the step falls from the first of these to the last, so that late rounds average their noise out. */
const [FIRST_STEP, LAST_STEP] = [0.9, 0.3];
/** Trees that all explain the same thing would overshoot without end if their steps added up to 2. */
const JOINT_STEP = 1.5;
const MOST_CELLS = 512;

export function* boost(
  features: readonly Feature[],
  loss: Loss,
  { rounds, tablesPerRound, tableShare, signal }: Schedule,
  { purse, random, onRound }: { purse: Purse; random: RandomSource; onRound?(): void },
): Steps<Boosted> {
  const sources: ColumnSpec[] = features.map(({ column }) => column);
  // Chance, too, limits how many cells the rows can fill.
  const cells = Math.min(MOST_CELLS, signal / 7, purse.rows / 20);
  const [chooser, tables] = [
    new FeatureChooser(features, cells, random),
    new TreeTables(sources.map(storedColumn), sources),
  ];
  const [trees, explained] = [[] as Tree[], features.map(() => 0)];
  const firstPass = features.length / tablesPerRound;
  let [base, bestGain] = [loss.base, 0];
  for (let round = 0; round < rounds; round++) {
    const measureTable = yield* loss.at(tables.expression(base), round, tableShare);
    const sets = chooser.choose(tablesPerRound);
    const share = purse.take(tableShare * tablesPerRound) / sets.length;
    const measured = yield* together(...sets.map((set) => measureTable(axesOf(features, set, cells, random), share)));
    const grown = measured.map(growTree);

    const sizes = grown.map((own) => Math.sqrt(total(own.explained)));
    const alike = total(sizes) ** 2 / total(sizes.map((size) => size ** 2)) || 1;
    const lateness = Math.max(0, round - firstPass) / Math.max(firstPass, rounds - firstPass);
    const step = Math.min(JOINT_STEP / alike, FIRST_STEP + (LAST_STEP - FIRST_STEP) * lateness);
    base += (step * total(grown.map(({ shift }) => shift))) / grown.length;
    grown.forEach((own, at) => {
      chooser.learn(sets[at], own.gains);
      bestGain = Math.max(bestGain, total(own.gains));
      if (typeof own.tree === "number") return;
      sets[at].forEach((place, axis) => (explained[place] += step * (2 - step) * own.explained[axis]));
      const tree = mapLeaves(own.tree, (value) => step * value);
      trees.push(tree);
      tables.add(tree);
    });
    onRound?.();
  }
  if (loss.finish) base += yield* loss.finish(tables.expression(base));
  return { base, trees, explained, bestGain };
}
