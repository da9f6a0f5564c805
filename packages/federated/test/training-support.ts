import { createContext, insecureSeededRandom } from "@hushstat/core";
import { inProcess, runProtocol } from "@hushstat/federated";

export const STRENGTH = { epsilon: 1, delta: 1e-5 };

/** Delivers each phase's messages after a pause, and last first. */
const delayed = (transport) => ({
  async exchange(outbox, mailbox) {
    await new Promise((resolve) => setTimeout(resolve));
    transport.exchange(outbox.toReversed(), mailbox);
  },
});

/** Runs a trainer's protocol on shards, and records every message and release. */
export async function record(trainer, shards, { noisy = false, lose = undefined, late = false } = {}) {
  const [messages, releases] = [[], []];
  const sizes = trainer.cost.neighbours === "replace-one" ? shards.map(({ y }) => y.length) : undefined;
  const protocol = trainer.protocol({ id: "run", sizes });
  const random = insecureSeededRandom(1);
  const context = (id) => ({
    ...createContext(random),
    release(mechanism, value) {
      releases.push({ id, mechanism });
      return noisy ? mechanism.sample(value, random) : mechanism.withoutNoise(value);
    },
  });
  const direct = inProcess((message) => messages.push(message) && lose?.(message));
  const models = await runProtocol(protocol, {
    data: new Map(shards.map((shard, place) => [protocol.nodes[place], shard])),
    context,
    transport: late ? delayed(direct) : direct,
  });
  return { messages, releases, models: [...models.values()].map((model) => model?.parameters) };
}

/** A party with one row, whose loss under a linear model without intercept is (w - target)^2 / 2. */
export const pulledTo = (target) => ({ x: [[1]], y: [target] });
