// Runs one node so that it can be killed at any moment. A resumed node computes its past again from the journal's seeds
// and inboxes, only to rebuild its state: for those steps it sends the stored frames and nothing that it computed.
// Each new step gets a new seed, so even a journal that lost its end cannot put old noise on a new value.
import { InputError, insecureSeededRandom, isHushstatError, RandomSource } from "@hushstat/core";
import type { Context, RunOptions } from "@hushstat/core";
import { keyedRandom } from "@hushstat/mechanisms";
import { createHash, randomBytes } from "node:crypto";
import { sleep } from "../network/broker.js";
import type { Courier } from "../network/courier.js";
import { payloadToBytes, typeOf } from "../network/frame.js";
import { KEY_BYTES } from "../network/hpke.js";
import type { Message, NodeId, Protocol } from "../protocol/protocol.js";
import { runProtocol, type Transport } from "../protocol/run-protocol.js";
import type { Journal, Step } from "./journal.js";

interface DurableRun<Data> extends RunOptions {
  readonly name: NodeId;
  readonly data?: Data;
  readonly journal: Journal;
  readonly courier: Courier;
  readonly insecureTestSeed?: number;
  readonly stepSeconds?: number;
  readonly onNote?: (note: string) => void;
  /** Called once the node has accepted its data, and before its first step. */
  pay(): Promise<void>;
}

function digestOf(outbox: readonly Message[]): string {
  const hash = createHash("sha256");
  for (const { to, kind, payload } of outbox) {
    hash.update(JSON.stringify([to, kind, typeOf(payload), payload.length])).update(payloadToBytes(payload));
  }
  return hash.digest("hex");
}

function diverged(): InputError {
  const problem = "this party no longer computes what it sent before, so its software, settings or data have changed.";
  return new InputError("", `${problem} Nothing new was sent. Undo the change, or start a run with a new name.`);
}

const ABORT_CHECK_MILLISECONDS = 250;

/** Waits for the next whole multiple of `seconds` after `began`, and says whether that is the first. */
async function holdUntilDue(began: number, seconds: number, signal?: AbortSignal): Promise<boolean> {
  const periods = Math.ceil((performance.now() - began) / (1000 * seconds));
  const due = began + 1000 * seconds * periods;
  while (performance.now() < due) {
    signal?.throwIfAborted();
    await sleep(Math.min(ABORT_CHECK_MILLISECONDS, due - performance.now()));
  }
  return periods === 1;
}

/** A node with no result has nothing to compute again, and only makes sure that the broker has its frames. */
async function resendEnded(journal: Journal, courier: Courier): Promise<undefined> {
  await journal.end({});
  for (let step = 0; step < journal.steps; step++) await courier.send((await journal.step(step))?.parcels ?? []);
  if (journal.ending?.failure) throw new InputError("", `this run has failed for good. ${journal.ending.failure}`);
  return undefined;
}

/** Takes a node through the run, from the start or from its journal. */
export async function runDurably<Data, Output>(
  protocol: Protocol<Data, Output>,
  { name, data, journal, courier, insecureTestSeed, stepSeconds, pay, signal, onProgress, onNote }: DurableRun<Data>,
): Promise<Output | undefined> {
  if (journal.ending) return resendEnded(journal, courier);

  const seeded = insecureTestSeed === undefined ? undefined : insecureSeededRandom(insecureTestSeed);
  let stored: Step | undefined;
  let input: Pick<Step, "seed" | "inbox">;
  let bits: RandomSource;
  let began: number;
  let isInboxWhole = true;
  async function enter(step: Step | undefined, collect: () => Promise<Step["inbox"]>): Promise<void> {
    if (!step) journal.requireOriginal();
    stored = step;
    input = step ?? { seed: randomBytes(KEY_BYTES), inbox: await collect() };
    bits = seeded ?? keyedRandom(input.seed);
    began = performance.now();
  }
  await enter(await journal.step(0), async () => []);
  // It buffers nothing, so a node that keeps it still draws each step's bits from that step's seed.
  const random = seeded ?? new RandomSource((word) => void (word[0] = bits.uint32()), 1);
  const context: Context = {
    signal,
    onProgress,
    random,
    release: (mechanism, value) => mechanism.sample(value, bits) as never,
    open: (mechanism) => mechanism.open(random),
  };

  async function commit(outbox: readonly Message[]): Promise<void> {
    const digest = digestOf(outbox);
    if (stored && stored.outbox !== digest) throw diverged();
    const parcels = stored?.parcels ?? courier.seal(outbox);
    if (!stored) await journal.append({ ...input, outbox: digest, parcels });
    if (!stored && stepSeconds && !(await holdUntilDue(began, stepSeconds, signal))) {
      onNote?.(`A step took over ${stepSeconds} s, and others can tell that it did. Allow more in the next run.`);
    }
    await courier.send(parcels);
  }

  const transport: Transport = {
    async exchange(outbox, mailbox) {
      await commit(outbox);
      const { round, phase } = mailbox;
      const next = await journal.step(courier.stepOf(mailbox) + 1);
      if (next?.inbox.some((letter) => mailbox.offer({ ...letter, round, phase, to: name }))) throw diverged();
      await enter(next, () => courier.collect(mailbox));
      isInboxWhole = mailbox.full;
    },
  };

  const createNode: (typeof protocol)["createNode"] = (...given) => {
    const node = protocol.createNode(...given);
    return {
      async step(round, phase, inbox) {
        if (round === 0 && phase === 0) await pay();
        try {
          return await node.step(round, phase, inbox);
        } catch (error) {
          // Nothing was sent for this inbox, so late messages may still cure one that has gaps.
          if (isHushstatError(error) && !stored && isInboxWhole) {
            await journal.end({ failure: error.message });
            onNote?.("This run has failed for good. Start one with a new name.");
          }
          throw error;
        }
      },
      isDone: node.isDone?.bind(node),
      finish: (inbox) => node.finish(inbox),
    };
  };

  const { nodes, rounds, phases } = protocol;
  const outputs = await runProtocol(
    {
      nodes,
      rounds,
      phases,
      slots: (round, phase) => protocol.slots(round, phase),
      cost: (id) => protocol.cost(id),
      createNode,
    },
    { data: new Map(data === undefined ? [] : [[name, data]]), context, local: [name], transport },
  );
  const output = outputs.get(name);
  await (output === undefined ? journal.end({}) : commit([]));
  return output;
}
