// Starts PostgreSQL and ClickHouse in temporary folders, on free loopback ports.
import { execFileSync, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

export const PASSWORD = "c0rrect-horse";

export interface Server {
  readonly url: string;
  /** Runs a statement with all rights. */
  run(sql: string, body?: Uint8Array): Promise<unknown>;
  stop(): Promise<void>;
}

export class MissingProgram extends Error {}

function locate(program: string, debianPackage: string, folders: string[]): string {
  const path = [...folders, ...(process.env.PATH ?? "").split(delimiter)]
    .map((folder) => join(folder, program))
    .find(existsSync);
  if (!path) throw new MissingProgram(`${program} is not installed. On Debian: apt-get install ${debianPackage}`);
  return path;
}

/** Ports that differ, since all are held until the last is found. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts a program and waits until `probe` succeeds. Returns the way to stop it and remove its folder. */
async function launch(
  [program, ...options]: string[],
  settings: SpawnOptions & { cwd: string },
  probe: () => Promise<unknown>,
): Promise<() => Promise<void>> {
  const child = spawn(program, options, { ...settings, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr?.on("data", (text) => (log = (log + text).slice(-2000)));
  const exited = once(child, "exit");
  // PostgreSQL takes its own children down on SIGQUIT.
  const kill = (): boolean => child.kill(program.endsWith("postgres") ? "SIGQUIT" : "SIGKILL");
  process.once("exit", kill);
  const stop = async (): Promise<void> => {
    process.off("exit", kill);
    kill();
    await exited;
    rmSync(settings.cwd, { recursive: true, force: true });
  };
  for (const deadline = Date.now() + 120_000; child.exitCode === null && Date.now() < deadline; await sleep(100)) {
    try {
      await probe();
      return stop;
    } catch {
      // It is not listening yet.
    }
  }
  await stop();
  throw new Error(`${program} did not start:\n${log}`);
}

export async function startPostgres(): Promise<Server> {
  const versions = existsSync("/usr/lib/postgresql") ? readdirSync("/usr/lib/postgresql").sort().reverse() : [];
  const folders = versions.map((version) => `/usr/lib/postgresql/${version}/bin`);
  const [initdb, postgres] = ["initdb", "postgres"].map((program) => locate(program, "postgresql", folders));
  const cwd = mkdtempSync(join(tmpdir(), "hushstat-postgres-"));
  writeFileSync(join(cwd, "password"), PASSWORD);
  // PostgreSQL refuses to run as root.
  const [uid, gid] = ["-u", "-g"].map((flag) =>
    process.getuid?.() === 0 ? Number(execFileSync("id", [flag, "nobody"])) : undefined,
  );
  if (uid !== undefined && gid !== undefined) chownSync(cwd, uid, gid);
  const layout = ["-D", "data", "-U", "holder", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8"];
  execFileSync(initdb, [...layout, "--locale=C", "--no-sync"], { cwd, uid, gid, stdio: "pipe" });

  const [port] = await freePorts(1);
  const run = async (sql: string): Promise<unknown> => {
    const client = new pg.Client({ host: "127.0.0.1", port, user: "holder", password: PASSWORD, database: "postgres" });
    await client.connect();
    return client
      .query(sql)
      .then(({ rows }) => rows)
      .finally(() => client.end());
  };
  const settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off", "autovacuum=off"];
  const command = [postgres, "-D", "data", "-p", String(port), ...settings.flatMap((setting) => ["-c", setting])];
  const stop = await launch(command, { cwd, uid, gid }, () => run("SELECT 1"));
  return { url: `postgres://holder@127.0.0.1:${port}/postgres`, run, stop };
}

const element = (name: string, ...content: unknown[]): string => `<${name}>${content.join("")}</${name}>`;
const elements = (fields: Record<string, unknown>): string =>
  Object.entries(fields)
    .map(([name, content]) => element(name, content))
    .join("");

/**
 * The shards of a cluster named `shards`. Their profile is as lax as can be: it skips shards that are down, does not
 * merge their results, and cuts long queries short without an error.
 */
export async function startClickHouse(count = 2): Promise<Server[]> {
  const program = locate("clickhouse-server", "clickhouse-server", ["/usr/sbin"]);
  const ports = await freePorts(2 * count);
  const replicas = ports.slice(count).map((port) => elements({ host: "127.0.0.1", port, password: PASSWORD }));
  const cluster = replicas.map((replica) => element("shard", element("replica", replica))).join("");
  const userWith = (profile: string): string =>
    elements({ password: PASSWORD, networks: element("ip", "127.0.0.1"), profile, quota: "default" });
  const users = elements({
    profiles: elements({
      default: elements({ background_pool_size: 1, background_schedule_pool_size: 1 }),
      lax: elements({
        skip_unavailable_shards: 1,
        distributed_group_by_no_merge: 1,
        max_rows_to_group_by: 100_000,
        group_by_overflow_mode: "any",
      }),
      hasty: elements({ max_rows_to_read: 1, read_overflow_mode: "break" }),
      locked: elements({ skip_unavailable_shards: 1, readonly: 1 }),
      reader: elements({ readonly: 1 }),
    }),
    users: elements(
      Object.fromEntries(["default", "lax", "hasty", "locked", "reader"].map((name) => [name, userWith(name)])),
    ),
    quotas: element("default"),
  });

  const start = async (shard: number): Promise<Server> => {
    const cwd = mkdtempSync(join(tmpdir(), "hushstat-clickhouse-"));
    const config = elements({
      logger: elements({ level: "error", console: 1 }),
      listen_host: "127.0.0.1",
      http_port: ports[shard],
      tcp_port: ports[count + shard],
      path: `${cwd}/`,
      tmp_path: `${cwd}/tmp/`,
      users_config: "users.xml",
      default_profile: "default",
      mark_cache_size: 2 ** 28,
      timezone: "Asia/Tokyo",
      remote_servers: element("shards", cluster),
    });
    writeFileSync(join(cwd, "config.xml"), element("yandex", config));
    writeFileSync(join(cwd, "users.xml"), element("yandex", users));
    const run = async (sql: string, body?: Uint8Array): Promise<string> => {
      const response = await fetch(`http://127.0.0.1:${ports[shard]}/`, {
        method: "POST",
        headers: { "X-ClickHouse-User": "default", "X-ClickHouse-Key": PASSWORD },
        body: body ? Buffer.concat([Buffer.from(`${sql}\n`), body]) : sql,
      });
      if (!response.ok) throw new Error(await response.text());
      return response.text();
    };
    const stop = await launch([program, `--config-file=${cwd}/config.xml`], { cwd }, () => run("SELECT 1"));
    return { url: `clickhouse://default@127.0.0.1:${ports[shard]}/default`, run, stop };
  };
  return Promise.all(Array.from({ length: count }, (_, shard) => start(shard)));
}
