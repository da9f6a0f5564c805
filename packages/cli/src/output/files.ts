// The files that a run writes. A place that cannot take them is refused at once, so that nothing is spent on what would be lost.
import { InputError } from "@hushstat/core";
import type { PlanOutline, PlanRelease } from "@hushstat/query";
import { toJson } from "@hushstat/data/internal";
import { releaseTables } from "@hushstat/report";
import { accessSync, constants, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** Whether a file or a folder can be written at a path: it is one already, or its parent can take one. */
function isWritable(path: string, asFolder: boolean): boolean {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    accessSync(existing ? path : dirname(resolve(path)), constants.W_OK);
    return !existing || existing.isDirectory() === asFolder;
  } catch {
    return false;
  }
}

function writing(flag: string, path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError(flag, `cannot write ${path}: ${(error as Error).message}. The results were printed.`);
  }
}

export async function reportWriter(path: string): Promise<(release: PlanRelease, plan: PlanOutline) => void> {
  // This also keeps a slip of the hand from overwriting the data, the plan or a ledger.
  if (!/\.html?$/i.test(path)) throw new InputError("--report", `${path} must end in .html.`);
  if (!isWritable(path, false))
    throw new InputError("--report", `cannot write ${path}. Name a file in a folder that exists and is writable.`);
  const { reportPage } = await import("@hushstat/report/page");
  return (release, plan) => writing("--report", path, () => writeFileSync(path, reportPage(release, plan)));
}

export function tablesWriter(folder: string): (release: PlanRelease) => void {
  if (folder === "" || !isWritable(folder, true))
    throw new InputError("--out", `cannot write to ${folder}. Name a new folder in one that exists and is writable.`);
  // Files that are there may be an earlier release, which was paid for and cannot be made again.
  if (statSync(folder, { throwIfNoEntry: false }) && readdirSync(folder).length > 0) {
    throw new InputError(
      "--out",
      `${folder} is not empty, and its files might be replaced. Name a new or empty folder.`,
    );
  }
  return (release) =>
    writing("--out", folder, () => {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "release.json"), `${toJson(release, 2)}\n`);
      for (const { file, csv } of releaseTables(release)) writeFileSync(join(folder, file), csv);
    });
}
