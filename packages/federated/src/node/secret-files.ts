/// <reference types="node" />
// Files that only their owner can read, and that appear whole or not at all.
import { InputError } from "@hushstat/core";
import { randomUUID } from "node:crypto";
import { link, mkdir, open, rename, rm, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";

/** Ends the name of a file that is still being written. */
export const DRAFT = ".tmp";

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied. Run as the folder's owner.",
  ENOSPC: "the disk is full. Free some space, and try again.",
  ENOTDIR: "a file stands where a folder should. Check the path.",
  EEXIST: "a file stands where a folder should. Check the path.",
  EISDIR: "a folder stands where a file should. Check the path.",
  EPERM: "the file system refuses. Use a local disk that has hard links.",
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** Runs `work`, and turns the system's errors into refusals. */
export async function onDisk<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError("folder", `cannot use ${path}: ${CAUSES[codeOf(error)] ?? (error as Error).message}`);
  }
}

/** Makes the names in a folder durable. Windows and some file systems cannot, and need not. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (!["EISDIR", "EPERM", "EINVAL", "ENOTSUP", "EACCES"].includes(codeOf(error))) throw error;
  }
}

/** Makes a folder and its parents, durably. */
export function makeFolder(path: string): Promise<void> {
  return onDisk(path, async () => {
    const first = resolve((await mkdir(path, { recursive: true, mode: 0o700 })) ?? path);
    for (let made = resolve(path); made.length >= first.length && made !== dirname(made); made = dirname(made)) {
      await syncFolder(dirname(made));
    }
  });
}

/** Writes a file durably. Unless told to replace, it leaves one that exists and gives `false`: one writer ever wins. */
export function writeSecret(path: string, text: string, { replace = false } = {}): Promise<boolean> {
  return onDisk(path, async () => {
    const draft = `${path}.${randomUUID()}${DRAFT}`;
    try {
      const file = await open(draft, "wx", 0o600);
      await file
        .writeFile(text)
        .then(() => file.sync())
        .finally(() => file.close());
      await (replace ? rename : link)(draft, path);
      await syncFolder(dirname(path));
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST") return false;
      throw error;
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** Whoever can write to a folder can take files out of it, whatever their own modes. */
export async function requireOwnFolder(path: string): Promise<void> {
  const { mode } = await onDisk(path, () => stat(path));
  if (process.platform !== "win32" && mode & 0o022) {
    throw new InputError(
      "folder",
      `others can change what ${path} holds. Run: chmod 700 ${path}, or use a new folder.`,
    );
  }
}

/** A secret file's bytes, or `undefined` if there is no such file. */
export function readSecret(path: string, mostBytes: number): Promise<Buffer | undefined> {
  return onDisk(path, async () => {
    const file = await open(path).catch((error) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));
    if (!file) return undefined;
    try {
      const facts = await file.stat();
      if (!facts.isFile() || facts.size > mostBytes) {
        throw new InputError("folder", `${path} is not a file of at most ${mostBytes} bytes. Check the path.`);
      }
      if (process.platform !== "win32" && facts.mode & 0o077) {
        throw new InputError("folder", `${path} is secret, and others have access to it. Run: chmod 600 ${path}`);
      }
      return await file.readFile();
    } finally {
      await file.close();
    }
  });
}
