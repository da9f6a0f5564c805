// A task that also pays to learn how its caps bind: whom they cap, and with `maxRows: auto` where to put them.
//
// Its cost lists the events of all its stages, and they are fixed before any data is read. The cap that one stage chooses
// changes the scale of the next one's noise, but never its price, which is checked. So the stages compose as any fixed list
// of releases does, each of which may follow from the earlier ones.
import type { ColumnSpec, Cost, Estimate, Interval } from "@hushstat/core";
import { capsOf, type Caps, type DeclaredCaps } from "../plan/unit.js";
import { alongside, formOf, stagedForm, type AnyEstimator } from "./staged.js";
import { CANDIDATE_CAPS, cappedShare, chosenCap } from "./surveys.js";

/** The caps under which a result was made, and how many people they touched. */
export interface CapsReport extends Caps {
  /** The noisy share of the people of whom some rows were left out. */
  readonly cappedShare?: number;
  readonly cappedInterval?: Interval;
}

/** What the surveys must know of an analysis. */
export interface Surveyed {
  /** The columns by which it groups. */
  readonly keys: readonly ColumnSpec[];
  /** It sees one row of a person in each group. */
  readonly countsPeople: boolean;
}

/** The options that say what a task may spend. */
export interface Spending {
  readonly epsilon?: number;
  readonly rho?: number;
  readonly delta?: number;
}

const [CHOICE_SHARE, SURVEY_SHARE] = [0.1, 0.05];
/** Keeps the rounded parts from adding up to more than the whole. */
const ROUNDING = 1 - 2 ** -48;
/** A guess at the number of groups, where the data decides it. */
const FOUND_GROUPS = 30;
const WARNING_SHARE = 0.02;

const priceOf = ({ cost }: AnyEstimator): string => JSON.stringify([cost?.events, cost?.stated]);

function capsWarning({ cappedShare: share = 0, cappedInterval: [least] = [0, 1] }: CapsReport): string[] {
  if (least < WARNING_SHARE) return [];
  return [
    `About ${Math.round(100 * share)}% of the people have more rows or groups than the caps allow. Counts and sums are too low by what is left out, which no interval covers. Raise the caps if that matters.`,
  ];
}

/** `make` gives the task at some cost and under some caps. */
export function withMeasuredCaps(
  make: (spending: Spending, caps: Caps) => AnyEstimator,
  given: Spending & { readonly confidence?: number },
  declared: DeclaredCaps,
  surveyed: Surveyed,
): AnyEstimator {
  const [isAuto, { measureCapped = true }] = [declared.maxRows === "auto", declared];
  const key = given.epsilon === undefined ? "rho" : "epsilon";
  const part = (share: number): Spending => ({ [key]: Number(given[key]) * share * ROUNDING });
  const mainShare = 1 - CHOICE_SHARE * Number(isAuto) - SURVEY_SHARE * Number(measureCapped);
  const mainAt = (spending: Spending, cap?: number): AnyEstimator => make(spending, capsOf(declared, cap));

  // Some tasks choose between Laplace and Gaussian noise by their caps. Without a delta they have no such choice.
  const isSteady = !isAuto || priceOf(mainAt(part(mainShare), 1)) === priceOf(mainAt(part(mainShare)));
  const spending = { ...part(mainShare), ...(!isSteady && { delta: undefined }) };
  const planned = mainAt(spending, 1);
  const own = planned.cost as Cost;

  const shared = { ...surveyed, neighbours: own.neighbours as "add-remove", confidence: given.confidence, columns: {} };
  const surveyAt = (cap: number): ReturnType<typeof cappedShare> =>
    cappedShare({ ...shared, ...part(SURVEY_SHARE), unit: capsOf(declared, cap) });
  const groups = surveyed.keys.reduce((all, own) => all * ("levels" in own ? own.levels.length : FOUND_GROUPS), 1);
  const noiseRatio = groups * (CHOICE_SHARE / mainShare) ** (key === "rho" ? 0.5 : 1);
  const choice = isAuto ? chosenCap({ ...shared, ...part(CHOICE_SHARE), unit: {}, noiseRatio }) : undefined;

  const stages = [choice?.cost, measureCapped ? surveyAt(1).cost : undefined].flatMap((cost) => cost ?? []);
  const isAsGiven = own.stated?.epsilon === spending.epsilon;
  const epsilon = isAsGiven
    ? Number(given.epsilon)
    : Number(own.stated?.epsilon) + Number(given.epsilon) * (1 - mainShare);
  const notes = own.notes?.map((note) =>
    isAuto ? note.replace(/at most 1 (row|group)/, "a paid, noisy number of $1s") : note,
  );
  const cost: Cost = {
    ...own,
    events: [...own.events, ...stages.flatMap(({ events }) => events)],
    stated: key === "epsilon" && own.stated ? { epsilon, delta: own.stated.delta } : undefined,
    notes,
  };

  const fromTotals = stagedForm(planned, !isAuto && formOf(planned).hasOneRound, function* (input, context) {
    // The task's own refusals must come before the charge, and so before the first stage.
    if (choice) formOf(planned).start(input, context).next();
    const wanted = choice ? (yield* formOf(choice).start(input, context)).value : 1;
    const fitting = CANDIDATE_CAPS.filter((cap) => cap <= wanted).reverse();
    const cap = fitting.find((own) => !isAuto || priceOf(mainAt(spending, own)) === priceOf(planned)) ?? 1;
    const main = formOf(isAuto ? mainAt(spending, cap) : planned).start(input, context);
    const [result, survey]: [Estimate<unknown>, Estimate<number>?] = measureCapped
      ? yield* alongside(main, formOf(surveyAt(cap)).start(input, context))
      : [yield* main];
    const caps = {
      ...capsOf(declared, cap),
      ...(survey && { cappedShare: survey.value, cappedInterval: survey.interval }),
    };
    const warnings = [...(result.warnings ?? []), ...capsWarning(caps)];
    return { ...result, caps, ...(warnings.length > 0 && { warnings }) };
  });
  return { ...planned, cost, fromTotals };
}
