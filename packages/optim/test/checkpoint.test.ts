import { openBudget, runWithoutBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import * as optim from "@hushstat/optim";
import { checkpointFolder } from "@hushstat/optim/node";
import { expectMean, repeat } from "#support";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseCheckpoint, writeCheckpoint } from "../src/training/checkpoint.js";
import { memoryStore } from "./fixtures.js";

const { dpSgd, dpMemf, linearModel } = optim;
const data = { x: repeat(40, (row) => [Math.sin(row)]), y: repeat(40, (row) => row % 2) };
const privacy = { epsilon: 1, delta: 1e-6, neighbours: "add-remove" };
const options = { model: linearModel({ inputs: 1, loss: "logistic" }), rows: 40, ...privacy };
const batches = { batchSize: 8, epochs: 2 };
const into = (store, every = 3) => ({ checkpoint: { store, every } });

/** Controls that end a run after this step with no chance to save, as a kill does. */
const killedAt = (step) => ({
  onProgress({ done }) {
    if (done === step) throw new Error("killed");
  },
});

/** A store that holds step 3 of a run that was killed after step 5. */
async function interrupted(method = dpSgd, settings = {}, given = data) {
  const store = memoryStore();
  const run = runWithoutBudget(method({ ...options, ...batches, ...settings, ...into(store) }), given, killedAt(5));
  await expect(run).rejects.toThrow("killed");
  return store;
}

/** The estimator that is stopped after a step and then resumed, with one context throughout. */
const brokenAt = (step, method, settings) => ({
  cost: method(settings).cost,
  async estimate(given, context) {
    const training = method({ ...settings, ...into(memoryStore(), 1) });
    await expect(training.estimate(given, { ...context, ...killedAt(step) })).rejects.toThrow("killed");
    return { value: (await training.resume(given, { contextForTests: context })).value };
  },
});

describe.each([
  ["dpSgd", batches],
  ["dpRmsprop", { ...batches, sampling: "fixed" }],
  ["dp2Yogi", { ...batches, delay: 2 }],
  ["dp2ExtraQuery", { ...batches, delay: 2, sampling: "fixed" }],
  ["dpSrgMemf", batches],
  ["dpMemf", { ...batches, factorization: "banded-root", neighbours: "replace-one" }],
  ["acceleratedDpSrgd", {}],
  ["dpAgd", { initialShare: 0.01, samplingRate: 0.8 }],
])("a checkpointed run of %s", (name, own) => {
  const settings = { ...options, ...own };

  test("goes on, given the same bits, exactly as a run with no checkpoints", async () => {
    const whole = JSON.stringify(await runSeededForTests(optim[name](settings), data, 1));
    for (const step of [1, 2, 3, 6]) {
      expect(JSON.stringify(await runSeededForTests(brokenAt(step, optim[name], settings), data, 1))).toBe(whole);
    }
  });

  test("gives out one model, however often and however many at once resume it", async () => {
    const store = memoryStore();
    const training = optim[name]({ ...settings, ...into(store) });
    await expect(runWithoutBudget(training, data, killedAt(1))).rejects.toThrow("killed");
    const racers = await Promise.allSettled(repeat(3, () => training.resume(data)));
    expect(racers.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
    expect(racers.find(({ reason }) => reason).reason.message).toMatch(/changed by another run/);
    const { value: release } = racers.find(({ value }) => value);
    expect(release.guarantee).toMatchObject({ type: "dp", epsilon: 1, delta: 1e-6 });
    expect(JSON.stringify(await training.resume(data))).toBe(JSON.stringify(release));
    expect(parseCheckpoint(store.read()).recent).toEqual([]);
  });
});

test.each([
  [dpSgd, { sampling: "fixed" }],
  [dpMemf, {}],
  [optim.acceleratedDpSrgd, { epochs: undefined }],
])("the auditor sees the draws on both sides of a break (%#)", async (method, own) => {
  const settings = JSON.parse(JSON.stringify({ batchSize: 1, epochs: 1, clip: 0.1, shuffle: false, ...own }));
  const broken = brokenAt(2, method, { ...options, rows: 4, neighbours: "zero-out", ...settings });
  const rows = { x: repeat(4, () => [1]), y: [1, 0, 1, 0] };
  for (const row of [0, 3]) {
    const { finding, worstShare } = await sensitivitySearch(broken, {
      pairs: [[rows, { ...rows, y: rows.y.with(row, NaN) }]],
    });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.99);
  }
});

test("a redone step never meets its old noise, even where the arithmetic has changed unseen", async () => {
  const size = 4000;
  const tilted = (slope) =>
    optim.customModel({ size, predict: () => 0, loss: () => 0, gradient: () => new Float64Array(size).fill(slope) });
  const settings = { rows: 1, epochs: 1, learningRate: 1, noiseMultiplier: 1 };
  const [store, one] = [memoryStore(), { x: [0], y: [0] }];
  let lost;
  const dying = { ...store, replace: (old, next) => (old ? Promise.reject((lost = next)) : store.replace(old, next)) };
  await expect(
    runSeededForTests(dpSgd({ ...settings, model: tilted(0), ...into(dying) }), one, 1),
  ).rejects.toBeDefined();
  const contextForTests = createContext(insecureSeededRandom(2));
  const { value } = await dpSgd({ ...settings, model: tilted(1e-9), ...into(store) }).resume(one, { contextForTests });
  const [first] = parseCheckpoint(lost).state;
  const variance = optim.gradientSensitivity(1, "add-remove") ** 2;
  expectMean([...first.map((entry, at) => (entry - value.parameters[at]) ** 2)], 2 * variance);
});

test("a run that has been overtaken gives out nothing, and a finished one answers other settings with its own model", async () => {
  const store = memoryStore();
  const settings = { ...options, ...batches, ...into(store, 100) };
  let overtaking;
  const slow = {
    ...store,
    replace: async (old, next) => (old && (overtaking = await dpSgd(settings).resume(data)), store.replace(old, next)),
  };
  await expect(runWithoutBudget(dpSgd({ ...settings, ...into(slow, 100) }), data)).rejects.toThrow(
    /changed by another run/,
  );
  const again = await dpSgd({ ...settings, learningRate: 7, clip: 3 }).resume(data);
  expect(again.value.parameters).toEqual(overtaking.value.parameters);
});

test("a network resumes on another number of workers", async () => {
  const model = optim.network({ inputs: 1, layers: [{ type: "dense", units: 2 }] });
  const store = await interrupted(dpSgd, { model });
  const done = [];
  const training = dpSgd({ ...options, ...batches, model, workers: 2, ...into(store) });
  await training.resume(data, { onProgress: (progress) => done.push(progress.done) });
  expect(done).toEqual([4, 5, 6, 7, 8, 9, 10]);
});

test("a run is paid for once: an abort saves its step, and a store in use is refused before the charge", async () => {
  const [store, controller, budget] = [
    memoryStore(),
    new AbortController(),
    openBudget({ ...privacy, epsilon: 2, delta: 1e-5 }),
  ];
  const training = dpSgd({ ...options, ...batches, ...into(store) });
  expect(await training.resume(data)).toBeUndefined();
  const controls = { signal: controller.signal, onProgress: ({ done }) => done === 4 && controller.abort() };
  await expect(budget.run(training, data, controls)).rejects.toThrow(/abort/);
  expect(parseCheckpoint(store.read()).step).toBe(4);
  await expect(budget.run(training, data)).rejects.toThrow(/Call resume/);
  expect(budget.spent.epsilon).toBe(1);
  await expect(dpSgd(options).resume(data)).rejects.toThrow(/checkpoint: is required/);
  expect(() => dpSgd({ ...options, ...into("folder") })).toThrow(/checkpoint.store: must be a store/);
});

test("whatever the proof of the cost rests on must be the same", async () => {
  const refused = async (method, before, after, cause, given = data) => {
    const store = await interrupted(method, before);
    await expect(method({ ...options, ...batches, ...before, ...after, ...into(store) }).resume(given)).rejects.toThrow(
      cause,
    );
  };
  await refused(dpSgd, {}, { epsilon: 2 }, /other options/);
  await refused(dpSgd, {}, { model: linearModel({ inputs: 1 }) }, /other options/);
  await refused(dpSgd, { sampling: "fixed" }, { batchSize: 4 }, /other options/);
  await refused(optim.dp2ExtraQuery, { delay: 9 }, { delay: 5 }, /other options/);
  await refused(dpMemf, {}, { clip: 2 }, /other options/);
  await refused(dpMemf, {}, { workload: "ones" }, /other options/);
  await refused(dpMemf, { neighbours: "zero-out" }, { shuffle: false }, /other data/);
  await refused(dpSgd, {}, {}, /other data/, { ...data, x: data.x.toReversed() });

  // A release that dealt the rows otherwise would act as another key does.
  const checkpoint = parseCheckpoint((await interrupted(dpMemf)).read());
  const redealt = memoryStore(writeCheckpoint({ ...checkpoint, batchKey: new Uint8Array(32) }));
  await expect(dpMemf({ ...options, ...batches, ...into(redealt) }).resume(data)).rejects.toThrow(/other data/);
});

test("a checkpoint says that it is secret, and any damage to it is refused", async () => {
  const bytes = (await interrupted(dpMemf)).read();
  const text = Buffer.from(bytes).toString("latin1");
  expect(text).toMatch(/^[^\n]*SECRET/);
  for (let at = 0; at < bytes.length; at++) {
    for (const damaged of [bytes.with(at, bytes[at] ^ 1), bytes.subarray(0, at)]) {
      expect(() => parseCheckpoint(damaged)).toThrow(/^(checkpoint: is damaged|format: |version: )/);
    }
  }
  expect(() => parseCheckpoint(Buffer.from(text.replace('"version":1', '"version":2'), "latin1"))).toThrow(
    /version: is 2/,
  );
  expect(() => parseCheckpoint(text)).toThrow(/bytes/);
});

test("a run with any noise from a test has no guarantee, then or later", async () => {
  const seeded = dpSgd({ ...options, ...batches, ...into(memoryStore()) });
  await runSeededForTests(seeded, data, 1);
  expect((await seeded.resume(data)).guarantee).toBeNull();
  const training = dpSgd({ ...options, ...batches, ...into(await interrupted()) });
  await training.resume(data, { contextForTests: createContext(insecureSeededRandom(1)) });
  expect((await training.resume(data)).guarantee).toBeNull();
});

test("a cell that throws when it is read does not end a checkpointed run", async () => {
  const model = optim.customModel({ size: 1, predict: () => 0, loss: () => 0, gradient: (_, row) => [row.size] });
  const row = Object.defineProperty({}, "size", { enumerable: true, get: () => JSON.parse("") });
  const { value } = await runWithoutBudget(dpSgd({ ...options, model, ...into(memoryStore()) }), { x: [row], y: [1] });
  expect(value.parameters[0]).not.toBeNaN();
});

describe("a folder", () => {
  function scratch() {
    const path = fs.mkdtempSync(join(tmpdir(), "hushstat-checkpoint-"));
    onTestFinished(() => fs.rmSync(path, { recursive: true, force: true }));
    return join(path, "run");
  }
  const [first, second, third] = repeat(3, (byte) => Buffer.of(byte));

  test("takes a checkpoint only after the one that it holds, and keeps one private file", () => {
    const path = scratch();
    const [store, other] = repeat(2, () => checkpointFolder(path));
    expect(store.read()).toBeUndefined();
    expect([store.replace(first, second), store.replace(undefined, first)]).toEqual([false, true]);
    fs.writeFileSync(join(path, `checkpoint-1.${crypto.randomUUID()}.draft`), "left by a kill");
    expect([other.replace(undefined, third), other.replace(first, second), store.replace(first, third)]).toEqual([
      false,
      true,
      false,
    ]);
    expect(store.read()).toEqual(second);
    expect(fs.readdirSync(path)).toEqual(["checkpoint-2.bin"]);
    if (process.platform !== "win32") expect(fs.statSync(join(path, "checkpoint-2.bin")).mode & 0o777).toBe(0o600);
  });

  test("stops a run whose folder has gone, and refuses a path that is no folder", async () => {
    const path = scratch();
    const training = dpSgd({ ...options, ...batches, ...into(checkpointFolder(path)) });
    const onProgress = ({ done }) => done === 9 && fs.rmSync(path, { recursive: true });
    await expect(runWithoutBudget(training, data, { onProgress })).rejects.toThrow(/checkpoint: cannot use/);
    fs.writeFileSync(path, "");
    expect(() => checkpointFolder(path)).toThrow(/checkpoint: cannot use/);
    expect(() => checkpointFolder("")).toThrow(/path: /);
  });
});
