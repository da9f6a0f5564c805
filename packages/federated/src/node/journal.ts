// What a party has done in one run. Each record is a file that is written once, whole, before anything that depends on
// it is sent. So a kill leaves no torn record, and of two processes only one can write, and so send, a given step.
import { InputError } from "@hushstat/core";
import { constants } from "node:buffer";
import { createHash, randomUUID } from "node:crypto";
import { readdir, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Parcel } from "../network/endpoint.js";
import { payloadFromBytes, payloadToBytes, typeOf } from "../network/frame.js";
import type { Message } from "../protocol/protocol.js";
import { codeOf, DRAFT, makeFolder, onDisk, readSecret, syncFolder, writeSecret } from "./secret-files.js";

const FORMAT = "hushstat-party-journal";
const VERSION = 1;
const NEW_RUN = "Start a run with a new name, which is charged again.";

/** What must not change while a run lasts. */
export interface Pins {
  readonly agreement: string;
  readonly data: string;
  readonly software: string;
}

/** One call of a node: what went in, and what came out. The last step is the node's `finish`, which sends nothing. */
export interface Step {
  /** The key of all its noise and coins. */
  readonly seed: Uint8Array;
  readonly inbox: readonly Pick<Message, "from" | "kind" | "payload">[];
  /** The hash of its messages before they were sealed. */
  readonly outbox: string;
  readonly parcels: readonly Parcel[];
}

/** Marks a run whose seeds and inboxes are erased. */
export interface Ending {
  readonly failure?: string;
}

interface StoredStep {
  readonly seed?: string;
  readonly inbox?: readonly { from: string; kind: string; type: "numbers" | "bytes"; payload: string }[];
  readonly outbox?: string;
  readonly parcels: readonly { topic: string; frame: string }[];
}

const toText = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
const toBytes = (text: string): Uint8Array => new Uint8Array(Buffer.from(text, "base64"));
const checksum = (text: string): string => createHash("sha256").update(text).digest("hex");

const damaged = (path: string, cause: string): InputError =>
  new InputError("folder", `${path} ${cause}. What was sent is unknown, so this run cannot go on. ${NEW_RUN}`);

/** A record is one line of JSON, and its checksum on a second line. */
function recordText(name: string, session: string, body: object): string {
  const line = JSON.stringify({ format: FORMAT, version: VERSION, session, record: name, ...body });
  return `${line}\n${checksum(line)}\n`;
}

async function readRecord<Body>(path: string, name: string, session?: string): Promise<Body & { session: string }> {
  const text = (await readSecret(path, constants.MAX_STRING_LENGTH))?.toString();
  if (text === undefined) throw damaged(path, "is missing");
  const version = new RegExp(`^\\{"format":"${FORMAT}","version":(\\d+),`).exec(text)?.[1];
  if (version !== undefined && Number(version) !== VERSION) {
    throw new InputError("folder", `${path} has version ${version}, and this Hushstat reads ${VERSION}. Upgrade it.`);
  }
  const [line, check] = text.split(/\r?\n/, 2);
  if (version === undefined || check !== checksum(line)) throw damaged(path, "is damaged");
  const record = JSON.parse(line);
  if (record.record !== name || record.session !== (session ?? record.session)) throw damaged(path, "is out of place");
  return record;
}

function requirePins(path: string, stored: Pins, now: Pins): void {
  const changes = {
    software: `another release of the software (${stored.software})`,
    agreement: "other settings or another roster",
    data: "other data",
  };
  for (const [pin, change] of Object.entries(changes) as [keyof Pins, string][]) {
    if (stored[pin] === now[pin]) continue;
    const problem = `this party began this run with ${change}, and cannot resume it with anything else.`;
    // No frame opens under two agreements, so under another one this is another run.
    const fix =
      stored.agreement === now.agreement
        ? "start a run with a new name"
        : `if the first attempt was the mistake, delete ${path} and join again at a new charge`;
    throw new InputError("", `${problem} Nothing was sent. Undo the change, or ${fix}.`);
  }
}

/** What a copy of a file does not share with it. */
async function identityOf(path: string): Promise<string> {
  const { ino, birthtimeNs } = await onDisk(path, () => stat(path, { bigint: true }));
  return `${ino} ${birthtimeNs}`;
}

const namesIn = (path: string): Promise<string[]> =>
  onDisk(path, () => readdir(path).catch((error) => (codeOf(error) === "ENOENT" ? [] : Promise.reject(error))));

/** The journal of one run in a party's folder. */
export class Journal {
  /** Names this party's one attempt at the run. The ledger charges each once. */
  session: string = randomUUID();
  /** The number of steps on disk. */
  steps = 0;
  ending?: Ending;
  #isBegun = false;
  #isCopy = false;
  readonly #path: string;
  /** The record that outlives the journal. */
  readonly #mark: string;

  private constructor(
    private readonly folder: string,
    private readonly run: string,
    private readonly pins: Pins,
  ) {
    this.#path = join(folder, "runs", run);
    this.#mark = join(folder, "joined", pins.agreement);
  }

  /** Reads a journal, or prepares one without writing it. Refuses damage, and a run that began otherwise. */
  static async open(folder: string, run: string, pins: Pins): Promise<Journal> {
    const journal = new Journal(folder, run, pins);
    await journal.#load();
    return journal;
  }

  async #load(): Promise<void> {
    const all = await namesIn(this.#path);
    const names = new Set(all.filter((name) => /^(start|end|step-\d+)$/.test(name)));
    const isMarked = Boolean(await readSecret(this.#mark, Infinity));
    if (names.size === 0) {
      // The broker may still hold the first attempt's messages, and a second answer to them would be a leak.
      if (!isMarked) return;
      throw new InputError(
        "roster.run",
        `this party has joined "${this.run}" before, and its journal is gone. ${NEW_RUN}`,
      );
    }
    const start = await readRecord<Pins>(join(this.#path, "start"), "start");
    requirePins(this.#path, start, this.pins);
    [this.session, this.#isBegun] = [start.session, true];
    this.steps = [...names].filter((name) => name.startsWith("step-")).length;
    for (let step = 0; step < this.steps; step++) {
      if (!names.has(`step-${step}`)) throw damaged(join(this.#path, `step-${step}`), "is missing");
    }
    const mark = isMarked && (await readRecord<{ start: string }>(this.#mark, "joined", this.session));
    this.#isCopy = mark ? mark.start !== (await identityOf(join(this.#path, "start"))) : this.steps > 0;
    if (names.has("end")) this.ending = await this.#read<Ending>("end");
    await onDisk(this.#path, async () => {
      for (const name of all) if (name.endsWith(DRAFT)) await rm(join(this.#path, name), { force: true });
      // A kill may have come between a record's link and its flush, and the record is about to be sent.
      await syncFolder(this.#path);
    });
  }

  #read<Body>(name: string): Promise<Body> {
    return readRecord<Body>(join(this.#path, name), name, this.session);
  }

  async #write(name: string, body: object, replace = false): Promise<void> {
    if (await writeSecret(join(this.#path, name), recordText(name, this.session, body), { replace })) return;
    throw new InputError("folder", `another process is using ${this.folder}, so this one stops. Run only one.`);
  }

  /** Puts the session on disk. It must be there before the ledger is charged for it. */
  async begin(): Promise<void> {
    if (this.#isCopy) return;
    await makeFolder(this.#path);
    if (!this.#isBegun) await this.#write("start", this.pins);
    this.#isBegun = true;
    await makeFolder(dirname(this.#mark));
    const start = await identityOf(join(this.#path, "start"));
    await writeSecret(this.#mark, recordText("joined", this.session, { run: this.run, start }));
  }

  /** A copy may repeat the steps that it holds. Any other, the original may have answered already. */
  requireOriginal(): void {
    if (!this.#isCopy) return;
    const problem = `${this.folder} was copied or restored during the run "${this.run}", and may lack steps that were sent.`;
    throw new InputError("folder", `${problem} Nothing new was sent. Resume from the original, or start a new run.`);
  }

  async append({ seed, inbox, outbox, parcels }: Step): Promise<void> {
    this.requireOriginal();
    const stored: StoredStep = {
      seed: toText(seed),
      inbox: inbox.map(({ from, kind, payload }) => ({
        from,
        kind,
        type: typeOf(payload),
        payload: toText(payloadToBytes(payload)),
      })),
      outbox,
      parcels: parcels.map(({ topic, frame }) => ({ topic, frame: toText(frame) })),
    };
    await this.#write(`step-${this.steps}`, stored);
    this.steps++;
  }

  /** The step with this number, if it is on disk. Once the run has ended, only its parcels are left. */
  async step(number: number): Promise<Step | undefined> {
    if (number >= this.steps) return undefined;
    const name = `step-${number}`;
    const { seed = "", inbox = [], outbox = "", parcels } = await this.#read<StoredStep>(name);
    if (!seed && !this.ending) throw damaged(join(this.#path, "end"), "is missing");
    return {
      seed: toBytes(seed),
      inbox: inbox.map(({ from, kind, type, payload }) => ({
        from,
        kind,
        payload: payloadFromBytes(type, toBytes(payload)),
      })),
      outbox,
      parcels: parcels.map(({ topic, frame }) => ({ topic, frame: toBytes(frame) })),
    };
  }

  /** Ends the run for good, and erases its seeds and inboxes. The sealed frames stay, to be sent again if need be. */
  async end(ending: Ending): Promise<void> {
    if (!this.ending) await this.#write("end", ending);
    this.ending ??= ending;
    for (let step = 0; step < this.steps; step++) {
      const { seed, parcels } = await this.#read<StoredStep>(`step-${step}`);
      if (seed) await this.#write(`step-${step}`, { parcels }, true);
    }
  }
}
