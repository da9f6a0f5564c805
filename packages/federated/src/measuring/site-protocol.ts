// Secure sums among sites that are their own compute nodes, as many as a plan's tasks ask for. There is no coordinator.
//
// Each site works out every request for itself, from the plan and the sums so far. Every message carries a hash of those sums
// and of the noise that its sender adds, so shares add up only among sites that agree on both. A site that lies about a sum,
// or adds another noise, can stop the run but cannot leave any site's totals under less noise than the plan states.
import { InputError, type Context, type Cost } from "@hushstat/core";
import type { SharedDraw } from "@hushstat/core/internal";
import type { DistributedGaussian } from "@hushstat/mechanisms";
import { siteNoise, type SiteNoise } from "@hushstat/mechanisms/internal";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { NodeId, Outgoing, Protocol, ProtocolNode, Slot } from "../protocol/protocol.js";
import { WORD_BYTES } from "../sites/secure-sum/ring.js";
import {
  aggregate,
  bodyBytes,
  ComputeNode,
  NODE_PHASES,
  shareMechanism,
  type Letter,
} from "../sites/secure-sum/roles.js";
import { HEADER_BYTES, openRound, startsWith, type Round } from "../sites/secure-sum/round.js";

const PHASES = ["share", ...NODE_PHASES] as const;
/** One site's messages of a phase stay within this, which its journal can hold. */
const MOST_BYTES = 2 ** 26;

/** Who takes part, and whom the guarantee trusts. All sites must give the same. */
export interface SiteTerms {
  readonly run: string;
  readonly names: readonly NodeId[];
  /** How many other sites may pool what they know with a curious one. */
  readonly colluders: number;
  /** How many sites, of the last so many in `names`, may be missing from a sum. */
  readonly dropouts: number;
  readonly cost: Cost;
  readonly mostSums: number;
}

/** A site's run of the plan, which stops at each sum until it is given the result. */
export interface SiteWork {
  /** What the next sum is to add up, or nothing once the plan has its answers. */
  next(): Promise<readonly SharedDraw[] | undefined>;
  /** `absent` is the number of sites that the sum lacks. */
  resume(sums: Float64Array[], absent: number): void;
}

/** The draws that no curious site and its colluders can know, if as many sites as allowed are missing. */
export const hiddenSites = (
  count: number,
  { colluders, dropouts }: Pick<SiteTerms, "colluders" | "dropouts">,
): number => count - 1 - colluders - dropouts;

/** All of a sum's draws as one vector of integers, each entry with its own noise. */
function joined(
  draws: readonly SharedDraw[],
  noises: readonly SiteNoise[],
): { integers: Float64Array; noise: DistributedGaussian } {
  const length = draws.reduce((sum, { values }) => sum + values.length, 0);
  const fill = (partOf: (place: number) => Float64Array): Float64Array => {
    const all = new Float64Array(length);
    draws.reduce((offset, { values }, place) => (all.set(partOf(place), offset), offset + values.length), 0);
    return all;
  };
  return {
    integers: fill((place) => noises[place].encode(draws[place].values)),
    noise: {
      length,
      step: 1,
      sensitivity: Math.hypot(...noises.map(({ sensitivity }) => sensitivity)),
      variance: NaN,
      encode: (integers) => integers as Float64Array,
      draw: (random) => fill((place) => draws[place].values.map(() => noises[place].draw(random))),
    },
  };
}

/** The protocol of some sites. Any `colluders` + 1 of them lack the seeds of at least one compute node. */
export function siteProtocol(terms: SiteTerms): Protocol<SiteWork, true, Uint8Array> {
  const { run, names, dropouts, cost, mostSums } = terms;
  const computeNodes = names.slice(0, names.length - dropouts);
  const mostEntries = Math.floor(MOST_BYTES / (WORD_BYTES * names.length));
  const roster = {
    clients: names,
    places: new Map(names.map((name, place) => [name, place])),
    sizes: names.map(() => 0),
    computeNodes,
    dropouts,
  };
  const longest = { ...roster, noise: { length: mostEntries } as DistributedGaussian, digest: new Uint8Array() };
  const slots = PHASES.map((kind): Slot[] =>
    (kind === "share" ? names : computeNodes).flatMap((from) =>
      (kind === "sum" ? names : computeNodes)
        .filter((to) => to !== from)
        .map((to) => ({
          from,
          to,
          kind,
          length: HEADER_BYTES + bodyBytes(longest, kind, to),
          bytes: true,
          optional: !computeNodes.includes(from),
        })),
    ),
  );

  function createNode(name: NodeId, work: SiteWork, context: Context): ProtocolNode<true, Uint8Array> {
    let history: Uint8Array = sha256(utf8ToBytes(JSON.stringify(["hushstat-sites", names, terms.colluders, dropouts])));
    let sum!: { round: Round; draws: readonly SharedDraw[]; noises: SiteNoise[]; node?: ComputeNode };
    /** What this site has addressed to itself, which no wire carries. */
    let kept: Letter[] = [];
    const send = (outgoing: readonly Outgoing<Uint8Array>[]): Outgoing<Uint8Array>[] => {
      kept = outgoing.filter(({ to }) => to === name).map(({ kind, payload }) => ({ from: name, kind, payload }));
      return outgoing.filter(({ to }) => to !== name);
    };
    const withKept = (inbox: readonly Letter[]): Letter[] => {
      const other = inbox.find(
        ({ from, payload }) => computeNodes.includes(from) && !startsWith(payload as Uint8Array, sum.round.header),
      );
      if (!other) return [...inbox, ...kept];
      throw new InputError(
        "",
        `"${other.from}" asks for other totals or other noise than this site works out from the plan, so nothing was added up.`,
      );
    };

    async function share(number: number): Promise<Outgoing<Uint8Array>[]> {
      const draws = (await work.next()) ?? [];
      const noises = draws.map((draw) => siteNoise(draw, hiddenSites(names.length, terms)));
      const { integers, noise } = joined(draws, noises);
      if (noise.length > mostEntries)
        throw new InputError("", `one sum has over ${mostEntries} totals. Use fewer groups or columns.`);
      const shape = noises.map(({ step, variance }, place) => [draws[place].values.length, step, variance]);
      const digest = sha256(concatBytes(history, utf8ToBytes(JSON.stringify(shape))));
      const round = openRound({ ...roster, noise, digest }, run, number);
      sum = {
        round,
        draws,
        noises,
        node: computeNodes.includes(name) ? new ComputeNode(round, name, new Map()) : undefined,
      };
      const rho = draws.reduce((total, draw) => total + draw.rho, 0);
      return context.release(shareMechanism(round, rho), { rows: 1, record: () => integers });
    }

    return {
      async step(number, phase, inbox) {
        const kind = PHASES[phase];
        if (kind === "share") return send(await share(number));
        const outgoing = sum.node?.[kind](withKept(inbox)) ?? [];
        return send(kind === "sum" ? outgoing.flatMap((total) => names.map((to) => ({ ...total, to }))) : outgoing);
      },
      async isDone(inbox) {
        const { sum: integers, clients } = aggregate(sum.round, withKept(inbox));
        history = sha256(concatBytes(sum.round.header, Uint8Array.of(clients), new Uint8Array(integers.buffer)));
        let taken = 0;
        const sums = sum.draws.map(({ values }, place) =>
          integers.slice(taken, (taken += values.length)).map((steps) => steps * sum.noises[place].step),
        );
        if (sum.draws.length > 0) work.resume(sums, names.length - clients);
        return (await work.next()) === undefined;
      },
      finish: () => true,
    };
  }

  return {
    nodes: names,
    rounds: mostSums,
    phases: PHASES,
    slots: (_, phase) => slots[phase],
    cost: () => cost,
    createNode: (name, work, context) => createNode(name, work as SiteWork, context),
  };
}
