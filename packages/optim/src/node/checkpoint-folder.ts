/// <reference types="node" />
// Checkpoints are numbered files, and the highest counts. A hard link either gives a whole file the next number or
// fails, which decides races without a lock that a killed process could leave behind. The highest is never deleted.
import { InputError } from "@hushstat/core";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import type { CheckpointStore } from "../training/checkpoint-store.js";

/** A checkpoint, or the draft of one. */
const NAME = /^checkpoint-(\d+)\.(bin|[0-9a-f-]{36}\.draft)$/;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

function syncFolder(folder: string): void {
  try {
    const handle = fs.openSync(folder, "r");
    try {
      fs.fsyncSync(handle);
    } finally {
      fs.closeSync(handle);
    }
  } catch (error) {
    // Windows and some file systems cannot flush a folder, and need not.
    if (!["EISDIR", "EPERM", "EINVAL", "ENOTSUP"].includes(codeOf(error))) throw error;
  }
}

/**
 * Keeps one run's checkpoint in a folder, which it creates, in a file that only its owner can read. The folder must be
 * on a local disk that has hard links. Several processes may use it at once, and one of them finishes the run.
 */
export function checkpointFolder(path: string): CheckpointStore {
  if (typeof path !== "string" || path === "") throw new InputError("path", "must be the path of a folder.");
  const folder = resolve(path);
  const fileOf = (number: number, ending = "bin"): string => join(folder, `checkpoint-${number}.${ending}`);
  const files = (): RegExpExecArray[] =>
    fs.readdirSync(folder).flatMap((name) => [NAME.exec(name)].filter((match) => match !== null));
  const highest = (): number => Math.max(0, ...files().map(([, number, ending]) => (ending === "bin" ? +number : 0)));

  function explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const fix = "Give a writable folder on a local disk with free space.";
      throw new InputError("checkpoint", `cannot use ${path}: ${(error as Error).message}. ${fix}`);
    }
  }

  function latest(): { number: number; bytes?: Buffer } {
    for (let number = highest(); number > 0;) {
      try {
        const bytes = fs.readFileSync(fileOf(number));
        // A run that has lost may briefly reuse the name of a deleted file.
        if (highest() === number) return { number, bytes };
      } catch (error) {
        if (codeOf(error) !== "ENOENT" || highest() === number) throw error;
      }
      number = highest();
    }
    return { number: 0 };
  }

  /** Gives a file of these bytes the name `target`, unless that is taken. */
  function publish(bytes: Uint8Array, draft: string, target: string): boolean {
    try {
      fs.writeFileSync(draft, bytes, { flag: "wx", mode: 0o600, flush: true });
      fs.linkSync(draft, target);
      return true;
    } catch (error) {
      // A run that is ahead deletes the drafts of those behind it.
      if (codeOf(error) === "EEXIST" || codeOf(error) === "ENOENT") return false;
      throw error;
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }

  function replace(expected: Uint8Array | undefined, next: Uint8Array): boolean {
    const { number, bytes } = latest();
    if (bytes && expected ? !bytes.equals(expected) : bytes !== expected) return false;
    const own = number + 1;
    if (!publish(next, fileOf(own, `${randomUUID()}.draft`), fileOf(own))) return false;
    syncFolder(folder);
    // The name may have been free only because others had gone past it and deleted it.
    const top = highest();
    for (const [name, older] of files()) if (+older < top) fs.rmSync(join(folder, name), { force: true });
    return top === own;
  }

  // A folder that cannot take a checkpoint is refused here, before any charge.
  explained(() => {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const [draft, target] = [0, 0].map(() => fileOf(0, `${randomUUID()}.draft`));
    publish(new Uint8Array(1), draft, target);
    fs.rmSync(target, { force: true });
  });
  return {
    read: () =>
      explained(() => {
        const { bytes } = latest();
        // Its writer may have been killed before the name was durable.
        syncFolder(folder);
        return bytes;
      }),
    replace: (expected, next) => explained(() => replace(expected, next)),
  };
}
