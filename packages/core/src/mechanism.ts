import type { Cost } from "./cost.js";
import { InputError } from "./errors.js";
import type { RandomSource } from "./random.js";

/** A value of declared sensitivity in, a noisy value out. */
export interface Mechanism<Input, Output> {
  /** Names it in errors and audits. */
  readonly name: string;
  /** The price of one call, for inputs at most `sensitivity` apart. */
  readonly cost: Cost;
  /** How far apart the inputs from two neighbouring data sets may be. */
  readonly sensitivity: number;
  /** The metric of `sensitivity`. The auditor measures neighbours' inputs with it. */
  distance(first: Input, second: Input): number;
  /** Refuses an input of the wrong public shape. A budget calls it before it charges. */
  check?(value: Input): void;
  /** Draws one release and charges nobody: go through a budget or a {@link Context}. */
  sample(value: Input, random: RandomSource): Output;
  /** The output if all noise were zero, for tests of the logic around it. */
  withoutNoise?(value: Input): Output;
  /** The noise on one coordinate stays within this bound with probability `confidence`. */
  errorBound?(confidence: number): number;
  /** The privacy loss of this very output, where that can be less than the cost. */
  exPostEpsilon?(output: Output): number;
}

/** A mechanism for both numbers and vectors answers each in kind. */
export type OutputFor<Output, Given> = [Output, number | Float64Array] extends [number | Float64Array, Output]
  ? Given extends number
    ? number
    : Float64Array
  : Output;

/** One run of an {@link InteractiveMechanism}. It holds secret noise, so it stays with the curator. */
export interface Session<Query, Answer> {
  /** Answers one query. It throws once the session is `done`. */
  ask(query: Query): Answer;
  /** True once no further query is paid for. */
  readonly done: boolean;
}

/** A mechanism with state. Its cost and sensitivity cover the whole sequence of queries. */
export interface InteractiveMechanism<Query, Answer> extends Mechanism<readonly Query[], Answer[]> {
  /** Starts a session and charges nobody: go through a budget or a {@link Context}. */
  open(random: RandomSource): Session<Query, Answer>;
  /** The session if all noise were zero, for tests of the logic around it. */
  openWithoutNoise?(): Session<Query, Answer>;
}

/** Completes an interactive mechanism: `sample` asks a fixed list of queries, and a finished session refuses more. */
export function interactive<Query, Answer>(
  parts: Omit<InteractiveMechanism<Query, Answer>, "sample" | "withoutNoise">,
): InteractiveMechanism<Query, Answer> {
  const guard = (session: Session<Query, Answer>): Session<Query, Answer> => ({
    get done() {
      return session.done;
    },
    ask(query) {
      if (session.done) throw new InputError("", `${parts.name} has given every answer paid for. Open a new one.`);
      return session.ask(query);
    },
  });
  const askAll = (session: Session<Query, Answer>, queries: readonly Query[]): Answer[] => {
    const answers: Answer[] = [];
    while (answers.length < queries.length && !session.done) answers.push(session.ask(queries[answers.length]));
    return answers;
  };
  const { openWithoutNoise } = parts;
  return {
    ...parts,
    open: (random) => guard(parts.open(random)),
    sample: (queries, random) => askAll(parts.open(random), queries),
    ...(openWithoutNoise && {
      openWithoutNoise: () => guard(openWithoutNoise()),
      withoutNoise: (queries) => askAll(openWithoutNoise(), queries),
    }),
  };
}
