/**
 * Runs between separate processes, for Node only.
 *
 * @module
 */
export type { Broker, BrokerConnection } from "./network/broker.js";
export { parseRoster, type Roster } from "./network/roster.js";
export { joinRun, type JoinOptions } from "./node/join-run.js";
export { natsBroker } from "./node/nats-broker.js";
export { partyKey } from "./node/party-key.js";
