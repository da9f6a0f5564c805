import { Command, Option } from "commander";
import { readFileSync } from "node:fs";
import { exitCodeOf } from "./exit-code.js";
import { escaping, processTerminal, type Terminal } from "./terminal.js";

const jsonFlag = (): Option => new Option("--json", "print JSON");
const dataFlag = (): Option =>
  new Option("--data <file>", "a file or a database's URL, in place of the plan's; - is standard input");
const tableFlag = (): Option => new Option("--table <name>", "the database's table, in place of the plan's");
const repeated = (flag: Option): Option =>
  flag.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
const pluginFlag = (): Option =>
  repeated(new Option("--plugin <name>", "add the methods of a package or file; may be repeated"));

/** The flags that make a question of a query's text. */
const withQueryFlags = (command: Command): Command =>
  command
    .option("--epsilon <number>", "what the query spends")
    .option("--delta <number>", "needed to find text keys in the data; it also allows Gaussian noise")
    .option("--rho <number>", "in place of --epsilon: Gaussian noise, which suits a zCDP ledger")
    .option("--max-rows <number>", "the cap on one person's rows, or auto, in place of the plan's")
    .option("--max-groups <number>", "the cap on one person's groups")
    .option("--max-rows-per-group <number>", "the cap on one person's rows in a group")
    .addOption(repeated(new Option("--parameter <value>", "the value of $1, then of $2 and so on, as JSON or text")))
    .addOption(dataFlag())
    .addOption(tableFlag())
    .addOption(jsonFlag());

/** Each command is loaded only when it runs, which keeps start-up short. */
function createProgram(terminal: Terminal): Command {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("hushstat")
    .description("Differentially private statistics, inference and learning.")
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.error });

  program
    .command("run <plan>")
    .description("run a plan's analyses on a data set under one budget")
    .addOption(dataFlag())
    .addOption(tableFlag())
    .option(
      "--ledger <place>",
      "charge this ledger, a file or a postgres:// URL; a new one starts with the plan's budget",
    )
    .option("--release <id>", "keep the release in the ledger, so that the same id gives it again for nothing")
    .option("--out <folder>", "also write the results to this new folder, as JSON and as CSV tables")
    .option("--report <file>", "also write the results as an HTML page that is safe to publish")
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (plan, flags) => (await import("./commands/run.js")).run(terminal, plan, flags));
  withQueryFlags(program.command("query <plan> <sql>"))
    .description("answer one SELECT about a plan's tables; its analyses are not run")
    .option(
      "--ledger <place>",
      "charge this ledger, a file or a postgres:// URL; a new one starts with the plan's budget",
    )
    .option("--release <id>", "keep the answer in the ledger, so that the same id gives it again for nothing")
    .option("--out <folder>", "also write the answer to this new folder, as JSON and as a CSV table")
    .option("--report <file>", "also write the answer as an HTML page that is safe to publish")
    .action(async (plan, sql, flags) => (await import("./commands/query.js")).query(terminal, plan, sql, flags));
  withQueryFlags(program.command("explain <plan> [sql]"))
    .description(
      "show the caps, the noise and the engine's query of a plan or a SELECT; reads no row and spends nothing",
    )
    .addOption(pluginFlag())
    .action(async (plan, sql, flags) => (await import("./commands/query.js")).explain(terminal, plan, sql, flags));
  program
    .command("preview <plan>")
    .description("show each analysis's expected error or power, without reading data")
    .requiredOption("--rows <number>", "the number of rows to assume")
    .option("--accuracy <error>", "find the epsilon or rows for this error, such as 0.5 or 5%")
    .option("--power <share>", "find the epsilon or rows for this power, such as 0.8")
    .option("--mean <column=number...>", "the mean to expect of a column, such as cost=120")
    .option("--sd <column=number...>", "the standard deviation to expect of a column, such as cost=300")
    .option("--shares <column=shares...>", "the shares to expect of a category's levels, such as arm=0.9,0.1")
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (plan, flags) => (await import("./commands/preview.js")).preview(terminal, plan, flags));
  program
    .command("init <file>")
    .description("print a starting plan from a data file's header")
    .option("--header-row <number>", "the header's row, from 1")
    .option("--separator <character>", "the separator of a text file")
    .option("--encoding <label>", "the code page of a text file, such as windows-1251")
    .option("--sheet <name>", "the sheet of a workbook")
    .addOption(jsonFlag())
    .action(async (file, flags) => (await import("./commands/init.js")).init(terminal, file, flags));
  program
    .command("check <plan>")
    .description("check a plan and count the problems in its data; spends nothing, and the counts are not private")
    .addOption(dataFlag())
    .addOption(tableFlag())
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (plan, flags) => (await import("./commands/check.js")).check(terminal, plan, flags));
  program
    .command("ledger <place>")
    .description("show what a ledger has spent and has left, or start one with a limit")
    .option("--epsilon <number>", "the limit of a new ledger")
    .option("--delta <number>", "its delta (default: 0)")
    .option("--filter <kind>", "how its charges add up: sum (the default) or zcdp, which goes further over many runs")
    .option("--reserved-delta <number>", "with zcdp: the part of delta that is kept for thresholds (default: 0)")
    .addOption(jsonFlag())
    .action(async (place, flags) => (await import("./commands/ledger.js")).ledger(terminal, place, flags));
  const party = program.command("party").description("take part in a federated run as one party");
  party
    .command("key <folder>")
    .description("print a party's public key, after making its secret folder and key if there are none")
    .addOption(jsonFlag())
    .action(async (folder, flags) => (await import("./commands/party.js")).key(terminal, folder, flags));
  party
    .command("join <plan>")
    .description("join a run, or resume it")
    .requiredOption("--roster <file>", "the run's name, and every party's name and public key")
    .requiredOption("--folder <folder>", "this party's secret folder, from `hushstat party key`")
    .addOption(
      new Option("--broker <urls>", "NATS servers, joined by commas").env("HUSHSTAT_BROKER").makeOptionMandatory(),
    )
    .option("--data <file>", "this party's file or database's URL, if it holds data")
    .addOption(tableFlag())
    .option("--ledger <file>", "the ledger of that data, from `hushstat ledger`; its limit is this party's budget")
    .option("--out <folder>", "also write the results to this new folder, as JSON and as CSV tables")
    .option("--report <file>", "also write the results as an HTML page that is safe to publish")
    .option("--timeout <seconds>", "how long a party or the broker may be silent (default: 60)")
    .option("--step-seconds <seconds>", "send each step's messages only after this long, which hides its time")
    .option("--insecure-test-seed <integer>", "repeatable noise, for tests; the run is NOT PRIVATE")
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (plan, flags) => (await import("./commands/party.js")).join(terminal, plan, flags, version));
  program
    .command("methods [id]")
    .description("list the methods, or explain one")
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (id, flags) => (await import("./commands/methods.js")).methods(terminal, id, flags));
  program
    .command("account <file>")
    .description("give the epsilon of a list of events; - reads standard input")
    .addOption(jsonFlag())
    .action(async (file, flags) => (await import("./commands/account.js")).account(terminal, file, flags));
  program
    .command("audit <id>")
    .description("test the privacy claim of a method, or of a plan's file; it reads none of your data")
    .option("--epsilon <number>", "the claim to test (default: 1)")
    .option("--seconds <number>", "the time for the statistical audit (default: 8)")
    .option("--pairs <number>", "for a plan: how many pairs of neighbours to try in each format (default: 40)")
    .option("--engine <url>", "for a plan: audit in duckdb:, or in this scratch PostgreSQL or ClickHouse database")
    .option("--seed <integer>", "the seed of the runs (default: 1)")
    .addOption(jsonFlag())
    .addOption(pluginFlag())
    .action(async (id, flags) => (await import("./commands/audit.js")).audit(terminal, id, flags));
  return program;
}

/** Runs the command and returns its exit code: 0 done, 1 our fault, 2 a bad plan, option or file, 3 over budget. */
export function main(args: readonly string[], terminal: Terminal = processTerminal()): Promise<number> {
  const safe = escaping(terminal);
  return exitCodeOf(safe, () => createProgram(safe).parseAsync(args, { from: "user" }));
}
