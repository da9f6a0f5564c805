// A secure sum of 100 clients that allows 5 dropouts, with each compute node in a process of its own.
import { joinRun, natsBroker } from "@hushstat/federated/node";
import { expectRelative, repeat } from "#support";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFrame } from "../../src/network/frame.js";
import { memoryBroker, scratch } from "../network-support.js";
import { recordedProtocol } from "./recorded.js";
import { expectedOutcomes, seededJobs } from "./runs.js";
import { PATIENCE, startNats, startWorker, subscribeToAll } from "./support.js";

const CLIENTS = repeat(100, (place) => `client ${place + 1}`);
const NODES = ["(compute 1)", "(compute 2)", "(compute 3)"];
/** A box whose diagonal, and so the sensitivity, is 1. */
const columns = repeat(10, () => ({ bounds: [-1, 1].map((side) => side / Math.sqrt(40)) }));
const options = { parties: CLIENTS, columns, colluders: 5, dropouts: 5, fractionBits: 16, epsilon: 1, delta: 1e-5 };
const settings = { method: "dca-secure-sum", options, run: { id: "sum", sizes: CLIENTS.map(() => 1) } };
const data = new Map(CLIENTS.map((name, place) => [name, [repeat(10, (at) => Math.sin(place + at) / 10)]]));
/** The seconds of a wait that is meant to run out, and of one that is not. */
const [SHORT, LONG] = [5, 240];

test("a sum leaves out up to 5 dropouts, is never sent without more, and is never sent twice", async () => {
  const jobs = await seededJobs(scratch(), settings, data);
  const { protocol } = recordedProtocol(settings);
  // The clients make their shares once, and each case delivers those that it wants to a broker of its own.
  const shares = [];
  for (const from of CLIENTS) {
    const broker = memoryBroker();
    await joinRun(protocol, { ...jobs.get(from), broker });
    const own = broker.log.filter(({ frame }) => parseFrame(frame).kind === "share");
    shares.push(...own.map((parcel, at) => ({ ...parcel, from, to: NODES[at] })));
  }
  const workers = await Promise.all(repeat(4, startWorker));

  async function newCase() {
    const { url } = await startNats();
    const tap = await subscribeToAll(url);
    const root = scratch();
    for (const name of [...NODES, "(server)"]) cpSync(jobs.get(name).folder, join(root, name), { recursive: true });
    const run = (name, timeout) =>
      workers[[...NODES, "(server)"].indexOf(name)].join({ ...jobs.get(name), folder: join(root, name), url, timeout });
    /** On a busy machine a node may also give up on a slow peer. It then joins again, as its owner would. */
    async function waitOut(name, lost = []) {
      for (let attempt = 1; ; attempt++) {
        const outcome = await run(name, SHORT);
        const slow = outcome.parties?.filter((party) => NODES.includes(party) && !lost.includes(party));
        if (!slow?.length || attempt === 10) return outcome;
      }
    }
    return {
      run,
      runAll: (names) => Promise.all(names.map((name) => run(name, LONG))),
      waitOut: (names, lost) => Promise.all(names.map((name) => waitOut(name, lost))),
      async deliver(isDelivered) {
        const connection = await natsBroker(url).connect({ timeout: 60 });
        for (const { topic, frame } of shares.filter(isDelivered)) await connection.publish(topic, frame);
        await connection.close();
      },
      sent: async (kind) => (await tap.flush(), tap.frames.filter((frame) => parseFrame(frame).kind === kind)),
    };
  }

  // Four clients never come, and a fifth reaches only two nodes.
  const isLost = ({ from, to }) => CLIENTS.slice(0, 4).includes(from) || (from === "client 5" && to === NODES[2]);
  const five = await newCase();
  await five.deliver((share) => !isLost(share));
  const outcomes = [...(await five.waitOut(NODES)), await five.run("(server)", LONG)];
  const expected = await expectedOutcomes(settings, data, isLost);
  expect(outcomes).toEqual([...NODES, "(server)"].map((name) => expected.get(name)));
  const { clients, noiseVariance } = JSON.parse(outcomes[3].json);
  expect(clients).toBe(95);
  expectRelative(Math.sqrt(noiseVariance[0]), 4.179, 1e-3);

  // The late shares come, and the nodes are started again.
  const sums = (await five.sent("sum")).map((frame) => frame.toString("hex"));
  await five.deliver(isLost);
  expect((await five.runAll(NODES)).map(({ error }) => error)).toEqual(NODES.map(() => undefined));
  const again = (await five.sent("sum")).map((frame) => frame.toString("hex"));
  expect([new Set(sums).size, new Set(again)]).toEqual([3, new Set(sums)]);
  expect(again.length).toBeGreaterThan(sums.length);

  // Six clients each miss one node, so that no node sees too many dropouts by itself.
  const six = await newCase();
  const missesNode = ({ from, to }) => CLIENTS.indexOf(from) < 6 && to === NODES[CLIENTS.indexOf(from) % 3];
  await six.deliver((share) => !missesNode(share));
  expect((await six.waitOut(NODES)).map(({ parties }) => parties)).toEqual(NODES.map(() => CLIENTS.slice(0, 6)));
  await six.deliver(missesNode);
  for (const { error } of await six.runAll(NODES)) expect(error).toContain("failed for good");
  expect(await six.sent("sum")).toEqual([]);

  // The third node is killed once it has said which shares it has. The others name it, and finish when it is back.
  const stopped = await newCase();
  await stopped.deliver(() => true);
  stopped.run(NODES[2], LONG).catch(() => undefined);
  await expect.poll(() => stopped.sent("received"), PATIENCE).toHaveLength(2);
  await workers[2].kill();
  const waiting = await stopped.waitOut(NODES.slice(0, 2), [NODES[2]]);
  expect(waiting.map(({ parties }) => parties)).toEqual([[NODES[2]], [NODES[2]]]);
  expect(await stopped.sent("sum")).toEqual([]);
  workers[2] = await startWorker();
  const whole = await stopped.runAll([...NODES, "(server)"]);
  expect(whole[3].json).toBe((await expectedOutcomes(settings, data)).get("(server)").json);
});
