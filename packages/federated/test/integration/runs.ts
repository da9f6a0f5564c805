import { createContext, insecureSeededRandom } from "@hushstat/core";
import { inProcess, runProtocol } from "@hushstat/federated";
import { partyKey } from "@hushstat/federated/node";
import { join } from "node:path";
import { recordedProtocol } from "./recorded.js";

/** The options with which each node joins a run with test seeds. Its folder is below `root`. */
export async function seededJobs(root, settings, data) {
  const { nodes } = recordedProtocol(settings).protocol;
  const parties = await Promise.all(nodes.map(async (name) => ({ name, key: await partyKey(join(root, name)) })));
  const roster = { version: 1, run: settings.run.id, parties };
  const jobOf = (name, place) => ({
    folder: join(root, name),
    roster,
    settings,
    data: data.get(name),
    insecureTestSeed: place,
  });
  return new Map(nodes.map((name, place) => [name, jobOf(name, place)]));
}

/** What a worker must report for each node: the outcome of the same run in this process. */
export async function expectedOutcomes(settings, data, lose) {
  const { protocol, transcripts } = recordedProtocol(settings);
  const context = (name) => createContext(insecureSeededRandom(protocol.nodes.indexOf(name)));
  const outputs = await runProtocol(protocol, { data, context, transport: inProcess(lose) });
  const outcomeOf = (name) => ({
    json: JSON.stringify(outputs.get(name)),
    guarantee: null,
    transcript: transcripts[name],
  });
  return new Map(protocol.nodes.map((name) => [name, outcomeOf(name)]));
}
