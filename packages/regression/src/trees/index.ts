export { histOfTreeClient, type HistOfTreeClient } from "./client.js";
export type { CellMessage, HistOfTreeProtocol, LabelMessage, PartitionMessage } from "./protocol.js";
export { histOfTreeServer, type HistOfTreeServer } from "./server.js";
export type { MaskedData } from "./simulate.js";
export type { TreeModel } from "./tree-model.js";
