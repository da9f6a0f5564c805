import { afterAll, beforeAll, describe, vi } from "vitest";
import { openDatabase } from "../../src/index.js";
import { engineSuite } from "../engine-suite.js";
import { quote } from "../sample.js";
import { PASSWORD, startPostgres, type Server } from "../servers.js";

let server: Server;
beforeAll(async () => {
  vi.stubEnv("PGPASSWORD", PASSWORD);
  server = await startPostgres();
}, 180_000);
afterAll(async () => {
  vi.unstubAllEnvs();
  await server?.stop();
});

async function create(table: string, columns: string, rows: readonly string[]) {
  const name = quote("PostgreSQL", table);
  await server.run(`CREATE TABLE ${name} (${columns})`);
  if (rows.length > 0) await server.run(`INSERT INTO ${name} VALUES (${rows.join("), (")})`);
  return openDatabase({ url: server.url, table });
}

describe("PostgreSQL", () => engineSuite({ engine: "PostgreSQL", create }, 60));
