import { createLedger, readLedger } from "@hushstat/accounting/node";
import { natsBroker, partyKey } from "@hushstat/federated/node";
import { jetstreamManager } from "@nats-io/jetstream";
import { repeat } from "#support";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFrame } from "../../src/network/frame.js";
import { scratch } from "../network-support.js";
import { brake, clientOf, PATIENCE, startHushstat, startNats, startNode, subscribeToAll } from "./support.js";

const SITES = ["north", "south", "west"];
const ROUNDS = 30;

/** The files of three sites that train one model on a ring, and the way to start each. */
async function threeSites(url, rounds = ROUNDS) {
  const root = scratch();
  const write = (name, content) => writeFileSync(join(root, name), content);
  const parties = [];
  for (const [place, name] of SITES.entries()) {
    parties.push({ name, key: await partyKey(join(root, name)), rows: 40 });
    write(`${name}.csv`, `age,pressure\n${repeat(40, (row) => `${20 + row},${140 + 2 * row + place}\n`).join("")}`);
    await createLedger(join(root, `${name}.ledger`), { epsilon: 1, delta: 1e-6 });
  }
  const columns = { age: { bounds: [20, 60] }, pressure: { bounds: [130, 230] } };
  const analyses = [{ method: "gossip-dp-sgd", x: "age", y: "pressure", rounds }];
  write("plan.json", JSON.stringify({ columns, budget: { epsilon: 1, delta: 1e-6 }, analyses }));
  const name = (run) => write("roster.json", JSON.stringify({ version: 1, run, parties }));
  name("first");
  const command = `party join plan.json --roster roster.json --broker ${url} --timeout 240 --json`.split(" ");
  const start = (site, ...flags) =>
    startHushstat(root, ...command, "--folder", site, "--data", `${site}.csv`, ...flags);
  const steps = (site, run) =>
    readdirSync(join(root, site), { recursive: true }).filter((file) => new RegExp(`${run}.step-\\d+$`).test(file))
      .length;
  return {
    root,
    name,
    parties,
    paying: (site, ...flags) => start(site, "--ledger", `${site}.ledger`, ...flags),
    seeded: (site) => start(site, "--insecure-test-seed", SITES.indexOf(site)),
    steps,
  };
}

async function releasesOf(processes) {
  const ends = await Promise.all(processes.map(({ ended }) => ended));
  for (const { code, error } of ends) expect(code, error).toBe(0);
  return ends.map(({ out }) => JSON.parse(out));
}

test("a party killed again and again resumes, resends the same bytes, and is charged once", async () => {
  const { url } = await startNats();
  const tap = await subscribeToAll(url);
  const sites = await threeSites(url);
  const others = ["south", "west"].map((site) => sites.paying(site));
  const braked = brake(others);
  for (const step of [1, 6, 11]) {
    const goal = Math.max(step, sites.steps("north", "first") + 1);
    const north = sites.paying("north");
    await braked.until(() => sites.steps("north", "first") >= goal);
    if (step === 6)
      expect(await sites.paying("north").ended).toMatchObject({
        code: 2,
        error: expect.stringContaining("another process"),
      });
    expect((await north.kill()).code).toBeNull();
  }
  braked.release();
  const changed = await sites.paying("north", "--data", "south.csv").ended;
  expect(changed).toMatchObject({ code: 2, out: "", error: expect.stringContaining("with other data") });

  const north = sites.paying("north");
  const [release] = await releasesOf([north, ...others]);
  expect(north.output.error).toContain("resumes the run");
  expect(release).toMatchObject({
    results: [{ guarantee: { type: "dp", epsilon: 1 } }],
    spent: { epsilon: 1, delta: 1e-6 },
  });
  for (const site of SITES) {
    expect((await readLedger(join(sites.root, `${site}.ledger`))).charges).toMatchObject([
      { epsilon: 1, label: `first as ${site}` },
    ]);
  }

  await tap.flush();
  const sent = tap.frames.filter((frame) => sites.parties[0].key.includes(parseFrame(frame).sender.toString("hex")));
  const different = [...new Set(sent.map((frame) => frame.toString("hex")))].map((hex) =>
    parseFrame(Buffer.from(hex, "hex")),
  );
  expect(sent.length).toBeGreaterThan(different.length);
  // One frame for each of its two neighbours in each phase, and never another.
  const phases = new Set(different.map(({ round, phase, kind }) => [round, phase, kind].join()));
  expect([different.length, different.at(-1).round]).toEqual([2 * phases.size, ROUNDS - 1]);

  sites.name("second");
  expect(await sites.paying("north").ended).toMatchObject({
    code: 3,
    out: "",
    error: expect.stringContaining("over budget"),
  });
});

test("a run survives losing the stream's leader or another server of three, with the same result", async () => {
  const { url, servers } = await startNats(3);
  await (await natsBroker(url).connect({ timeout: 120 })).close();
  const manager = await jetstreamManager(await clientOf(url), { checkAPI: false, timeout: 2000 });
  async function leader() {
    let cluster;
    const whole = async () =>
      ({ cluster } = await manager.streams.info("HUSHSTAT")).cluster.replicas.filter(({ current }) => current).length;
    await expect.poll(whole, { ...PATIENCE, interval: 200 }).toBe(2);
    return cluster.leader;
  }
  const sites = await threeSites(url);
  const calm = await releasesOf(SITES.map(sites.seeded));
  expect(calm[0]).toMatchObject({ warning: expect.stringContaining("NOT PRIVATE"), results: [{ guarantee: null }] });

  for (const lost of ["follower", "leader"]) {
    sites.name(lost);
    const processes = SITES.map(sites.seeded);
    const braked = brake(processes.slice(1));
    await braked.until(() => sites.steps("north", lost) >= 4);
    const leading = await leader();
    const victim = servers.find(({ name }) => (name === leading) === (lost === "leader"));
    await victim.kill();
    expect(sites.steps("north", lost)).toBeLessThan(ROUNDS / 2);
    braked.release();
    expect(await releasesOf(processes)).toEqual(calm);
    Object.assign(victim, victim.start());
    if (lost === "follower") await leader();
  }
});

test("a missing party or broker is named, a login is never shown, and the run resumes", async () => {
  const { url, servers } = await startNats(1, ["--user", "me", "--pass", "pass word"]);
  const sites = await threeSites(url.replace("//", "//me:pass%20word@"), 2);
  const refused = await sites.paying("north", "--broker", url.replace("//", "//me:mistaken@")).ended;
  expect(refused).toMatchObject({ code: 2, error: expect.stringMatching(/cannot use NATS.*Authorization/i) });
  expect(refused.error).not.toContain("mistaken");
  expect((await readLedger(join(sites.root, "north.ledger"))).charges).toEqual([]);

  const alone = await sites.paying("north", "--timeout", 0.5).ended;
  expect(alone).toMatchObject({
    code: 2,
    out: "",
    error: expect.stringMatching(/No valid message came from south, west/),
  });
  await servers[0].kill();
  expect(await sites.paying("north").ended).toMatchObject({
    code: 2,
    error: expect.stringContaining("cannot use NATS at 127.0.0.1"),
  });

  // The broker comes back empty, and north sends again what it had sent.
  rmSync(servers[0].store, { recursive: true });
  const { output } = servers[0].start();
  await expect.poll(() => output.error, PATIENCE).toContain("Server is ready");
  await releasesOf(SITES.map((site) => sites.paying(site)));
  expect((await readLedger(join(sites.root, "north.ledger"))).charges).toHaveLength(1);
});

test("the demo fits its regression in one process and over NATS", async () => {
  const { url } = await startNats();
  for (const args of [[], [url]]) {
    const { code, out, error } = await startNode(".", "--import", "tsx", "scripts/demo-federated.ts", ...args).ended;
    expect(code, error).toBe(0);
    // The slope's standard error is 0.0011.
    expect(Math.abs(Number(/^\s+age\s+(\S+)/m.exec(out)[1]) - Math.log(1.05))).toBeLessThan(0.007);
    expect(out).toContain("mean (SD)");
    expect(out.includes("Every site printed this")).toBe(args.length > 0);
  }
});
