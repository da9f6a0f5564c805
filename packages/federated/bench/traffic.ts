// Counts what each protocol sends. The counts are the same in every run, and a test compares the guide's table to them.
import { createContext, insecureSeededRandom } from "@hushstat/core";
import * as federated from "@hushstat/federated";
import type { Cases, Comparison } from "../../../bench/cases.js";
import { MODEL, tableOf } from "./workload.js";

const [PARTIES, ROWS_EACH, NUMBERS] = [10, 100, 10];

/** One protocol's whole run. A count that varies between rounds reads "least to most". */
export interface Traffic {
  readonly id: string;
  readonly rounds: number;
  readonly messages: string;
  readonly bytes: string;
  readonly meanBytes: number;
}

function rangeOf(counts: readonly number[]): string {
  const ends = new Set([Math.min(...counts), Math.max(...counts)]);
  return [...ends].map((count) => count.toLocaleString("en")).join(" to ");
}

async function measure<Options, Data>(
  method: { readonly id: string } & ((options: Options) => federated.FederatedEstimator<Data, unknown>),
  options: NoInfer<Options>,
  table: NoInfer<Data>,
): Promise<Traffic> {
  const protocol = method(options).protocol({ id: "traffic", sizes: new Array<number>(PARTIES).fill(ROWS_EACH) });
  const { nodes, rounds } = protocol;
  const [messages, bytes] = [new Array<number>(rounds).fill(0), new Array<number>(rounds).fill(0)];
  await federated.runProtocol(protocol, {
    data: new Map(nodes.slice(0, PARTIES).map((id) => [id, table])),
    context: createContext(insecureSeededRandom(1)),
    transport: federated.inProcess(({ round, payload }) => {
      messages[round]++;
      bytes[round] += payload.byteLength;
      return false;
    }),
  });
  const meanBytes = bytes.reduce((sum, count) => sum + count) / rounds;
  return { id: method.id, rounds, messages: rangeOf(messages), bytes: rangeOf(bytes), meanBytes };
}

/** Every protocol with its default options, between ten parties, on a model or a sum of ten numbers. */
export async function* everyProtocol(): AsyncGenerator<Traffic> {
  const table = tableOf(ROWS_EACH);
  const { features, target, ...strength } = MODEL;
  const sum = { ...strength, parties: PARTIES, columns: [...features, target] };
  const vectors = { columns: [...table.x.columns, table.y] };
  const fit = { ...MODEL, parties: PARTIES };
  const fixedBatches = { ...fit, neighbours: "replace-one" } as const;
  yield measure(federated.decentralizedWorSgd, fit, table);
  yield measure(federated.localGlobalSgd, fit, table);
  yield measure(federated.deepQSgd, { ...fit, validation: table }, table);
  yield measure(federated.clip21Sgd2m, fit, table);
  yield measure(federated.clip21Sgd2mPartial, fit, table);
  yield measure(federated.clip21Sgd2mPlus, fixedBatches, table);
  yield measure(federated.clip21Sgd, fit, table);
  yield measure(federated.federatedClipSgd, fit, table);
  yield measure(federated.dpNorm, fit, table);
  yield measure(federated.dpEcl, fit, table);
  yield measure(federated.gossipDpSgd, fixedBatches, table);
  yield measure(federated.pdsl, fixedBatches, table);
  yield measure(federated.infembler, fit, table);
  yield measure(federated.dcaSecureSum, sum, vectors);
  yield measure(federated.dcaExponentialFamily, sum, vectors);
  yield measure(federated.dcaBayesLinear, fit, table);
  yield measure(federated.dcaBayesLinearProjected, fit, table);
  yield measure(federated.dcaVariational, fit, table);
}

export default {
  async *"messages and bytes"() {
    for await (const { id, rounds, messages, bytes, meanBytes } of everyProtocol()) {
      yield {
        name: `${id}, rounds ${rounds}, each with messages ${messages} and bytes ${bytes}; on average`,
        ours: meanBytes,
        beside: "one plain vector from each party",
        baseline: PARTIES * NUMBERS * Float64Array.BYTES_PER_ELEMENT,
        unit: "bytes",
      };
    }
  },
} satisfies Cases<Comparison>;
