import { main } from "@hushstat/cli";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** Writes files to a folder that lasts for one test, and returns the folder. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Runs the command in this process. */
export async function hushstat(...args) {
  const streams = { out: "", error: "" };
  const code = await main(args, { out: (text) => (streams.out += text), error: (text) => (streams.error += text) });
  return { code, ...streams };
}

/** Runs a plan on CSV text. Without the text there is no data file, so a run that reads rows fails. */
export function runPlan(plan, csv, ...flags) {
  const folder = folderWith({
    "plan.json": { data: "data.csv", ...plan },
    ...(csv !== undefined && { "data.csv": csv }),
  });
  return hushstat("run", join(folder, "plan.json"), ...flags);
}
