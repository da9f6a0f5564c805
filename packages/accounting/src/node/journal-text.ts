/// <reference types="node" />
// The text of a journal: one JSON object a line, each with a checksum and the checksum of the entry before it.
import { InputError } from "@hushstat/core";
import { createHash } from "node:crypto";
import { damaged, requireKnownVersion } from "../ledger/store.js";

/** An entry that counts. */
export interface JournalEntry {
  readonly line: number;
  readonly check: string;
  readonly body: Record<string, unknown>;
}

/** What a journal's text holds. */
export interface Journal {
  readonly entries: readonly JournalEntry[];
  /** Writes that were cut short or lost a race. Their writers released nothing on the strength of them. */
  readonly voided: number;
  /** What must be written before the next entry, so that it starts a line. */
  readonly lineBreak: string;
}

const FORMAT = "hushstat-ledger";
/** JSON escapes the quotes within text, so this appears only where an entry starts. */
const START = '{"entry":';
const SEALED = /^(.*),"check":"([0-9a-f]{16})"\}(.*)$/s;
const TORN = " [torn]";

const checksum = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 16);

/** The line that follows `entries`, and its checksum. */
export function nextLine(entries: readonly JournalEntry[], body: object): { text: string; check: string } {
  const link = entries.length > 0 ? { after: entries[entries.length - 1].check } : undefined;
  const head = link ? {} : { format: FORMAT, version: 1 };
  const open = JSON.stringify({ entry: entries.length, ...head, ...body, ...link }).slice(0, -1);
  const check = checksum(open);
  return { text: `${open},"check":"${check}"}\n`, check };
}

function requireKnownFormat(text: string, path: string): void {
  if (text.trim() === "") {
    throw new InputError("ledger", `${path} is empty. Restore it from a backup, or name a file that does not exist.`);
  }
  const version = new RegExp(`^.*"format":"${FORMAT}","version":(\\d+)`).exec(text.trimStart())?.[1];
  if (version === undefined) {
    throw new InputError(
      "ledger",
      `${path} is not a Hushstat ledger, or it is damaged or was saved in another encoding. Check the path, or restore it.`,
    );
  }
  requireKnownVersion(Number(version), path);
}

/**
 * Reads a journal. Of the entries that follow the same one, the first in the file counts and the rest lost the race.
 * A write that was cut short has no line end of its own; anything else that fails its checksum is damage.
 */
export function parseJournal(text: string, path: string): Journal {
  requireKnownFormat(text, path);
  const entries: JournalEntry[] = [];
  let voided = 0;
  let lineBreak = "";

  const accept = (open: string, check: string, line: number): void => {
    const { entry, after, format, ...body } = JSON.parse(`${open}}`);
    if (!(entry <= entries.length) || after !== entries[entry - 1]?.check) {
      throw damaged(path, line, "an entry before it is missing or was changed");
    }
    if (entry === entries.length) entries.push({ line, check, body });
    else voided++;
  };

  const lines = text.split(/\r\n?|\n/);
  lines.forEach((whole, index) => {
    const isLast = index === lines.length - 1;
    const isMarked = whole.endsWith(TORN);
    const content = (isMarked ? whole.slice(0, -TORN.length) : whole).trim();
    // A writer that had not yet seen a torn write continues on its line.
    const pieces = content === "" ? [] : content.split(/(?=\{"entry":)/);
    let isTorn = false;
    pieces.forEach((piece, place) => {
      const [, open, check, rest] = SEALED.exec(piece) ?? [];
      isTorn = open === undefined;
      if (!isTorn) {
        if (checksum(open) !== check || !START.startsWith(rest))
          throw damaged(path, index + 1, "it does not match its checksum");
        return accept(open, check, index + 1);
      }
      const mayBeTorn =
        place === pieces.length - 1 ? isLast || isMarked : piece.startsWith(START) || START.startsWith(piece);
      // Zeroed blocks may cover any number of entries.
      if (!mayBeTorn || piece.includes("\0")) throw damaged(path, index + 1, "it is not a whole entry");
      voided++;
    });
    if (isLast && whole !== "") lineBreak = isTorn ? `${TORN}\n` : "\n";
  });
  if (entries.length === 0) throw damaged(path, 1, "its opening entry is cut short");
  return { entries, voided, lineBreak };
}
