import { createLedger, readLedger } from "@hushstat/accounting/node";
import { createContext, InputError, insecureSeededRandom } from "@hushstat/core";
import { runProtocol } from "@hushstat/federated";
import { joinRun, natsBroker, partyKey } from "@hushstat/federated/node";
import { bytesToHex } from "@noble/hashes/utils.js";
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { sleep } from "../src/network/broker.js";
import { parseFrame } from "../src/network/frame.js";
import { fingerprint } from "../src/node/fingerprint.js";
import { Journal } from "../src/node/journal.js";
import { memoryBroker, relay, relayParties } from "./network-support.js";

const joinAll = (protocol, ...options) => Promise.all(options.map((own) => joinRun(protocol, own)));
const charges = async ({ ledger }) => (await readLedger(ledger)).charges.length;
const recordPath = ({ folder }, name) => join(folder, "runs", "trial", name);
const record = (party, name) => JSON.parse(readFileSync(recordPath(party, name), "utf8").split("\n")[0]);
/** The different frames that a party has sent, notices aside. */
function sentBy({ broker, roster }, name) {
  const { key } = roster.parties.find((party) => party.name === name);
  const own = broker.log.filter(
    ({ topic, frame }) => !topic.endsWith("notices") && key.includes(bytesToHex(parseFrame(frame).sender)),
  );
  return [...new Set(own.map(({ frame }) => bytesToHex(frame)))];
}
/** A party that stops for good as it sends its message number `count`, just before or just after the broker has it. */
function crashing(party, count, isStored) {
  const controller = new AbortController();
  let sent = 0;
  async function publish(topic, frame) {
    const isLast = !topic.endsWith("notices") && ++sent === count;
    if (!isLast || isStored) await party.broker.connection.publish(topic, frame);
    if (isLast) controller.abort(new Error("crashed"));
    controller.signal.throwIfAborted();
  }
  return {
    ...party,
    signal: controller.signal,
    broker: { connect: async () => ({ ...party.broker.connection, publish }) },
  };
}
function copyFolder(from, to) {
  cpSync(from, to, { recursive: true, preserveTimestamps: true });
  chmodSync(to, 0o700);
  return to;
}
async function crashedAtFirstMessage() {
  const run = await relayParties();
  await expect(joinRun(relay(), crashing(run.a, 1, true))).rejects.toThrow("crashed");
  return run;
}

test("seeded parties get the in-process result through a broker that repeats, reorders and forges chunks", async () => {
  let held;
  const carry = (parcel) => {
    const { index, totalBytes, chunkBytes } = parseFrame(parcel.frame);
    if (index === 0 && totalBytes > chunkBytes)
      return ((held ??= new Map()).set(parcel.topic + parseFrame(parcel.frame).sender, parcel), []);
    const forged = { ...parcel, frame: parcel.frame.with(-1, parcel.frame.at(-1) ^ 1) };
    return [
      forged,
      { ...parcel, frame: new Uint8Array(5000) },
      parcel,
      parcel,
      held?.get(parcel.topic + parseFrame(parcel.frame).sender) ?? parcel,
    ];
  };
  const { a, b, hub, broker } = await relayParties(memoryBroker({ maxBytes: 1000, carry }));
  const protocol = relay({ length: 200 });
  const seeded = [a, b, hub].map((party, seed) => ({ ...party, ledger: undefined, insecureTestSeed: seed }));
  const results = await joinAll(protocol, ...seeded);
  const expected = await runProtocol(protocol, {
    data: new Map(Object.entries({ a: a.data, b: b.data })),
    context: (id) => createContext(insecureSeededRandom(protocol.nodes.indexOf(id))),
  });
  expect(results).toEqual(protocol.nodes.map((party) => ({ party, value: expected.get(party), guarantee: null })));
  expect(broker.log.some(({ frame }) => parseFrame(frame)?.index === 2)).toBe(true);
  await expect(joinRun(protocol, { ...a, insecureTestSeed: 1 })).rejects.toThrow(
    /ledger: cannot cover a run with a test seed/,
  );
});

test.each([
  [1, false],
  [1, true],
  [2, false],
  [2, true],
])(
  "a party that stops at message %d (stored: %s) resumes with the same bytes and pays once",
  async (count, isStored) => {
    const run = await relayParties();
    const others = joinAll(relay(), run.b, run.hub);
    await expect(joinRun(relay(), crashing(run.a, count, isStored))).rejects.toThrow("crashed");
    expect(await charges(run.a)).toBe(1);
    const resumed = await joinRun(relay(), run.a);
    expect(resumed.value).toEqual((await others)[0].value);
    expect(resumed.guarantee).toMatchObject({ type: "dp", epsilon: 1, delta: 1e-6 });
    expect(await joinRun(relay(), run.a)).toEqual(resumed);
    expect([sentBy(run, "a").length, await charges(run.a)]).toEqual([2, 1]);
  },
);

test("a resumed party keeps the inbox that it answered, though a late message has come since", async () => {
  const run = await relayParties();
  const protocol = relay({ rounds: 1, optional: true });
  await expect(joinRun(protocol, crashing(run.a, 1, true))).rejects.toThrow("crashed");
  await expect(joinRun(protocol, crashing({ ...run.hub, timeout: 0.05 }, 2, true))).rejects.toThrow("crashed");
  const answers = sentBy(run, "hub");
  await joinRun(protocol, run.b);
  await joinRun(protocol, run.hub);
  expect([answers.length, sentBy(run, "hub")]).toEqual([2, answers]);
});

test("a party does not resume with other data, settings, software or behaviour, and sends nothing", async () => {
  const { a, broker } = await crashedAtFirstMessage();
  const before = broker.log.length;
  for (const [protocol, change, refusal] of [
    [relay(), { data: [1.0000001] }, /with other data/],
    [relay(), { settings: { model: "other" } }, /with other settings/],
    [relay({ rounds: 3 }), {}, /with other settings/],
    [relay(), { software: "next" }, /with another release/],
    [relay({ shift: 1 }), {}, /no longer computes what it sent/],
  ]) {
    await expect(joinRun(protocol, { ...a, ...change })).rejects.toThrow(refusal);
  }
  expect([broker.log.length, await charges(a)]).toEqual([before, 1]);
});

test("a fingerprint changes with any cell, and takes any cell", () => {
  const loop = [];
  loop.push(loop);
  const values = [
    [1],
    ["1"],
    [[1]],
    [1, 1],
    [11],
    [0],
    [-0],
    [NaN],
    [null],
    [undefined],
    [1n],
    ["a", "b"],
    ["a string 1 b"],
    { x: 1 },
    { y: 1 },
  ];
  values.push(
    Float64Array.of(0),
    Int32Array.of(0, 0),
    new Map([[1, 2]]),
    new Map([[1, 3]]),
    [new Date(0)],
    [new Date(1)],
    loop,
    [Symbol("s")],
    [Object.create(null)],
  );
  expect(new Set(values.map(fingerprint)).size).toBe(values.length);
  expect(fingerprint({ x: [1, "a"] })).toBe(fingerprint({ x: [1, "a"] }));
});

test("a step that the journal lost gets fresh noise, never the old noise", async () => {
  const run = await relayParties();
  await joinAll(relay(), run.a, run.b, run.hub);
  const old = record(run.a, "step-2");
  for (const step of [2, 3, 4]) rmSync(recordPath(run.a, `step-${step}`));
  await joinRun(relay(), run.a);
  expect(record(run.a, "step-2").inbox).toEqual(old.inbox);
  expect(record(run.a, "step-2").outbox).not.toBe(old.outbox);
});

test("a damaged, incomplete, newer or deleted journal is refused", async () => {
  const run = await relayParties();
  await joinAll(relay(), run.a, run.b, run.hub);
  const edit = (name, change) =>
    writeFileSync(recordPath(run.a, name), change(readFileSync(recordPath(run.a, name), "utf8")));
  cpSync(recordPath(run.a, ""), join(run.root, "copy"), { recursive: true });
  for (const [harm, refusal] of [
    [() => edit("step-1", (text) => text.slice(0, -20)), /step-1 is damaged/],
    [() => edit("step-2", (text) => text.replace('"seed":"', '"seed":"A')), /step-2 is damaged/],
    [() => edit("start", (text) => text.replace('"version":1', '"version":2')), /has version 2/],
    [() => cpSync(recordPath(run.b, "step-0"), recordPath(run.a, "step-0")), /step-0 is out of place/],
    [() => rmSync(recordPath(run.a, "step-1")), /step-1 is missing/],
    [() => rmSync(recordPath(run.a, "start")), /start is missing/],
    [() => rmSync(recordPath(run.a, ""), { recursive: true }), /joined "trial" before, and its journal is gone/],
  ]) {
    harm();
    await expect(joinRun(relay(), run.a)).rejects.toThrow(refusal);
    cpSync(join(run.root, "copy"), recordPath(run.a, ""), { recursive: true });
  }
  expect(sentBy(run, "a")).toHaveLength(2);
});

test("a copied or restored folder repeats what it holds and takes no new step, and a moved one goes on", async () => {
  const run = await crashedAtFirstMessage();
  const backup = copyFolder(run.a.folder, join(run.root, "backup"));
  const moved = { ...run.a, folder: join(run.root, "moved") };
  renameSync(run.a.folder, moved.folder);
  const [release] = await joinAll(relay(), moved, run.b, run.hub);
  const finished = copyFolder(moved.folder, join(run.root, "finished"));
  expect(await joinRun(relay(), { ...run.a, folder: finished })).toEqual(release);

  rmSync(moved.folder, { recursive: true });
  copyFolder(backup, moved.folder);
  await expect(joinRun(relay(), moved)).rejects.toThrow(/was copied or restored/);
  rmSync(join(moved.folder, "joined"), { recursive: true });
  for (const attempt of [1, 2]) await expect(joinRun(relay(), moved), attempt).rejects.toThrow(/was copied/);
  expect([sentBy(run, "a").length, await charges(run.a)]).toEqual([2, 1]);
});

test("a party that began with the wrong settings can pay again and join, at no new cost to the others", async () => {
  const run = await relayParties();
  const a = { ...run.a, ledger: join(run.root, "larger.ledger") };
  await createLedger(a.ledger, { epsilon: 2, delta: 2e-6 });
  for (const party of [{ ...a, settings: {} }, run.b]) {
    await expect(joinRun(relay(), crashing(party, 1, true))).rejects.toThrow("crashed");
  }
  await expect(joinRun(relay(), a)).rejects.toThrow(/delete .*trial and join again at a new charge/);
  rmSync(recordPath(a, ""), { recursive: true });
  await expect(joinRun(relay(), { ...a, settings: {} })).rejects.toThrow(/its journal is gone/);
  await joinAll(relay(), a, run.b, run.hub);
  expect([await charges(a), await charges(run.b)]).toEqual([2, 1]);
});

test("a step's messages are held for whole multiples of stepSeconds, and an overrun is reported", async () => {
  const { a, b, broker } = await relayParties();
  const notes = [];
  async function delayOf(party, work) {
    const slow = relay();
    const createNode = (...given) => ({
      step: (...step) => sleep(work).then(() => slow.createNode(...given).step(...step)),
    });
    const began = performance.now();
    const held = { ...crashing(party, 1, true), stepSeconds: 0.2, onNote: (note) => notes.push(note) };
    await expect(joinRun({ ...slow, createNode }, held)).rejects.toThrow("crashed");
    return performance.now() - began;
  }
  expect(await delayOf(a, 0)).toBeGreaterThanOrEqual(200);
  expect(await delayOf(b, 210)).toBeGreaterThanOrEqual(400);
  expect([broker.log.length, notes.at(-1)]).toEqual([2, expect.stringContaining("A step took over 0.2 s")]);
});

test("a party that lost all trace of a run must pay for it again", async () => {
  const { a } = await crashedAtFirstMessage();
  for (const name of ["runs", "joined"]) rmSync(join(a.folder, name), { recursive: true });
  await expect(joinRun(relay(), a)).rejects.toMatchObject({ code: "budget" });
});

test("files are secret, and a node with no result erases its seeds and inboxes but can still resend", async () => {
  const run = await relayParties();
  await joinAll(relay(), run.a, run.b, run.hub);
  for (const name of ["", ...readdirSync(run.hub.folder, { recursive: true })]) {
    expect(statSync(join(run.hub.folder, name)).mode & 0o077, name).toBe(0);
  }
  for (const step of [0, 1, 2, 3])
    expect(JSON.stringify(record(run.hub, `step-${step}`))).not.toMatch(/"seed"|"inbox"/);
  const sent = sentBy(run, "hub");
  run.broker.log.length = 0;
  await joinRun(relay(), run.hub);
  expect(sentBy(run, "hub")).toEqual(sent);
});

test("a node's refusal of its inbox is final only if no message was missing", async () => {
  const run = await crashedAtFirstMessage();
  const step = (_, phase) => (phase === 0 ? [] : Promise.reject(new InputError("", "Too few came.")));
  const strict = { ...relay({ optional: true }), createNode: () => ({ step }) };
  await expect(joinRun(strict, { ...run.hub, timeout: 0.05 })).rejects.toThrow("Too few came.");
  await expect(joinRun(relay(), crashing(run.b, 1, true))).rejects.toThrow("crashed");
  await expect(joinRun(strict, run.hub)).rejects.toThrow(/^Too few came/);
  await expect(joinRun(relay(), run.hub)).rejects.toThrow("failed for good. Too few came.");
});

test("a second process on one folder is refused, and could not write a step if it were not", async () => {
  const { a, b, hub, broker, root } = await relayParties();
  const first = joinRun(relay(), a);
  await expect.poll(() => broker.log.length, { timeout: 60_000 }).toBeGreaterThan(0);
  const twin = join(root, "twin");
  cpSync(join(a.folder, "key.json"), join(twin, "key.json"));
  chmodSync(twin, 0o700);
  for (const folder of [a.folder, twin]) {
    await expect(joinRun(relay(), { ...a, folder })).rejects.toThrow(/another process is using/);
  }
  await Promise.all([first, joinAll(relay(), b, hub)]);

  const open = () => Journal.open(root, "race", { agreement: "00", data: "", software: "" });
  await (await open()).begin();
  const step = { seed: new Uint8Array(32), inbox: [], outbox: "", parcels: [] };
  const outcomes = await Promise.allSettled([await open(), await open()].map((journal) => journal.append(step)));
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

test("a run that is over budget or badly described is refused with nothing sent, spent or stored", async () => {
  const { a, hub, broker, roster, root } = await relayParties();
  const small = join(root, "small.ledger");
  await createLedger(small, { epsilon: 0.5, delta: 1e-6 });
  const listing = (parties) => ({ ...a, roster: { ...roster, parties } });
  const stranger = (await relayParties()).roster.parties[0];
  for (const [options, refusal] of [
    [{ ...a, ledger: small }, /over budget/],
    [{ ...a, ledger: join(root, "absent") }, /there is no ledger/],
    [{ ...a, ledger: undefined }, /ledger: is required/],
    [{ ...a, data: undefined }, /data: is required/],
    [{ ...a, settings: undefined }, /settings: is required/],
    [{ ...a, timeout: 0 }, /timeout: must be a number of seconds/],
    [{ ...a, stepSeconds: 31 }, /stepSeconds: must be at most half of the timeout/],
    [{ ...a, settings: { bounds: new Map() } }, /settings: must be JSON, and "bounds" is not/],
    [{ ...a, broker: "nats://127.0.0.1:0" }, /broker: must be a broker/],
    [{ ...hub, data: [1] }, /"hub" holds no data/],
    [{ ...a, folder: root }, /there is no key/],
    [listing(roster.parties.slice(0, 2)), /lacks "hub"/],
    [listing([...roster.parties, { ...stranger, name: "c" }]), /"c", which has no part/],
    [listing(roster.parties.with(0, stranger)), /does not list this party's key/],
    [{ ...a, broker: memoryBroker({ maxBytes: 500 }) }, /carries only 500 bytes/],
  ]) {
    await expect(joinRun(relay(), options)).rejects.toThrow(refusal);
  }
  await expect(joinRun(relay({ length: 2e7 }), a)).rejects.toThrow(/over 128 MiB in one phase/);
  expect([broker.log, await charges(a), existsSync(join(a.folder, "runs"))]).toEqual([[], 0, false]);
});

test("a timeout names the missing party, and the run can still resume", async () => {
  const run = await crashedAtFirstMessage();
  await expect(joinRun(relay(), { ...run.hub, timeout: 0.05 })).rejects.toMatchObject({
    name: "MissingPartyError",
    parties: ["b"],
  });
  const [first, second] = await joinAll(relay(), run.a, run.b, run.hub);
  expect(first.value).toEqual(second.value);
});

test("a party with other settings is ignored, and the others are told", async () => {
  const { a, hub } = await relayParties();
  await expect(joinRun(relay(), crashing({ ...a, settings: {} }, 1, true))).rejects.toThrow("crashed");
  const notes = [];
  await expect(joinRun(relay(), { ...hub, timeout: 0.05, onNote: (note) => notes.push(note) })).rejects.toThrow(
    /from a, b/,
  );
  expect(notes).toEqual([expect.stringMatching(/"a" have other settings/)]);
});

test("a peer that waits for a dropout is not taken for one, and a dropout is waited for once", async () => {
  const { a, hub, broker } = await relayParties();
  const protocol = relay({ rounds: 4, optional: true });
  const notes = [];
  const listening = (party) => ({ ...party, timeout: 3, onNote: (note) => notes.push(note) });
  // "a" starts first, so without notices its time would run out before the hub's.
  const first = joinRun(protocol, listening(a));
  await expect.poll(() => broker.log.length, { timeout: 60_000 }).toBeGreaterThan(1);
  await sleep(300);
  await Promise.all([first, joinRun(protocol, listening(hub))]);
  expect(notes).toEqual(['"b" is silent, and counts as a dropout.']);
  // A wait of one timeout takes four notices.
  const notices = broker.log.filter(({ topic }) => topic.endsWith("notices")).map(({ frame }) => parseFrame(frame));
  expect(notices.filter(({ round }) => round > 0).length).toBeLessThan(12);
});

test("stored messages that take over two timeouts to read make no dropouts", async () => {
  const { root, broker } = await relayParties();
  const [senders, nodes] = [[..."abcdefgh"], [..."abcdefgh", "hub"]];
  const parties = await Promise.all(nodes.map(async (name) => ({ name, key: await partyKey(join(root, name)) })));
  const protocol = {
    nodes,
    rounds: 1,
    phases: ["wait", "up"],
    slots: (_, phase) =>
      phase ? senders.map((from) => ({ from, to: "hub", kind: "", length: 0, optional: true })) : [],
    cost: () => null,
    createNode: (id) => ({
      step: (_, phase) => (phase && id !== "hub" ? [{ to: "hub", kind: "", payload: new Float64Array() }] : []),
      finish: (inbox) => inbox.length,
    }),
  };
  const own = (name) => ({
    folder: join(root, name),
    roster: { version: 1, run: "queue", parties },
    settings: 0,
    broker,
  });
  await joinAll(protocol, ...senders.map(own));

  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const { next } = broker.connection;
  broker.connection.next = (topic, after) =>
    topic.endsWith("notices") ? undefined : ((now += 24_000), next(topic, after));
  expect((await joinRun(protocol, own("hub"))).value).toBe(senders.length);
});

test("a broker that fails, or floods a party, ends in an error and not a hang", async () => {
  const { hub, broker } = await relayParties();
  const over = (next) => ({ ...hub, timeout: 0.05, broker: { connect: async () => ({ ...broker.connection, next }) } });
  await expect(
    joinRun(
      relay(),
      over(() => Promise.reject(new Error("down"))),
    ),
  ).rejects.toThrow(/broker: has failed for 0.05 s \(down\)/);
  await expect(
    joinRun(
      relay(),
      over(async () => ({ frame: new Uint8Array(200), cursor: 1 })),
    ),
  ).rejects.toThrow(/from a, b/);
});

test.each([
  "",
  "host:4222",
  "http://me:secret@host",
  "nats://me:secret@",
  "nats://me:12/secret@host",
  "nats://sec#ret@host",
])("the broker's address %j is refused", (url) => {
  expect(() => natsBroker(url)).toThrow(
    /^broker: must be URLs such as nats:..host:4222 or tls:..user:password@host:4222\. In a login, [^.]*\.$/,
  );
});
