export type { Mailbox, Rejection } from "./mailbox.js";
export type * from "./protocol.js";
export * from "./run-protocol.js";
