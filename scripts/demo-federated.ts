// Three sites run one study: simulated in one process, or as three over the NATS server whose URL is the argument.
import { execFile } from "node:child_process";
import { randomInt, randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const COMMAND = resolve("packages/cli/bin/hushstat.js");
const PLAN = resolve("examples/federated.yaml");
const ROWS: Record<string, number> = { north: 20_000, south: 12_000, west: 16_000 };
const SITES = Object.keys(ROWS);

const broker = process.argv.slice(2).find((word) => word !== "--");
const folder = mkdtempSync(join(tmpdir(), "hushstat-demo-"));
const stop = new AbortController();

async function hushstat(...args: string[]): Promise<string> {
  console.log(`$ hushstat ${args.join(" ").replace(PLAN, "examples/federated.yaml")}`);
  const settings = { cwd: folder, env: { ...process.env, HUSHSTAT_BROKER: broker }, signal: stop.signal };
  return (await promisify(execFile)(process.execPath, [COMMAND, ...args], settings)).stdout;
}

function writePatients(file: string, sites: readonly string[]): void {
  const patient = (): string => {
    const [age, smokes] = [randomInt(20, 91), randomInt(10) < 3];
    const pressure = 95 + 0.6 * age + (smokes ? 8 : 0) + randomInt(-12, 13) + randomInt(-12, 13);
    const odds = 0.005 * 1.05 ** age * (smokes ? 2 : 1);
    const hadStroke = randomInt(1e6) < (1e6 * odds) / (1 + odds);
    return `${age},${smokes ? "yes" : "no"},${pressure.toFixed(1)},${hadStroke ? "yes" : "no"}\n`;
  };
  const rows = sites.flatMap((site) => Array.from({ length: ROWS[site] }, patient));
  writeFileSync(join(folder, file), `age,smoker,pressure,stroke\n${rows.join("")}`);
}

async function inProcess(): Promise<void> {
  writePatients("patients.csv", SITES);
  console.log(`\n${await hushstat("run", PLAN, "--data", "patients.csv")}`);
  console.log(
    "For separate processes, start `nats-server -js -a 127.0.0.1` and run: pnpm demo:federated nats://127.0.0.1:4222",
  );
}

async function overNats(): Promise<void> {
  const keyOf = async (name: string): Promise<string> => (await hushstat("party", "key", name)).trim();
  const parties: object[] = [];
  for (const name of SITES) {
    writePatients(`${name}.csv`, [name]);
    parties.push({ name, key: await keyOf(name) });
    await hushstat("ledger", `${name}.ledger`, "--epsilon", "2", "--delta", "1e-5");
  }
  writeFileSync(join(folder, "roster.json"), JSON.stringify({ version: 1, run: `demo-${randomUUID()}`, parties }));

  const joinAs = (name: string, ...flags: string[]): Promise<string> =>
    hushstat("party", "join", PLAN, "--roster", "roster.json", "--folder", name, ...flags);
  const sites = SITES.map((name) => joinAs(name, "--data", `${name}.csv`, "--ledger", `${name}.ledger`));
  const outputs = new Set(await Promise.all(sites));
  if (outputs.size > 1) throw new Error("The sites got different releases.");
  console.log(`\nEvery site printed this:\n\n${[...outputs][0]}`);
  console.log(await hushstat("ledger", "north.ledger"));
}

console.log(
  "The patients are made up: the odds of a stroke grow by 1.05 times a year, and are 2 times as high for smokers.\n",
);
try {
  await (broker ? overNats() : inProcess());
} catch (error) {
  console.error((error as { stderr?: string }).stderr || error);
  process.exitCode = 1;
} finally {
  stop.abort();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
