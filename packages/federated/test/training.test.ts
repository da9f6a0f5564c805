import { sensitivitySearch } from "@hushstat/audit";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import * as federated from "@hushstat/federated";
import { linearModel } from "@hushstat/optim";
import { expectAllClose, expectMean, expectRelative, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { hiddenModelGap } from "../src/training/primal-dual.js";
import { learned } from "../src/training/publish-policies.js";
import { pulledTo, record, STRENGTH } from "./training-support.js";

const line = linearModel({ inputs: 1, intercept: false });
const softmax = linearModel({ inputs: 1, loss: "softmax", classes: 3, intercept: false });
const ones = (rows, label = 0) => ({ x: repeat(rows, () => [1]), y: repeat(rows, () => label) });
/** A sum of gradients declares this much more than the textbook sensitivity, for its rounding. */
const ROUNDING = 1 + 2 ** -9;

describe("passing one model round", () => {
  test("two turns match the hand computation", async () => {
    const model = linearModel({ inputs: 2, loss: "logistic", intercept: false });
    const trainer = federated.decentralizedWorSgd({ ...STRENGTH, model, parties: 2, learningRate: 0.5, batchSize: 2 });
    const { messages, models } = await record(trainer, [
      { x: Float64Array.of(1, 0, 0, 1), y: [1, 0] },
      { x: Float64Array.of(0.6, 0.8, -1, 0), y: [1, 0] },
    ]);
    expectAllClose(messages[0].payload, [0.125, -0.125], 1e-8);
    for (const result of models) expectAllClose(result, [0.31813511, -0.02375007], 1e-8);
  });

  test("the noise on a softmax model has the exact scale", async () => {
    const options = { ...STRENGTH, model: softmax, rowNorm: 1, parties: 1, learningRate: 1, batchSize: 100 };
    const { releases } = await record(federated.decentralizedWorSgd(options), [ones(100)]);
    expectAllClose([releases[0].mechanism.scale / 100 / ROUNDING], [0.105518], 1e-6);
  });

  test("an exhausted party releases nothing more, and every pass ends with a release", async () => {
    const options = { ...STRENGTH, model: line, parties: ["a", "b"], batchSize: 2, epochs: 2 };
    const senders = async (trainer) =>
      (await record(trainer, [ones(3), ones(6)])).releases.map(({ id }) => id).join("");
    expect(await senders(federated.decentralizedWorSgd(options))).toBe("abbbabbb");
    expect(await senders(federated.localGlobalSgd({ ...options, period: 9 }))).toBe("abab");
  });

  test.each([
    [{ rowNorm: 1 }, 0.2],
    [{ driftClip: 5 }, 0.2],
    [{ driftClip: 0.1 }, 0.15],
  ])("a local step is twice as long, and is averaged in: %o", async (bound, expected) => {
    const options = { ...STRENGTH, ...bound, model: line, parties: 1, batchSize: 1, clip: 9, learningRate: 0.1 };
    expectAllClose((await record(federated.localGlobalSgd(options), [ones(2, 1)])).models[0], [expected], 1e-12);
  });

  test.each([{ rowNorm: 1 }, { driftClip: 0.5 }])(
    "a hidden model attains its bound and does not pass it: %o",
    async (bound) => {
      const trainer = federated.localGlobalSgd({
        ...STRENGTH,
        ...bound,
        model: line,
        parties: 1,
        batchSize: 1,
        clip: 1,
        learningRate: 0.5,
      });
      const pairs = [[1e9, -1e9].map((label) => ({ x: [[1], [1], [1]], y: [label, NaN, NaN] }))];
      const { finding, worstShare } = await sensitivitySearch(trainer, { pairs });
      expect(finding).toBeUndefined();
      expect(worstShare).toBeGreaterThan(0.99);
    },
  );

  test("a decreasing rate of 2 / (ridge turn) is projected and averaged", async () => {
    const options = {
      ...STRENGTH,
      model: line,
      parties: 1,
      batchSize: 1,
      clip: 9,
      learningRate: "decreasing",
      ridge: 4,
    };
    const fit = async (extra) =>
      (await record(federated.decentralizedWorSgd({ ...options, ...extra }), [ones(2, 1)])).models[0][0];
    expectAllClose(
      [await fit({}), await fit({ average: true }), await fit({ radius: 0.2 })],
      [0.125, 0.3125, 0.2],
      1e-12,
    );
  });

  test("rows of any form are scaled to rowNorm", async () => {
    const model = linearModel({ inputs: 2, intercept: false });
    const trainer = federated.decentralizedWorSgd({
      ...STRENGTH,
      model,
      rowNorm: 1,
      clip: 9,
      parties: 1,
      learningRate: 1,
    });
    for (const x of [[[3, 4]], Float32Array.of(3, 4), [{ indices: [1, 0], values: [4, 3] }]]) {
      expectAllClose((await record(trainer, [{ x, y: [1] }])).models[0], [0.6, 0.8], 1e-12);
    }
  });

  test("sparse rows stay sparse when they are scaled", async () => {
    const model = linearModel({ inputs: 1e6, intercept: false });
    const options = { ...STRENGTH, model, rowNorm: 1, clip: 9, parties: 1, learningRate: 1, batchSize: 5000 };
    const table = { ...ones(5000, 1), x: repeat(5000, () => ({ indices: [7, 2], values: [4, 3] })) };
    const [parameters] = (await record(federated.decentralizedWorSgd(options), [table])).models;
    expectAllClose([parameters[2], parameters[7]], [0.6, 0.8], 1e-9);
  });

  test("the controller learns to wait when publishing is dear, and to publish when it pays", () => {
    const lateShare = (cost) => {
      const publishes = learned(() => 0, cost).start(insecureSeededRandom(1));
      const actions = repeat(1000, (turn) =>
        publishes({ progress: turn / 1000, waited: 0, shared: null, forced: false }),
      );
      return actions.slice(800).filter(Boolean).length / 200;
    };
    expect(lateShare(1)).toBeLessThan(0.2);
    expect(lateShare(-1)).toBeGreaterThan(0.8);
  });

  test("given the same releases, the controller acts alike on wholly different data", async () => {
    const options = { ...STRENGTH, model: line, parties: 1, batchSize: 1, validation: pulledTo(1) };
    const actionsOn = async (label) => {
      const random = insecureSeededRandom(1);
      const turns = [];
      let turn = 0;
      const release = () => Float64Array.of(turns.push(turn) / 10);
      await federated.deepQSgd(options).estimate(ones(60, label), { random, release, onProgress: () => turn++ });
      return turns;
    };
    const turns = await actionsOn(5);
    expect(turns.length).toBeGreaterThan(3);
    expect(await actionsOn(-5)).toEqual(turns);
  });
});

describe("error feedback", () => {
  const options = { ...STRENGTH, model: line, parties: 2, threshold: 1, learningRate: 0.1, initial: [1.5] };
  const shards = [pulledTo(3), pulledTo(-3)];

  test("it converges where plain clipping stalls", async () => {
    expectAllClose((await record(federated.federatedClipSgd(options), shards)).models[2], [1.5], 1e-12);
    const { messages } = await record(federated.clip21Sgd2m({ ...options, updateWeight: 0.5, rounds: 500 }), shards);
    const path = messages.filter(({ to }) => to === "party 1").map(({ payload }) => payload[0]);
    expectAllClose(path.slice(0, 4), [1.5, 1.49375, 1.481328125, 1.4582021484], 1e-9);
    expectAllClose([path[499]], [0], 1e-10);
    expectAllClose((await record(federated.clip21Sgd({ ...options, rounds: 500 }), shards)).models[2], [0], 1e-10);
  });

  test.each([
    ["default", 12.00458, 1e-4],
    ["paper", 137.162, 1e-3],
  ])("the %s noise is %d thresholds", async (calibration, scale, tolerance) => {
    const { releases } = await record(federated.clip21Sgd2m({ ...options, epsilon: 8, calibration }), shards);
    expect(releases).toHaveLength(200);
    expectAllClose([releases[0].mechanism.scale], [scale], tolerance);
  });

  test("messages carry fresh noise of that scale", async () => {
    const trainer = federated.federatedClipSgd({ ...options, epsilon: 8, threshold: 1e-3, parties: 20 });
    const { messages } = await record(
      trainer,
      repeat(20, () => pulledTo(NaN)),
      { noisy: true },
    );
    const squares = messages.filter(({ kind }) => kind === "update").map(({ payload }) => payload[0] ** 2);
    expectMean(squares, 12.00458e-3 ** 2);
  });

  test("a client that leaves for good leaves its last gradient in the server's estimate", async () => {
    const trainer = federated.clip21Sgd({ ...options, threshold: 9, rounds: 500, dropouts: 1 });
    const lose = ({ from, round }) => from === "party 2" && round > 0;
    expectAllClose((await record(trainer, shards, { lose })).models[2], [3 - (1.5 + 3)], 1e-9);
  });

  test("no client passes its cap, to which the noise is set", async () => {
    const trainer = federated.clip21Sgd2mPartial({ ...options, parties: 4, clientsPerRound: 1, rounds: 40 });
    const { releases } = await record(trainer, [...shards, ...shards]);
    for (const party of [1, 2, 3, 4]) expect(releases.filter(({ id }) => id === `party ${party}`)).toHaveLength(10);
    expectRelative(releases[0].mechanism.scale, (2 * Math.sqrt(10)) / 0.268051, 1e-5);
  });

  test("row-level noise comes from the accountant", () => {
    const { cost } = federated.clip21Sgd2mPlus({ ...options, epsilon: 3, rounds: 200, rows: 8000 });
    expect(cost.events).toMatchObject([{ mechanism: "poissonGaussian", samplingRate: 0.1, count: 200 }]);
    expectRelative(cost.events[0].noiseMultiplier, 2.178, 0.01);
  });
});

describe("dual variables", () => {
  const options = { ...STRENGTH, model: line, rowNorm: 1, clip: 9, parties: 2, learningRate: 0.1, localSteps: 2 };

  test("the gap of a hidden model has its closed form", () => {
    const shrink = 4 / 3 / (4 / 3 + 0.1);
    const step = { gain: (0.06 * shrink) / 2000, rounding: 0, localSteps: 10, batches: 2 };
    expectRelative(hiddenModelGap({ ...step, contraction: shrink }), 2.072289e-4, 1e-6);
    expectRelative(hiddenModelGap({ ...step, contraction: shrink * 1.015 }), 2.57177e-4, 1e-6);
  });

  test("a party declares that gap, with under 1% for rounding", async () => {
    const paper = { parties: 3, learningRate: 0.03, localSteps: 10, batchSize: 2000, clip: 1, rounds: 1 };
    const { releases } = await record(
      federated.dpNorm({ ...options, ...paper }),
      repeat(3, () => ones(4000)),
    );
    expect(releases[0].mechanism.sensitivity).toBeGreaterThan(2.072289e-4);
    expect(releases[0].mechanism.sensitivity).toBeLessThan(2.072289e-4 * 1.01);
    const { cost } = federated.dpNorm({ ...options, rounds: 2000, delta: 1e-3 });
    expectAllClose([cost.events[0].noiseMultiplier], [115.142], 1e-3);
  });

  test.each(["convex", "anchored"])("with 1,000 %s local steps, rounding still adds under 4%", async (mode) => {
    const long = { learningRate: 0.003, localSteps: 1000, batchSize: 1, clip: 1, rounds: 1, dualPenalty: 0, mode };
    const { releases } = await record(
      federated.dpNorm({ ...options, ...long }),
      repeat(2, () => ones(1000)),
    );
    const shrink = 1000 / 1001;
    const exact = hiddenModelGap({
      gain: 0.006 * shrink,
      rounding: 0,
      contraction: shrink,
      localSteps: 1000,
      batches: 1000,
    });
    expectAllClose([releases[0].mechanism.sensitivity / exact], [1.02], 0.02);
  });

  test("the paper's calibration has the published sensitivity and multiplier, and never less noise", async () => {
    const paper = { ...options, parties: 3, learningRate: 0.03, localSteps: 10, batchSize: 2000, clip: 1, rounds: 1 };
    const sensitivityOf = async (changes) =>
      (
        await record(
          federated.dpNorm({ ...paper, ...changes }),
          repeat(3, () => ones(4000)),
        )
      ).releases[0].mechanism.sensitivity;
    expectRelative(await sensitivityOf({ calibration: "paper" }), 0.00102, 1e-6);
    const { cost } = federated.dpNorm({ ...options, rounds: 2000, delta: 1e-3, calibration: "paper" });
    expectAllClose([cost.events[0].noiseMultiplier], [167.697], 1e-3);
    // Steps this long are outside the paper's proof, and its bound would be too small.
    const long = { mode: "smooth", learningRate: 0.099, dualPenalty: 0 };
    expect(await sensitivityOf(long)).toBeGreaterThan(2 * 5 * 0.099 * (10 / 4000 + 1 / 2000));
    expect(await sensitivityOf({ ...long, calibration: "paper" })).toBe(await sensitivityOf(long));
  });

  test("the noise on a ring of six has its closed form, with 3% more for rounding, or the paper's", async () => {
    const ring = { ...STRENGTH, model: softmax, rowNorm: 1, parties: 6, learningRate: 0.3, batchSize: 400 };
    const scaleOf = async (changes) => {
      const protocol = federated.dpNorm({ ...ring, ...changes }).protocol({ id: "run", sizes: repeat(6, () => 4000) });
      let scale;
      const release = (mechanism, value) => (({ scale } = mechanism), value);
      await protocol.createNode("party 1", ones(4000), { random: insecureSeededRandom(1), release }).step(0, 0, []);
      return scale;
    };
    const shrink = 31 / 34;
    const step = { gain: (0.6 * Math.SQRT2 * shrink) / 400, rounding: 0, localSteps: 10, batches: 10 };
    const exact = (hiddenModelGap({ ...step, contraction: shrink }) * 10) / 0.268051;
    expectAllClose([exact, await scaleOf({ calibration: "paper" })], [0.1197, 1.0375], 5e-5);
    expectAllClose([(await scaleOf({})) / exact], [1.015], 0.015);
  });

  test.each([
    [1, 0.1376],
    [2, 0.16159744],
    [500, 1 / 6],
  ])("after round %d two parties are at ±%d", async (rounds, at) => {
    const { value } = await runWithoutNoiseForTests(federated.dpNorm({ ...options, rounds }), [1, -1].map(pulledTo));
    expectAllClose([...value.parties.map(({ parameters }) => parameters[0]), value.disagreement], [at, -at, at], 1e-9);
  });

  test("unequal degrees do not weight the losses", async () => {
    const topology = [0, 1].map((from) => [from, from + 1]);
    const trainer = federated.dpEcl({ ...options, parties: 3, topology, rounds: 1000 });
    expectAllClose(
      (await record(trainer, [0, 3, 0].map(pulledTo))).models.map(([at]) => at),
      [1, 1, 1],
      1e-9,
    );
  });

  test.each([false, true])(
    "a round's messages hold one release, and the last is the result; late: %s",
    async (late) => {
      const trainer = federated.dpNorm({ ...options, parties: 3, rounds: 4 });
      const { messages, models } = await record(trainer, [1, 2, 3].map(pulledTo), { noisy: true, late });
      const sent = (from, to, round) =>
        messages.find((message) => message.from === from && message.to === to && message.round === round).payload[0];
      const decoded = ["party 2", "party 3"].map(
        (to) => (0.5 * sent(to, "party 1", 2) - 1.5 * sent("party 1", to, 3)) / 2,
      );
      expectAllClose(decoded, [models[0][0], models[0][0]], 1e-9);
    },
  );

  test.each(["convex", "anchored"])("a linear loss attains the %s bound and does not pass it", async (mode) => {
    const trainer = federated.dpNorm({ ...options, mode, clip: 1, rounds: 40 });
    const pairs = [[1e9, -1e9].map((target) => [pulledTo(target), pulledTo(0)])];
    const { finding, worstShare } = await sensitivitySearch(trainer, { pairs });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.99);
  });

  test("a mode without its proof is refused", () => {
    for (const change of [{ rowNorm: undefined }, { learningRate: 3 }, { model: softmax, clip: 1 }]) {
      expect(() => federated.dpNorm({ ...options, ...change, mode: "convex" })).toThrow(/not proven/);
    }
    expect(() => federated.dpNorm({ ...options, mode: "smooth", dualPenalty: 50 })).toThrow(/unbounded/);
  });
});

describe("cross-gradients", () => {
  const options = { ...STRENGTH, model: softmax, clip: 1, parties: 10, rows: 40 };
  const shards = repeat(10, () => ones(4));

  test.each([
    ["add-remove", 1 + 2 ** -8],
    ["replace-one", 2 * ROUNDING],
  ])("a round on a ring of ten sends 60 messages, and each party makes one release: %s", async (neighbours, moved) => {
    const trainer = federated.pdsl({ ...options, rounds: 1, neighbours });
    const { messages, releases } = await record(trainer, shards);
    expect([messages.length, releases.length]).toEqual([60, 10]);
    expect(messages.reduce((sum, { payload }) => sum + payload.length, 0)).toBe(80 * softmax.size);
    expectRelative(releases[0].mechanism.sensitivity, Math.sqrt(3) * moved, 1e-12);
  });

  test("both forms of clipping have their noise", async () => {
    const { releases } = await record(federated.pdsl({ ...options, clipping: "batch" }), shards);
    expectAllClose([releases[0].mechanism.scale], [129.233], 1e-3);
    const { cost } = federated.pdsl({ ...options, epsilon: 3, samplingRate: 0.25 });
    expectRelative(cost.events[0].noiseMultiplier, 3.653, 0.01);
  });

  test("Shapley weights drop a harmful party, where equal weights do not", async () => {
    const base = { ...STRENGTH, model: line, parties: 3, clip: 9, clipping: "batch", learningRate: 0.01, rounds: 200 };
    const fit = async (extra) =>
      (await record(federated.pdsl({ ...base, ...extra }), [1, 1, -5].map(pulledTo))).models[0];
    expectAllClose(await fit({}), [-1], 1e-3);
    expectAllClose(await fit({ validation: pulledTo(9) }), [1], 1e-3);
  });
});

describe.each([
  ["decentralizedWorSgd", {}],
  ["localGlobalSgd", { rowNorm: 1 }],
  ["clip21Sgd2m", { threshold: 1, learningRate: 0.05, updateWeight: 0.5, rounds: 300 }],
  // The missing dual stays 0, which pulls towards 0 with weight 20/19.
  ["dpNorm", {}, 19 / 39],
  ["gossipDpSgd", { neighbours: "replace-one" }],
  ["pdsl", { neighbours: "replace-one" }],
])("%s", (name, extra, limit = 1) => {
  const options = { ...STRENGTH, model: line, parties: 3, ...extra };
  const shards = repeat(3, () => ones(40, 1));
  const lose = ({ from }) => from === "party 2";

  test("names a lost party, or goes on without it", async () => {
    await expect(record(federated[name](options), shards, { lose })).rejects.toThrow(/from party 2/);
    const { models } = await record(federated[name]({ ...options, dropouts: 1 }), shards, { lose });
    expectAllClose(models.at(-1), [limit], 0.02);
  });

  test("stops when more parties are lost than allowed", async () => {
    const trainer = federated[name]({ ...options, dropouts: 1 });
    await expect(
      record(trainer, shards, { lose: ({ from }) => from !== "party 3" && from !== "(server)" }),
    ).rejects.toThrow(/from party 1, party 2 in a run that allows 1 dropouts/);
  });

  test("accepts no entry beside which its noise would be rounded away", async () => {
    for (const learningRate of [1e-9, 0.05]) {
      const trainer = federated[name]({ ...options, learningRate, epsilon: 50 });
      const [{ limit: largest }] = trainer.protocol({ id: "run", sizes: [40, 40, 40] }).slots(0, 0);
      const exact = await record(trainer, shards);
      const noisy = await record(trainer, shards, { noisy: true });
      const gaps = exact.messages
        .map(({ kind, payload }, at) =>
          ["model", "dual"].includes(kind) ? Math.abs(payload[0] - noisy.messages[at].payload[0]) : 0,
        )
        .filter((gap) => gap > 0);
      // The first models to carry noise, which is at least a 64th of its scale in one of them.
      expect(Math.max(...gaps.slice(0, 20)) * 2 ** 46).toBeGreaterThan(largest);
    }
  });

  test("takes a party whose only row is malformed", async () => {
    const rest = { x: [[1], [1]], y: [1, 1] };
    const trainer = federated[name](options);
    const fit = async (row, label) =>
      (await runSeededForTests(trainer, { x: [...rest.x, row], y: [...rest.y, label] }, 1)).value.parameters;
    expect(await fit([1, 2, 3], 1)).toEqual(await fit([NaN], 1));
  });

  test("gives the same result for a table in any form as for its shards", async () => {
    const y = repeat(12, (row) => row / 12);
    const forms = [
      { x: y.map((cell) => [1 - cell]), y },
      { x: Float64Array.from(y, (cell) => 1 - cell), y },
      repeat(3, (party) => y.slice(4 * party, 4 * party + 4)).map((own) => ({
        x: own.map((cell) => [1 - cell]),
        y: own,
      })),
    ];
    const results = [];
    for (const data of forms)
      results.push((await runSeededForTests(federated[name](options), data, 1)).value.parameters);
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });
});

test("bad settings are refused before anything is spent", () => {
  const options = { ...STRENGTH, model: line };
  expect(() => federated.gossipDpSgd({ ...options, samplingRate: 1 })).toThrow(/rows: is required/);
  expect(() => federated.dpNorm({ ...options, topology: [[0, 1]] })).toThrow(/no path from 0 to 2/);
  expect(() => federated.dpNorm({ ...options, topology: "mesh" })).toThrow(/^topology: must be "ring"/);
  expect(() => federated.dpNorm(options).check([ones(2), ones(0), ones(2)])).toThrow(/"party 2" has no rows/);
  expect(() => federated.pdsl({ ...options, rows: 9, score: "loss" })).toThrow(/^score: needs validation/);
  expect(() => federated.dpNorm(options).check([ones(2)])).toThrow(/1 data sets are given/);
  expect(() => federated.dpNorm(options).check({ ...ones(2), group: [1, 2] })).toThrow(/group: is not used/);
  expect(() => federated.decentralizedWorSgd({ ...options, delta: 0.1 }).check(ones(30))).toThrow(/delta/);
  expect(() => federated.dpEcl({ ...options, initial: [1e6], learningRate: 1e-9 }).check(ones(30))).toThrow(/rounding/);
  expect(() => federated.dpNorm({ ...options, dropouts: 3 })).toThrow(/below the 3 parties/);
  expect(() => federated.localGlobalSgd({ ...options, learningRate: "decreasing" })).toThrow(/ridge/);
  expect(() => federated.deepQSgd({ ...options, validation: { x: [], y: [1] } })).toThrow(/validation/);
});
