// The server's running totals of one protocol's reports. It only post-processes, so it costs nothing.
import { InputError, parseWith, type Estimate, type Interval } from "@hushstat/core";
import { addScaled, total } from "@hushstat/numeric";
import * as z from "zod";
import { option } from "../option.js";
import { storedForm, type StoredForm, type StoredHead } from "../stored-form.js";
import type { LocalNumberProtocol } from "./number.js";
import type { LocalProtocol } from "./protocol.js";
import { isOfNumber, questionOf } from "./question.js";
import { addReport, isNamed, type ReportFault } from "./reports.js";
import { deviationsFor, frequenciesOf, meanOf, type Frequency } from "./server.js";

/** Counts one protocol's reports. `Value` is the frequencies of a category, or the mean of a number. */
export interface Tally<Value extends Frequency[] | number = Frequency[] | number> {
  /** What its named reports have as their `protocol`. */
  readonly id: string;
  /** The number of reports that count. */
  readonly count: number;
  /** The number of reports that do not, by cause. */
  readonly setAside: Readonly<Record<ReportFault, number>>;
  /** Takes a report, named or bare, and says what became of it. No JSON value makes it throw. */
  add(report: unknown): "counted" | ReportFault;
  /** Adds all that another tally of the same protocol holds. That may be a tally, its stored form or the text of that. */
  merge(other: unknown): this;
  /** The estimate so far. Its intervals are for the population that the users were drawn from. */
  estimate(options?: { readonly confidence?: number }): Estimate<Value>;
  /** The stored form, which `parseTally` opens. */
  toJSON(): StoredHead;
}

/** The settings of a tally. */
export interface TallyOptions {
  /** Sets bare reports aside as mismatched, since nothing shows which protocol made them. */
  readonly requireNamed?: boolean;
}

interface Content {
  readonly protocol: LocalProtocol | LocalNumberProtocol;
  readonly requireNamed: boolean;
  readonly count: number;
  readonly setAside: Record<ReportFault, number>;
  readonly sums: readonly number[];
}

const FAULTS = ["mismatched", "malformed", "absurd"] as const;
/** Above this share of reports set aside, those that remain may be a biased few. */
const MANY_SET_ASIDE = 0.01;
/** An interval wider than this part of the range says little. */
const USELESS_WIDTH = 0.5;

/** Made on demand, so that a bundle which does not use it drops it. */
function tallyForm(): StoredForm<Content> {
  const [whole, name] = [z.int().nonnegative(), z.string().optional()];
  const category = z.strictObject({
    name,
    mechanism: z.string(),
    levels: z.union([z.int(), option.levels]),
    epsilon: z.number(),
  });
  return storedForm<Content>("hushstat-tally", {
    protocol: z.union([category, z.strictObject({ name, bounds: option.bounds, epsilon: z.number() })]) as z.ZodType<
      Content["protocol"]
    >,
    requireNamed: z.boolean(),
    count: whole,
    setAside: z.strictObject({ mismatched: whole, malformed: whole, absurd: whole }),
    sums: z.array(z.number()),
  });
}

function warningsOf({ count, setAside }: Pick<Content, "count" | "setAside">, widest: number): string[] {
  const [warnings, dropped] = [[] as string[], total(Object.values(setAside))];
  if (dropped > MANY_SET_ASIDE * (count + dropped)) {
    const causes = FAULTS.filter((fault) => setAside[fault] > 0).map((fault) => `${setAside[fault]} ${fault}`);
    warnings.push(
      `Of ${count + dropped} reports, some were set aside: ${causes.join(", ")}. The rest may not be typical.`,
    );
  }
  if (widest > USELESS_WIDTH)
    warnings.push("There are too few reports for this epsilon: an interval spans over half of the range.");
  return warnings;
}

/** A tally of a number, whose estimate is the mean. */
export function openTally(protocol: LocalNumberProtocol, options?: TallyOptions): Tally<number>;
/**
 * Starts an empty tally. It keeps one sum for each category, however many reports it takes.
 *
 * @example
 * ```ts
 * import { localRandomizer, openTally } from "@hushstat/mechanisms";
 *
 * const protocol = { name: "commute", levels: ["bus", "bike", "car"], epsilon: 2 };
 * const [randomize, tally] = [localRandomizer(protocol, { maxEpsilon: 2, named: true }), openTally(protocol)];
 * for (let user = 0; user < 1000; user++) tally.add(randomize(user % 4 ? "bus" : "bike"));
 * console.log(tally.estimate().value, tally.setAside);
 * ```
 */
export function openTally(protocol: LocalProtocol, options?: TallyOptions): Tally<Frequency[]>;
export function openTally(protocol: LocalProtocol | LocalNumberProtocol, options?: TallyOptions): Tally;
export function openTally(given: LocalProtocol | LocalNumberProtocol, options: TallyOptions = {}): Tally {
  const { requireNamed } = parseWith(z.strictObject({ requireNamed: z.boolean().default(false) }), options);
  const { id, epsilon, channel } = questionOf(given);
  const domain = isOfNumber(given) ? { bounds: given.bounds } : { mechanism: channel.mechanism, levels: given.levels };
  const protocol: Content["protocol"] = JSON.parse(
    JSON.stringify({ name: given.name?.toString(), ...domain, epsilon }),
  );
  const [sums, setAside] = [new Float64Array(channel.levels.length), { mismatched: 0, malformed: 0, absurd: 0 }];
  let count = 0;
  return {
    id,
    get count() {
      return count;
    },
    get setAside() {
      return { ...setAside };
    },
    add(report) {
      const isBare = !isNamed(report) && (Array.isArray(report) || typeof report === "number");
      const fault = requireNamed && isBare ? "mismatched" : addReport(sums, channel, id, report);
      if (fault) setAside[fault]++;
      else count++;
      return fault ?? "counted";
    },
    merge(other) {
      if (other === this) throw new InputError("tally", "is merged with itself, which would count each report twice.");
      const added = tallyForm().read((other as Partial<Tally> | null)?.toJSON?.() ?? other, "tally");
      const { id: theirs } = questionOf(added.protocol);
      if (theirs !== id || added.sums.length !== sums.length)
        throw new InputError("tally", `is of the protocol ${theirs}, not ${id}. Keep one tally for each protocol.`);
      addScaled(sums, 1, added.sums);
      count += added.count;
      for (const fault of FAULTS) setAside[fault] += added.setAside[fault];
      return this;
    },
    estimate(settings = {}) {
      const deviations = deviationsFor(settings);
      if (count === 0) {
        const dropped = total(Object.values(setAside));
        throw new InputError(
          "tally",
          `has no report that counts${dropped > 0 ? `, and ${dropped} in setAside` : ""}. Check its count first.`,
        );
      }
      const widthOf = ([low, high]: Interval): number => high - low;
      const told = (widest: number): Omit<Estimate<unknown>, "value"> => {
        const warnings = warningsOf({ count, setAside }, widest);
        return { covers: "noise and sampling", ...(warnings.length > 0 && { warnings }) };
      };
      if (isOfNumber(protocol)) {
        const mean = meanOf(channel, protocol.bounds, sums, deviations);
        return { ...mean, ...told(widthOf(mean.interval) / widthOf(protocol.bounds)) };
      }
      const value = frequenciesOf(channel, sums, count, deviations);
      return { value, ...told(value.reduce((widest, { interval }) => Math.max(widest, widthOf(interval)), 0)) };
    },
    toJSON: () =>
      structuredClone(tallyForm().write({ protocol, requireNamed, count, setAside, sums: Array.from(sums) })),
  };
}

/** Opens a stored tally, given as JSON text or as the parsed object. It refuses a damaged one. */
export function parseTally<Value extends Frequency[] | number = Frequency[] | number>(stored: unknown): Tally<Value> {
  const { protocol, requireNamed } = tallyForm().read(stored, "tally");
  return openTally(protocol, { requireNamed }).merge(stored) as Tally<Value>;
}
