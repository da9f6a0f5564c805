// A device's budget and its remembered answers.
//
// Each protocol is randomised once, and its report is stored in the same step that checks the budget, before anyone sees
// it. Later calls repeat that report whatever the value has become, which is post-processing. So all that a device ever
// sends is a function of reports whose epsilons add up to at most its budget, even if each protocol is chosen in the light
// of earlier reports (Rogers, Roth, Ullman and Vadhan, "Privacy Odometers and Filters", 2016). Whether a call is
// answered, and whether its answer is new, depends on the protocols alone.
import { BudgetError, InputError, secureRandom } from "@hushstat/core";
import { requireAllowedEpsilon } from "./client-limit.js";
import { updateIn, updateInIndexedDb, type ClientStorage } from "./device-store.js";
import type { LocalNumberProtocol } from "./number.js";
import type { LocalProtocol, LocalReport } from "./protocol.js";
import { named, questionOf, type NamedReport } from "./question.js";

/** What a page decides for its user. None of it may come from the server. */
export interface LocalClientOptions {
  /** The most epsilon that this device spends on all its answers together. */
  readonly budget: number;
  /** The most that it spends on one answer; the whole budget by default. */
  readonly maxEpsilon?: number;
  /** By default the page's IndexedDB, which is safe across tabs. */
  readonly storage?: ClientStorage;
  /** The name under which it is stored, `hushstat-client` by default. Each name has a budget of its own. */
  readonly key?: string;
}

/** A device that answers each question once. */
export interface LocalClient {
  /**
   * The report for a protocol. The first call spends its epsilon, and later ones give the same report for nothing, with
   * `isNew` false. It rejects if the budget cannot pay, or if the answer cannot be stored.
   */
  answer(
    protocol: LocalProtocol | LocalNumberProtocol,
    value: unknown,
  ): Promise<{ report: NamedReport; isNew: boolean }>;
  /** The epsilon of all the stored answers together. */
  spent(): Promise<number>;
}

/** It holds the report, and never the true value. */
interface StoredAnswer {
  readonly protocol: string;
  readonly epsilon: number;
  readonly value: LocalReport;
}

const FORMAT = "hushstat-client";
/** Epsilons that add up to the budget on paper may pass it by this in doubles. Every randomiser widens its noise by more. */
const WHOLE = 1 + 2 ** -42;

const isAnswer = (answer?: StoredAnswer): boolean =>
  typeof answer?.protocol === "string" &&
  typeof answer.epsilon === "number" &&
  answer.epsilon > 0 &&
  answer.value !== undefined;

/** What cannot be read is never taken for an unspent budget. */
function answersIn(stored: unknown): readonly StoredAnswer[] {
  if (stored === null || stored === undefined) return [];
  try {
    const { format, version, answers } = JSON.parse(stored as string);
    if (format === FORMAT && version === 1 && answers.every(isAnswer)) return answers;
  } catch {
    // The refusal below covers this too.
  }
  throw new InputError("storage", "holds a budget that is damaged, or is from a later Hushstat. Send no report.");
}

/**
 * Opens the budget that a device keeps in its storage, so that a reload spends nothing.
 *
 * @example
 * ```ts
 * import { openLocalClient } from "@hushstat/mechanisms/client";
 *
 * const kept = new Map<string, string>();
 * const storage = { getItem: (key: string) => kept.get(key), setItem: (key: string, text: string) => kept.set(key, text) };
 * const client = openLocalClient({ budget: 4, storage });
 * const { report, isNew } = await client.answer({ name: "minutes", bounds: [0, 120], epsilon: 2 }, 35);
 * console.log(report, isNew, await client.spent());
 * ```
 */
export function openLocalClient(options: LocalClientOptions): LocalClient {
  const { budget, maxEpsilon = budget, storage, key = FORMAT, ...unknown } = options ?? {};
  const [stray] = Object.keys(unknown);
  if (stray) throw new InputError(stray, "is no option. The options are budget, maxEpsilon, storage and key.");
  if (!(Number.isFinite(budget) && budget > 0))
    throw new InputError(
      "budget",
      "must be a positive number: the most epsilon that this device ever spends, such as 4.",
    );
  requireAllowedEpsilon(0, { maxEpsilon });
  const update = storage === undefined ? updateInIndexedDb(key) : updateIn(storage, key);
  const spentOn = (answers: readonly StoredAnswer[]): number => answers.reduce((sum, { epsilon }) => sum + epsilon, 0);
  return {
    async answer(protocol, given) {
      const { id, epsilon, randomize } = questionOf(protocol);
      return update<{ report: NamedReport; isNew: boolean }>((stored) => {
        const answers = answersIn(stored);
        const known = answers.find((answer) => answer.protocol === id);
        if (known) return { result: { report: named(id, known.value), isNew: false } };
        requireAllowedEpsilon(epsilon, { maxEpsilon });
        const spent = spentOn(answers);
        // Each addition may have rounded down, by this much at most.
        if (!((spent + epsilon) * (1 + answers.length * Number.EPSILON) <= budget * WHOLE))
          throw new BudgetError(
            `This device has spent ${spent} of its budget of ${budget}, and cannot pay ${epsilon} more.`,
          );
        const value = randomize(given, secureRandom());
        const text = JSON.stringify({
          format: FORMAT,
          version: 1,
          answers: [...answers, { protocol: id, epsilon, value }],
        });
        return { text, result: { report: named(id, value), isNew: true } };
      });
    },
    spent: () => update((stored) => ({ result: spentOn(answersIn(stored)) })),
  };
}
