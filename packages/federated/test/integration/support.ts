import { connect } from "@nats-io/transport-node";
import { fork, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { scratch } from "../network-support.js";

/** Long enough for a busy machine. Nothing waits this long unless it fails. */
export const PATIENCE = { timeout: 120_000, interval: 20 };

const fileAt = (path) => fileURLToPath(new URL(path, import.meta.url));
// Debian installs the server where only root looks by default.
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/** Follows a process that lasts for one test at most. */
function watched(child) {
  const output = { out: "", error: "" };
  child.stdout.on("data", (text) => (output.out += text));
  child.stderr.on("data", (text) => (output.error += text));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const kill = () => (child.kill("SIGKILL"), ended);
  onTestFinished(async () => void (await kill()));
  return { child, output, ended, kill };
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts one NATS server on loopback, or a cluster. */
export async function startNats(count = 1, flags = []) {
  if (spawnSync("nats-server", ["-v"], { env }).error) {
    throw new Error("These tests need nats-server. On Debian: apt-get install nats-server");
  }
  const folder = scratch();
  const ports = await freePorts(2 * count);
  const routes = ports.slice(count).map((port) => `nats://127.0.0.1:${port}`);
  const servers = routes.map((route, at) => {
    const name = `nats${at}`;
    const cluster = count > 1 ? ["--cluster_name", "hushstat", "--cluster", route, "--routes", routes.join()] : [];
    const args = [
      "-js",
      "-sd",
      join(folder, name),
      "-n",
      name,
      "-a",
      "127.0.0.1",
      "-p",
      ports[at],
      ...cluster,
      ...flags,
    ];
    const start = () => watched(spawn("nats-server", args, { env }));
    return { name, store: join(folder, name), url: `nats://127.0.0.1:${ports[at]}`, start, ...start() };
  });
  for (const { output } of servers) await expect.poll(() => output.error, PATIENCE).toContain("Server is ready");
  return { url: servers.map(({ url }) => url).join(), servers };
}

/** A client of the test's own broker. */
export async function clientOf(url) {
  const client = await connect({ servers: url.split(","), reconnectTimeWait: 100 });
  onTestFinished(() => client.close());
  return client;
}

/** Records all that a subscriber to every subject sees. `frames` are the messages of runs, without the notices. */
export async function subscribeToAll(url) {
  const client = await clientOf(url);
  const [all, frames] = [[], []];
  client.subscribe(">", {
    callback(_, { subject, data }) {
      all.push(Buffer.from(data));
      if (/^hushstat\..*\d$/.test(subject)) frames.push(Buffer.from(data));
    },
  });
  await client.flush();
  return { all, frames, flush: () => client.flush() };
}

/** Starts Node in a folder. */
export const startNode = (cwd, ...args) => watched(spawn(process.execPath, args.map(String), { cwd }));

/** Starts the real command in a folder. */
export const startHushstat = (cwd, ...args) => startNode(cwd, fileAt("../../../cli/bin/hushstat.js"), ...args);

/**
 * Keeps one of two parties stopped at all times. Their run then gains at most two steps between two looks at it, however
 * busy the machine is, and cannot end before the test has done its harm.
 */
export function brake(pair) {
  let [stopped, running] = pair.map(({ child }) => child);
  stopped.kill("SIGSTOP");
  function swap() {
    [stopped, running] = [running, stopped];
    stopped.kill("SIGSTOP");
    running.kill("SIGCONT");
  }
  return {
    until: (isFarEnough) => expect.poll(() => isFarEnough() || swap(), { ...PATIENCE, interval: 50 }).toBe(true),
    release: () => stopped.kill("SIGCONT"),
  };
}

/** Starts a process that joins one run after another, which saves loading the library each time. */
export async function startWorker() {
  const { child, ended, kill } = watched(
    fork(fileAt("worker.js"), { serialization: "advanced", silent: true, execArgv: [] }),
  );
  const died = ended.then(({ error }) => Promise.reject(new Error(`A worker died. ${error}`)));
  const reply = async () => (await Promise.race([once(child, "message"), died]))[0];
  await reply();
  return { kill, join: (job) => (child.send(job), reply()) };
}
