import { guaranteeOf, underRelation } from "@hushstat/accounting";
import { chargeLedger, checkLedger, type LedgerCharge } from "@hushstat/accounting/node";
import { InputError, parseWith, type Cost, type Guarantee, type Release, type RunOptions } from "@hushstat/core";
import { bytesToHex } from "@noble/hashes/utils.js";
import * as z from "zod";
import type { Broker } from "../network/broker.js";
import { Courier } from "../network/courier.js";
import { agreementOf, Endpoint } from "../network/endpoint.js";
import { NUMBER_BYTES } from "../network/frame.js";
import { parseRoster, type Roster } from "../network/roster.js";
import type { NodeId, Protocol } from "../protocol/protocol.js";
import { runDurably } from "./durable-run.js";
import { fingerprint, packageRelease } from "./fingerprint.js";
import { lockFolder } from "./folder-lock.js";
import { Journal } from "./journal.js";
import { readKeys } from "./party-key.js";

/** One party's place in a run. */
export interface JoinOptions<Data> extends RunOptions {
  /** The party's own folder, from {@link partyKey}. Its key says which node of the roster this is. */
  readonly folder: string;
  readonly roster: Roster;
  /** Everything that the protocol was made from, as JSON. Messages made under other settings are rejected. */
  readonly settings: unknown;
  readonly broker: Broker;
  /** This party's data. A node that holds none gives neither this nor a ledger. */
  readonly data?: Data;
  /** The path of the party's own ledger, which must exist: its limit is the party's budget. */
  readonly ledger?: string;
  /** What the ledger notes with the charge: its results' names, the column of a person, and the public columns. */
  readonly entry?: Partial<Pick<LedgerCharge, "analyses" | "unit" | "public">>;
  /** The seconds for which a peer or the broker may be silent; 60 by default. */
  readonly timeout?: number;
  /**
   * Holds each step's messages until this many seconds after the step began, so that their time does not show how
   * much data it read. A step that takes longer waits for the next multiple. By default nothing is held.
   */
  readonly stepSeconds?: number;
  /** The release of the calling program. A run resumes only under the same one. */
  readonly software?: string;
  /** Makes the noise repeatable, and so the run NOT PRIVATE. Every party must give one, and none a ledger. */
  readonly insecureTestSeed?: number;
  /** Told of a resumption, a dropout, a slow step, a final failure, or a peer with other settings. */
  readonly onNote?: (note: string) => void;
}

const MOST_PHASE_BYTES = 128 * 2 ** 20;
const SECONDS = "must be a number of seconds above 0, such as 60.";
const seconds = z.number(SECONDS).positive(SECONDS);
const plainOptions = z.object({
  folder: z.string().min(1),
  settings: z.custom((settings) => settings !== undefined, "is required. Give what the protocol was made from."),
  broker: z.custom((broker) => Object(broker).connect, 'must be a broker, such as natsBroker("nats://host:4222").'),
  timeout: seconds.default(60),
  stepSeconds: seconds.optional(),
  insecureTestSeed: z.int("must be a whole number.").optional(),
});

function requireSameNodes({ parties }: Roster, nodes: readonly NodeId[]): void {
  const [listed, needed] = [new Set(parties.map(({ name }) => name)), new Set(nodes)];
  const unlisted = nodes.filter((name) => !listed.has(name)).map((name) => `"${name}"`);
  if (unlisted.length > 0) {
    throw new InputError("roster", `lacks ${unlisted.slice(0, 10).join(", ")}. Give each node a key of its own.`);
  }
  const spare = parties.find(({ name }) => !needed.has(name));
  if (spare) throw new InputError("roster", `lists "${spare.name}", which has no part in this protocol. Remove it.`);
}

/** A step's messages in and out go into one record of the journal, which must fit in a string. */
function requireRoom(protocol: Protocol<never, unknown>, name: NodeId): void {
  for (let step = 0; step < protocol.rounds * protocol.phases.length; step++) {
    const own = protocol
      .slots(Math.floor(step / protocol.phases.length), step % protocol.phases.length)
      .filter(({ from, to }) => from === name || to === name);
    if (own.reduce((sum, { bytes, length }) => sum + (bytes ? 1 : NUMBER_BYTES) * length, 0) <= MOST_PHASE_BYTES)
      continue;
    const problem = `"${name}" would send and receive over ${MOST_PHASE_BYTES / 2 ** 20} MiB in one phase.`;
    throw new InputError("", `${problem} Use a smaller model, or fewer parties.`);
  }
}

/** What the party must pay, if it must. */
function chargeOf(name: NodeId, cost: Cost | null, options: JoinOptions<unknown>): LedgerCharge | undefined {
  const { data, ledger, insecureTestSeed, roster, entry } = options;
  if (!cost) {
    if (data === undefined && ledger === undefined) return undefined;
    throw new InputError(data === undefined ? "ledger" : "data", `"${name}" holds no data in this run. Leave it out.`);
  }
  if (data === undefined) throw new InputError("data", `is required, because "${name}" holds data in this run.`);
  if (insecureTestSeed !== undefined) {
    if (ledger === undefined) return undefined;
    throw new InputError("ledger", "cannot cover a run with a test seed, which is not private. Remove one of them.");
  }
  if (ledger === undefined) throw new InputError("ledger", `is required: it holds the budget of "${name}".`);
  const neighbours = cost.neighbours === "add-remove" ? "add-remove" : "replace-one";
  const { type, epsilon, delta } = guaranteeOf(underRelation(cost, neighbours));
  if (type !== "dp") throw new InputError("ledger", "cannot cover this protocol, which is not differentially private.");
  const { analyses, unit = cost.unit ?? null, public: columns = [] } = entry ?? {};
  const facts = cost.public?.length ? cost.public : undefined;
  return {
    epsilon,
    delta,
    neighbours,
    unit,
    public: columns,
    facts,
    analyses,
    events: underRelation(cost, neighbours).events,
    label: `${roster.run} as ${name}`,
  };
}

/** A node that holds no data quotes the weakest guarantee of those that do. */
function guaranteeFor(protocol: Protocol<never, unknown>, name: NodeId): Guarantee | null {
  const costs = new Set((protocol.cost(name) ? [name] : protocol.nodes).flatMap((id) => protocol.cost(id) ?? []));
  const guarantees = [...costs]
    .map((cost) => guaranteeOf(cost))
    .sort((first, second) => second.epsilon - first.epsilon);
  if (guarantees.length === 0) return null;
  return { ...guarantees[0], delta: guarantees.reduce((most, { delta }) => Math.max(most, delta), 0) };
}

/**
 * Takes part in a run between processes as one node, and gives that node's result, if the protocol has one for it.
 *
 * The party refuses a run that its ledger cannot pay for. It charges `protocol.cost` once, and writes each step to its
 * folder before sending it. After a crash or a timeout, the same call resumes the run at no new cost.
 */
export function joinRun<Data, Output>(
  protocol: Protocol<Data, Output> & { check?(id: NodeId, data: Data): void },
  options: JoinOptions<NoInfer<Data>>,
): Promise<Release<Output | undefined> & { readonly party: NodeId }> {
  return joinAs(protocol, options, {});
}

/** What a run across sites asks besides. */
interface Extras {
  /** Stands for the data in the journal. */
  readonly dataMark?: string;
  /** Those who must be heard to hold the same settings before this party is charged. */
  readonly meets?: readonly NodeId[];
  onCharge?(): void;
}

export async function joinAs<Data, Output>(
  protocol: Protocol<Data, Output> & { check?(id: NodeId, data: Data): void },
  options: JoinOptions<NoInfer<Data>>,
  { dataMark, meets, onCharge }: Extras,
): Promise<Release<Output | undefined> & { readonly party: NodeId }> {
  const { folder, settings, timeout, stepSeconds, insecureTestSeed } = parseWith(plainOptions, options);
  if (stepSeconds !== undefined && 2 * stepSeconds > timeout) {
    throw new InputError(
      "stepSeconds",
      `must be at most half of the timeout, ${timeout} s. Raise all parties' timeout.`,
    );
  }
  const { data, ledger = "", signal, onProgress, onNote } = options;
  const isSeeded = insecureTestSeed !== undefined;
  const roster = parseRoster(options.roster);
  requireSameNodes(roster, protocol.nodes);
  const keys = await readKeys(folder);
  const agreement = agreementOf(roster, protocol, settings, isSeeded);
  const endpoint = new Endpoint(roster, keys, agreement);
  const { name } = endpoint;
  requireRoom(protocol, name);
  const price = chargeOf(name, protocol.cost(name), options);
  if (data !== undefined) protocol.check?.(name, data);

  const unlock = await lockFolder(folder, keys.secretKey);
  try {
    const software = [packageRelease(), options.software ?? []].flat().join(", ");
    const journal = await Journal.open(folder, roster.run, {
      agreement: bytesToHex(agreement),
      data: fingerprint(dataMark ?? data),
      software,
    });
    // The run's name alone would let a party that lost its folder draw fresh noise for free.
    const charge = price && { ...price, runId: `${roster.run}/${journal.session}` };
    if (charge) await checkLedger(ledger, charge);
    const pay = async (): Promise<void> => {
      await journal.begin();
      if (charge) await chargeLedger(ledger, charge);
      onCharge?.();
    };

    const connection = await options.broker.connect({ timeout, signal });
    try {
      const courier = new Courier(endpoint, protocol, connection, { timeout, signal, onNote });
      if (journal.steps > 0) onNote?.(`"${name}" resumes the run "${roster.run}" from its journal.`);
      else if (meets) await courier.meet(meets);
      const value = await runDurably(protocol, {
        name,
        data,
        journal,
        courier,
        insecureTestSeed,
        stepSeconds,
        pay,
        signal,
        onProgress,
        onNote,
      });
      return { party: name, value, guarantee: isSeeded ? null : guaranteeFor(protocol, name) };
    } finally {
      await connection.close();
    }
  } finally {
    await unlock();
  }
}
