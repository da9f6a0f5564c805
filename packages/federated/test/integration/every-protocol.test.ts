import { describeSchema } from "@hushstat/core";
import { plugin } from "@hushstat/federated";
import { repeat } from "#support";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFrame } from "../../src/network/frame.js";
import { scratch } from "../network-support.js";
import { expectedOutcomes, seededJobs } from "./runs.js";
import { clientOf, PATIENCE, startNats, startWorker, subscribeToAll } from "./support.js";

const PARTIES = ["north", "south", "west"];
const ROWS = 8;
/** Short runs, for the methods that have these options. */
const SMALL = { rounds: 3, epochs: 2, batches: 2, period: 2, computeNodes: 2, validation: { x: [1, -1], y: [1, -1] } };

const keysOf = (method) => Object.keys(describeSchema(method.options).properties);
const column = (name) => ({ name, type: "numeric", bounds: [-2, 2] });

/** A method's settings and data, made as a plan would make them. */
function caseOf(method) {
  const wanted = Object.entries({ ...SMALL, neighbours: "replace-one" });
  const given = Object.fromEntries(wanted.filter(([key]) => keysOf(method).includes(key)));
  const spec = {
    x: [column("x")],
    y: method.plan.roles.y ? [column("y")] : [],
    group: [],
    neighbours: "replace-one",
    filtered: false,
    options: given,
  };
  const options = { ...method.plan.options(spec), ...given, parties: PARTIES, epsilon: 1, delta: 1e-3 };
  const cells = (wave, place) => [repeat(ROWS, (row) => wave(place * ROWS + row))];
  const tableOf = (place) =>
    method.plan.data({ x: cells(Math.sin, place), y: cells(Math.cos, place), group: [] }, spec);
  return {
    settings: { method: method.id, options, run: { id: method.id, sizes: PARTIES.map(() => ROWS) } },
    data: new Map(PARTIES.map((name, place) => [name, tableOf(place)])),
  };
}

/** The 8-byte words of a payload that could not turn up by chance, as zeros and small counts do. */
function tellingWords(payload) {
  const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength);
  return repeat(bytes.length >> 3, (at) => bytes.subarray(8 * at, 8 * at + 8)).filter((word) => new Set(word).size > 4);
}

test("every protocol gives the in-process model and transcript, and a subscriber to all subjects reads none of it", async () => {
  const { url } = await startNats();
  const tap = await subscribeToAll(url);
  const workers = await Promise.all(repeat(6, startWorker));
  const root = scratch();
  const methods = plugin.methods.filter((method) => keysOf(method).includes("parties"));
  expect(plugin.methods.filter((method) => !methods.includes(method)).map(({ id }) => id)).toEqual([
    "infembler-site-release",
  ]);

  let secrets;
  for (const method of methods) {
    const { settings, data } = caseOf(method);
    const jobs = [...(await seededJobs(root, settings, data)).values()];
    const outcomes = await Promise.all(jobs.map((job, place) => workers[place].join({ ...job, url, timeout: 240 })));
    expect(outcomes, method.id).toEqual([...(await expectedOutcomes(settings, data)).values()]);
    expect(
      outcomes.some(({ json }) => json),
      method.id,
    ).toBe(true);

    await tap.flush();
    const sent = outcomes.flatMap(({ transcript }) => transcript.flat().filter(({ from }) => from === undefined));
    expect(tap.frames.splice(0).length, method.id).toBeGreaterThanOrEqual(sent.length);
    const seen = Buffer.concat(tap.all.splice(0));
    secrets = sent.flatMap(({ payload }) => tellingWords(payload));
    expect(secrets.length, method.id).toBeGreaterThan(0);
    expect(
      secrets.filter((word) => seen.includes(word)),
      method.id,
    ).toEqual([]);
  }

  // The same search does find a word that is sent in the clear.
  (await clientOf(url)).publish("elsewhere", secrets[0]);
  await expect.poll(() => Buffer.concat(tap.all).includes(secrets[0]), PATIENCE).toBe(true);
});

test("a message above the broker's limit goes in chunks", async () => {
  const configuration = join(scratch(), "nats.conf");
  writeFileSync(configuration, "max_payload: 4096");
  const { url } = await startNats(1, ["-c", configuration]);
  const tap = await subscribeToAll(url);
  const [parties, dimension] = [["north", "south"], 2000];
  const options = { parties, computeNodes: 2, columns: repeat(dimension, () => ({ bounds: [-1, 1] })), rho: 1 };
  const settings = { method: "dca-secure-sum", options, run: { id: "large", sizes: [1, 1] } };
  const data = new Map(parties.map((name, place) => [name, [repeat(dimension, (at) => Math.sin(at + place))]]));
  const jobs = [...(await seededJobs(scratch(), settings, data)).values()];
  const workers = await Promise.all(jobs.map(startWorker));
  const outcomes = await Promise.all(jobs.map((job, place) => workers[place].join({ ...job, url, timeout: 240 })));
  expect(outcomes).toEqual([...(await expectedOutcomes(settings, data)).values()]);
  await tap.flush();
  expect(tap.frames.map(parseFrame).some(({ totalBytes }) => totalBytes > 3 * 4096)).toBe(true);
});
