import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Unavailable, type Cases } from "./cases.js";

/** One generator of rows, labelled `package/file/name`. */
export interface Case<Row> {
  readonly label: string;
  readonly name: string;
  readonly rows: Cases<Row>[string];
}

/** The command-line arguments that are not flags. */
export const filters = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));

/** The cases in each package's `folder` whose label contains one of the filters. It exits if there is none. */
export async function discover<Row>(folder: string): Promise<Case<Row>[]> {
  const found: Case<Row>[] = [];
  for (const owner of readdirSync("packages").filter((name) => existsSync(resolve("packages", name, folder)))) {
    for (const file of readdirSync(resolve("packages", owner, folder)).filter((name) => name.endsWith(".ts"))) {
      const module = await import(pathToFileURL(resolve("packages", owner, folder, file)).href);
      for (const [name, rows] of Object.entries((module.default ?? {}) as Cases<Row>))
        found.push({ label: `${owner}/${file.slice(0, -3)}/${name}`, name, rows });
    }
  }
  const chosen = found.filter(({ label }) => filters.length === 0 || filters.some((part) => label.includes(part)));
  if (chosen.length > 0) return chosen;
  console.error(`No case matches ${filters.join(" or ")}. A filter is any part of package/file/case.`);
  return process.exit(2);
}

/** A case's rows, up to where it finds that this machine lacks something. */
export async function* rowsOf<Row>({ label, rows }: Case<Row>): AsyncGenerator<Row> {
  try {
    yield* rows();
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.log(`skipped  ${label}: ${error.message}`);
  }
}
