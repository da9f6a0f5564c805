// A journal on disk. It takes no lock, so none can go stale: the kernel orders appends, and the order decides races.
import { InputError } from "@hushstat/core";
import { randomUUID } from "node:crypto";
import { constants, link, open, readFile, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { nextLine, parseJournal, type Journal } from "./journal-text.js";

const MOST_BYTES = 256 * 2 ** 20;
const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist. Create the folder.",
  EACCES: "permission is denied. Make it readable and writable.",
  ENOSPC: "the disk is full. Free some space.",
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

function refusal(path: string, error: unknown): InputError {
  return new InputError("ledger", `cannot use ${path}: ${CAUSES[codeOf(error)] ?? (error as Error).message}`);
}

async function writeDurably(path: string, flags: string | number, text: string): Promise<void> {
  const file = await open(path, flags);
  try {
    // One call, so that no other process's line can land inside this one.
    const { bytesWritten } = await file.write(text);
    if (bytesWritten < Buffer.byteLength(text)) throw new Error(CAUSES.ENOSPC);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes the file's name durable too. Windows and some file systems cannot, and need not. */
async function syncFolderOf(path: string): Promise<void> {
  try {
    const folder = await open(dirname(path), "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (!["EISDIR", "EPERM", "EINVAL", "ENOTSUP", "EACCES"].includes(codeOf(error))) throw error;
  }
}

/** The journal at `path`, or undefined if there is no such file. */
export async function readJournal(path: string): Promise<Journal | undefined> {
  let bytes: Uint8Array;
  try {
    const facts = await stat(path);
    if (!facts.isFile() || facts.size > MOST_BYTES)
      throw new Error("it is not a file of at most 256 MiB. Check the path.");
    bytes = await readFile(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw refusal(path, error);
  }
  return parseJournal(new TextDecoder().decode(bytes), path);
}

/** Starts a journal unless one exists. A hard link makes it appear whole, so an empty file is always damage. */
export async function startJournal(path: string, body: object): Promise<{ won: boolean; journal: Journal }> {
  const draft = `${path}.${randomUUID()}.tmp`;
  const { text, check } = nextLine([], body);
  try {
    await writeDurably(draft, "wx", text);
    await link(draft, path).catch((error) => {
      if (!["EPERM", "ENOTSUP", "ENOSYS"].includes(codeOf(error))) throw error;
      return writeDurably(path, "wx", text);
    });
    await syncFolderOf(path);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw refusal(path, error);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
  const journal = await reread(path);
  return { won: journal.entries[0].check === check, journal };
}

async function reread(path: string): Promise<Journal> {
  const journal = await readJournal(path);
  if (!journal) throw new InputError("ledger", `${path} was removed, or is a link to nothing. Restore it.`);
  return journal;
}

/** Flushes what others wrote: a writer may have been killed between its write and its own flush. */
export async function flushJournal(path: string): Promise<void> {
  await appendDurably(path, "");
}

async function appendDurably(path: string, text: string): Promise<void> {
  try {
    await writeDurably(path, constants.O_WRONLY | constants.O_APPEND, text);
    await syncFolderOf(path);
  } catch (error) {
    throw refusal(path, error);
  }
}

/** Appends an entry after those of `seen` and flushes it. It counts unless another writer got there first. */
export async function appendTo(path: string, seen: Journal, body: object): Promise<{ won: boolean; journal: Journal }> {
  // The id keeps two equal charges of the same instant from both finding that they won.
  const { text, check } = nextLine(seen.entries, { ...body, id: randomUUID() });
  await appendDurably(path, seen.lineBreak + text);
  const journal = await reread(path);
  const winner = journal.entries.at(seen.entries.length);
  if (!winner) throw new InputError("ledger", `${path} lost a write. Keep it on a local disk.`);
  return { won: winner.check === check, journal };
}
