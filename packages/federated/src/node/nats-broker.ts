import { InputError } from "@hushstat/core";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { persist, type Broker } from "../network/broker.js";

const STREAM = "HUSHSTAT";
const SUBJECT = "hushstat.v1";
const KEPT_NANOSECONDS = 7 * 24 * 3600 * 1e9;
const REQUEST_MILLISECONDS = 4000;
/** The server adds headers to a stored message when it hands it over. */
const HEADER_ROOM = 1024;

interface Servers {
  /** Free of secrets, so that errors may show them. */
  readonly servers: string[];
  readonly access: { user?: string; pass?: string; token?: string; tls?: object };
}

/** JetStream's code for a server that has no peers to hold copies. A lone leaf node names a cluster all the same. */
const NOT_CLUSTERED = 10074;

/** The client checks the certificate of a server at an address against "localhost". This takes one for any listed host. */
function identityCheck(urls: readonly URL[]): (name: string, certificate: PeerCertificate) => Error | undefined {
  const hosts = urls.map(({ hostname }) => hostname.replace(/^\[|\]$/g, ""));
  return (_, certificate) => {
    const faults = hosts.map((host) => checkServerIdentity(host, certificate));
    return faults.every(Boolean) ? faults[0] : undefined;
  };
}

function parseServers(urls: string | readonly string[]): Servers {
  const forms = "nats://host:4222 or tls://user:password@host:4222";
  const refusal = new InputError("broker", `must be URLs such as ${forms}. In a login, percent-encode , / ? # and %.`);
  try {
    const parsed = [urls].flat().flatMap((list) => list.split(",").map((url) => new URL(url.trim())));
    if (!parsed.every(({ protocol, hostname }) => ["nats:", "tls:"].includes(protocol) && hostname)) throw refusal;
    // An unescaped login ends the host early, so its first part would be contacted, and shown in errors.
    if (parsed.some(({ pathname, search, hash }) => pathname.length > 1 || search || hash)) throw refusal;
    const { username, password } = parsed.find((url) => url.username) ?? parsed[0];
    const [user, pass] = [username, password].map(decodeURIComponent);
    const login = pass ? { user, pass } : user ? { token: user } : {};
    const access = {
      ...login,
      ...(parsed.some(({ protocol }) => protocol === "tls:") && {
        tls: { checkServerIdentity: identityCheck(parsed) },
      }),
    };
    return { servers: parsed.map(({ host }) => host), access };
  } catch {
    throw refusal;
  }
}

async function loadClient(): Promise<[typeof import("@nats-io/transport-node"), typeof import("@nats-io/jetstream")]> {
  try {
    return await Promise.all([import("@nats-io/transport-node"), import("@nats-io/jetstream")]);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new InputError(
      "broker",
      "needs the NATS client. Where Hushstat is installed (with -g if it is global), run: " +
        "npm install @nats-io/transport-node @nats-io/jetstream",
    );
  }
}

/**
 * A NATS server or cluster with JetStream, version 2.9 or later. It makes the stream `HUSHSTAT` if there is none, with
 * three replicas on a cluster. It contacts the listed servers and no others.
 *
 * @param urls - `nats://` or `tls://` URLs, as a list or joined by commas, with `user:password@` or `token@` if needed.
 */
export function natsBroker(urls: string | readonly string[]): Broker {
  const { servers, access } = parseServers(urls);
  const refusal = (cause: string, fix: string): InputError =>
    new InputError("broker", `cannot use NATS at ${servers.join(", ")}: ${cause}. ${fix}`);
  return {
    async connect(patience) {
      const [{ connect }, { jetstreamManager }] = await loadClient();
      const reconnection = { maxReconnectAttempts: -1, reconnectTimeWait: 250, pingInterval: 5000 };
      const line = await connect({ servers, ...access, ...reconnection, ignoreClusterUpdates: true }).catch((error) => {
        throw refusal(error.message, "Check the address and the login, and that nats-server is running.");
      });
      try {
        if (!line.info?.jetstream) throw refusal("JetStream is off", "Start nats-server with -js.");
        const manager = await jetstreamManager(line, { checkAPI: false, timeout: REQUEST_MILLISECONDS });
        const wanted = {
          name: STREAM,
          subjects: [`${SUBJECT}.>`],
          max_age: KEPT_NANOSECONDS,
          num_replicas: line.info.cluster ? 3 : 1,
          allow_direct: true,
        };
        const add = (): ReturnType<typeof manager.streams.add> =>
          manager.streams
            .add(wanted)
            .catch((error) =>
              error.code === NOT_CLUSTERED
                ? manager.streams.add({ ...wanted, num_replicas: 1 })
                : Promise.reject(error),
            );
        const { config } = await persist(
          () =>
            manager.streams
              .info(STREAM)
              .catch((error) => (error.name === "StreamNotFoundError" ? add() : Promise.reject(error))),
          patience,
          (cause) => refusal(cause, "A cluster needs three servers to start with, and two to go on."),
        );
        if (!config.allow_direct || config.retention !== "limits" || !config.subjects?.includes(wanted.subjects[0])) {
          const fix = `Give it the subject ${wanted.subjects[0]}, retention by limits and direct access, or delete it.`;
          throw refusal(`its stream ${STREAM} is set up for something else`, fix);
        }
        const client = manager.jetstream();
        const limits = [line.info.max_payload, config.max_msg_size].filter((limit) => limit > 0);
        // Reading by subject and cursor leaves no consumer on the server, so a lost server takes no state with it.
        return {
          maxBytes: Math.min(...limits) - HEADER_ROOM,
          publish: async (topic, frame) => void (await client.publish(`${SUBJECT}.${topic}`, frame)),
          async next(topic, after) {
            const found = await manager.direct.getMessage(STREAM, {
              seq: after + 1,
              next_by_subj: `${SUBJECT}.${topic}`,
            });
            return found ? { frame: found.data, cursor: found.seq } : undefined;
          },
          close: () => line.close(),
        };
      } catch (error) {
        await line.close();
        throw error;
      }
    },
  };
}
