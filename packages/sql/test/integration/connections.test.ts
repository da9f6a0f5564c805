// How a connection fails, on real servers. The certificates are made for each run, by openssl.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "../../src/index.js";
import { byLevel } from "../aggregations.js";
import { answer, refusal } from "../engine-suite.js";
import { PASSWORD, startClickHouse, startPostgres, type Server } from "../servers.js";

const folder = mkdtempSync(join(tmpdir(), "hushstat-tls-"));
beforeAll(() => {
  vi.stubEnv("PGPASSWORD", PASSWORD);
  vi.stubEnv("CLICKHOUSE_PASSWORD", PASSWORD);
  vi.stubEnv("HOME", folder);
});
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

describe("PostgreSQL", () => {
  let server: Server;
  let data: string;
  const [ours, theirs] = ["ours", "theirs"].map((name) => join(folder, `${name}.crt`));
  const open = (query, host = "127.0.0.1", table = "encrypted") =>
    openDatabase({ url: `${server.url.replace("127.0.0.1", host)}?${query}`, table });
  /** The view has a row only for a connection that is encrypted. */
  const isEncrypted = async (query, host?) => (await answer(await open(query, host), {})).join() === "1";
  const reload = async (isDone) => {
    await server.run("SELECT pg_reload_conf()");
    await vi.waitUntil(isDone, { timeout: 20_000 });
  };

  beforeAll(async () => {
    server = await startPostgres();
    [{ data_directory: data }] = await server.run("SHOW data_directory");
    await server.run("CREATE VIEW encrypted AS SELECT pid FROM pg_stat_ssl WHERE ssl AND pid = pg_backend_pid()");
    const certify = (name, ...more) => {
      const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
      const request = ["req", "-x509", ...key, "-out", `${name}.crt`, "-subj", `/CN=${name.split("/").at(-1)}`];
      execFileSync("openssl", [...request, ...more], { cwd: folder, stdio: "pipe" });
    };
    for (const authority of ["ours", "theirs"]) certify(authority);
    certify(join(data, "server"), "-CA", ours, "-CAkey", "ours.key", "-addext", "subjectAltName=IP:127.0.0.1");
    chmodSync(join(data, "server.key"), 0o600);
    chownSync(join(data, "server.key"), statSync(data).uid, statSync(data).gid);
  }, 180_000);
  afterAll(() => server.stop());

  test("without TLS, it serves the modes that can do without", async () => {
    for (const query of ["", "sslmode=disable", "sslmode=allow", "sslmode=prefer"])
      expect(await isEncrypted(query)).toBe(false);
    for (const query of ["sslmode=require", "sslmode=verify-full", `sslrootcert=${ours}`])
      expect(await refusal(open(query))).toMatch(/has no TLS/);
    expect(await refusal(open("sslmode=on"))).toMatch(/must be one of disable/);
    expect(await refusal(open("sslmode=require&sslrootcert=absent.crt"))).toMatch(/sslrootcert names cannot be read/);
  });

  test("under a private authority, each mode checks what PostgreSQL's own client does", async () => {
    await server.run("ALTER SYSTEM SET ssl = on");
    await reload(() => isEncrypted("sslmode=prefer"));
    const encrypted = ["", "sslmode=require", "sslmode=no-verify", `sslmode=verify-full&sslrootcert=${ours}`];
    for (const query of encrypted) expect(await isEncrypted(query)).toBe(true);
    for (const query of ["sslmode=disable", "sslmode=allow", `sslmode=prefer&sslrootcert=${theirs}`])
      expect(await isEncrypted(query)).toBe(false);
    const untrusted = ["require", "verify-ca", "verify-full"].map((mode) => `sslmode=${mode}&sslrootcert=${theirs}`);
    for (const query of [...untrusted, "sslmode=verify-ca", "sslmode=verify-full", "sslmode=prefer&sslrootcert=system"])
      expect(await refusal(open(query))).toMatch(/certificate is not trusted.*sslrootcert/);
    expect(await isEncrypted(`sslmode=verify-ca&sslrootcert=${ours}`, "localhost")).toBe(true);
    expect(await refusal(open(`sslmode=verify-full&sslrootcert=${ours}`, "localhost"))).toMatch(/for another host/);
  });

  test.each([
    ["hostssl", "disable", "allow", true],
    ["hostnossl", "require", "prefer", false],
  ])("with only a rule for %s, %s is refused and %s takes the other way", async (rule, strict, lenient, expected) => {
    // A new rule may shut our own connection out, so a signal makes the server read it.
    writeFileSync(join(data, "pg_hba.conf"), `${rule} all all 127.0.0.1/32 scram-sha-256\n`);
    process.kill(Number.parseInt(readFileSync(join(data, "postmaster.pid"), "utf8")), "SIGHUP");
    await vi.waitFor(async () => expect(await refusal(open(`sslmode=${strict}`))).toMatch(/pg_hba/), 20_000);
    expect(await isEncrypted(`sslmode=${lenient}`)).toBe(expected);
  });

  test("a conflict with a replica's recovery is named", async () => {
    await server.run(`
      CREATE FUNCTION conflict() RETURNS int LANGUAGE plpgsql AS $$ BEGIN RAISE 'secret' USING ERRCODE = '40001'; END $$;
      CREATE VIEW replica AS SELECT 1 AS x WHERE conflict() > 0`);
    expect(await refusal(answer(await open("", undefined, "replica"), {}))).toMatch(/conflicted with recovery/);
  });
});

test("a wrong password behind PgBouncer is a refused login", async () => {
  // PgBouncer's answer to a wrong password, which has the code of a broken protocol.
  const fields = Buffer.from("SFATAL\0C08P01\0MSASL authentication failed\0\0");
  const message = Buffer.concat([Buffer.of(0x45, 0, 0, 0, 4 + fields.length), fields]);
  const bouncer = createServer((socket) => socket.once("data", () => socket.end(message))).listen(0, "127.0.0.1");
  await once(bouncer, "listening");
  const url = `postgres://holder@127.0.0.1:${bouncer.address().port}/postgres?sslmode=disable`;
  expect(await refusal(openDatabase({ url, table: "t" })).finally(() => bouncer.close())).toMatch(/refused the login/);
});

test("a ClickHouse user with readonly = 1 is told why many levels are too many", async () => {
  const [server] = await startClickHouse(1);
  onTestFinished(() => server.stop());
  await server.run("CREATE TABLE codes ENGINE = Memory AS SELECT 'a made-up diagnosis, number 7' AS c");
  const levels = Array.from({ length: 3000 }, (_, level) => `a made-up diagnosis, number ${level}`);
  const count = async (user) => {
    const database = await openDatabase({ url: server.url.replace("default@", `${user}@`), table: "codes" });
    return answer(database, { keys: [byLevel("c", levels)] }).finally(() => database.close());
  };
  expect(await count("default")).toEqual(["7 1"]);
  expect(await refusal(count("reader"))).toMatch(/longer than this ClickHouse user may send.*readonly = 2/);
});
