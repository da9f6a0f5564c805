import { mapInWorkers, openPool } from "@hushstat/numeric";
import { repeat } from "#support";
import { execFileSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import { afterEach, expect, test, vi } from "vitest";

const square = (value) => value * value;
const scaledSquares = (shared, helpers) => (task) => shared.factors[task % 2] * helpers.square(task);
const shared = { factors: Float64Array.of(1, -1) };
const tasks = repeat(20, (task) => task);
const expected = tasks.map((task) => (task % 2 ? -task * task : task * task));
const identity = () => (task) => task;

afterEach(() => vi.unstubAllGlobals());

test.each([1, 2, 3])("%i workers give the same results, in order, with progress", async (workers) => {
  const counts = [];
  const onProgress = ({ done }) => counts.push(done);
  const options = { workers, helpers: { square }, onProgress };
  expect(await mapInWorkers(scaledSquares, shared, tasks, options)).toEqual(expected);
  expect(counts).toEqual(tasks.map((task) => task + 1));
});

test.each([1, 2])("a pool of %i serves queued rounds until it is closed", async (workers) => {
  const pool = openPool(identity, null, { workers });
  expect(await Promise.all([pool.map(tasks), pool.map([]), pool.map([7])])).toEqual([tasks, [], [7]]);
  pool.close();
  await expect(pool.map([1])).rejects.toThrow(/closed/);
});

test.each([1, 2])("with %i workers an error keeps its class and message", async (workers) => {
  const failing = () => (task) => new Array(5 - task).length;
  const run = mapInWorkers(failing, null, tasks, { workers });
  await expect(run).rejects.toThrow(new RangeError("Invalid array length"));
});

test("one worker beside the caller has its task while the caller is busy", async () => {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const pool = openPool((cell) => (task) => Atomics.store(cell, 0, task), flag, { workers: 1, besideCaller: true });
  await pool.map([1]);
  await new Promise((resolve) => setTimeout(resolve));
  const result = pool.map([2]);
  await Promise.resolve();
  for (const end = Date.now() + 60_000; Atomics.load(flag, 0) !== 2 && Date.now() < end;);
  expect(Atomics.load(flag, 0)).toBe(2);
  expect(await result).toEqual([2]);
  pool.close();
  const where = () => () => process.getBuiltinModule("worker_threads").threadId;
  const beside = openPool(where, null, { workers: 1, besideCaller: true });
  expect(await beside.map([0])).not.toEqual([where()()]);
  beside.close();
});

test("a task or a result that cannot be sent, and a worker that exits, reject", async () => {
  await expect(mapInWorkers(identity, null, [square, square], { workers: 2 })).rejects.toThrow(/cloned/);
  await expect(mapInWorkers(() => () => () => 0, null, tasks, { workers: 2 })).rejects.toBeDefined();
  await expect(mapInWorkers(() => () => process.exit(), null, tasks, { workers: 2 })).rejects.toThrow(/stopped/);
  expect(() => openPool(identity, null, { workers: 0 })).toThrow(/Use 1 or more/);
});

test("an abort stops workers in the middle of a task, and the calling thread between tasks", async () => {
  const spin = () => (milliseconds) => {
    for (const end = Date.now() + milliseconds; Date.now() < end;);
  };
  const stopSoon = (durations, workers) =>
    mapInWorkers(spin, null, durations, { workers, signal: AbortSignal.timeout(50) });
  await expect(stopSoon([Infinity, Infinity], 2)).rejects.toThrow(/timeout/);
  await expect(stopSoon(new Array(1000).fill(10), 1)).rejects.toThrow(/timeout/);
  await expect(mapInWorkers(identity, null, tasks, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
});

test("a process waits for busy workers, and ends though a pool is left open", () => {
  const script = `import { openPool } from "${new URL("../src/worker-pool.ts", import.meta.url)}";
    console.log(String(await openPool((base) => (task) => base + task, 10, { workers: 2 }).map([1, 2, 3])));`;
  const flags = ["--import", "tsx", "--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8", timeout: 60_000 })).toBe("11,12,13\n");
});

test("where Web Workers exist, the pool uses and ends them", async () => {
  const terminate = vi.fn();
  vi.stubGlobal("Worker", function (url) {
    const scope = { onmessage: null, postMessage: (data) => this.onmessage({ data }) };
    const loaded = fetch(url).then(async (response) => runInNewContext(await response.text(), scope));
    this.postMessage = (message) => loaded.then(() => scope.onmessage({ data: structuredClone(message) }));
    this.terminate = terminate;
  });
  expect(await mapInWorkers(scaledSquares, shared, tasks, { workers: 2, helpers: { square } })).toEqual(expected);
  expect(terminate).toHaveBeenCalledTimes(2);
});
