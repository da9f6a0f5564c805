import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Unavailable, type Cases } from "./cases.js";

/** The rows of every case in each package's `folder` whose `package/file/case` contains a command-line argument. */
export async function* discover<Row>(folder: string): AsyncGenerator<[label: string, row: Row]> {
  const filters = process.argv.slice(2).filter((argument) => argument !== "--");
  let matched = 0;
  for (const owner of readdirSync("packages").filter((name) => existsSync(resolve("packages", name, folder)))) {
    for (const file of readdirSync(resolve("packages", owner, folder)).filter((name) => name.endsWith(".ts"))) {
      const module = await import(pathToFileURL(resolve("packages", owner, folder, file)).href);
      for (const [name, rows] of Object.entries((module.default ?? {}) as Cases<Row>)) {
        const label = `${owner}/${file.slice(0, -3)}/${name}`;
        if (filters.length > 0 && !filters.some((part) => label.includes(part))) continue;
        matched++;
        try {
          for await (const row of rows()) yield [label, row];
        } catch (error) {
          if (!(error instanceof Unavailable)) throw error;
          console.log(`skipped  ${label}: ${error.message}`);
        }
      }
    }
  }
  if (matched === 0) {
    console.error(`No case matches ${filters.join(" or ")}. A filter is any part of package/file/case.`);
    process.exitCode = 2;
  }
}
