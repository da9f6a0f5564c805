// The files that a run writes. A place that cannot take them is refused at once, so that nothing is spent on what would be lost.
import { InputError } from "@hushstat/core";
import type { PlanOutline, PlanRelease } from "@hushstat/query";
import { toJson } from "@hushstat/data/internal";
import { releaseTables } from "@hushstat/report";
import { escapeControls } from "@hushstat/report/internal";
import { accessSync, constants, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Terminal } from "../terminal.js";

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

/** Gives the failure, and does not throw it, so that the other places are still tried. */
function writing(flag: string, path: string, write: () => void): InputError | undefined {
  try {
    return void write();
  } catch (error) {
    return new InputError(flag, `cannot write ${path}: ${(error as Error).message}.`);
  }
}

const jsonOf = (release: PlanRelease): string => `${escapeControls(toJson(release, 2))}\n`;

/** Saves a release that could not be printed, and says where it is. */
export function rescue(terminal: Terminal, release: PlanRelease): string {
  const name = `hushstat-release-${new Date().toISOString().replace(/\W/g, "")}-${process.pid}.json`;
  const save = (path: string) => () => writeFileSync(path, jsonOf(release), { flag: "wx", mode: 0o600 });
  const saved = [resolve(name), join(tmpdir(), name)].find((path) => !writing("", path, save(path)));
  if (saved) return `They are saved in ${saved}.`;
  terminal.error(jsonOf(release));
  return "No file would take them either, so they stand above.";
}

export async function reportWriter(
  path: string,
): Promise<(release: PlanRelease, plan: PlanOutline) => InputError | undefined> {
  // This also keeps a slip of the hand from overwriting the data, the plan or a ledger.
  if (!/\.html?$/i.test(path)) throw new InputError("--report", `${path} must end in .html.`);
  if (!isWritable(path, false))
    throw new InputError("--report", `cannot write ${path}. Name a file in a folder that exists and is writable.`);
  const { reportPage } = await import("@hushstat/report/page");
  return (release, plan) => writing("--report", path, () => writeFileSync(path, reportPage(release, plan)));
}

export function tablesWriter(folder: string): (release: PlanRelease) => InputError | undefined {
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
      writeFileSync(join(folder, "release.json"), jsonOf(release));
      for (const { file, csv } of releaseTables(release)) writeFileSync(join(folder, file), csv);
    });
}
