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
/** The wait for a dropout. Only a peer that is silent for this long by mistake could fail the test. */
const TIMEOUT = 5;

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
    return {
      async deliver(isDelivered) {
        const connection = await natsBroker(url).connect({ timeout: 60 });
        for (const { topic, frame } of shares.filter(isDelivered)) await connection.publish(topic, frame);
        await connection.close();
      },
      run: (names, timeout = TIMEOUT, from = 0) =>
        Promise.all(
          names.map((name, at) =>
            workers[from + at].join({ ...jobs.get(name), folder: join(root, name), url, timeout }),
          ),
        ),
      sent: async (kind) => (await tap.flush(), tap.frames.filter((frame) => parseFrame(frame).kind === kind)),
    };
  }

  // Four clients never come, and a fifth reaches only two nodes.
  const isLost = ({ from, to }) => CLIENTS.slice(0, 4).includes(from) || (from === "client 5" && to === NODES[2]);
  const five = await newCase();
  await five.deliver((share) => !isLost(share));
  const outcomes = await five.run([...NODES, "(server)"]);
  const expected = await expectedOutcomes(settings, data, isLost);
  expect(outcomes).toEqual([...NODES, "(server)"].map((name) => expected.get(name)));
  const { clients, noiseVariance } = JSON.parse(outcomes[3].json);
  expect(clients).toBe(95);
  expectRelative(Math.sqrt(noiseVariance[0]), 4.179, 1e-3);

  // The late shares come, and the nodes are started again.
  const sums = (await five.sent("sum")).map((frame) => frame.toString("hex"));
  await five.deliver(isLost);
  expect((await five.run(NODES)).map(({ error }) => error)).toEqual(NODES.map(() => undefined));
  const again = (await five.sent("sum")).map((frame) => frame.toString("hex"));
  expect([new Set(sums).size, new Set(again)]).toEqual([3, new Set(sums)]);
  expect(again.length).toBeGreaterThan(sums.length);

  const six = await newCase();
  await six.deliver(({ from }) => !CLIENTS.slice(0, 6).includes(from));
  expect((await six.run(NODES)).map(({ parties }) => parties)).toEqual(NODES.map(() => CLIENTS.slice(0, 6)));
  await six.deliver(({ from }) => CLIENTS.slice(0, 6).includes(from));
  for (const { error } of await six.run(NODES)) expect(error).toContain("failed for good");
  expect(await six.sent("sum")).toEqual([]);

  // The third node is killed once it has said which shares it has. The others name it, and finish when it is back.
  const stopped = await newCase();
  await stopped.deliver(() => true);
  stopped.run([NODES[2]], 600, 2).catch(() => undefined);
  await expect.poll(() => stopped.sent("received"), PATIENCE).toHaveLength(2);
  await workers[2].kill();
  expect((await stopped.run(NODES.slice(0, 2))).map(({ parties }) => parties)).toEqual([[NODES[2]], [NODES[2]]]);
  expect(await stopped.sent("sum")).toEqual([]);
  workers[2] = await startWorker();
  const whole = await stopped.run([...NODES, "(server)"], 60);
  expect(whole[3].json).toBe((await expectedOutcomes(settings, data)).get("(server)").json);
});
