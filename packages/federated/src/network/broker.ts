/** An open line to a store of frames, which nobody has to trust. A call that rejects is tried again. */
export interface BrokerConnection {
  /** The longest frame that it carries. */
  readonly maxBytes: number;
  /** Resolves once the frame is stored. Storing it twice does no harm. */
  publish(topic: string, frame: Uint8Array): Promise<void>;
  /** The topic's first frame beyond the cursor `after`, which starts at 0, or `undefined` if there is none yet. */
  next(topic: string, after: number): Promise<{ readonly frame: Uint8Array; readonly cursor: number } | undefined>;
  close(): Promise<void>;
}

/** Stores frames by topic until their receiver asks for them. Every call must settle within a few seconds. */
export interface Broker {
  /** Gives up after about `timeout` seconds. */
  connect(options: { readonly timeout: number; readonly signal?: AbortSignal }): Promise<BrokerConnection>;
}

export const sleep = (milliseconds: number): Promise<void> => new Promise((wake) => setTimeout(wake, milliseconds));

const RETRY_MILLISECONDS = 200;

/** Tries `work` until it succeeds. After `timeout` seconds it throws what `giveUp` makes of the last failure. */
export async function persist<Result>(
  work: (isRetry: boolean) => Promise<Result>,
  { timeout, signal }: Parameters<Broker["connect"]>[0],
  giveUp: (cause: string) => Error,
): Promise<Result> {
  const deadline = performance.now() + 1000 * timeout;
  for (let isRetry = false; ; isRetry = true) {
    signal?.throwIfAborted();
    try {
      return await work(isRetry);
    } catch (error) {
      if (isRetry && performance.now() > deadline) throw giveUp((error as Error).message);
    }
    await sleep(RETRY_MILLISECONDS);
  }
}
