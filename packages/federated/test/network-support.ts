import { createLedger } from "@hushstat/accounting/node";
import { partyKey } from "@hushstat/federated/node";
import { gaussian } from "@hushstat/mechanisms";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A broker in this process. `log` holds every parcel, and `carry` may change what is stored for each. */
export function memoryBroker({ maxBytes = 1e6, carry = (parcel) => [parcel] } = {}) {
  const log = [];
  const connection = {
    maxBytes,
    publish: async (topic, frame) => void log.push(...carry({ topic, frame })),
    async next(topic, after) {
      const at = log.findIndex((parcel, place) => place >= after && parcel.topic === topic);
      return at < 0 ? undefined : { frame: log[at].frame, cursor: at + 1 };
    },
    close: async () => undefined,
  };
  return { log, connection, connect: async () => connection };
}

/** Each round, "a" and "b" send the hub a noisy value plus its last answer, and it answers with their total. */
export function relay({ rounds = 2, length = 1, optional = false, shift = 0 } = {}) {
  const noise = gaussian({ sensitivity: 1, mu: 0.1 });
  const cost = {
    events: [{ mechanism: "gaussian", noiseMultiplier: 10, count: rounds }],
    stated: { epsilon: 1, delta: 1e-6 },
    neighbours: "replace-one",
    trust: "local",
  };
  const total = (inbox) =>
    new Float64Array(length).map((_, at) => inbox.reduce((sum, { payload }) => sum + payload[at], 0));
  return {
    nodes: ["a", "b", "hub"],
    rounds,
    phases: ["up", "down"],
    slots: (_, phase) =>
      ["a", "b"].map((site) =>
        phase === 0
          ? { from: site, to: "hub", kind: "up", length, optional }
          : { from: "hub", to: site, kind: "down", length, optional },
      ),
    cost: (id) => (id === "hub" ? null : cost),
    createNode: (id, data, context) => ({
      step(_, phase, inbox) {
        if (id === "hub")
          return phase === 1 ? ["a", "b"].map((to) => ({ to, kind: "down", payload: total(inbox) })) : [];
        if (phase === 1) return [];
        const value = total(inbox).map((last) => last + data[0] + shift);
        return [{ to: "hub", kind: "up", payload: context.release(noise, value) }];
      },
      finish: (inbox) => (id === "hub" ? undefined : total(inbox)),
    }),
  };
}

/** Keys, ledgers and a roster for {@link relay}, and each party's options. */
export async function relayParties(broker = memoryBroker()) {
  const root = scratch();
  const parties = [];
  for (const name of ["a", "b", "hub"]) parties.push({ name, key: await partyKey(join(root, name)) });
  const roster = { version: 1, run: "trial", parties };
  const options = { hub: { folder: join(root, "hub"), roster, settings: { model: "relay" }, broker } };
  for (const [name, value] of [
    ["a", 1],
    ["b", 2],
  ]) {
    const ledger = join(root, `${name}.ledger`);
    await createLedger(ledger, { epsilon: 1, delta: 1e-6 });
    options[name] = { ...options.hub, folder: join(root, name), data: [value], ledger };
  }
  return { ...options, broker, roster, root };
}
