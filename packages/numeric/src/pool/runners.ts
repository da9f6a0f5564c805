import { startThread } from "./threads.js";

/** Runs one task at a time, here or on another thread. */
export interface Runner {
  run(task: unknown): Promise<unknown>;
  /** Ends the runner, and rejects the task in hand with `reason`. */
  stop(reason: unknown): void;
}

type AnyFunction = (...args: never[]) => unknown;
type Reply = { readonly result: unknown } | { readonly error: unknown };

const MILLISECONDS_BETWEEN_PAUSES = 100;

/** Runs tasks on this thread, and pauses now and then so that an abort can arrive. */
export function localRunner(setUp: () => (task: unknown) => unknown): Runner {
  let work: ((task: unknown) => unknown) | undefined;
  let lastPause = performance.now();
  return {
    async run(task) {
      const result = (work ??= setUp())(task);
      if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
        await new Promise((resolve) => setTimeout(resolve));
        lastPause = performance.now();
      }
      return result;
    },
    stop: () => (work = undefined),
  };
}

// Compilers that keep function names wrap each function in a call of `__name`, which a worker must define too.
function responderSource(job: AnyFunction, helpers: Readonly<Record<string, AnyFunction>>): string {
  const entries = Object.entries(helpers).map(([name, helper]) => `${JSON.stringify(name)}: ${helper}`);
  return `((__name) => {
    const parts = [${job}, { ${entries.join(", ")} }];
    let work;
    return (message) => {
      try {
        work ??= parts[0](message.shared, parts[1]);
        return { result: work(message.task) };
      } catch (error) {
        return { error };
      }
    };
  })((target) => target)`;
}

/** Runs tasks on a thread of its own, which gets a copy of `shared` with its first task. */
export function threadRunner(
  job: AnyFunction,
  helpers: Readonly<Record<string, AnyFunction>>,
  shared: unknown,
): Runner {
  let settle: ((reply: Reply) => void) | undefined;
  let failure: Reply | undefined;
  let started = false;
  const fail = (error: unknown): void => {
    failure ??= { error };
    settle?.(failure);
  };
  const thread = startThread(responderSource(job, helpers), {
    onMessage: (reply) => settle?.(reply as Reply),
    onFailure: fail,
  });
  thread.hold(false);
  return {
    async run(task) {
      const reply = await (failure ??
        new Promise<Reply>((resolve) => {
          settle = resolve;
          thread.post(started ? { task } : { task, shared });
          thread.hold(true);
          started = true;
        }));
      thread.hold(false);
      if ("error" in reply) throw reply.error;
      return reply.result;
    },
    stop(reason) {
      fail(reason);
      thread.stop();
    },
  };
}
