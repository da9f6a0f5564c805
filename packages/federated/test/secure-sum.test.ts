import { zcdpFromEpsilonDelta } from "@hushstat/accounting";
import { createContext, insecureSeededRandom, runWithoutNoiseForTests } from "@hushstat/core";
import { dcaSecureSum, inProcess, runProtocol } from "@hushstat/federated";
import { distributedGaussian, drawKey } from "@hushstat/mechanisms";
import { describe, expect, test } from "vitest";
import {
  expectAllClose,
  expectLaw,
  expectMean,
  expectRelative,
  repeat,
  seededRuns,
} from "../../../test/support/index.js";
import { RingVector } from "../src/sites/secure-sum/ring.js";

const contextOf = (seed) => createContext(insecureSeededRandom(seed));
const clients = repeat(100, (at) => `c${at}`);
const settings = {
  parties: clients,
  columns: [{ bounds: [-128, 128] }],
  fractionBits: 31,
  rho: 1e18,
  colluders: 5,
  dropouts: 5,
};
const protocolOf = (changes, run) =>
  dcaSecureSum({ ...settings, ...changes }).protocol({ id: "first", sizes: clients.map(() => 1), ...run });
const data = new Map(clients.map((client, at) => [client, [at - 60]]));
const TOTAL = -1050;
const [FIRST, SECOND, THIRD] = [1, 2, 3].map((node) => `(compute ${node})`);

async function run({ protocol = protocolOf(), transport = inProcess(), seed = 1, records = data } = {}) {
  return (await runProtocol(protocol, { data: records, context: contextOf(seed), transport })).get("(server)");
}
function sharesFrom(protocol, context) {
  const client = protocol.createNode("c0", [1], context);
  client.step(0, 0, []);
  return client.step(0, 1, []);
}
const losing = (count) => inProcess(({ from, to }) => to === SECOND && clients.slice(0, count).includes(from));
const rewriting = (change) => ({
  exchange: (outbox, mailbox) =>
    outbox.forEach((message) => mailbox.offer({ ...message, payload: change(message) ?? message.payload })),
});

describe("the ring", () => {
  const query = { kind: "box", bounds: [[-4, 4]] };
  const { encode, step } = distributedGaussian({ query, rho: 1, fractionBits: 16, clients: 3, hiddenDraws: 1 });
  const values = [1.5, -2.25, 0.1];
  const ringOf = (value) => new RingVector(1).addIntegers(encode([value]));

  test("holds fixed-point numbers as little-endian two's complement", () => {
    const words = values.map((value) => new DataView(ringOf(value).toBytes().buffer).getBigUint64(0, true));
    expect(words).toEqual([0x18000n, 0xfffffffffffdc000n, 0x199an]);
  });

  test("expands a seed to the ChaCha20 stream of RFC 8439, test vector 1", () => {
    const mask = new RingVector(2).addMask(new Uint8Array(32)).toBytes();
    expect(Buffer.from(mask).toString("hex")).toBe("76b8e0ada0f13d90405d6ae55386bd28");
  });

  test.each([2, 3, 10])("adds shares among %i nodes exactly", (nodes) => {
    const [random, total] = [insecureSeededRandom(nodes), new RingVector(1)];
    for (const value of values) {
      const seeds = repeat(nodes - 1, () => drawKey(random));
      total.addBytes(seeds.reduce((share, seed) => share.addMask(seed, -1), ringOf(value)).toBytes());
      for (const seed of seeds) total.addMask(seed);
    }
    expect(total.decode(step)[0]).toBe(-0.649993896484375);
  });
});

describe("the protocol", () => {
  test("gives the server the sum", async () => {
    const { sum, clients } = await run();
    expectAllClose(sum, [TOTAL], 1e-4);
    expect(clients).toBe(100);
  });

  test("leaves out a client that reached two nodes of three", async () => {
    const { sum, clients } = await run({ transport: losing(1) });
    expectAllClose(sum, [TOTAL + 60], 1e-4);
    expect(clients).toBe(99);
  });

  test.each([
    [0, 4.288],
    [5, 4.179],
  ])("has the calibrated noise after %i dropouts", async (dropouts, deviation) => {
    const protocol = protocolOf({ columns: undefined, clip: 0.5, dimension: 2500, rho: zcdpFromEpsilonDelta(1, 1e-5) });
    const records = new Map(clients.map((client) => [client, [[]]]));
    const { sum, noiseVariance } = await run({ protocol, records, transport: losing(dropouts) });
    expectRelative(Math.sqrt(noiseVariance[0]), deviation, 2e-4);
    expectMean(
      Array.from(sum, (entry) => entry ** 2),
      deviation ** 2,
    );
  });

  test.each([
    ["at one node", losing(6), ["share"]],
    [
      "in all",
      inProcess(({ from, to }) => /^c[0-5]$/.test(from) && to === (from < "c3" ? FIRST : SECOND)),
      ["share", "received"],
    ],
  ])("sends no sum after too many dropouts %s", async (_where, transport, sent) => {
    const kinds = new Set();
    const exchange = (outbox, mailbox) => {
      for (const { kind } of outbox) kinds.add(kind);
      transport.exchange(outbox, mailbox);
    };
    await expect(run({ transport: { exchange } })).rejects.toThrow(/c0, .*c5 in .*allows 5 dropouts/);
    expect([...kinds]).toEqual(sent);
  });

  test("names a node that has stopped", async () => {
    await expect(run({ transport: inProcess(({ from }) => from === THIRD) })).rejects.toThrow(`came from ${THIRD} `);
  });

  test("repeats a sum after a restart, and refuses any other", async () => {
    const log = new Map();
    const restarted = (changes) => run({ protocol: protocolOf({}, { log }), ...changes });
    expect(await restarted()).toEqual(await restarted());
    await expect(restarted({ transport: losing(1) })).rejects.toThrow(/already sent another total/);
    await expect(restarted({ seed: 2 })).rejects.toThrow(/already sent another total/);
  });

  test("counts a share under other settings, of another version or of the wrong length as a dropout", async () => {
    const strangers = [
      protocolOf({ rho: 1e17 }),
      protocolOf({ columns: [{ bounds: [0, 256] }] }),
      protocolOf({}, { id: "second" }),
      protocolOf({}, { sizes: repeat(100, (at) => (at ? 2 : 1)) }),
      protocolOf(),
    ];
    const shares = strangers.map((stranger) => sharesFrom(stranger, contextOf(2)));
    expect(new Set(shares.map(([{ payload }]) => String(payload.subarray(0, 33)))).size).toBe(strangers.length);
    const [foreign] = shares;
    const transport = rewriting(({ from, to, payload }) => {
      if (from === "c0") return foreign.find((share) => share.to === to).payload;
      if (from === "c1") return payload.with(0, 2);
      return from === "c2" ? payload.slice(0, -1) : undefined;
    });
    const { sum, clients } = await run({ transport });
    expect(clients).toBe(97);
    expectAllClose(sum, [TOTAL + 60 + 59 + 58], 1e-4);
  });

  test.each([
    ["received", 33],
    ["agree", 40],
    ["sum", 40],
  ])("stops when the %s messages disagree", async (phase, at) => {
    const transport = rewriting(({ from, to, kind, payload }) =>
      kind === phase && from === FIRST && to !== THIRD ? payload.with(at, payload[at] ^ 1) : undefined,
    );
    await expect(run({ transport })).rejects.toThrow(/disagree/);
  });

  test("has a node take no step after a failure", () => {
    const node = protocolOf().createNode(FIRST, undefined, contextOf(1));
    for (const phase of [0, 1]) node.step(0, phase, []);
    expect(() => node.step(0, 2, [])).toThrow("came from c0, c1");
    for (const phase of [2, 3]) expect(() => node.step(0, phase, [])).toThrow(/once and in order/);
  });

  test("makes every byte of a share uniform", () => {
    const [protocol, context] = [protocolOf(), contextOf(1)];
    const shares = repeat(400, () => sharesFrom(protocol, context)[0].payload.slice(-8));
    for (let at = 0; at < 8; at++)
      expectLaw(
        shares.map((share) => share[at] >> 6),
        [0.25, 0.25, 0.25, 0.25],
      );
  });

  test.each([
    [{ colluders: 50, dropouts: 49 }, /need at least 101/],
    [{ computeNodes: 1 }, /computeNodes/],
    [{ parties: clients.with(0, FIRST) }, /brackets/],
    [{ parties: undefined }, /List their names/],
    [{ trust: "central" }, /for simulation/],
  ])("refuses %j", (changes, message) => {
    expect(() => protocolOf(changes)).toThrow(message);
  });
});

describe("sites with many rows", () => {
  const tables = new Map(Object.entries({ a: [1, 2, 3], b: repeat(100, () => 5), c: [99], d: [], e: [4, 4] }));
  const sitesOf = (changes) =>
    dcaSecureSum({ parties: [...tables.keys()], columns: [{ bounds: [0, 8] }], ...changes }).protocol({
      id: "sites",
      sizes: [...tables.values()].map(({ length }) => length),
    });

  test("bound each row, and a site that drops out takes its rows from the mean", async () => {
    const exact = () => sitesOf({ rho: 1e18, dropouts: 1 });
    expect(await run({ protocol: exact(), records: tables })).toMatchObject({ clients: 4, rows: 106 });
    const rest = await run({ protocol: exact(), records: tables, transport: inProcess(({ from }) => from === "b") });
    expect(rest).toMatchObject({ clients: 3, rows: 6 });
    expectAllClose([...rest.sum, ...rest.mean], [22, 22 / 6], 1e-5);
  });

  test("divide the noise by sites, however many rows a colluder holds", async () => {
    const totals = [];
    for (let seed = 0; seed < 500; seed++)
      totals.push(await run({ protocol: sitesOf({ rho: 1, colluders: 1 }), records: tables, seed }));
    // A trusted server would add a variance of 32. Two of the four sites that have rows must supply it.
    expectRelative(totals[0].noiseVariance[0], 64, 1e-6);
    expectMean(
      totals.map(({ sum }) => (sum[0] - 522) ** 2),
      64,
    );
    expect(() => sitesOf({ rho: 1, colluders: 3 })).toThrow(/4 clients is too small/);
  });
});

describe("dcaSecureSum", () => {
  test("reports clamped totals in the columns' own units", async () => {
    const columns = [
      { name: "income", bounds: [0, 1e12] },
      { name: "smoker", levels: ["no", "yes"] },
    ];
    const rows = [
      [2.5e11, "yes"],
      [9e12, "no"],
      [NaN, "yes"],
    ];
    const { value } = await runWithoutNoiseForTests(dcaSecureSum({ columns, rho: 1 }), rows);
    expect(value).toMatchObject({ names: ["income", "smoker=yes"], sum: [1.75e12, 2], clients: 3 });
  });

  test.each([
    ["central", 50],
    ["distributed", (50 * 4) / 3],
    ["local", 50 * 4],
  ])("has the noise of %s trust", async (trust, variance) => {
    const method = dcaSecureSum({ columns: [{ bounds: [0, 10] }], rho: 1, trust });
    const releases = await seededRuns(method, [1, 2, 3, 4], 2000);
    expect(method.cost.trust).toBe(trust);
    expectRelative(releases[0].value.noiseVariance[0], variance, 1e-6);
    expectMean(
      releases.map(({ value }) => (value.sum[0] - 10) ** 2),
      variance,
    );
  });

  test("refuses bad options and sizes before any charge", () => {
    expect(() => dcaSecureSum({ clip: 1, rho: 1 })).toThrow(/either columns, or clip with dimension/);
    const method = dcaSecureSum({ columns: [{ bounds: [0, 1] }], rho: 1, dropouts: 2 });
    expect(() => method.check([1, 1, 1])).toThrow(/at least 4/);
    expect(() => method.check({ columns: [[1], [1]] })).toThrow(/has 2 columns/);
    expect(() => method.check(new Uint8Array(5e6))).toThrow(/over 2 GB/);
  });
});
