import { insecureSeededRandom, type Context, type Estimate, type Estimator, type Mechanism } from "@hushstat/core";
import { snapshot } from "./values.js";

/** One use of a mechanism. For a session, input and output are the lists of queries and answers. */
export interface Draw {
  readonly mechanism: Mechanism<unknown, unknown>;
  readonly input: unknown;
  readonly output: unknown;
}

/** One call: a release, the opening of a session, or a query to one. */
interface Call {
  readonly label: string;
  readonly answer?: unknown;
  readonly done?: boolean;
}

/** Everything that passed between an estimator and its mechanisms in one run. */
export interface Transcript {
  readonly draws: Draw[];
  readonly calls: Call[];
  /** What the caller was told along the way, apart from the clock. */
  readonly progress: [done: number, total: number][];
  readonly estimate: Estimate<unknown>;
}

/** A replayed run asked for something that the recorded one did not. */
export class Divergence extends Error {}

const labelOf = ({ name, sensitivity, cost }: Mechanism<never, unknown>): string =>
  `${name} with sensitivity ${sensitivity} and cost ${JSON.stringify(cost.events)}`;

/**
 * Runs an estimator and records its draws. Given `script`, each call gets the scripted answer in place of fresh noise,
 * so that two runs with one seed can differ only through their data.
 */
export async function transcribe<Data>(
  estimator: Estimator<Data, unknown>,
  data: Data,
  seed: number,
  script?: Transcript,
): Promise<Transcript> {
  const noise = insecureSeededRandom(2 * seed + 1);
  const [draws, calls]: [Draw[], Call[]] = [[], []];
  const progress: Transcript["progress"] = [];
  let divergence: Divergence | undefined;
  const call = (label: string, live: () => Omit<Call, "label">): Call => {
    const scripted = script?.calls[calls.length];
    if (script && scripted?.label !== label) {
      const other = scripted?.label ?? "nothing";
      throw (divergence ??= new Divergence(
        `call ${calls.length + 1} is ${other} on one input and ${label} on the other`,
      ));
    }
    calls.push(scripted ?? snapshot({ label, ...live() }));
    return snapshot(calls[calls.length - 1]);
  };

  const context: Context = {
    random: insecureSeededRandom(2 * seed),
    onProgress: ({ done, total }) => void progress.push([done, total]),
    release(mechanism, value) {
      const input = snapshot(value);
      const { answer } = call(labelOf(mechanism), () => ({ answer: mechanism.sample(value, noise) }));
      draws.push({ mechanism, input, output: snapshot(answer) });
      return answer as never;
    },
    open(mechanism) {
      const session = script ? undefined : mechanism.open(noise);
      let { done } = call(`a session of ${labelOf(mechanism)}`, () => ({ done: session?.done }));
      const [queries, answers]: unknown[][] = [[], []];
      const label = `a query to draw ${draws.push({ mechanism, input: queries, output: answers })}`;
      return {
        get done() {
          return Boolean(done);
        },
        ask(query) {
          queries.push(snapshot(query));
          const reply = call(label, () => ({ answer: session?.ask(query), done: session?.done }));
          done = reply.done;
          answers.push(snapshot(reply.answer));
          return reply.answer as never;
        },
      };
    },
  };

  estimator.check?.(data);
  // An estimator that catches errors must not hide a divergence, nor turn it into another error.
  const estimate = await (async () => estimator.estimate(data, context))().finally(() => {
    if (divergence) throw divergence;
  });
  if (script && calls.length < script.calls.length) {
    throw new Divergence(`one input makes ${script.calls.length} calls and the other ${calls.length}`);
  }
  return { draws, calls, progress, estimate };
}
